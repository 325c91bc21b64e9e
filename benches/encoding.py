"""The encoding model in vectorised NumPy, in double precision, with the product's own algebra."""

import numpy as np
from numpy.typing import NDArray
from scipy.stats import gamma

Array = NDArray[np.float64]
WIDTHS, RIDGES, SHUFFLES = (10, 15, 20, 24, 30, 36, 45, 60), np.logspace(0, 7, 10), 500


def regressors(heading: Array, width: int, tr: float) -> Array:
    """Ten samples fall into each volume."""
    kappa = np.log(2) / (1 - np.cos(np.radians(width / 2)))
    x = np.exp(kappa * (np.cos(heading[:, None] - np.radians(np.arange(0, 360, width))) - 1))
    x = np.median(((x - x.min(0)) / np.ptp(x, axis=0)).reshape(-1, 10, x.shape[1]), axis=1)
    hrf = gamma.pdf(np.arange(0, 32, tr), 6) - gamma.pdf(np.arange(0, 32, tr), 16) / 6
    return np.stack([np.convolve(column, hrf / hrf.sum())[: len(x)] for column in x.T], axis=1)


def one_width(x: list[Array], y: list[Array]) -> list[float]:
    centred = [own - own.mean(0) for own in x]
    products = [own.T @ own for own in centred]
    cross = [own.T @ series for own, series in zip(centred, y, strict=True)]
    test, length = len(x) // 2, np.sqrt(len(y[0]))
    training = [run for run in range(len(x)) if run != test]

    def weights(runs: list[int], ridges: list[float]) -> list[Array]:
        design = np.vstack([x[run] for run in runs])
        spread = design.std(0, ddof=1)
        strengths, axes = np.linalg.eigh((len(design) - 1) * np.corrcoef(design.T))
        axes = axes / spread[:, None]
        turned = axes.T @ sum(cross[run] for run in runs)
        return [(axes / (strengths + ridge)) @ turned for ridge in ridges]

    def r(b: Array, run: int) -> Array:
        power = np.einsum("kv,kv->v", b, products[run] @ b)
        return np.asarray(np.einsum("kv,kv->v", b, cross[run]) / np.sqrt(power) / length)

    folds = [([other for other in training if other != run], run) for run in training]
    search = np.mean(
        [[r(b, run) for b in weights(rest, list(RIDGES))] for rest, run in folds], axis=0
    )
    [b] = weights(training, [RIDGES[search.argmax(0)][search.max(0) > 0].mean()])

    # All shuffles at once, as two matrix products.
    size, rng = len(b), np.random.default_rng(1)
    orders, (i, j) = (
        rng.permuted(np.tile(range(size), (SHUFFLES, 1)), axis=1),
        np.tril_indices(size),
    )
    forms = products[test][orders[:, i], orders[:, j]] * np.where(i == j, 1, 2)
    moves = np.zeros((SHUFFLES, size * size))
    np.put_along_axis(moves, size * np.arange(size) + orders, 1, axis=1)
    agreement = moves @ (b[:, None] * cross[test]).reshape(size * size, -1)
    null, real = agreement / np.sqrt(forms @ (b[i] * b[j])) / length, r(b, test)
    return [real.mean(), ((real - null.mean(0)) / null.std(0, ddof=1)).mean()]


def every_width(bold: list[Array], headings: list[Array], tr: float) -> list[list[float]]:
    y = [(run - run.mean(0)) / run.std(0) for run in bold]
    return [one_width([regressors(own, width, tr) for own in headings], y) for width in WIDTHS]
