"""Times the three rings as a dense float32 numpy loop, and prints the outcome as JSON."""

import json
import time

import numpy as np
from numpy.typing import NDArray

CELLS = 361
STEPS = 1000
Vector = NDArray[np.float32]


def bell(degrees: NDArray[np.float64], width: float) -> Vector:
    wrapped = (degrees + 180) % 360 - 180
    laps = [np.exp(-((wrapped + lap) ** 2) / (2 * width**2)) for lap in (-360, 0, 360)]
    return np.asarray(np.sum(laps, axis=0), dtype=np.float32)


def turn() -> tuple[float, Vector]:
    """Two seconds at 60°/s in darkness: the seconds that each step takes, and the last rates."""
    angles = 360.0 * np.arange(CELLS, dtype=np.float64) / CELLS
    apart = angles[:, None] - angles
    # Weight noise gives each inhibitory ring a matrix of its own.
    to_cw, to_ccw = bell(apart, 10.5), bell(apart, 10.5)
    from_cw, from_ccw = bell(apart + 100, 52), bell(apart - 100, 52)
    half = ((146.2 + 47.7 * 60 * 0.002) ** 0.5 - 146.2**0.5) / 2
    u = np.stack([14 * bell(angles, 25) - 4, *[0.15 + 11 * bell(angles, 22)] * 2])
    living, drive = np.ones_like(u), np.empty_like(u)
    start = time.perf_counter()
    for _ in range(STEPS):
        e, cw, ccw = living / (1 + np.exp(-0.7 * (u - 6)))
        drive[0] = 28 - (1.15 + half) * (from_cw @ cw) - (1.15 - half) * (from_ccw @ ccw)
        drive[1] = 0.15 + 0.45 * (to_cw @ e)
        drive[2] = 0.15 + 0.45 * (to_ccw @ e)
        u += 0.05 * (drive - u)
    return (time.perf_counter() - start) / STEPS, e


if __name__ == "__main__":
    runs = [turn() for _ in range(10)]
    rates = runs[0][1]
    heading = np.angle(rates @ np.exp(2j * np.pi * np.arange(CELLS) / CELLS), deg=True)
    print(json.dumps({"step": min(seconds for seconds, _ in runs), "turned_deg": heading}))
