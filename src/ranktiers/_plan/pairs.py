"""Choose pairs one after another, each as if the earlier ones had been judged.

With C the scores' covariance, a vote on (a, b) with information h lowers C by u u' / (1/h + v), where
u = C (e_a - e_b) and v is the variance of the pair's gap. Each gap between two items has a weight, for how
much the goal needs it. With L the Laplacian of the weights, the vote's gain is u' L u / (1/h + v).
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ranktiers._gaussian.threads import threads_for
from ranktiers._model.level import of_gaps
from ranktiers._plan.outlook import Outlook, look_up
from ranktiers._plan.settling import SMALLEST_GAP, SURE
from ranktiers._refusals import MOST_DENSE_ITEMS
from ranktiers._types import Flags, Floats, Ints

FOR_THE_GOAL, TO_JOIN, AT_RANDOM = range(3)  # why a pair is chosen
# Close pairs alone hardly show how widely the scores spread, and every interval depends on that.
_RANDOM_SHARE = 0.1
_REPEAT = 0.95  # what is left of a pair's gain each time it is chosen
_SEEN = 0.01  # likewise, each time that the same judge has had it
_UNDECIDED = 0.5  # and for each tie or skip in a row of one of its items
_BEST_CANDIDATES, _OTHER_CANDIDATES = 10_000, 20_000
_SHORTEST_ROUND = 200


class Goal(NamedTuple):
    top: int | None = None
    among: Flags | None = None  # by item; each pair has one of them


class Seen(NamedTuple):
    """What a judge has had already, if all the votes will be theirs. The same pair again teaches little."""

    pairs: Ints  # [vote, side]
    undecided: Floats  # by item: its ties and skips since it last won or lost, which fade with time


class Plan(NamedTuple):
    first: Ints
    second: Ints
    reason: Ints


def plan_pairs(
    outlook: Outlook, goal: Goal, n: int, rng: np.random.Generator, seen: Seen | None = None
) -> Plan:
    """The most useful come first."""
    border = _border(outlook.score, goal.top) if goal.top else None
    items = rng.permutation(_most_doubtful(outlook, goal.among, border))  # so that no name wins a toss-up
    among = np.ones(len(items), bool) if goal.among is None else goal.among[items]
    found = list[tuple[int, int, int]]()
    with threads_for(len(items)):
        planner = _Planner(outlook, items, among, border, rng)
        if seen:
            planner.avoid(seen, items)
        while len(found) < n:
            found += planner.round(min(n - len(found), max(_SHORTEST_ROUND, len(items))))
    first, second, reason = np.array(found).T
    return Plan(items[first], items[second], reason)


def _border(score: Floats, top: int) -> float:
    """The expected score between the best `top` and the rest."""
    return float(np.partition(score, [-top - 1, -top], axis=1)[:, [-top - 1, -top]].mean())


def _most_doubtful(outlook: Outlook, among: Flags | None, border: float | None) -> Ints:
    """All the items, unless there are too many for a matrix."""
    if len(outlook.items) <= MOST_DENSE_ITEMS:
        return np.arange(len(outlook.items))
    error = outlook.score.std(axis=0)
    if border is not None:
        worth = -np.abs(outlook.mean - border) / error
    else:
        worth = error if among is None else np.where(among, error, -error)  # the well known place others best
    return np.lexsort([-worth] if among is None else [-worth, ~among])[:MOST_DENSE_ITEMS]


def _covariance(score: Floats) -> Floats:
    """The correlations are shrunk by the share of them that is the draws' noise, as Ledoit and Wolf do."""
    n_draws, n = score.shape
    covariance = np.cov(score, rowvar=False)
    variance = covariance.diagonal() + 1e-12
    squares = np.sum(covariance**2 / np.outer(variance, variance)) - n
    covariance *= 1 - min(1.0, n * (n - 1) / n_draws / max(squares, 1e-12))
    np.fill_diagonal(covariance, variance)
    return covariance


def _log_doubt(mean: Floats, variance: Floats) -> Floats:
    return -(mean**2) / (2 * variance) - np.log(variance)


class _Planner:
    def __init__(
        self, outlook: Outlook, items: Ints, among: Flags, border: float | None, rng: np.random.Generator
    ) -> None:
        self._rng, self._information, self._border = rng, outlook.vote.information(), border
        self._score, self._mean, self._sets = (
            outlook.scores_of(items),
            outlook.mean[items],
            outlook.sets[items],
        )
        self._covariance = _covariance(self._score)
        self._allowed = np.triu(among[:, None] | among, 1)
        self._smallest = outlook.vote.lead_for(SMALLEST_GAP)
        self._freshness, self._repeat = np.ones(self._allowed.shape), _REPEAT

    def avoid(self, seen: Seen, items: Ints) -> None:
        """An item that the judge cannot decide on must not come up for ever, even if nothing joins it."""
        place = np.full(len(seen.undecided), -1)
        place[items] = np.arange(len(items))
        pairs, times = np.sort(place[seen.pairs], axis=1), np.zeros(self._allowed.shape)
        np.add.at(times, tuple(pairs[pairs[:, 0] >= 0].T), 1)
        patience = _UNDECIDED ** seen.undecided[items].clip(max=50)
        self._freshness = _SEEN ** (times - times[self._allowed].min()).clip(0, 50) * np.outer(
            patience, patience
        )
        self._repeat = _SEEN
        alone = np.bincount(self._sets)[self._sets] == 1
        self._sets[alone & (seen.undecided[items] > 0.5)] = np.bincount(self._sets).argmax()

    def round(self, n: int) -> list[tuple[int, int, int]]:
        """The weights and the candidates hold for one round. Its updates are kept as vectors till its end."""
        covariance = self._covariance
        variances = of_gaps(covariance).clip(1e-12)
        reach = covariance @ self._laplacian(variances) @ covariance  # u' L u is its value on a gap
        a, b = self._candidates(reaches := of_gaps(reach), variances)
        variance, benefit, fresh = variances[a, b], reaches[a, b], self._freshness[a, b]
        lost, pulled = np.zeros((2, n, len(covariance)))
        found = []
        for step in range(n):
            # One draw stands for the truth, so that an item of unknown strength meets opponents of all kinds.
            truth = self._score[self._rng.integers(len(self._score))]
            noise = 1 / look_up(self._information, truth[a] - truth[b])
            k, reason = self._pick(benefit / (noise + variance), fresh, self._sets[a] != self._sets[b])
            i, j = int(a[k]), int(b[k])
            found.append((i, j, reason))
            self._sets[self._sets == self._sets[j]] = self._sets[i]
            fresh[k] *= self._repeat

            # C falls by u u', and C L C by u w' + w u'.
            us, ws, scale = lost[:step], pulled[:step], (noise[k] + variance[k]) ** -0.5
            of_u, of_w = us[:, i] - us[:, j], ws[:, i] - ws[:, j]
            u = lost[step] = scale * (covariance[i] - covariance[j] - of_u @ us)
            w = scale * (reach[i] - reach[j] - of_u @ ws - of_w @ us)
            w = pulled[step] = w - scale**2 * benefit[k] / 2 * u
            on_gap = u[a] - u[b]
            variance -= on_gap**2
            benefit -= 2 * on_gap * (w[a] - w[b])
        self._covariance, self._freshness[a, b] = covariance - lost.T @ lost, fresh
        return found

    def _pick(self, gain: Floats, fresh: Floats, joins: Flags) -> tuple[int, int]:
        if joins.any():
            return int(np.where(joins, gain * fresh, -np.inf).argmax()), TO_JOIN
        if self._rng.random() < _RANDOM_SHARE:
            return int(self._rng.choice(np.flatnonzero(fresh == fresh.max()))), AT_RANDOM
        return int((gain * fresh).argmax()), FOR_THE_GOAL

    def _laplacian(self, variance: Floats) -> Floats:
        """A gap's weight is how doubtful its sign is; for the best few, how near both are to the border.

        A gap that is surely too small to matter has none.
        """
        gaps = np.subtract.outer(self._mean, self._mean)
        if self._border is None:
            logs = _log_doubt(gaps, variance)
        else:
            by_item = _log_doubt(self._mean - self._border, self._covariance.diagonal())
            logs = np.add.outer(by_item, by_item)
        matters = self._allowed & (np.abs(gaps) + ndtri(SURE) * np.sqrt(variance) > self._smallest)
        logs[~(matters if matters.any() else self._allowed)] = -np.inf
        weight = np.exp(logs - logs.max())
        weight = weight + weight.T
        return np.diag(weight.sum(axis=1)) - weight

    def _candidates(self, reach: Floats, variance: Floats) -> tuple[Ints, Ints]:
        """Of very many pairs, the best at the start and a random share of the others."""
        a, b = np.nonzero(self._allowed)
        if len(a) <= _BEST_CANDIDATES + _OTHER_CANDIDATES:
            return a, b
        noise = 1 / look_up(self._information, self._mean[a] - self._mean[b])
        gain = self._freshness[a, b] * reach[a, b] / (noise + variance[a, b])
        best = np.argpartition(-gain, _BEST_CANDIDATES)[:_BEST_CANDIDATES]
        kept = np.union1d(best, self._rng.integers(len(a), size=_OTHER_CANDIDATES))
        return a[kept], b[kept]
