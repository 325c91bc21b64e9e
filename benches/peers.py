"""Writes a benchmark's input files, times its Python peer on them, and prints the outcome as JSON.

Usage: peers.py bearing FOLDER PATH_OF_BEARING_PY | peers.py pls FOLDER
"""

import json
import runpy
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

CELLS = 8


def best_time(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def bearing(folder: Path, peer_path: str) -> dict[str, object]:
    """30,000 bins in a circle of radius 5,000, cells at 2 Hz, and 101 shifts."""
    rng = np.random.default_rng(1)
    clock = np.arange(30_001) / 10
    heading, place = np.zeros(len(clock)), np.zeros(len(clock), complex)
    for i in range(1, len(clock)):
        heading[i] = heading[i - 1] + rng.normal(0, 0.25)
        while abs(step := place[i - 1] + 130 * np.exp(1j * heading[i])) > 5000:
            heading[i] += rng.normal(0, 1)
        place[i] = step
    heading = np.angle(np.exp(1j * heading))
    columns = {"time_s": clock, "x": place.real, "y": place.imag, "heading_rad": heading}
    pd.DataFrame(columns).to_csv(folder / "tracking.csv", index=False)
    rate = 2 + 0.5 * np.cos(np.angle(1500 - 1000j - place) - heading)
    trains = [np.repeat(clock[:-1], rng.poisson(rate[:-1] / 10)) for _ in range(CELLS)]
    trains = [np.sort(train + rng.uniform(0.01, 0.09, len(train))) for train in trains]
    spikes = [(f"cell{cell}", at) for cell, train in enumerate(trains) for at in train]
    pd.DataFrame(spikes, columns=["cell", "time_s"]).to_csv(folder / "spikes.csv", index=False)

    peer = runpy.run_path(peer_path)
    arena = peer["Arena"]((0.0, 0.0), 5000.0, 10, 10_000 / 11, 5250.0)
    binning, session = best_time(lambda: peer["prepare"](*columns.values(), arena=arena))
    shifts = rng.choice(np.arange(1, 30_000), 101, replace=False)
    forms = []
    for form in ("sparse", "dense"):
        design, fast = best_time(partial(peer["Fast"], session, form))
        counts = peer["spike_counts"](session, trains[0])
        cell, result = best_time(partial(peer["analyse"], session, counts, shifts, fast))
        forms.append((cell, binning + design + cell))
    each, first = np.min(forms, axis=0)
    return {"each": each, "first": first, "f": result["F"][0].tolist()}


def pls(folder: Path) -> dict[str, object]:
    """54 samples of 7,639 voxels in three classes, 30 components, leave-one-out."""
    from ikpls.numpy import PLS

    rng = np.random.default_rng(1)
    labels = np.arange(54) % 3
    x = (0.06 * rng.normal(size=(3, 7639))[labels] + rng.normal(size=(54, 7639))).round(4)
    table = pd.DataFrame(x, columns=[f"v{voxel}" for voxel in range(7639)])
    table.insert(0, "label", np.array(["E", "N", "W"])[labels])
    table.to_csv(folder / "table.csv", index=False)

    def leave_one_out() -> list[list[float]]:
        scores = []
        for row in range(54):
            # Algorithm 2 would form a 7,639 x 7,639 matrix for each fold.
            model = PLS(algorithm=1, scale_X=False, scale_Y=False)
            model.fit(np.delete(x, row, 0), np.eye(3)[np.delete(labels, row)], 30)
            scores.append(model.predict(x[row : row + 1], n_components=30)[0].tolist())
        return scores

    seconds, scores = best_time(leave_one_out)
    return {"seconds": seconds, "scores": scores}


if __name__ == "__main__":
    out = Path(sys.argv[2])
    out.mkdir(parents=True, exist_ok=True)
    print(json.dumps(bearing(out, sys.argv[3]) if sys.argv[1] == "bearing" else pls(out)))
