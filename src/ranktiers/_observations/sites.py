"""The likelihood of a row given its lead, and the Gaussian *site* that stands in for it."""

from functools import cache
from math import exp, inf, log, pi, sqrt
from typing import NamedTuple, Protocol, Self

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._jit import helper, kernel, reference, signed
from ranktiers._model.judges import Judging
from ranktiers._model.outcomes import (
    DAVIDSON,
    NO_TIES,
    ON_NEUTRAL_GROUND,
    TIE_STRENGTH,
    PairModel,
    log_outcomes,
)
from ranktiers._model.parameters import DAVIDSON_TIE
from ranktiers._types import Floats, Ints

_FEWEST_NODES, _MOST_NODES = 6, 60
NUDGE = 1e-5


class Moments(NamedTuple):
    mean: Floats
    variance: Floats


class Sites(NamedTuple):
    """Each adds `pull d - precision d^2 / 2` to the log density, where d is its row's lead."""

    precision: Floats
    pull: Floats

    def slopes(self, leads: Moments) -> Floats:
        return self.pull - self.precision * leads.mean


class Matched(NamedTuple):
    sites: Sites
    slopes: Floats  # of the log evidence, by parameter of the likelihood
    information: Floats  # about each of them
    fit: float = 0.0  # the log evidence is this, less the divergence of the Gaussian from its prior
    left_out: float = 0.0  # the log chances of the rows, each predicted from all the others
    judging: Judging | None = None


class Guess(NamedTuple):
    """Of a likelihood's own parameter, which is learnt as a logarithm under a normal prior."""

    name: str  # empty if users are not shown it
    value: float
    prior_mean: float
    prior_precision: float
    worth: float = 0.0  # the precision of `value`, for a filter, whose first few rows could lead it astray


class RowLikelihood(Protocol):
    """Of some rows."""

    def guesses(self) -> list[Guess]: ...

    def where(self, rows: slice) -> Self: ...

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        """Better sites, given the moments of the leads under the `old` ones."""


class CompiledRows(Protocol):
    """A named tuple that kernels can ask."""

    def log_chance(self, row: int, d: float, nudged: int) -> float:
        """At the lead d. If `nudged` is the number of a parameter, that one is greater by `NUDGE`."""


class CompiledOutcomes(NamedTuple):
    outcome: Ints
    pair_model: PairModel
    theta: Floats
    nudged_theta: Floats

    @helper
    def log_chance(self, row: int, d: float, nudged: int) -> float:
        theta = self.nudged_theta if nudged == 0 else self.theta
        win, loss, tie = log_outcomes(self.pair_model, theta, d, ON_NEUTRAL_GROUND)
        return win if self.outcome[row] == FIRST else loss if self.outcome[row] == SECOND else tie


class PairLikelihood(NamedTuple):
    """A win, a loss or a tie. Its mode and curvature would do as a site for large groups.

    But with few votes in a cell they shrink every score by more than its error, so moments are matched.
    """

    pair_model: PairModel
    theta: Floats
    outcome: Ints
    times: Floats

    def guesses(self) -> list[Guess]:
        tied, rule = self.outcome == TIE, self.pair_model.tie_rule
        nu = 2 * (self.times[tied].sum() + 1) / (self.times[~tied].sum() + 1)
        tie = Guess("tie", log(nu if rule == DAVIDSON else np.log1p(nu)), 0.0, 1 / DAVIDSON_TIE.prior.a)
        return [tie] * (rule != NO_TIES)

    def where(self, rows: slice) -> "PairLikelihood":
        return self._replace(outcome=self.outcome[rows], times=self.times[rows])

    def compiled(self, tie: Floats) -> CompiledOutcomes:
        theta, nudged = self.theta.copy(), self.theta.copy()
        theta[TIE_STRENGTH], nudged[TIE_STRENGTH] = tie.sum(), tie.sum() + NUDGE
        return CompiledOutcomes(self.outcome, self.pair_model, theta, nudged)

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        sites, slopes, sums = by_quadrature(
            self.compiled(parameters), len(parameters), self.times, old, leads
        )
        return Matched(sites, (slopes * self.times).sum(axis=1), self.information(slopes), *sums)

    def information(self, slopes: Floats) -> Floats:
        """A tie of chance p has the information p(1 - p): half the mean size of its slope."""
        return (np.abs(slopes) * self.times).sum(axis=1) / 2


def by_quadrature(
    rows: CompiledRows, n_parameters: int, times: Floats, old: Sites, leads: Moments
) -> tuple[Sites, Floats, tuple[float, float]]:
    """The matched sites, the slopes for one result as [parameter, row], and `fit` and `left_out`."""
    new, slopes = Sites(*np.empty((2, len(times)))), np.empty((n_parameters, len(times)))
    _match(rows, times, old, leads, *_rules(), np.empty((2, _MOST_NODES)), new, slopes, sums := np.zeros(2))
    return new, slopes, (float(sums[0]), float(sums[1]))


@cache
def _rules() -> tuple[Floats, Floats]:
    """Gauss-Hermite nodes and their weights. Row n has n of them."""
    nodes, weights = np.zeros((2, _MOST_NODES + 1, _MOST_NODES))
    for n in range(1, _MOST_NODES + 1):
        nodes[n, :n], weights[n, :n] = np.polynomial.hermite_e.hermegauss(n)
    return nodes, weights


@kernel
def _match(
    compiled: CompiledRows,
    times: Floats,
    old: Sites,
    d: Moments,
    nodes: Floats,
    weights: Floats,
    work: Floats,
    new: Sites,
    slopes: Floats,
    sums: Floats,
) -> None:
    """`mean` and `variance` are the cavity's. Quadrature gives its moments with the likelihood put in."""
    rows, logs, mass = reference(compiled), work[0], work[1]
    for row in range(len(times)):
        power = min(times[row], 1.0)
        share = power / times[row]
        variance = d.variance[row] / max(1 - share * old.precision[row] * d.variance[row], 1e-6)
        mean = variance * (d.mean[row] / d.variance[row] - share * old.pull[row])
        n, deviation, top = int(min(_FEWEST_NODES + 4 * variance, _MOST_NODES)), sqrt(variance), -inf
        for k in range(n):
            logs[k] = rows.log_chance(row, mean + deviation * nodes[n, k], signed(-1))
            top = max(top, logs[k])
        total = first = second = 0.0
        for k in range(n):
            z, mass[k] = nodes[n, k], weights[n, k] * exp(power * (logs[k] - top))
            total, first, second = total + mass[k], first + mass[k] * z, second + mass[k] * z * z
        for parameter in range(len(slopes)):
            slope = 0.0
            for k in range(n):
                slope += mass[k] * (rows.log_chance(row, mean + deviation * nodes[n, k], parameter) - logs[k])
            slopes[parameter, row] = slope / (total * NUDGE)
        first /= total
        narrowing = min(max(second / total - first * first, 0.01), 1.0)
        weight = (1 / narrowing - 1) / variance
        new.precision[row] = weight / share
        new.pull[row] = (weight * mean + first / (narrowing * deviation)) / share
        ratio = d.variance[row] / variance
        divergence = (ratio - 1 + (d.mean[row] - mean) ** 2 / variance) / 2
        predicted = power * top + log(total / sqrt(2 * pi))
        sums[0] += (predicted - log(ratio) / 2 + divergence) / share
        sums[1] += predicted / share
