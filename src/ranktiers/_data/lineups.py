"""`Lineups`: which items are on each *side* of a result. Results name their sides by number."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd

from ranktiers._data.results import Lines, Results
from ranktiers._types import Floats, Ints

EMPTY = -1  # a seat


class Lineups:
    """Each side is one item, and has that item's number."""

    most_players = 1  # on one side

    def seats(self, sides: Ints) -> Ints:
        """As [side, seat]. Empty seats come last."""
        return sides[:, None]

    def members(self, sides: Ints) -> tuple[Ints, Ints]:
        """Each player of each of these sides: the item, and the side's place among them."""
        return sides, np.arange(len(sides))

    def appearances(self, lines: Lines) -> tuple[Ints, Ints]:
        """Each time that an item takes part: the item, and the line."""
        side, line = lines.appearances()
        item, at = self.members(side)
        return item, line[at]

    def sizes(self, sides: Ints) -> Ints:
        return np.ones(len(sides), np.int8)

    def opponents(self, first: Ints, second: Ints) -> tuple[Ints, Ints, Ints | slice]:
        """Each player of a first side with each of the second: the two items, and the row."""
        return first, second, slice(None)

    def among(self, place: Ints) -> tuple["Lineups", Ints]:
        """With each item's new position; and each side's, which is negative if one of its items' is."""
        return self, place

    def inseparable(self, results: Results) -> list[Ints]:
        """The sets of items that only ever play together, from the one with the most results."""
        return []

    def between_items(self, results: Results) -> Results:
        first, second, row = self.opponents(results.first, results.second)
        return Results(first, second, results.tied[row], results.home_sign[row], results.times[row])

    def totals(self, sides: Ints, values: Floats, n_items: int) -> Floats:
        """By item, the sum of the values of the sides that it is on."""
        item, at = self.members(sides)
        return np.bincount(item, values[at], n_items).astype(float)

    def extra_players(self, first: Ints, second: Ints) -> Ints:
        return self.sizes(first) - self.sizes(second)


@dataclass(frozen=True, eq=False)
class Teams(Lineups):
    table: Ints  # [side, seat]

    @property
    def most_players(self) -> int:  # type: ignore[override]
        return int(self.table.shape[1])

    def seats(self, sides: Ints) -> Ints:
        return self.table[sides]

    def members(self, sides: Ints) -> tuple[Ints, Ints]:
        seats = self.table[sides]
        return seats[seats != EMPTY], np.nonzero(seats != EMPTY)[0]

    def sizes(self, sides: Ints) -> Ints:
        return (self.table != EMPTY).sum(axis=1)[sides]

    def opponents(self, first: Ints, second: Ints) -> tuple[Ints, Ints, Ints]:
        ours, row = self.members(first)
        theirs, at = self.members(second[row])
        return ours[at], theirs, row[at]

    def among(self, place: Ints) -> tuple[Lineups, Ints]:
        taken, table = self.table != EMPTY, place[self.table]
        whole = ~(taken & (table < 0)).any(axis=1)
        return Teams(np.where(taken, table, EMPTY)[whole]), np.where(whole, whole.cumsum() - 1, -1)

    def inseparable(self, results: Results) -> list[Ints]:
        sides, side = np.unique(np.append(results.first, results.second), return_inverse=True)
        item, at = self.members(sides)
        played = np.bincount(item, np.bincount(side, np.tile(results.times, 2))[at])
        mark = np.zeros(len(played), np.uint64)  # a hash stands for the set of an item's sides
        np.add.at(mark, item, pd.util.hash_array(at + 1))
        order = np.lexsort((mark, -played))[: np.count_nonzero(played)]
        found = np.split(order, np.flatnonzero(np.diff(mark[order])) + 1)
        return [items for items in found if len(items) > 1]


SINGLES = Lineups()


def lineups_of(sides: Sequence[Sequence[int]]) -> tuple[Lineups, Ints]:
    """From each side's items. Also each side's number, which owes nothing to any order in the input."""
    sizes = np.array([len(side) for side in sides], int)
    items = np.fromiter(chain.from_iterable(sides), np.int32)
    if not (sizes > 1).any():
        return SINGLES, items
    table = np.full((len(sides), sizes.max()), EMPTY, np.int32)
    table[np.arange(sizes.max()) < sizes[:, None]] = items
    table, number = np.unique(-np.sort(-table), axis=0, return_inverse=True)
    return Teams(table), number.ravel().astype(np.int32)
