"""Results as arrays: rows as the source lists them, their sums by pair, and ballots."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, Self

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ranktiers._errors import listing
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

NEUTRAL, FIRST_AT_HOME, SECOND_AT_HOME = 0, 1, -1  # home signs: the factor on the home advantage
FIRST, SECOND, TIE = 0, 1, 2


class Lines(Protocol):
    """The comparisons or the rankings of a source, one by one. Dates, groups and covariates go by line."""

    @property
    def times(self) -> Floats: ...

    @property
    def noun(self) -> str: ...

    @property
    def lengths(self) -> Ints:
        """How many items each line has."""

    def where(self, lines: Ints, /) -> Self: ...

    def appearances(self) -> tuple[Ints, Ints]:
        """Each time that a side takes part: the side, and the line."""

    def as_pairs(self) -> tuple["Rows", Ints]:
        """The comparisons that the lines imply, and the line of each."""

    def renumbered(self, place: Ints) -> Self:
        """With each side's new number."""

    def keys(self) -> Sequence[Ints]:
        """Lines that say the same, whatever their counts, are equal in all of these."""

    def counted(self, times: Floats) -> Self: ...


class Rows(NamedTuple):
    """Comparisons between sides given by number. `Lineups` knows their items.

    The sides keep the source's order, so that a column which speaks of the first side still does.
    """

    first: Ints
    second: Ints
    outcome: Ints  # FIRST or SECOND for the winner, or TIE
    home_sign: Ints
    times: Floats

    @classmethod
    def of_wins(cls, winner: Ints, loser: Ints, times: Floats) -> "Rows":
        outcome, home_sign = (np.full(len(times), value, np.int8) for value in (FIRST, NEUTRAL))
        return cls(winner, loser, outcome, home_sign, times)

    def where(self, rows: Flags | Ints | slice) -> "Rows":
        return Rows(*(column[rows] for column in self))

    @property
    def noun(self) -> str:
        return "comparison"

    @property
    def lengths(self) -> Ints:
        return np.full(len(self.times), 2)

    def appearances(self) -> tuple[Ints, Ints]:
        return np.append(self.first, self.second), np.tile(np.arange(len(self.times)), 2)

    def as_pairs(self) -> tuple["Rows", Ints]:
        return self, np.arange(len(self.times))

    def renumbered(self, place: Ints) -> "Rows":
        return self._replace(first=place[self.first], second=place[self.second])

    def keys(self) -> Sequence[Ints]:
        return self.home_sign, self.outcome, self.second, self.first

    def counted(self, times: Floats) -> "Rows":
        return self._replace(times=times)

    def summed(self) -> "Results":
        """Add up equal results and sort them, so that the order of the input leaves no trace."""
        tied = self.outcome == TIE
        n_sides = int(max(self.first.max(initial=0), self.second.max(initial=0))) + 1
        swap = (self.outcome == SECOND) | (tied & (self.first > self.second))
        key = np.where(swap, self.second, self.first).astype(np.int64) * n_sides
        key += np.where(swap, self.first, self.second)
        key = (key * 2 + tied) * 3 + np.where(swap, -self.home_sign, self.home_sign) + 1
        row, keys = pd.factorize(key, sort=True)
        times = np.bincount(row, self.times, len(keys)).astype(float)
        pair = keys // 6
        tied, home_sign = keys // 3 % 2 == 1, (keys % 3 - 1).astype(np.int8)
        return Results(pair // n_sides, pair % n_sides, tied, home_sign, times)


class Results(NamedTuple):
    """Distinct results, and how often each happened. `first` won, unless they `tied`."""

    first: Ints
    second: Ints
    tied: Flags
    home_sign: Ints
    times: Floats

    def where(self, rows: Flags | Ints) -> "Results":
        return Results(*(column[rows] for column in self))

    def as_rows(self) -> Rows:
        outcome = np.where(self.tied, np.int8(TIE), np.int8(FIRST))
        return Rows(self.first, self.second, outcome, self.home_sign, self.times)

    def halving_ties(self) -> "Results":
        """With each tie as half a win for both sides."""
        won, tied = self.where(~self.tied), self.where(self.tied)
        parts = [(won, FIRST, 1.0), (tied, FIRST, 0.5), (tied, SECOND, 0.5)]
        return joined(
            Rows(
                part.first, part.second, np.full(len(part.times), outcome), part.home_sign, share * part.times
            )
            for part, outcome, share in parts
        ).summed()

    def sets(self, n_items: int) -> Ints:
        """By item, a number that it shares with all those to which a chain of results leads."""
        met = sparse.coo_array((self.times, (self.first, self.second)), shape=(n_items,) * 2)
        return np.asarray(connected_components(met, directed=False)[1])

    def apart(self, items: Sequence[Item], how: str = "never meet") -> list[str]:
        """A warning, if these results leave the items in separate sets."""
        return sets_in_words(self.sets(len(items)), items, how)


def sets_in_words(sets: Ints, items: Sequence[Item], how: str = "never meet") -> list[str]:
    if not sets.any():
        return []
    outside = [items[at] for at in np.flatnonzero(sets != np.bincount(sets).argmax()).tolist()]
    return [
        f"The items fall into {sets.max() + 1:,} sets that {how}. The results order the items within a "
        "set. Any order between sets only assumes that the sets are equally strong. "
        f"Outside the largest: {amount(len(outside), 'item')} ({listing(outside, 5)})."
    ]


class Ballots(NamedTuple):
    """Rankings end to end, best first: ballot b lies from `start[b]` to `start[b + 1]`."""

    start: Ints
    item: Ints
    place: Ints  # equal for tied items
    times: Floats  # by ballot

    @property
    def noun(self) -> str:
        return "ranking"

    @property
    def lengths(self) -> Ints:
        return np.diff(self.start)

    @property
    def owner(self) -> Ints:
        """Each entry's ballot."""
        return np.repeat(np.arange(len(self.times)), self.lengths)

    def where(self, ballots: Ints) -> "Ballots":
        lengths = self.lengths[ballots]
        start = np.append(0, lengths.cumsum())
        entries = np.arange(start[-1]) + np.repeat(self.start[ballots] - start[:-1], lengths)
        return type(self)(start, self.item[entries], self.place[entries], self.times[ballots])

    def appearances(self) -> tuple[Ints, Ints]:
        return self.item, self.owner

    def as_pairs(self) -> tuple[Rows, Ints]:
        return self.implied_pairs(), np.repeat(
            np.arange(len(self.times)), self.lengths * (self.lengths - 1) // 2
        )

    def renumbered(self, place: Ints) -> "Ballots":
        """A ballot loses the items whose place is negative."""
        kept = place[self.item] >= 0
        start = np.append(0, np.bincount(self.owner[kept], minlength=len(self.times)).cumsum())
        return type(self)(start, place[self.item[kept]].astype(np.int64), self.place[kept], self.times)

    def keys(self) -> Sequence[Ints]:
        entries = (self.item.astype(np.int64) + 1 << 32) + self.place.astype(np.int64)
        return [np.add.reduceat(pd.util.hash_array(entries), self.start[:-1])]

    def counted(self, times: Floats) -> "Ballots":
        return self._replace(times=times)

    def entry_pairs(self) -> tuple[Ints, Ints]:
        """Every two entries of one ballot, the earlier first, ballot after ballot."""
        entries = np.arange(len(self.item))
        later = self.start[1:][self.owner] - entries - 1
        above = np.repeat(entries, later)
        return above, np.arange(len(above)) + np.repeat(entries + 1 - (np.cumsum(later) - later), later)

    def implied_pairs(self) -> Rows:
        above, below = self.entry_pairs()
        pairs = Rows.of_wins(self.item[above], self.item[below], self.times[self.owner][above])
        pairs.outcome[self.place[above] == self.place[below]] = TIE
        return pairs


class Tasks(Ballots):
    """Of a best-worst survey: the best, those only shown, and the worst. One pick may be missing."""

    __slots__ = ()

    @property
    def noun(self) -> str:
        return "task"


def joined(parts: Iterable[Rows]) -> Rows:
    return Rows(*map(np.concatenate, zip(*parts, strict=True)))
