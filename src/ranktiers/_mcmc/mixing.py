"""The quick check of mixing that decides when chains stop (Vehtari and others, 2021); and shortest intervals.

ArviZ takes longer to import than most runs take, and its versions differ. A run's length must depend on
neither. The tests hold these figures to ArviZ's, which are the ones that users get as tables.

Arrays have the axes (chain, draw, column), and there is a figure for each column.
"""

import numpy as np
from scipy.special import ndtri

from ranktiers._types import Floats, Ints

FEWEST_DRAWS = 4  # in each chain
_MOST_WATCHED = 24


def r_hat(values: Floats | Ints) -> Floats:
    """Of the ranks, or of the distances from the median. It is 1 for a constant."""
    if len(values) == 1:
        values = halves(values)
    if values.shape[1] < FEWEST_DRAWS:
        return np.full(values.shape[2], np.nan)
    split = halves(values)
    folded = np.abs(split - np.median(split, axis=(0, 1)))
    with np.errstate(all="ignore"):  # folding can make a variable with two values constant
        found = np.fmax(*(_spread_ratio(_normal_scores(x)) for x in (split, folded)))
    return np.where(np.ptp(values, axis=(0, 1)) == 0, 1.0, found)


def bulk_ess(values: Floats | Ints) -> Floats:
    return _ess(_normal_scores(halves(values)))


def mean_ess(values: Floats | Ints) -> Floats:
    return _ess(halves(values))


def most_disputed(values: Floats) -> Ints:
    """The few columns whose means differ most between chains, for their spread. The rest mix better."""
    dispute = values.mean(axis=1).var(axis=0) / (values.var(axis=(0, 1)) + np.finfo(values.dtype).tiny)
    return np.argsort(-dispute, kind="stable")[:_MOST_WATCHED]


def interval(values: Floats, prob: float) -> Floats:
    """The shortest that holds this share of the draws, as (column, 2)."""
    ordered = np.sort(np.ascontiguousarray(values.reshape(-1, values.shape[2]).T))
    n = ordered.shape[1]
    span = min(int(prob * n), n - 1)
    start = (ordered[:, span:] - ordered[:, : n - span]).argmin(axis=1)
    return np.take_along_axis(ordered, np.column_stack([start, start + span]), axis=1)


def halves(values: Floats | Ints) -> Floats:
    """Each chain as two, so that a trend shows as a disagreement."""
    half = values.shape[1] // 2
    return np.concatenate([values[:, :half], values[:, values.shape[1] - half :]], dtype=float)


def _normal_scores(values: Floats) -> Floats:
    scores, n = np.empty(values.shape), values[..., 0].size
    for column in range(values.shape[2]):
        _, which, times = np.unique(values[..., column], return_inverse=True, return_counts=True)
        rank = times.cumsum() - (times - 1) / 2
        scores[..., column] = ndtri((rank - 3 / 8) / (n + 1 / 4))[which].reshape(values.shape[:2])
    return scores


def _variances(values: Floats) -> tuple[Floats, Floats]:
    """Within a chain, and of the whole posterior."""
    n, within = values.shape[1], values.var(axis=1, ddof=1).mean(axis=0)
    return within, within * (n - 1) / n + values.mean(axis=1).var(axis=0, ddof=1)


def _spread_ratio(values: Floats) -> Floats:
    within, whole = _variances(values)
    return np.sqrt(whole / within)


def _ess(values: Floats) -> Floats:
    """Autocorrelations are summed in pairs, made to fall, up to the first that is not positive (Geyer)."""
    chains, n, columns = values.shape
    if 2 * n < FEWEST_DRAWS:
        return np.full(columns, np.nan)
    within, whole = _variances(values)
    spectrum = np.abs(np.fft.rfft(values - values.mean(axis=1, keepdims=True), 2 * n, axis=1)) ** 2
    covariance = np.fft.irfft(spectrum.mean(axis=0), axis=0)[:n] / n
    found = np.full(columns, float(chains * n))
    for column in np.flatnonzero(np.ptp(values, axis=(0, 1))):
        rho = np.append(1.0, 1 - (within[column] - covariance[1:, column]) / whole[column])
        pairs = rho[: 2 * max((n - 1) // 2, 1)].reshape(-1, 2).sum(axis=1)
        end = np.append(pairs[:-1] > 0, False).argmin()
        last = rho[2 * end] if pairs[end] >= 0 else max(rho[2 * end], 0.0)
        time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + last
        found[column] /= max(time, 1 / np.log10(chains * n))
    return found
