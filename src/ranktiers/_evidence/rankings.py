"""Whole rankings, under Plackett-Luce."""

from math import exp, log
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._data.results import Ballots
from ranktiers._jit import helper, inlined, lanes
from ranktiers._jit.lanes import HALF, LANES
from ranktiers._mcmc.state import Slots
from ranktiers._model.ballots import (
    LOWEST_SCORE,
    Offers,
    add_up_offers,
    choices,
    expect_exposure,
    expect_exposure_in_lanes,
    find_exposure,
)
from ranktiers._model.problem import ChainExpansion, Problem, TierEvidence
from ranktiers._types import Floats, Ints


class WholeRankings(TierEvidence):
    name, quick_without_compiling = "rankings", False

    def __init__(self, ballots: Ballots, n_items: int, implied_pairs: TierEvidence) -> None:
        self.ballots, self._implied_pairs = ballots, implied_pairs
        self.offers, self.chosen = Offers.of(ballots), np.bincount(ballots.item, choices(ballots), n_items)
        self.refresh_cost, self.gradient_work = 25 * len(self.offers.item), 10 * len(ballots.item)

    @property
    def played(self) -> Floats:
        return 2 * self.chosen

    def rest(self, score: Floats, tier: Ints) -> tuple[float, Floats, Floats]:
        """The slope is how often a tier was chosen, less how often it should have been."""
        score = np.maximum(score - score.max(), LOWEST_SCORE)[tier]
        strength, exposure = np.exp(score), np.empty(len(score))
        on_offer = expect_exposure(self.offers, strength, np.empty(len(self.offers.item)), exposure)
        expected = strength * exposure
        value = float(self.chosen @ score - on_offer)
        return value, np.bincount(tier, self.chosen - expected), np.bincount(tier, expected)

    def for_chains(self, problem: Problem) -> ChainExpansion:
        waiting = lanes.zeros(len(self.offers.item), LANES)

        def expand(points: Floats, with_value: bool) -> tuple[Floats, Floats]:
            score = np.maximum(points - points.max(axis=0), LOWEST_SCORE, order="C")
            strength, exposure, on_offer = np.exp(score), np.zeros(score.shape), np.empty(LANES)
            expect_exposure_in_lanes(self.offers, strength, waiting, exposure, on_offer, with_value)
            return self.chosen @ score - on_offer, self.chosen[:, None] - strength * exposure

        return expand

    @property
    def merge_guide(self) -> TierEvidence:
        return self._implied_pairs

    def compiled(self, problem: Problem, width: int) -> "CompiledRankings":
        n = problem.n_items
        scratch: list[Any] = [
            np.zeros(length) for length in (n, n, len(self.offers.item), width, width, width, 2 * LANES)
        ]
        return CompiledRankings(self.offers, self.chosen, *scratch)

    def arrays(self) -> dict[str, Floats | Ints]:
        return self.ballots._asdict()


class CompiledRankings(NamedTuple):
    """Given the waiting times, an item's log likelihood is chosen x s - exposure x exp(s)."""

    offers: Offers
    chosen: Floats  # by item, as are the next two
    exposure: Floats
    item_strength: Floats
    waiting: Floats  # by offer
    strength: Floats  # by tier, as are the next two
    tier_chosen: Floats
    tier_exposure: Floats
    rises: Floats  # lanes with the contrasts of s, and then of exp(s)
    pins_level: bool = False  # the waiting times do, but they are drawn anew after such a shift

    @staticmethod
    def subject() -> str:
        return "rankings"

    @helper
    def find_offers(self, slots: Slots, n_tiers: int) -> None:
        """Add up the strength of each offer, into `waiting`."""
        for a in range(n_tiers):
            self.prepare(slots, a, n_tiers)
        for item in range(len(slots.tier)):
            self.item_strength[item] = self.strength[slots.tier[item]]
        add_up_offers(self.offers, self.item_strength, self.waiting)

    @helper
    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        self.find_offers(slots, n_tiers)
        waiting, voters = self.waiting, self.offers.choices
        for k in range(1, len(waiting)):
            waiting[k] = rng.standard_gamma(power * voters[k]) / (power * waiting[k])
        find_exposure(self.offers, waiting, self.exposure)

    @helper
    def prepare(self, slots: Slots, a: int, against: int) -> None:
        self.strength[a] = exp(max(slots.score[a], LOWEST_SCORE))

    @helper
    def prepare_contrasts(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        for a in range(n_tiers, n_tiers + HALF + n_new):
            self.prepare(slots, a, n_tiers)
        for lane in range(HALF):
            ahead, behind = slots.ahead[lane], slots.behind[lane]
            self.rises[lane] = slots.score[ahead] - slots.score[behind]
            self.rises[LANES + lane] = self.strength[ahead] - self.strength[behind]

    @inlined
    def expect(self, item: int) -> None:
        pass

    @inlined
    def weigh(self, slots: Slots, item: int, choices: int) -> None:
        for lane in range(0, choices, LANES):
            score, strength = lanes.load(slots.score, lane), lanes.load(self.strength, lane)
            lanes.store(self.chosen[item] * score - self.exposure[item] * strength, slots.weight, lane)

    @inlined
    def contrasts(self, slots: Slots, item: int) -> Floats:
        return self.chosen[item] * lanes.load(self.rises, 0) - self.exposure[item] * lanes.load(
            self.rises, LANES
        )

    @helper
    def sum_by_tier(self, slots: Slots, n_tiers: int) -> None:
        for a in range(n_tiers):
            self.tier_chosen[a] = self.tier_exposure[a] = 0.0
        for item in range(len(slots.tier)):
            self.tier_chosen[slots.tier[item]] += self.chosen[item]
            self.tier_exposure[slots.tier[item]] += self.exposure[item]
        for a in range(n_tiers):
            slots.precision[a, a] = self.tier_chosen[a]

    @helper
    def weigh_shift(self, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
        change, growth = 0.0, exp(shift) - 1.0
        for inside in range(low, high):
            a = slots.order[inside]
            change += self.tier_chosen[a] * shift - self.tier_exposure[a] * exp(slots.score[a]) * growth
        return change

    @helper
    def log_likelihood(self, slots: Slots, n_tiers: int) -> float:
        """Of the ballots themselves, without the waiting times."""
        self.find_offers(slots, n_tiers)
        total = 0.0
        for a in range(n_tiers):
            total += self.tier_chosen[a] * log(self.strength[a])
        for k in range(1, len(self.waiting)):
            total -= self.offers.choices[k] * log(self.waiting[k])
        return total
