"""R-hat, effective sample sizes and intervals, as in Vehtari and others (2021) and in ArviZ.

ArviZ takes longer to import than most runs take, its versions differ, and it obeys the user's
settings. A run's length must depend on none of that. The tests hold these figures to ArviZ's.

Arrays have the axes (chain, draw, column), and there is a figure for each column.
"""

import numpy as np
from scipy.special import ndtri

from ranktiers._types import Floats, Ints

FEWEST_DRAWS = 4  # in each chain


def r_hat(values: Floats | Ints) -> Floats:
    """Of the ranks, or of the distances from the median. It is 1 for a constant."""
    if len(values) == 1:
        values = _halves(values)
    if values.shape[1] < FEWEST_DRAWS:
        return np.full(values.shape[2], np.nan)
    halves = _halves(values)
    folded = np.abs(halves - np.median(halves, axis=(0, 1)))
    with np.errstate(all="ignore"):  # folding can make a variable with two values constant
        found = np.fmax(*(_spread_ratio(_normal_scores(x)) for x in (halves, folded)))
    return np.where(np.ptp(values, axis=(0, 1)) == 0, 1.0, found)


def bulk_ess(values: Floats | Ints) -> Floats:
    return _ess(_normal_scores(_halves(values)))


def tail_ess(values: Floats | Ints) -> Floats:
    ends = np.quantile(values, [0.05, 0.95], axis=(0, 1))
    return np.minimum(*(_ess(_halves(values <= end)) for end in ends))


def monte_carlo_error(values: Floats) -> Floats:
    """Of the mean. Never below 1 / draws: what was not seen may yet be possible."""
    variance = values.var(axis=(0, 1), ddof=min(1, values[..., 0].size - 1))
    error = np.where(np.ptp(values, axis=(0, 1)) == 0, 0.0, np.sqrt(variance / _ess(_halves(values))))
    return np.maximum(error, 1 / values[..., 0].size)


def interval(values: Floats, prob: float) -> Floats:
    """The shortest that holds this share of the draws, as (column, 2)."""
    ordered = np.sort(np.ascontiguousarray(values.reshape(-1, values.shape[2]).T))
    n = ordered.shape[1]
    span = min(int(prob * n), n - 1)
    start = (ordered[:, span:] - ordered[:, : n - span]).argmin(axis=1)
    return np.take_along_axis(ordered, np.column_stack([start, start + span]), axis=1)


def _halves(values: Floats | Ints) -> Floats:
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
