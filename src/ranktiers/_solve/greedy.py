"""Algorithm 1 of Morel-Balbi and Kirkley: merge the best adjacent pair, refit, and go on to one tier."""

from typing import NamedTuple

import numpy as np

from ranktiers._jit import kernel, signed
from ranktiers._model.objective import expand_pair
from ranktiers._model.outcomes import PairModel, mirror, n_kinds
from ranktiers._model.prior_terms import is_barred
from ranktiers._model.problem import Merges, Pairs, Problem
from ranktiers._model.score_prior import ScorePrior, log_density, slope_and_curvature
from ranktiers._model.tiers import Tiers, mean_by_tier
from ranktiers._solve.newton import ScoreFit
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Floats, Ints

_MOST_WORK = 1e8  # merges x pairs; beyond this the merges begin from bins
FEWEST_BINS = 256
_REFITTED = 30


class MergePath(NamedTuple):
    """Every partition that the merges pass through."""

    start: Tiers
    merges: Merges  # of the tiers of `start`
    lengths: Floats  # L after 0, 1, 2, ... merges; NaN where it was not worked out

    @property
    def most_tiers(self) -> int:
        return len(self.start.score)

    @property
    def best_n_tiers(self) -> int:
        return self.most_tiers - int(np.nanargmin(self.lengths))

    def at(self, problem: Problem, n_tiers: int, near: Tiers | None = None) -> Tiers:
        """The fit of the scores begins from those of `near`."""
        near, group = near or self.start, np.arange(self.most_tiers)
        for kept, absorbed in reversed(self.merges[: self.most_tiers - n_tiers]):
            group[absorbed] = group[kept]
        tier = np.unique(group, return_inverse=True)[1][self.start.tier]
        return score_tiers(problem, tier, mean_by_tier(tier, near.item_scores), near.theta)

    def under(self, problem: Problem) -> "MergePath":
        """The same partitions, with L worked out afresh: for every small number of tiers and some large."""
        lengths, near = np.full(self.most_tiers, np.nan), self.start
        fewest = min(int(np.argmax(~is_barred(-problem.partition_prior.log_v[1:]))) + 1, self.most_tiers)
        some = np.geomspace(fewest, self.most_tiers, 12).round().astype(int)
        for n_tiers in sorted({*range(1, min(self.most_tiers, _REFITTED) + 1), *some.tolist()}, reverse=True):
            near = self.at(problem, n_tiers, near)
            lengths[-n_tiers] = near.description_length
        return self._replace(lengths=lengths)


def is_affordable(problem: Problem) -> bool:
    """Whether the merges can begin from single items."""
    n = problem.n_items
    return n * (len(problem.evidence.rows.first) + n) <= _MOST_WORK


def binned(problem: Problem, plain: Tiers, at_least: int) -> Tiers:
    """The plain ranking cut into `at_least` bins of neighbours, or a few hundred, to merge from."""
    n, bins = problem.n_items, max(FEWEST_BINS, at_least)
    if n <= bins:
        return plain
    # Narrow bins at both ends, where small tiers are found.
    edges = np.sin(np.linspace(0, np.pi / 2, bins + 1)[:-1]) ** 2 * (n - bins) + np.arange(bins)
    first_places = edges.astype(int)
    tier = np.searchsorted(first_places, plain.tier, side="right") - 1
    return score_tiers(problem, tier, plain.score[first_places], plain.theta)


def merge_path(problem: Problem, start: Tiers) -> tuple[Merges, Floats]:
    """The merges, and L after each. It weighs the rows alone, and holds the parameters."""
    pair_model, theta, prior = problem.pair_model, start.theta, problem.score_prior
    pairs, score, size = problem.pairs(start.tier), start.score, start.sizes
    name, partner = np.arange(len(size)), np.empty(len(size), np.int64)
    merges: Merges = []
    lengths = []
    while True:
        fit = ScoreFit(pair_model, theta, prior, pairs, score, tolerance=1e-5)
        lengths.append(fit.cost - problem.partition_prior.log_probability(size))
        if len(size) == 1:
            return merges, np.array(lengths)
        a, b, merged_score = _best_merge(problem, pair_model, theta, pairs, fit, size)
        kept, absorbed, last = min(a, b), max(a, b), len(size) - 1
        merges.append((int(name[kept]), int(name[absorbed])))
        score = fit.score
        score[kept], size[kept] = merged_score, size[a] + size[b]
        score[absorbed], size[absorbed], name[absorbed] = score[last], size[last], name[last]
        score, size, name = score[:last], size[:last], name[:last]
        n_pairs = _contract(pair_model, pairs, kept, absorbed, last, partner)
        pairs = Pairs(*(column[:n_pairs] for column in pairs))


def _best_merge(
    problem: Problem, pair_model: PairModel, theta: Floats, pairs: Pairs, fit: ScoreFit, size: Ints
) -> tuple[int, int, float]:
    """The adjacent tiers whose merge lowers L most with the other scores held, and their score."""
    prior, log_size = problem.score_prior, problem.partition_prior.log_size
    order = np.argsort(-fit.score, kind="stable")
    upper, lower = size[order[:-1]], size[order[1:]]
    by_size = log_size[upper] + log_size[lower] - log_size[upper + lower]
    estimate, guess = np.zeros((2, len(by_size)))
    place = np.empty_like(order)
    _estimate_merges(prior, pairs, fit.score, fit.curvature, fit.coupling, order, place, estimate, guess)
    bound = estimate + by_size
    touching = np.empty(len(pairs.first), np.uint32)
    lowest, best = np.inf, (0, 0, 0.0)
    while bound[at := bound.argmin()] < lowest:
        a, b, bound[at] = int(order[at]), int(order[at + 1]), np.inf
        cost, merged = _merge_cost(pair_model, theta, prior, pairs, fit.score, a, b, guess[at], touching)
        if cost + by_size[at] < lowest:
            lowest, best = cost + by_size[at], (a, b, merged)
    return best


@kernel
def _estimate_merges(
    prior: ScorePrior,
    pairs: Pairs,
    score: Floats,
    curvature: Floats,
    coupling: Floats,
    order: Ints,
    place: Ints,
    cost: Floats,
    merged: Floats,
) -> None:
    """An optimistic `_merge_cost` of every adjacent pair, so that few need the exact one.

    It is a quadratic model with a wide margin in each term. `cost` comes in as zeros.
    """
    for at in range(len(order)):
        place[order[at]] = at
    for pair in range(len(coupling)):
        one, other = place[pairs.first[pair]], place[pairs.second[pair]]
        if abs(one - other) == 1:
            cost[min(one, other)] += coupling[pair]
    for at in range(len(cost)):
        a, b, mutual = order[at], order[at + 1], cost[at]
        weight_a, weight_b = curvature[a] - mutual, curvature[b] - mutual
        total, gap = weight_a + weight_b, score[a] - score[b]
        merged[at] = score[b] + gap * weight_a / total
        # One of the two priors goes, and with it its pull on the merged score.
        pull, bend = slope_and_curvature(prior, merged[at])
        release = 0.5 * pull * pull / max(total - bend, 1e-9)
        stiffness = weight_a * weight_b / total + mutual
        rise = 0.5 * gap * gap * stiffness if gap < 1.0 else 0.0
        cost[at] = 0.5 * rise + log_density(prior, merged[at]) - 3.0 * release


@kernel
def _merge_cost(
    pair_model: PairModel,
    theta: Floats,
    prior: ScorePrior,
    pairs: Pairs,
    score: Floats,
    a: int,
    b: int,
    x: float,
    touching: Ints,
) -> tuple[float, float]:
    """The rise in the cost of the scores when a and b share the best one, x, and the rest stay."""
    first, second, counts = pairs
    n = 0
    for pair in range(len(first)):
        touching[n] = pair
        n += (first[pair] == a) | (first[pair] == b) | (second[pair] == a) | (second[pair] == b)
    before = after = log_density(prior, score[a]) + log_density(prior, score[b])
    for iteration in range(30):
        after = log_density(prior, x)
        slope, curvature = slope_and_curvature(prior, x)
        for k in range(n):
            pair = signed(touching[k])
            one, other = first[pair], second[pair]
            one_moves, other_moves = one == a or one == b, other == a or other == b
            d = (x if one_moves else score[one]) - (x if other_moves else score[other])
            value, pull, bend = expand_pair(pair_model, theta, d, counts, pair)
            after += value
            slope += pull * one_moves - pull * other_moves
            curvature += bend * (one_moves != other_moves)
            if iteration == 0:
                before += expand_pair(pair_model, theta, score[one] - score[other], counts, pair)[0]
        step = slope / curvature
        x += max(-1.0, min(1.0, step))
        if slope * step < 1e-5:
            return before - after - 0.5 * slope * step, x
    return before - after, x


@kernel
def _contract(pair_model: PairModel, pairs: Pairs, kept: int, absorbed: int, last: int, partner: Ints) -> int:
    """Fold `absorbed` into `kept`, and give its number to `last`. Returns how many pairs remain."""
    first, second, counts = pairs
    for a in range(last):
        partner[a] = -1
    n, pair = len(first), 0
    while pair < n:
        a, b = signed(first[pair]), signed(second[pair])
        a = kept if a == absorbed else absorbed if a == last else a
        b = kept if b == absorbed else absorbed if b == last else b
        first[pair], second[pair] = a, b
        twin = partner[a + b - kept] if a == kept or b == kept else -2
        if twin == -1:
            partner[a + b - kept] = pair
        if twin < 0:
            pair += 1
            continue
        n -= 1
        for k in range(n_kinds(pair_model)):
            counts[twin, k if first[twin] == a else mirror(pair_model, k)] += counts[pair, k]
            counts[pair, k] = counts[n, k]
        first[pair], second[pair] = first[n], second[n]
    return n
