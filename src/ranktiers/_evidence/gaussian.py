"""A quadratic log likelihood, which stands in for any observations that have no exact evidence."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from ranktiers._evidence.couplings import ALL, ListedCouplings, RowCouplings
from ranktiers._jit import helper, inlined, lanes
from ranktiers._jit.lanes import HALF, LANES
from ranktiers._mcmc.state import Slots
from ranktiers._model.problem import Merges, Problem, TierEvidence
from ranktiers._model.quadratic import Quadratic
from ranktiers._model.tiers import Tiers
from ranktiers._solve.ward import ward_merges
from ranktiers._types import Floats, Ints

_MOST_SENT = 250_000  # couplings: 500 items' worth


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
        return CompiledGaussian(self.quadratic, self._couplings(width), np.zeros(width), np.zeros(2 * LANES))

    def _couplings(self, width: int) -> ListedCouplings | RowCouplings:
        return ListedCouplings.of(self.quadratic, width)

    def arrays(self) -> dict[str, Floats | Ints]:
        return {name: np.atleast_1d(values) for name, values in self.quadratic._asdict().items()}


class RowEvidence(GaussianEvidence):
    """The same, where the precision is R'R for a `root` R with far fewer entries."""

    WORK_PER_ENTRY = 3  # beside a coupling's: it is read, then changed, and often changed back

    def __init__(self, quadratic: Quadratic, root: sparse.csr_array) -> None:
        super().__init__(quadratic)
        self._rows, self.n_links = RowCouplings.of(root), self.WORK_PER_ENTRY * root.nnz

    def _couplings(self, width: int) -> RowCouplings:
        return self._rows.with_room(width)


class CompiledGaussian(NamedTuple):
    """Given the others, an item's log likelihood is pull x s - diagonal x s^2 / 2."""

    terms: Quadratic
    couplings: ListedCouplings | RowCouplings
    tier_pull: Floats
    rises: Floats  # lanes with the contrasts of s, and then of s^2 / 2
    pins_level: bool = True

    @staticmethod
    def subject() -> str:
        return "the Gaussian approximation"

    @helper
    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        pass

    @helper
    def prepare(self, slots: Slots, a: int, against: int) -> None:
        self.couplings.stale[0] = ALL

    @helper
    def prepare_contrasts(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        self.couplings.stale[0] = ALL
        for lane in range(HALF):
            ahead, behind = slots.score[slots.ahead[lane]], slots.score[slots.behind[lane]]
            self.rises[lane], self.rises[LANES + lane] = ahead - behind, (ahead * ahead - behind * behind) / 2

    @inlined
    def expect(self, item: int) -> None:
        pass

    @inlined
    def weigh(self, slots: Slots, item: int, choices: int) -> None:
        pull = self.terms.pull[item] - self.couplings.times_scores(slots, item)
        for lane in range(0, choices, LANES):
            s = lanes.load(slots.score, lane)
            lanes.store(s * (pull - 0.5 * self.terms.diagonal[item] * s), slots.weight, lane)

    @inlined
    def contrasts(self, slots: Slots, item: int) -> Floats:
        pull = self.terms.pull[item] - self.couplings.times_scores(slots, item)
        return pull * lanes.load(self.rises, 0) - self.terms.diagonal[item] * lanes.load(self.rises, LANES)

    @helper
    def sum_by_tier(self, slots: Slots, n_tiers: int) -> None:
        for a in range(n_tiers):
            self.tier_pull[a] = 0.0
            for b in range(n_tiers):
                slots.precision[a, b] = 0.0
        for item in range(len(slots.tier)):
            self.tier_pull[slots.tier[item]] += self.terms.pull[item]
        self.couplings.add_by_tier(slots, n_tiers)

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
