"""The published bearing test in vectorised numpy, for the path of inputs.py.

That path has one sample in each bin, never rests, and visits every direction and bearing often, so
all candidates share their rows. As in Bearings, the design is factored once and a shifted spike
train costs only its level sums.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

RADIUS, ANGLES = 5000.0, 12
AXIS = np.linspace(-RADIUS, RADIUS, 12)
LATTICE = AXIS[:, None] + 1j * AXIS
KEPT = abs(LATTICE) <= 1.05 * RADIUS


def sector(angle: Floats) -> Integers:
    return ((angle + np.pi) % (2 * np.pi) * (ANGLES / (2 * np.pi))).astype(np.int64)


class Design:
    def __init__(self, x: Floats, y: Floats, heading: Floats) -> None:
        column, row = (((own + RADIUS) * 5 / RADIUS).astype(np.int64) for own in (x, y))
        place = 10 * column + row
        self.used = np.bincount(place[np.diff(place, prepend=-1) != 0])[place] >= 5
        controls = np.hstack([np.eye(ANGLES)[sector(heading)], np.eye(100)[place]])[self.used]
        values, vectors = np.linalg.eigh(controls.T @ controls)
        self.whiten = (vectors[:, values > 1e-6] / np.sqrt(values[values > 1e-6])).T
        self.left = self.used.sum() - len(self.whiten) - (ANGLES - 1)

        bearings = sector(np.angle(LATTICE[KEPT, None] - (x + 1j * y)) - heading)
        levels = np.vstack([sector(heading), place, bearings])
        self.sizes = [ANGLES, 100] + [ANGLES] * len(bearings)
        # A bin that is not used has a level past the last.
        self.levels = np.where(self.used, levels, np.c_[self.sizes]).astype(np.uint8)
        direction, place, *bearings_used = levels[:, self.used]
        both = np.concatenate([direction, ANGLES + place]) * ANGLES
        tables = np.array(
            [np.bincount(both + np.tile(own, 2), None, 112 * ANGLES) for own in bearings_used]
        ).reshape(-1, 112, ANGLES)
        self.overlap = (self.whiten @ tables).mT
        occupancy = tables[:, :ANGLES].sum(1)[:, None] * np.eye(ANGLES)
        self.inverse = np.linalg.pinv(occupancy - self.overlap @ self.overlap.mT, 1e-9, True)

    def f_maps(self, bins: Integers, shifts: Integers) -> Floats:
        """F by candidate and shift, from the bin of each spike."""
        moved, maps = (bins[:, None] + shifts) % len(self.used), len(shifts)
        slots, sums = np.empty_like(moved), []
        for own, size in zip(self.levels, self.sizes, strict=True):
            np.add(own.take(moved), np.arange(maps) * (size + 1), out=slots)
            sums.append(
                np.bincount(slots.ravel(), None, maps * (size + 1)).reshape(maps, -1).T[:size]
            )
        controls = self.whiten @ np.vstack(sums[:2])
        beyond = np.array(sums[2:]) - self.overlap @ controls
        explained = (beyond * (self.inverse @ beyond)).sum(1)
        residual = np.bincount(bins)[bins] @ self.used[moved] - (controls**2).sum(0) - explained
        return np.asarray(explained / (ANGLES - 1) / (residual / self.left))


def cluster_p(maps: Floats) -> float:
    """The first shift is the observed one."""
    surrogates = maps.shape[1] - 1
    wins = np.zeros((surrogates + 1, *KEPT.shape))
    wins[:, KEPT] = (maps[:, :, None] > maps[:, None, :]).sum(2).T
    labels = (ndimage.label(own > 0.95 * surrogates)[0].ravel() for own in wins)
    mass = np.array(
        [
            np.bincount(label, own.ravel())[1:].max(initial=0)
            for label, own in zip(labels, wins, strict=True)
        ]
    )
    return float((mass >= mass[0]).mean())
