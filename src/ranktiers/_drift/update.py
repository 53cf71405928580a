"""Take one period's results into a belief, by expectation propagation among those who played.

All dense products go through SciPy: NumPy's own BLAS has other threads, and the two hold each other up.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from ranktiers._drift.belief import Belief, Parameters
from ranktiers._drift.timeline import Timeline
from ranktiers._gaussian.propagate import Round, propagate, pushes
from ranktiers._jit import kernel
from ranktiers._model.design import Design
from ranktiers._observations.sites import Matched, Moments, Sites
from ranktiers._types import Floats, Ints

_SETTLED = 0.002  # the square of what is left to move, in standard errors


class Update(NamedTuple):
    belief: Belief
    sites: Sites
    log_evidence: float  # of the period's results, given all before them
    variance: Floats  # of each row's score difference
    settled: bool


@dataclass(frozen=True)
class DenseRound(Round):
    covariance: Floats
    log_det: float  # of its inverse
    shift: Floats  # of the means, from the belief's
    last_step: Floats  # what the matched sites would add to that
    better: Parameters
    left: float  # to move, as in `_SETTLED`


class DenseSolver:
    """A `LinearSolver` for those who play in one period. The belief is their prior, and lists them first."""

    most_rounds = 99

    def __init__(self, belief: Belief, timeline: Timeline, rows: slice) -> None:
        column, value = timeline.design.where(rows)
        self._design, self._times = (
            Design(belief.places(column).astype(np.int64), value),
            timeline.times[rows],
        )
        n = self._design.column.max() + 1
        self._likelihood, self._parameters, self._mean = (
            timeline.likelihood.where(rows),
            belief.parameters,
            belief.mean[:n],
        )
        self._prior_leads = self._design.leads(self._mean.take)
        self.prior, self.prior_log_det = inverse(belief.covariance[:n, :n])

    def solve(self, sites: Sites, hyperparameters: Floats) -> DenseRound:
        design, times = self._design, self._times
        precision, leads = self.prior.copy(), Moments(*np.empty((2, len(times))))
        _add_precisions(*design, sites.precision, precision)
        covariance, log_det = inverse(precision)
        shift = _times(covariance, design.summed(sites.pull - sites.precision * self._prior_leads))
        _spread_out(*design, self._mean + shift, covariance, leads)
        matched = self._likelihood.match(hyperparameters, sites, leads)

        push = design.summed(pushes(matched.sites, sites, leads))
        last_step, better = _times(covariance, push), _improved(self._parameters, hyperparameters, matched)
        step = better.mean - hyperparameters
        left = (
            (push * last_step).sum()
            + np.max((matched.sites.precision - sites.precision) * leads.variance) ** 2
            + (step**2 * better.precision).sum()
        )
        onward = step, np.zeros(len(step)), np.full(len(step), times.sum() / 4)
        return DenseRound(
            sites,
            hyperparameters,
            leads,
            matched,
            *onward,
            covariance,
            log_det,
            shift,
            last_step,
            better,
            left,
        )

    def is_settled(self, latest: DenseRound, before: DenseRound | None) -> bool:
        return bool(latest.left < _SETTLED)


def updated(belief: Belief, timeline: Timeline, rows: slice, sites: Sites) -> Update:
    """`belief` begins with those who play. `sites` are first guesses, and may be 0."""
    solver = DenseSolver(belief, timeline, rows)
    last, settled = propagate(solver, sites, belief.parameters.mean, timeline.times[rows])
    n, prior, covariance, shift = len(last.shift), solver.prior, last.covariance, last.shift

    divergence = (prior * covariance).sum() + (shift * _times(prior, shift)).sum() - n
    divergence += solver.prior_log_det + last.log_det
    mean, precision = belief.parameters
    divergence += (
        np.log(last.better.precision / precision) + precision * (last.hyperparameters - mean) ** 2
    ).sum()
    after = _with_the_rest(belief, prior, shift + last.last_step, covariance)._replace(parameters=last.better)
    return Update(after, last.sites, float(last.matched.fit - divergence / 2), last.leads.variance, settled)


def _with_the_rest(belief: Belief, prior: Floats, shift: Floats, covariance: Floats) -> Belief:
    """The news is of the first unknowns. The others follow them as they did before."""
    n, whole, mean = len(shift), np.empty(belief.covariance.shape), belief.mean.copy()
    whole[:n, :n] = covariance
    mean[:n] += shift
    if n < len(whole):
        links = belief.covariance[n:, :n].T.copy("F")
        gain = blas.dgemm(1.0, prior.T, links)
        new_links = blas.dgemm(1.0, covariance.T, gain)
        learnt = blas.dgemm(0.5, gain, links - new_links, trans_a=True)
        whole[:n, n:], whole[n:, :n] = new_links, new_links.T
        whole[n:, n:] = belief.covariance[n:, n:] - (learnt + learnt.T)
        mean[n:] += blas.dgemv(1.0, gain, shift, trans=True)
    return belief._replace(mean=mean, covariance=whole)


def inverse(matrix: Floats) -> tuple[Floats, float]:
    """Of a positive definite matrix; and the logarithm of that matrix's determinant."""
    cholesky, failed = lapack.dpotrf(matrix.T, lower=True)
    if failed:
        raise np.linalg.LinAlgError("A covariance of the scores is not positive definite.")
    log_det = 2 * float(np.log(cholesky.diagonal()).sum())
    half = lapack.dpotri(cholesky, lower=True, overwrite_c=True)[0]
    whole = np.add(half, half.T, order="C")
    whole.flat[:: len(whole) + 1] /= 2
    return whole, log_det


def _improved(before: Parameters, now: Floats, matched: Matched) -> Parameters:
    """By a Newton step."""
    precision = before.precision + matched.information
    return Parameters(now + (matched.slopes - before.precision * (now - before.mean)) / precision, precision)


def _times(symmetric: Floats, vector: Floats) -> Floats:
    return blas.dgemv(1.0, symmetric.T, vector)


@kernel
def _add_precisions(column: Ints, value: Floats, weight: Floats, precision: Floats) -> None:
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
