"""Results between two items. A table of their log probabilities keeps logarithms out of the inner loops."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import helper, inlined, lanes, prefetch
from ranktiers._jit.lanes import HALF, LANES
from ranktiers._mcmc.state import Slots
from ranktiers._model.outcomes import LOSS, TIE, WIN, PairModel, log_outcomes, mirrored_kinds, n_kinds
from ranktiers._model.problem import Tally
from ranktiers._types import Floats, Ints

_FITS_THE_CACHE = 100_000  # results, from both sides


class Opponents(NamedTuple):
    """Every result from both sides, by item: item i's lie from `start[i]` to `start[i + 1]`."""

    start: Ints
    opponent: Ints
    kind: Ints
    times: Floats

    @classmethod
    def of(cls, rows: Tally, pair_model: PairModel, n_items: int) -> "Opponents":
        first, second, kind, times = rows
        owner = np.concatenate([first, second])
        order = np.argsort(owner, kind="stable")
        return cls(
            np.searchsorted(owner[order], np.arange(n_items + 1)).astype(np.uint32),
            np.concatenate([second, first])[order],
            np.concatenate([kind, mirrored_kinds(pair_model)[kind]]).astype(np.uint8)[order],
            np.concatenate([times, times])[order],
        )


class CompiledPairs(NamedTuple):
    pair_model: PairModel
    rows: Tally
    opponents: Opponents
    mirrored: Ints  # each of the K kinds of result, seen from the other side
    points: Floats  # by kind: 1 for a win, 0 for a loss
    table: Floats  # [b * K + kind, a]: log probability of that result for tier a against b
    flows: Floats  # likewise: how many such results there are
    tally: Floats
    contrast_table: Floats  # rows as in `table`, and a lane for each contrast
    pins_level: bool = False

    @staticmethod
    def subject() -> str:
        return "results"

    @classmethod
    def of(cls, pair_model: PairModel, rows: Tally, opponents: Opponents, width: int) -> "CompiledPairs":
        kinds, mirrored = n_kinds(pair_model), mirrored_kinds(pair_model)
        points = np.tile([1.0, 0.0, 0.5][: pair_model.n_outcomes], pair_model.n_venues)
        table, flows = lanes.zeros(2, width * kinds, width)
        scratch = np.zeros(width * kinds), lanes.zeros(width * kinds, LANES)
        return cls(pair_model, rows, opponents, mirrored, points, table, flows, *scratch)

    @helper
    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        pass

    @helper
    def prepare(self, slots: Slots, a: int, against: int) -> None:
        table, kinds = self.table, len(self.mirrored)
        self.fill_rows(slots, a, slots.score[a], 0, against)
        for k in range(kinds):
            row, other_side = a * kinds + k, self.mirrored[k]
            for b in range(against):
                table[b * kinds + other_side, a] = table[row, b]

    @helper
    def prepare_contrasts(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        new, table, kinds = n_tiers + HALF, self.table, len(self.mirrored)
        for row in range(n_tiers + n_new):
            a = row if row < n_tiers else row + HALF
            if self.pair_model.logistic:  # one run of lanes has both halves
                self.fill_rows(slots, a, slots.score[a], n_tiers, n_tiers + 1)
            else:
                self.fill_rows(slots, a, slots.score[a], n_tiers, n_tiers + n_old)
                self.fill_rows(slots, a, slots.score[a], new, new + n_new)
        for lane in range(HALF):
            ahead, behind = slots.ahead[lane], slots.behind[lane]
            for row in range((new + n_new) * kinds):
                self.contrast_table[row, lane] = table[row, ahead] - table[row, behind]

    @helper
    def fill_rows(self, slots: Slots, a: int, x: float, start: int, stop: int) -> None:
        """Slot a's rows of the table, as if its score were x. It may go on to the end of the lanes."""
        pair_model, table, score = self.pair_model, self.table, slots.score
        row, width = a * len(self.mirrored), len(score)
        if pair_model.logistic:
            for b in range(start, stop, LANES):
                d = lanes.load(score, b) - x
                behind = lanes.maximum(0.0 - d, 0.0)
                shared = 0.0 - lanes.logarithm(1.0 + lanes.exponential(0.0 - d - 2.0 * behind))
                lanes.store(shared - behind, table, (row + WIN) * width + b)
                lanes.store(shared - (behind + d), table, (row + LOSS) * width + b)
            return
        for venue in range(pair_model.n_venues):
            for b in range(start, stop):
                win, loss, tie = log_outcomes(pair_model, slots.theta, score[b] - x, venue)
                table[row + WIN, b], table[row + LOSS, b] = win, loss
                if pair_model.n_outcomes == 3:
                    table[row + TIE, b] = tie
            row += pair_model.n_outcomes

    @inlined
    def expect(self, item: int) -> None:
        opponents = self.opponents
        if len(opponents.times) > _FITS_THE_CACHE:
            for e in range(opponents.start[item], opponents.start[item + 1], 8):  # a cache line of times
                prefetch(opponents.opponent, e)
                prefetch(opponents.kind, e)
                prefetch(opponents.times, e)

    @inlined
    def weigh(self, slots: Slots, item: int, choices: int) -> None:
        opponent, kind, times = self.opponents.opponent, self.opponents.kind, self.opponents.times
        tier, table, kinds, width = slots.tier, self.table, len(self.mirrored), len(slots.score)
        begin, end = self.opponents.start[item], self.opponents.start[item + 1]
        if choices <= LANES:
            one = other = lanes.full(0.0)  # two sums take turns, so that neither waits
            for e in range(begin, end):
                at = (tier[opponent[e]] * kinds + kind[e]) * width
                one, other = other + times[e] * lanes.load(table, at), one
            lanes.store(one + other, slots.weight, 0)
        elif choices > 2 * LANES and end - begin > choices * kinds:
            self.weigh_by_tier(slots, item, choices)
        else:
            for lane in range(0, choices, 2 * LANES):
                low = high = lanes.full(0.0)
                for e in range(begin, end):
                    at = (tier[opponent[e]] * kinds + kind[e]) * width + lane
                    low = low + times[e] * lanes.load(table, at)
                    high = high + times[e] * lanes.load(table, at + LANES)
                lanes.store(low, slots.weight, lane)
                lanes.store(high, slots.weight, lane + LANES)

    @inlined
    def contrasts(self, slots: Slots, item: int) -> Floats:
        opponent, kind, times = self.opponents.opponent, self.opponents.kind, self.opponents.times
        tier, table, kinds = slots.tier, self.contrast_table, len(self.mirrored)
        one = other = lanes.full(0.0)
        for e in range(self.opponents.start[item], self.opponents.start[item + 1]):
            at = (tier[opponent[e]] * kinds + kind[e]) * LANES
            one, other = other + times[e] * lanes.load(table, at), one
        return one + other

    @helper
    def weigh_by_tier(self, slots: Slots, item: int, choices: int) -> None:
        """Counting by tier first pays for an item with many opponents and several passes to make."""
        opponents, tally, kinds = self.opponents, self.tally, len(self.mirrored)
        for row in range(choices * kinds):
            tally[row] = 0.0
        for e in range(opponents.start[item], opponents.start[item + 1]):
            tally[slots.tier[opponents.opponent[e]] * kinds + opponents.kind[e]] += opponents.times[e]
        for lane in range(0, choices, LANES):
            one = other = lanes.full(0.0)
            for row in range(choices * kinds):
                one, other = other + tally[row] * lanes.load(self.table, row * len(slots.score) + lane), one
            lanes.store(one + other, slots.weight, lane)

    @helper
    def sum_by_tier(self, slots: Slots, n_tiers: int) -> None:
        first, second, kind, times = self.rows.first, self.rows.second, self.rows.kind, self.rows.times
        tier, flows, precision, kinds = slots.tier, self.flows, slots.precision, len(self.mirrored)
        for row in range(n_tiers * kinds):
            for lane in range(0, n_tiers, LANES):
                lanes.store(lanes.full(0.0), flows, row * len(slots.score) + lane)
        for row in range(len(first)):
            flows[tier[second[row]] * kinds + kind[row], tier[first[row]]] += times[row]
        for a in range(n_tiers):
            precision[a, a] = 0.0
            for b in range(a):
                points = games = 0.0
                for k in range(kinds):
                    both = flows[b * kinds + k, a] + flows[a * kinds + self.mirrored[k], b]
                    flows[b * kinds + k, a] = flows[a * kinds + self.mirrored[k], b] = both
                    points, games = points + both * self.points[k], games + both
                known = points * (games - points) / (games + 1e-300)
                precision[a, b] = precision[b, a] = -known
                precision[a, a] += known
                precision[b, b] += known

    @helper
    def weigh_shift(self, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
        table, kinds, width, change = self.table, len(self.mirrored), len(slots.score), lanes.full(0.0)
        for inside in range(low, high):
            a = slots.order[inside]
            self.fill_rows(slots, n_tiers, slots.score[a] + shift, 0, n_tiers)
            for k in range(kinds):
                old, new = (a * kinds + k) * width, (n_tiers * kinds + k) * width
                for b in range(0, n_tiers, LANES):
                    results = lanes.load(self.flows, old + b) * lanes.load(slots.still, b)
                    change = change + results * (lanes.load(table, new + b) - lanes.load(table, old + b))
        return lanes.running_sum(change)[LANES - 1]

    @helper
    def log_likelihood(self, slots: Slots, n_tiers: int) -> float:
        kinds, total = len(self.mirrored), 0.0
        for b in range(n_tiers):
            for row in range(b * kinds, (b + 1) * kinds):
                for a in range(b + 1):
                    total += self.flows[row, a] * self.table[row, a]
        return total
