"""The published bearing test in vectorised numpy, for the path of inputs.py.

That path has one sample in each bin, never rests, and visits every direction and bearing often, so
all candidates share their rows. As in Bearings, the design is factored once and a shifted spike
train costs only its level sums. One matrix product gives those, which in numpy is quicker than
visiting the spikes.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

RADIUS, ANGLES, PLACES = 5000.0, 12, 100
CONTROLS = PLACES + ANGLES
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
        bearings = sector(np.angle(LATTICE[KEPT, None] - (x + 1j * y)) - heading)
        # One row of indicators for each level. Sums of so few whole numbers are exact in float32.
        angles = np.vstack([sector(heading), bearings])[:, None] == np.c_[:ANGLES]
        levels = np.vstack([place == np.c_[:PLACES], *angles]) & self.used
        self.levels = levels.astype(np.float32)

        tables = (self.levels @ self.levels[:CONTROLS].T).astype(float)
        values, vectors = np.linalg.eigh(tables[:CONTROLS])
        self.whiten = (vectors[:, values > 1e-6] / np.sqrt(values[values > 1e-6])).T
        self.left = self.used.sum() - len(self.whiten) - (ANGLES - 1)
        by_candidate = tables[CONTROLS:].reshape(-1, ANGLES, CONTROLS)
        self.overlap = by_candidate @ self.whiten.T
        occupancy = by_candidate[..., :PLACES].sum(2, keepdims=True) * np.eye(ANGLES)
        self.inverse = np.linalg.pinv(occupancy - self.overlap @ self.overlap.mT, 1e-9, True)

    def f_maps(self, bins: Integers, shifts: Integers) -> Floats:
        """F by candidate and shift, from the bin of each spike."""
        counts = np.bincount(bins, minlength=len(self.used)).astype(np.float32)
        moved = np.array([np.roll(counts, shift) for shift in shifts])
        sums = (moved @ self.levels.T).T.astype(float)
        controls = self.whiten @ sums[:CONTROLS]
        beyond = sums[CONTROLS:].reshape(-1, ANGLES, len(shifts)) - self.overlap @ controls
        explained = (beyond * (self.inverse @ beyond)).sum(1)
        residual = moved**2 @ self.used.astype(np.float32) - (controls**2).sum(0) - explained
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
