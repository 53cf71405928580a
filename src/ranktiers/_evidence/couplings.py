"""How the scores of other items pull on an item, under a quadratic likelihood. Two forms of one matrix."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ranktiers._jit import helper, inlined, lanes, signed
from ranktiers._jit.lanes import LANES
from ranktiers._mcmc.state import Slots
from ranktiers._model.quadratic import Quadratic
from ranktiers._types import Floats, Ints

ALL = -1


class ListedCouplings(NamedTuple):
    """The matrix itself."""

    stale: Ints  # the one item whose score may be out of date here, or `ALL`
    item_score: Floats  # if dense
    by_tier: Floats  # if dense: sums of couplings, as [tier, item]
    terms: Quadratic
    is_dense: bool

    @classmethod
    def of(cls, terms: Quadratic, width: int) -> "ListedCouplings":
        n = len(terms.pull)
        is_dense = len(terms.other) == n * (n - 1)
        return cls(np.full(1, ALL), np.zeros(n), np.zeros((width, n * is_dense)), terms, is_dense)

    @inlined
    def times_scores(self, slots: Slots, item: int) -> float:
        """The item's couplings times the others' scores."""
        if self.is_dense:
            return self.whole_row(slots, item)
        terms, tier, score, total = self.terms, slots.tier, slots.score, 0.0
        other, coupling = terms.other, terms.coupling
        for e in range(terms.start[item], terms.start[item + 1]):
            total += coupling[e] * score[tier[other[e]]]
        return total

    @helper
    def add_by_tier(self, slots: Slots, n_tiers: int) -> None:
        """Add the whole matrix, diagonal and all, to the tiers' precisions."""
        terms, tier, precision = self.terms, slots.tier, slots.precision
        other, coupling = terms.other, terms.coupling
        for item in range(len(tier)):
            own = tier[item]
            precision[own, own] += terms.diagonal[item]
            if not self.is_dense:
                for e in range(terms.start[item], terms.start[item + 1]):
                    precision[own, tier[other[e]]] += coupling[e]
        if self.is_dense:
            self.add_whole_rows(slots, n_tiers)

    @helper
    def whole_row(self, slots: Slots, item: int) -> float:
        """Only the item that was weighed last can have moved."""
        score, coupling, stale = self.item_score, self.terms.coupling, self.stale[0]
        n, first, total = len(score), signed(self.terms.start[item]), 0.0
        for other in range(max(stale, 0), len(score) if stale == ALL else stale + 1):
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


class RowCouplings(NamedTuple):
    """The matrix as R'R. A game of ten players has 90 couplings, but only 10 entries in R."""

    stale: Ints  # as in `ListedCouplings`
    item_score: Floats
    lead: Floats  # R times `item_score`
    by_tier: Floats
    item_start: Ints  # with the next two, R by item
    row: Ints
    by_item: Floats
    row_start: Ints  # with the next two, R by row
    item: Ints
    by_row: Floats

    @classmethod
    def of(cls, root: sparse.csr_array) -> "RowCouplings":
        """Without its scratch arrays, which `with_room` adds."""
        arrays = [
            array
            for form in (root.tocsc(), root)
            for array in (form.indptr.astype(np.uint32), form.indices.astype(np.uint32), form.data)
        ]
        return cls(np.zeros(0, np.int64), np.zeros(0), np.zeros(0), np.zeros(0), *arrays)

    def with_room(self, width: int) -> "RowCouplings":
        score, lead = np.zeros(len(self.item_start) - 1), np.zeros(len(self.row_start) - 1)
        return self._replace(stale=np.full(1, ALL), item_score=score, lead=lead, by_tier=lanes.zeros(width))

    @helper
    def times_scores(self, slots: Slots, item: int) -> float:
        start, row, value, lead, score = self.item_start, self.row, self.by_item, self.lead, self.item_score
        stale, total = self.stale[0], 0.0
        for other in range(max(stale, 0), len(score) if stale == ALL else stale + 1):
            now = slots.score[slots.tier[other]]
            change, score[other] = now - score[other], now
            for e in range(start[other], start[other + 1] if change else start[other]):
                lead[row[e]] += change * value[e]
        self.stale[0], own = item, score[item]
        for e in range(start[item], start[item + 1]):
            total += value[e] * (lead[row[e]] - value[e] * own)
        return total

    @helper
    def add_by_tier(self, slots: Slots, n_tiers: int) -> None:
        start, item, value, tier = self.row_start, self.item, self.by_row, slots.tier
        sums, precision, width = self.by_tier, slots.precision, len(slots.score)
        for row in range(len(self.lead)):
            for e in range(start[row], start[row + 1]):
                sums[tier[item[e]]] += value[e]
            for lane in range(0, n_tiers, LANES):
                some = lanes.load(sums, lane)
                for a in range(n_tiers):
                    at = a * width + lane
                    lanes.store(lanes.load(precision, at) + sums[a] * some, precision, at)
            for lane in range(0, n_tiers, LANES):
                lanes.store(lanes.full(0.0), sums, lane)
