"""A quadratic log likelihood, which stands in for any observations that have no exact evidence."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import helper, inlined, lanes
from ranktiers._jit.lanes import LANES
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
        self.quadratic, self.n_links = quadratic, len(quadratic.other)
        self.fits_a_page = self.n_links <= _MOST_SENT

    @property
    def played(self) -> Floats:
        return 5 * self.quadratic.diagonal  # a result has a precision of about 1/5

    def rest(self, score: Floats, tier: Ints) -> tuple[float, Floats, Floats]:
        value, slope = self.quadratic.expand(score[tier])
        return value, np.bincount(tier, slope), np.bincount(tier, self.quadratic.diagonal)

    def merges(self, problem: Problem, start: Tiers) -> tuple[Merges, None]:
        return ward_merges(problem.partition_prior, self.quadratic.diagonal, start), None

    def compiled(self, problem: Problem, width: int) -> "CompiledGaussian":
        return CompiledGaussian(self.quadratic, np.zeros(width))

    def arrays(self) -> dict[str, Floats | Ints]:
        return {name: np.atleast_1d(values) for name, values in self.quadratic._asdict().items()}


class CompiledGaussian(NamedTuple):
    """Given the others, an item's log likelihood is pull x s - diagonal x s^2 / 2."""

    terms: Quadratic
    tier_pull: Floats
    pins_level: bool = True

    @staticmethod
    def subject() -> str:
        return "the Gaussian approximation"

    @helper
    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        pass

    @helper
    def prepare(self, slots: Slots, a: int, against: int) -> None:
        pass

    @helper
    def prepare_scratch(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        pass

    @inlined
    def expect(self, item: int) -> None:
        pass

    @inlined
    def weigh(self, slots: Slots, item: int, first: int, choices: int) -> None:
        terms, tier, score = self.terms, slots.tier, slots.score
        pull, other, coupling = terms.pull[item], terms.other, terms.coupling
        for e in range(terms.start[item], terms.start[item + 1]):
            pull -= coupling[e] * score[tier[other[e]]]
        for lane in range(0, choices, LANES):
            s = lanes.load(score, first + lane)
            lanes.store(s * (pull - 0.5 * terms.diagonal[item] * s), slots.weight, lane)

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
            for e in range(terms.start[item], terms.start[item + 1]):
                precision[own, tier[other[e]]] += coupling[e]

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
