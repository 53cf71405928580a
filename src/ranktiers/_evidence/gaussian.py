"""A quadratic log likelihood, which stands in for any observations that have no exact evidence."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import helper, inlined, lanes, signed
from ranktiers._jit.lanes import HALF, LANES
from ranktiers._mcmc.state import Slots
from ranktiers._model.problem import Merges, Problem, TierEvidence
from ranktiers._model.quadratic import Quadratic
from ranktiers._model.tiers import Tiers
from ranktiers._solve.ward import ward_merges
from ranktiers._types import Floats, Ints

_MOST_SENT = 250_000  # couplings: 500 items' worth
_ALL = -1


class GaussianEvidence(TierEvidence):
    name, has_parameters = "gaussian", False

    def __init__(self, quadratic: Quadratic) -> None:
        self.quadratic, self.n_links = quadratic, int(np.count_nonzero(quadratic.coupling))
        self.fits_a_page = len(quadratic.other) <= _MOST_SENT

    @property
    def played(self) -> Floats:
        return 5 * self.quadratic.diagonal  # a result has a precision of about 1/5

    def rest(self, score: Floats, tier: Ints) -> tuple[float, Floats, Floats]:
        value, slope = self.quadratic.expand(score[tier])
        return value, np.bincount(tier, slope), np.bincount(tier, self.quadratic.diagonal)

    def merges(self, problem: Problem, start: Tiers) -> tuple[Merges, None]:
        return ward_merges(problem.partition_prior, self.quadratic.diagonal, start), None

    def compiled(self, problem: Problem, width: int) -> "CompiledGaussian":
        n = problem.n_items
        is_dense = len(self.quadratic.other) == n * (n - 1)
        by_tier = np.zeros((width, n * is_dense))
        return CompiledGaussian(
            self.quadratic,
            np.zeros(width),
            np.zeros(2 * LANES),
            np.zeros(n),
            np.full(1, _ALL),
            by_tier,
            is_dense,
        )

    def arrays(self) -> dict[str, Floats | Ints]:
        return {name: np.atleast_1d(values) for name, values in self.quadratic._asdict().items()}


class CompiledGaussian(NamedTuple):
    """Given the others, an item's log likelihood is pull x s - diagonal x s^2 / 2."""

    terms: Quadratic
    tier_pull: Floats
    rises: Floats  # lanes with the contrasts of s, and then of s^2 / 2
    item_score: Floats  # if dense
    stale: Ints  # the one item whose score there may be out of date, or `_ALL`
    by_tier: Floats  # if dense: sums of couplings, as [tier, item]
    is_dense: bool
    pins_level: bool = True

    @staticmethod
    def subject() -> str:
        return "the Gaussian approximation"

    @helper
    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        pass

    @helper
    def prepare(self, slots: Slots, a: int, against: int) -> None:
        self.stale[0] = _ALL

    @helper
    def prepare_contrasts(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        self.stale[0] = _ALL
        for lane in range(HALF):
            ahead, behind = slots.score[slots.ahead[lane]], slots.score[slots.behind[lane]]
            self.rises[lane], self.rises[LANES + lane] = ahead - behind, (ahead * ahead - behind * behind) / 2

    @inlined
    def expect(self, item: int) -> None:
        pass

    @inlined
    def weigh(self, slots: Slots, item: int, choices: int) -> None:
        pull = self.pull_on(slots, item)
        for lane in range(0, choices, LANES):
            s = lanes.load(slots.score, lane)
            lanes.store(s * (pull - 0.5 * self.terms.diagonal[item] * s), slots.weight, lane)

    @inlined
    def contrasts(self, slots: Slots, item: int) -> Floats:
        pull, diagonal = self.pull_on(slots, item), self.terms.diagonal[item]
        return pull * lanes.load(self.rises, 0) - diagonal * lanes.load(self.rises, LANES)

    @inlined
    def pull_on(self, slots: Slots, item: int) -> float:
        terms, tier, score = self.terms, slots.tier, slots.score
        pull, other, coupling = terms.pull[item], terms.other, terms.coupling
        if self.is_dense:
            return pull - self.whole_row(slots, item)
        for e in range(terms.start[item], terms.start[item + 1]):
            pull -= coupling[e] * score[tier[other[e]]]
        return pull

    @helper
    def whole_row(self, slots: Slots, item: int) -> float:
        """Its couplings times the others' scores. Only the item that was weighed last can have moved."""
        score, coupling, stale = self.item_score, self.terms.coupling, self.stale[0]
        n, first, total = len(score), signed(self.terms.start[item]), 0.0
        for other in range(max(stale, 0), len(score) if stale == _ALL else stale + 1):
            score[other] = slots.score[slots.tier[other]]
        self.stale[0] = item
        for k in range(item):
            total += coupling[first + k] * score[k]
        for k in range(item + 1, n):
            total += coupling[first + k - 1] * score[k]
        return total

    @helper
    def add_whole_rows(self, slots: Slots, n_tiers: int) -> None:
        """To the tiers' precisions. The half below the diagonal serves for both."""
        tier, coupling, by_tier = slots.tier, self.terms.coupling, self.by_tier
        for a in range(n_tiers):
            for item in range(len(tier)):
                by_tier[a, item] = 0.0
        for item in range(len(tier)):
            own, first = signed(tier[item]), signed(self.terms.start[item])
            for k in range(item):
                by_tier[own, k] += coupling[first + k]
        for a in range(n_tiers):
            for item in range(len(tier)):
                slots.precision[a, tier[item]] += by_tier[a, item]
                slots.precision[tier[item], a] += by_tier[a, item]

    @helper
    def sum_by_tier(self, slots: Slots, n_tiers: int) -> None:
        terms, tier, precision = self.terms, slots.tier, slots.precision
        other, coupling = terms.other, terms.coupling
        for a in range(n_tiers):
            self.tier_pull[a] = 0.0
            for b in range(n_tiers):
                precision[a, b] = 0.0
        for item in range(len(tier)):
            own = tier[item]
            self.tier_pull[own] += terms.pull[item]
            precision[own, own] += terms.diagonal[item]
            if not self.is_dense:
                for e in range(terms.start[item], terms.start[item + 1]):
                    precision[own, tier[other[e]]] += coupling[e]
        if self.is_dense:
            self.add_whole_rows(slots, n_tiers)

    @helper
    def weigh_shift(self, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
        slope = 0.0  # at half the shift, which is exact for a quadratic
        for inside in range(low, high):
            a = slots.order[inside]
            slope += self.tier_pull[a]
            for b in range(n_tiers):
                slope -= slots.precision[a, b] * (slots.score[b] + 0.5 * shift * (1.0 - slots.still[b]))
        return shift * slope

    @helper
    def log_likelihood(self, slots: Slots, n_tiers: int) -> float:
        total = -self.terms.constant
        for a in range(n_tiers):
            pull = self.tier_pull[a]
            for b in range(n_tiers):
                pull -= 0.5 * slots.precision[a, b] * slots.score[b]
            total += pull * slots.score[a]
        return total
