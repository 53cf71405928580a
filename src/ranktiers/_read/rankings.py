"""From entries with their standings to rankings, for every layout that ranks several items at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ranktiers._data.results import Ballots
from ranktiers._read import limits
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

_MANY = 0.1
PUT_LAST = "share a place below those on it."


class Entries(NamedTuple):
    """An item in a ranking. The lower standing is the better; inf shares last place, and NaN is absent."""

    ranking: Ints
    item: Ints
    standing: Floats

    @classmethod
    def of_grid(cls, item: Ints, standing: Floats) -> "Entries":
        """Entries from two arrays with a row for each ranking. Either may be one row that serves them all."""
        item, standing = np.broadcast_arrays(item, standing)
        return cls(np.repeat(np.arange(len(item)), item.shape[1]), item.ravel(), standing.ravel())

    def where(self, entries: Flags | Ints) -> "Entries":
        return Entries(*(column[entries] for column in self))

    def repeats(self) -> Flags:
        """The entries whose item has an earlier entry in the same ranking."""
        present = np.flatnonzero(self.item >= 0)
        keys = self.ranking[present].astype(np.int64) * (self.item.max(initial=0) + 1) + self.item[present]
        repeated = self.item >= 0
        repeated[present[np.unique(keys, return_index=True)[1]]] = False
        return repeated


def ranked(
    items: Sequence[Item],
    entries: Entries,
    times: Floats,
    source: Ints,
    options: Options,
    noun: str,
    how: str,
) -> Reading:
    """A reading with the rankings in `entries`, less those of under two items, and the pairs they imply.

    `times` and `source` give each ranking's count and its row in the table. For messages, `noun` is what a
    ranking is called, and `how` says which columns were read.
    """
    entries = entries.where((entries.item >= 0) & ~np.isnan(entries.standing) & (times[entries.ranking] > 0))
    lengths, notes = np.bincount(entries.ranking, minlength=len(times)), []
    if options.unranked == "last":
        entries = _with_the_rest(entries, len(items))
        notes.append(f"Items left off a {noun} {PUT_LAST}")
    elif (lengths[lengths > 0] < len(np.unique(entries.item))).any():
        notes.append(f"Items left off a {noun} are not compared in it; unranked='last' puts them last.")
    if empty := times[lengths == 0].sum():
        notes.append(f"Left out: {amount(empty, noun)} with no item.")
    lengths = np.bincount(entries.ranking, minlength=len(times))
    single, warnings = times[lengths == 1].sum(), []
    if single > _MANY * times.sum():
        warnings.append(
            f"Left out: {amount(single, noun)} with only one item, which may change who is best. If a choice "
            "stands above all that were not chosen, as in an election, pass unranked='last'."
        )
    elif single:
        notes.append(f"Left out: {amount(single, noun)} with only one item.")
    kept = lengths > 1
    limits.check_limit((lengths * (lengths - 1.0)).sum() / 2, limits.MOST_ROWS, "implied pairs")

    entries = entries.where(kept[entries.ranking])
    _, item, standing = entries.where(np.lexsort((entries.standing, entries.ranking)))
    start = np.concatenate([[0], np.cumsum(lengths[kept])])
    place = np.cumsum(standing != np.roll(standing, 1))
    ballots = Ballots(start, item, place - np.repeat(place[start[:-1]], lengths[kept]), times[kept])
    origin = f"{amount(times.sum(), noun)}{how}. The wins and ties are the pairs that they imply."
    return Reading(
        items, ballots.implied_pairs(), origin, notes, warnings, ballots=ballots, source=source[kept]
    )


def _with_the_rest(entries: Entries, n_items: int) -> Entries:
    rankings, row = np.unique(entries.ranking, return_inverse=True)
    limits.check_limit(len(rankings) * n_items * (n_items - 1) / 2, limits.MOST_ROWS, "implied pairs")
    level = np.unique(entries.standing, return_inverse=True)[1]  # so that even inf is above the rest
    standing = np.full((len(rankings), n_items), np.inf)
    standing[row, entries.item] = level
    whole = Entries.of_grid(np.arange(n_items), standing)
    return whole._replace(ranking=rankings[whole.ranking])
