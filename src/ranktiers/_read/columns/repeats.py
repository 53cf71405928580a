"""Games that are listed more than once: from both sides, or under one id."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.results import FIRST, SECOND, Rows
from ranktiers._read import cells
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

_SAMPLE = 10_000
_FEWEST_MIRRORED = 3


def groups(*keys: Ints) -> Ints:
    """A number for each distinct combination, in order of appearance."""
    if len(keys) == 1:
        return pd.factorize(keys[0])[0]
    return pd.DataFrame(dict(enumerate(keys))).groupby(list(range(len(keys))), sort=False).ngroup().to_numpy()


def mirrored(verdict: Ints) -> Ints:
    return np.where(verdict == FIRST, SECOND, np.where(verdict == SECOND, FIRST, verdict))


class Mirrors(NamedTuple):
    """Rows in groups that share their keys, their sides and their winner, in either order of the sides."""

    flipped: Flags  # by row: whether the later item comes first
    meeting: Ints  # by row: a number for its keys and sides, whoever won
    group: Ints
    straight: Floats  # by group: how many of its rows are not flipped
    reverse: Floats  # and how many are

    @classmethod
    def of(cls, rows: Rows, keys: Sequence[Ints]) -> "Mirrors":
        flipped = rows.first > rows.second
        meeting = groups(*keys, np.minimum(rows.first, rows.second), np.maximum(rows.first, rows.second))
        group = groups(meeting, np.where(flipped, mirrored(rows.outcome), rows.outcome))
        return cls(flipped, meeting, group, np.bincount(group, ~flipped), np.bincount(group, flipped))

    @property
    def twice(self) -> float:
        return float(np.minimum(self.straight, self.reverse).sum())

    @property
    def once(self) -> float:
        return float(np.abs(self.straight - self.reverse).sum())

    @property
    def kept(self) -> Flags:
        """One row of each game."""
        return self.flipped == (self.reverse > self.straight)[self.group]


def without_mirrors(table: Table, options: Options, rows: Rows) -> Rows:
    """`rows`, with each game counted once if a date or an id proves that it is listed from both sides.

    The second listing then counts 0 times. Without proof, the rows stay as they are, with a warning.
    """
    if options.layout is not None or table.lists_games_once:
        return rows
    columns = (columns_named(table.header, headers.GAME_ID) or columns_named(table.header, headers.DATE))[:1]

    def mirrors(some: Flags) -> Mirrors:
        return Mirrors.of(
            rows.where(some), [pd.factorize(table.frame.iloc[:, at][some].map(str))[0] for at in columns]
        )

    played = rows.times > 0
    sample = played & ((rows.first + rows.second) % (len(played) // _SAMPLE + 1) == 0)  # whole pairs
    found = mirrors(sample)
    if found.twice < _FEWEST_MIRRORED - bool(columns) or found.once > (found.twice / 2 if columns else 0):
        return rows
    found = mirrors(played)
    # Two teams may well swap venues, or colours, on one day.
    if columns and not found.once and not rows.home_sign.any():
        played[played] = found.kept
        table.warnings.append(
            f"Every game is listed twice, once from each side with the same {table.quoted(*columns)}, and "
            "counts once. If each row is a game of its own, pass layout='sides'."
        )
        return rows._replace(times=rows.times * played)
    table.warnings.append(
        f"{amount(found.twice, 'row')} mirror others: the same winner, with the sides swapped. If those are "
        "the same games, they count twice: pass layout='log'. If not, layout='sides' ends this warning."
    )
    return rows


def warn_of_repeated_ids(table: Table, rows: Rows, source: Ints | None = None) -> None:
    for column in columns_named(table.header, headers.GAME_ID)[:1]:
        ids = table.frame.iloc[:, column]
        if ids.dtype == object:
            ids = ids.map(cells.text)
        if ids.is_unique:
            return
        codes, values = table.distinct(column)
        codes = codes if source is None else codes[source]
        counted = (rows.times > 0) & np.array([bool(cells.text(value)) for value in values])[codes]
        game = groups(codes, np.minimum(rows.first, rows.second), np.maximum(rows.first, rows.second))[
            counted
        ]
        if extra := len(game) - len(np.unique(game)):
            table.warnings.append(
                f"{table.quoted(column)} repeats for the same two sides, in {amount(extra, 'more row')}. "
                "Each row counts as a game. If they all give one game's result, keep one row for each id."
            )


def second_spellings(items: Sequence[Item], rows: Rows, keys: Sequence[Ints]) -> dict[Item, Item] | None:
    """In a game log: names that are only ever the opponent, and the sides whose rows mirror theirs.

    None if no such rows mirror each other at all.
    """
    own, opponent = rows.first, rows.second
    shared = np.isin(np.arange(len(items)), np.intersect1d(own, opponent))
    side, other = np.concatenate([own, opponent]), np.concatenate([opponent, own])
    # Seen from one side, both rows of a game have the same keys, the same result and the same other side.
    verdict = np.concatenate([rows.outcome, mirrored(rows.outcome)])
    game = groups(*(np.tile(key, 2) for key in keys), verdict, np.where(shared[other], other, -1))
    lone = ~shared[side]
    games = sparse.csr_array((np.ones(lone.sum()), (side[lone], game[lone])), (len(items), game.max() + 1))
    sides, opponents = np.setdiff1d(own, opponent), np.setdiff1d(opponent, own)
    overlap = (games[opponents] @ games[sides].sign().T).tocoo()
    if not overlap.nnz:
        return None
    played, anchored = games.sum(axis=1), np.bincount(side, shared[other]) > 0
    old, new = opponents[overlap.row], sides[overlap.col]
    sure = (overlap.data >= 0.8 * np.maximum(played[old], played[new])) & (
        anchored[old] | (overlap.data >= 4)
    )
    sure &= (np.bincount(old, sure)[old] == 1) & (np.bincount(new, sure)[new] == 1)
    return {
        items[a]: items[b]
        for a, b in sorted(zip(old[sure], new[sure], strict=True), key=lambda ab: str(items[ab[0]]))
    }
