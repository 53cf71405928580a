"""Who beat whom, in the one form that the rest of the package reads."""

import difflib
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ranktiers._errors import InputError, listing
from ranktiers._text import Printable, amount
from ranktiers._types import Flags, Floats, Ints, Item

NEUTRAL, FIRST_AT_HOME, SECOND_AT_HOME = 0, 1, -1


class Results(NamedTuple):
    """Rows of results between items given by position. ``first`` won, unless they ``tied``."""

    first: Ints
    second: Ints
    tied: Flags
    venue: Ints
    times: Floats

    @classmethod
    def of_wins(cls, winner: Ints, loser: Ints, times: Floats) -> "Results":
        return cls(winner, loser, np.zeros(len(times), bool), np.full(len(times), NEUTRAL, np.int8), times)

    def where(self, rows: Flags | Ints) -> "Results":
        return Results(*(column[rows] for column in self))

    def distinct(self, n_items: int) -> "Results":
        """Add up equal rows and sort them, so that the order of the input leaves no trace."""
        swap = self.tied & (self.first > self.second)
        key = np.where(swap, self.second, self.first).astype(np.int64) * n_items
        key += np.where(swap, self.first, self.second)
        key = (key * 2 + self.tied) * 3 + np.where(swap, -self.venue, self.venue) + 1
        row, keys = pd.factorize(key, sort=True)
        times = np.bincount(row, self.times, len(keys)).astype(float)
        pair = keys // 6
        tied, venue = keys // 3 % 2 == 1, (keys % 3 - 1).astype(np.int8)
        return Results(pair // n_items, pair % n_items, tied, venue, times)

    def apart(self, items: Sequence[Item], how: str) -> list[str]:
        """A warning, if these results leave the items in separate groups."""
        met = sparse.coo_array((self.times, (self.first, self.second)), shape=(len(items),) * 2)
        n_groups, group = connected_components(met, directed=False)
        if n_groups == 1:
            return []
        outside = [items[at] for at in np.flatnonzero(group != np.bincount(group).argmax()).tolist()]
        return [
            f"The items fall into {n_groups:,} groups that {how}, so the order between groups rests on the "
            f"prior alone. Outside the largest: {amount(len(outside), 'item')} ({listing(outside, 5)})."
        ]


class Ballots(NamedTuple):
    """Rankings end to end, best first: ballot b lies from `start[b]` to `start[b + 1]`."""

    start: Ints
    item: Ints
    place: Ints  # equal for tied items
    times: Floats  # by ballot


class Comparisons(Printable):
    """Results between items, as returned by `read`. Print it to see what was read, and how."""

    def __init__(
        self,
        items: Sequence[Item],
        results: Results,
        origin: str,
        notes: Sequence[str] = (),
        ballots: Ballots | None = None,
    ) -> None:
        self._index = pd.Index(list(items), name="item", tupleize_cols=False)
        self._results = results
        self._ballots = ballots
        self._origin = origin
        self._notes = tuple(notes)

    @property
    def items(self) -> list[Item]:
        """The names of the items, in the order of the rows and columns of `wins` and `ties`."""
        return self._index.tolist()

    @property
    def wins(self) -> sparse.csr_array:
        """How often the row beat the column."""
        return self._matrix(~self._results.tied)

    @property
    def ties(self) -> sparse.csr_array:
        """How often the row and the column tied. A tie counts in both cells."""
        one_way = self._matrix(self._results.tied)
        return sparse.csr_array(one_way + one_way.T)

    @property
    def notes(self) -> list[str]:
        """What was left out in reading, and what else limits the conclusions."""
        return list(self._notes)

    def _matrix(self, rows: Flags) -> sparse.csr_array:
        first, second, _, _, times = self._results.where(rows)
        shape = (len(self._index),) * 2
        return sparse.csr_array((_tidy(times), (first, second)), shape=shape)

    @cached_property
    def _record(self) -> pd.DataFrame:
        """Each item's wins, losses and ties."""
        wins = self.wins
        counts = {"wins": wins.sum(axis=1), "losses": wins.sum(axis=0), "ties": self.ties.sum(axis=1)}
        return pd.DataFrame(counts, index=self._index)

    @cached_property
    def _position_of(self) -> dict[Item, int]:
        return {item: position for position, item in enumerate(self.items)}

    def _positions(self, items: Iterable[Item]) -> Ints:
        """Look up names, with a hint for one that is misspelt."""
        positions = []
        for item in items:
            try:
                positions.append(self._position_of[item])
            except (KeyError, TypeError):
                by_text = {str(known).casefold(): known for known in self.items}
                close = [by_text[text] for text in difflib.get_close_matches(str(item).casefold(), by_text)]
                hint = f"Did you mean {listing(close)}?" if close else f"The items are {listing(self.items)}."
                raise InputError(f"There is no item {item!r}. {hint}") from None
        return np.array(positions, dtype=np.intp)

    def _lines(self) -> list[str]:
        tied, times = self._results.tied, self._results.times
        counts = f"{amount(times[~tied].sum(), 'win')}, {amount(times[tied].sum(), 'tie')}"
        lines = [f"Comparisons of {amount(len(self._index), 'item')}: {counts}", self._origin, *self._notes]
        if tied.any():
            lines.append("The default model leaves the ties out; rt.Model(ties='davidson') uses them.")
        return lines


def _tidy(counts: Floats) -> Floats | Ints:
    """Whole counts as integers; weights stay as they are."""
    return counts.astype(np.int64) if np.all(counts == np.round(counts)) else counts
