"""Take one period's results into a belief, by expectation propagation among those who played.

All dense products go through SciPy: NumPy's own BLAS has other threads, and the two hold each other up.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from ranktiers._drift.belief import Belief, Tie
from ranktiers._drift.timeline import Timeline
from ranktiers._gaussian.blocks import Moments, Sites
from ranktiers._gaussian.mixer import Mixer
from ranktiers._gaussian.sites import held_back, pushes
from ranktiers._jit import kernel
from ranktiers._types import Floats, Ints

_MOST_ROUNDS = 100
_SETTLED = 0.002  # the square of what is left to move, in standard errors
_LONGEST_TIE_STEP = 0.7


class Update(NamedTuple):
    belief: Belief
    sites: Sites
    log_evidence: float  # of the period's results, given all before them
    variance: Floats  # of each row's score difference
    settled: bool


def updated(belief: Belief, timeline: Timeline, rows: slice, sites: Sites) -> Update:
    """`belief` holds all who play. `sites` are first guesses, and may be 0."""
    places, column = np.unique(belief.places(timeline.column[rows]), return_inverse=True)
    value, times, before = timeline.value[rows], timeline.times[rows], belief.mean[places]
    column, links = column.reshape(value.shape), belief.covariance[places]
    prior, log_det_before = inverse(links[:, places])
    tie, mixer = belief.tie, Mixer(np.append(np.sqrt(times.sum()) / 2, np.tile(times**-0.5, 2)))
    for _ in range(_MOST_ROUNDS):
        precision, d = prior.copy(), Moments(*np.empty((2, len(times))))
        _add_weights(column, value, sites.precision, precision)
        covariance, log_det = inverse(precision)
        slopes = _summed(column, value, sites.pull - sites.precision * (value * before[column]).sum(axis=1))
        shift = _times(covariance, slopes)
        _spread_out(column, value, before + shift, covariance, d)
        matched = timeline.match(rows, tie.mean, sites, d)

        push = _summed(column, value, pushes(matched.sites, sites, d))
        last_step = _times(covariance, push)
        better_tie = _better_tie(belief.tie, tie, times, matched.tie_slopes)
        left = (
            (push * last_step).sum()
            + np.max((matched.sites.precision - sites.precision) * d.variance) ** 2
            + (better_tie.mean - tie.mean) ** 2 * better_tie.precision
        )
        if left < _SETTLED:
            break
        mixed = mixer.next(
            np.concatenate([[tie.mean], *sites]), np.concatenate([[better_tie.mean], *matched.sites])
        )
        tie = Tie(
            tie.mean + np.clip(mixed[0] - tie.mean, -_LONGEST_TIE_STEP, _LONGEST_TIE_STEP), tie.precision
        )
        sites = held_back(Sites(*mixed[1:].reshape(2, -1)), sites, d)

    divergence = (prior * covariance).sum() + (shift * _times(prior, shift)).sum() - len(places)
    divergence += log_det_before + log_det + belief.tie.precision * (tie.mean - belief.tie.mean) ** 2
    divergence += np.log(better_tie.precision / belief.tie.precision)
    gain = blas.dgemm(1.0, prior, links)  # how each unknown follows those who played
    learnt = blas.dgemm(1.0, blas.dgemm(1.0, gain, links[:, places] - covariance, trans_a=True), gain)
    after = belief._replace(
        mean=belief.mean + blas.dgemv(1.0, gain, shift + last_step, trans=True),
        covariance=belief.covariance - (learnt + learnt.T) / 2,
        tie=better_tie,
    )
    return Update(after, sites, float(matched.fit - divergence / 2), d.variance, left < _SETTLED)


def inverse(matrix: Floats) -> tuple[Floats, float]:
    """Of a positive definite matrix; and the logarithm of that matrix's determinant."""
    factor, failed = lapack.dpotrf(matrix, lower=True)
    if failed:
        raise np.linalg.LinAlgError("A covariance of the scores is not positive definite.")
    half = lapack.dpotri(factor, lower=True)[0]
    whole = np.ascontiguousarray(half + half.T)
    whole[np.diag_indices(len(whole))] /= 2
    return whole, 2 * float(np.log(factor.diagonal()).sum())


def _better_tie(before: Tie, now: Tie, times: Floats, slopes: Floats) -> Tie:
    """A Newton step. A tie of chance p has the information p(1 - p): half the mean size of its slope."""
    if not slopes.any():
        return before
    precision = before.precision + (times * np.abs(slopes)).sum() / 2
    slope = (times * slopes).sum() - before.precision * (now.mean - before.mean)
    return Tie(float(now.mean + slope / precision), float(precision))


def _times(symmetric: Floats, vector: Floats) -> Floats:
    return blas.dgemv(1.0, symmetric.T, vector)


def _summed(column: Ints, value: Floats, by_row: Floats) -> Floats:
    return np.bincount(column.ravel(), (value * by_row[:, None]).ravel())


@kernel
def _add_weights(column: Ints, value: Floats, weight: Floats, precision: Floats) -> None:
    for row in range(len(weight)):
        for a in range(column.shape[1]):
            for b in range(column.shape[1]):
                precision[column[row, a], column[row, b]] += weight[row] * value[row, a] * value[row, b]


@kernel
def _spread_out(column: Ints, value: Floats, mean: Floats, covariance: Floats, d: Moments) -> None:
    for row in range(len(column)):
        total = variance = 0.0
        for a in range(column.shape[1]):
            total += value[row, a] * mean[column[row, a]]
            for b in range(column.shape[1]):
                variance += value[row, a] * value[row, b] * covariance[column[row, a], column[row, b]]
        d.mean[row], d.variance[row] = total, max(variance, 1e-14)
