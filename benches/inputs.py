"""Writes a benchmark's input files: inputs.py cells FOLDER CELLS BINS | samples FOLDER ROWS VOXELS
CLASSES RUNS | series FOLDER VOXELS."""

import sys
from collections.abc import Callable
from pathlib import Path

import nibabel as nib
import numpy as np
import pandas as pd

RNG = np.random.default_rng(1)
TR, VOLUMES, RUNS = 2.756, 210, 5


def cells(folder: Path, count: int, bins: int) -> None:
    """Bearing cells at 2 Hz, 1 Hz from peak to trough, in a circle of radius 5,000."""
    clock = np.arange(bins + 1) / 10
    heading, place = np.zeros(len(clock)), np.zeros(len(clock), complex)
    for i in range(1, len(clock)):
        heading[i] = heading[i - 1] + RNG.normal(0, 0.25)
        while abs(step := place[i - 1] + 130 * np.exp(1j * heading[i])) > 5000:
            heading[i] += RNG.normal(0, 1)
        place[i] = step
    heading = np.angle(np.exp(1j * heading))
    columns = {"time_s": clock, "x": place.real, "y": place.imag, "heading_rad": heading}
    pd.DataFrame(columns).to_csv(folder / "tracking.csv", index=False)
    rate = 2 + 0.5 * np.cos(np.angle(1500 - 1000j - place) - heading)
    trains = [np.repeat(clock[:-1], RNG.poisson(rate[:-1] / 10)) for _ in range(count)]
    trains = [np.sort(train + RNG.uniform(0.01, 0.09, len(train))).round(4) for train in trains]
    spikes = [(f"cell{cell}", at) for cell, train in enumerate(trains) for at in train]
    pd.DataFrame(spikes, columns=["cell", "time_s"]).to_csv(folder / "spikes.csv", index=False)


def samples(folder: Path, rows: int, voxels: int, classes: int, runs: int) -> None:
    labels = np.arange(rows) % classes
    x = 0.06 * RNG.normal(size=(classes, voxels))[labels] + RNG.normal(size=(rows, voxels))
    table = pd.DataFrame(x.round(4), columns=[f"v{voxel}" for voxel in range(voxels)])
    table.insert(0, "run", np.arange(rows) * runs // rows + 1)
    table.insert(0, "label", np.array(["E", "N", "W"])[labels])
    table.to_csv(folder / "table.csv", index=False)


def series(folder: Path, voxels: int) -> None:
    """Five runs with headings at ten to a volume, and voxels that follow them two volumes later."""
    preferred = RNG.uniform(0, 2 * np.pi, (voxels, 1))
    for run in range(1, RUNS + 1):
        heading = RNG.normal(0, 0.2, 10 * VOLUMES).cumsum() % (2 * np.pi)
        log = {"time_s": (np.arange(10 * VOLUMES) + 0.5) * TR / 10, "heading_rad": heading}
        pd.DataFrame(log).to_csv(folder / f"run-{run}_headings.csv", index=False)
        drive = np.exp(8 * (np.cos(np.roll(heading[5::10], 2) - preferred) - 1))
        bold = (drive + RNG.normal(size=drive.shape)).astype(np.float32)
        image = nib.Nifti1Image(bold.reshape(-1, 10, 10, VOLUMES), np.eye(4))
        image.header["pixdim"][4] = TR
        image.to_filename(folder / f"run-{run}_bold.nii")


if __name__ == "__main__":
    makers: dict[str, Callable[..., None]] = {"cells": cells, "samples": samples, "series": series}
    Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
    makers[sys.argv[1]](Path(sys.argv[2]), *map(int, sys.argv[3:]))
