"""The Bradley-Terry log likelihood and its gradient, for eight chains at once.

These are the formulas of `_model.outcomes` with the logistic link, arranged so that a pair costs
no exponential. With r = exp(d / 2), n meetings in which the first side took p points have

    log likelihood = p d - n log(r^2 + T + nu r).

Davidson's model has T = 1, counts a tie as half a point, and adds log nu for each. Rao and
Kupper's has nu = 0 and T = exp(t), counts a tie as a win for both, and adds log(T^2 - 1) for each.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._jit import kernel, lanes
from ranktiers._jit.lanes import LANES
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import Problem
from ranktiers._types import Floats, Ints

CHAINS = LANES
_SIGN_OF_VENUE = np.array([1.0, -1.0, 0.0])


class _Meetings(NamedTuple):
    first: Ints
    second: Ints
    venue: Ints
    points: Floats
    times: Floats


class ChainLikelihood:
    """A *point* has a column for each chain: the items' scores, and then the model's parameters."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._n, self._ties = problem, problem.n_items, problem.model.ties
        self._meetings, self._n_ties = _meetings(problem)
        first, second, venue, points, _ = self._meetings
        self._net_points = np.bincount(first, points, self._n) - np.bincount(second, points, self._n)
        self._home_points = points @ _SIGN_OF_VENUE[venue]

    def expand(self, point: Floats, with_value: bool = True) -> tuple[Floats, Floats]:
        """The log likelihood by chain, and its slopes. It is quicker without the value."""
        n, zero = self._n, np.zeros(CHAINS)
        home = point[-1] if self._problem.model.home else zero
        nu = np.exp(point[n]) if self._ties == "davidson" else zero
        t = np.exp(point[n]) if self._ties == "rao-kupper" else zero
        root = np.exp(point[:n] / 2, order="C")
        odds = _Odds(root, 1 / root, np.exp(np.outer(_SIGN_OF_VENUE, home / 2)), np.exp(t), nu)
        sums = _Sums(np.zeros(point.shape), np.zeros((3, CHAINS)), *np.zeros((3, CHAINS)))
        _add_up(self._meetings, odds, sums, with_value)
        value, slope = self._net_points @ point[:n] + self._home_points * home - sums.logs, sums.by_item
        if self._problem.model.home:
            slope[-1] = _SIGN_OF_VENUE @ sums.by_venue
        if self._ties == "davidson":
            value += self._n_ties * point[n]
            slope[n] = self._n_ties - nu * sums.of_nu
        if self._ties == "rao-kupper":
            value += self._n_ties * np.log(np.expm1(2 * t))
            slope[n] = t * (-2 * self._n_ties / np.expm1(-2 * t) - odds.threshold * sums.of_threshold)
        return value, slope


def _meetings(problem: Problem) -> tuple[_Meetings, float]:
    """By pair and venue; and the number of ties."""
    pair_model, pairs = problem.pair_model, problem.pairs(np.arange(problem.n_items))
    counts = pairs.counts.reshape(-1, pair_model.n_outcomes)
    met = np.flatnonzero(counts.any(axis=1))
    pair, venue = np.divmod(met, pair_model.n_venues)
    first, second, wins, losses = pairs.first[pair], pairs.second[pair], counts[met, WIN], counts[met, LOSS]
    ties = counts[met, TIE] if pair_model.n_outcomes == 3 else 0 * wins
    if problem.model.ties != "rao-kupper":
        return _Meetings(first, second, venue, wins + ties / 2, wins + losses + ties), ties.sum()
    ours = first, second, venue, wins + ties, wins + ties
    theirs = second, first, np.array([1, 0, 2])[venue], losses + ties, losses + ties
    return _Meetings(*map(np.concatenate, zip(ours, theirs, strict=True))), ties.sum()


class _Odds(NamedTuple):
    root: Floats  # exp(score / 2)
    inverse_root: Floats
    boost: Floats  # of r, by venue
    threshold: Floats  # T
    nu: Floats


class _Sums(NamedTuple):
    by_item: Floats  # points above expectation
    by_venue: Floats
    logs: Floats  # n log(r^2 + T + nu r); its slopes follow
    of_threshold: Floats
    of_nu: Floats


@kernel
def _add_up(meetings: _Meetings, odds: _Odds, sums: _Sums, with_logs: bool) -> None:
    threshold, nu = lanes.load(odds.threshold, 0), lanes.load(odds.nu, 0)
    logs = of_threshold = of_nu = lanes.full(0.0)
    for row in range(len(meetings.times)):
        a, b, venue = meetings.first[row] * LANES, meetings.second[row] * LANES, meetings.venue[row] * LANES
        r = lanes.load(odds.root, a) * lanes.load(odds.inverse_root, b) * lanes.load(odds.boost, venue)
        total = r * (r + nu) + threshold
        weight = meetings.times[row] / total
        surplus = meetings.points[row] - weight * r * (r + 0.5 * nu)
        lanes.store(lanes.load(sums.by_item, a) + surplus, sums.by_item, a)
        lanes.store(lanes.load(sums.by_item, b) - surplus, sums.by_item, b)
        lanes.store(lanes.load(sums.by_venue, venue) + surplus, sums.by_venue, venue)
        of_threshold, of_nu = of_threshold + weight, of_nu + weight * r
        if with_logs:
            logs = logs + meetings.times[row] * lanes.logarithm(total)
    lanes.store(logs, sums.logs, 0)
    lanes.store(of_threshold, sums.of_threshold, 0)
    lanes.store(of_nu, sums.of_nu, 0)
