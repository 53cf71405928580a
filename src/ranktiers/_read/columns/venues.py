"""Where each row's first side played."""

import re
from typing import Any

import numpy as np

from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL, SECOND_AT_HOME
from ranktiers._read import cells
from ranktiers._read.columns import shared
from ranktiers._read.columns.lookup import ColumnPair, columns_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._read.vocabulary.markers import HOME_MARKERS, NUMBERED
from ranktiers._types import Floats, Ints


def find(table: Table, options: Options, names: ColumnPair, used: list[str]) -> Ints:
    venue = np.full(len(table), NEUTRAL, np.int8)
    at_home = options.at_home
    if at_home is None and names.markers in HOME_MARKERS:
        at_home = "first"
    elif at_home is None and names.markers[::-1] in HOME_MARKERS:
        at_home = "second"
    if at_home in ("first", "second"):
        venue[:] = FIRST_AT_HOME if at_home == "first" else SECOND_AT_HOME
        used.append(f"{table.quoted(names.first if at_home == 'first' else names.second)} at home")
    elif at_home is not False:
        for column in _venue_columns(table) if at_home is None else [table.find(at_home, "at_home")]:
            found = _venues_in(table, column)
            if at_home is not None:
                table.refuse(np.isnan(found), column, "is not a venue: home, away or neutral.")
            if not np.isnan(found).any():
                venue = found.astype(np.int8)
                used.append(f"venues in {table.cite(column)}")
                break
    neutral = shared.choose_one(table, options, "neutral", headers.NEUTRAL)
    words = set() if neutral is None else {cells.word(cell) for cell in table.distinct(neutral)[1]}
    known = cell_words.NEUTRAL_OR_NOT | {cell_words.NEUTRAL_SIGN: words == {cell_words.NEUTRAL_SIGN, ""}}
    if at_home is None and names.markers == NUMBERED and not venue.any() and set() < words <= known.keys():
        venue[:] = FIRST_AT_HOME  # why else would neutral ground be marked?
        used.append(f"{table.quoted(names.first)} taken to be at home")
    if neutral is not None and venue.any():
        venue[table.coded(neutral, known, "true or false") == 1] = NEUTRAL
        used.append(f"neutral ground in {table.cite(neutral)}")
    elif options.neutral is None and at_home in ("first", "second"):
        for column in columns_named(table.header, headers.VENUE):
            if {*table.words(column, 200)} <= cell_words.HOME_OR_NEUTRAL and (
                found := _venues_in(table, column) == NEUTRAL
            ).any():
                venue[found] = NEUTRAL
                used.append(f"neutral ground in {table.cite(column)}")
    return venue


def _venue_columns(table: Table) -> list[int]:
    """The columns that are named like venues, and nameless ones that hold @."""
    nameless = [
        at for at, name in enumerate(table.header) if re.fullmatch(headers.PERHAPS_A_VENUE, cells.key(name))
    ]
    return columns_named(table.header, headers.VENUE) + [
        at for at in nameless if cell_words.AWAY_SIGN in table.words(at, 200)
    ]


def _venues_in(table: Table, column: int) -> Floats:
    """Each row's venue, or NaN for an unknown word. In a column that has @, an empty cell is at home."""
    words = {cells.word(cell) for cell in table.distinct(column)[1]}
    known = cell_words.VENUES | ({"": FIRST_AT_HOME} if cell_words.AWAY_SIGN in words else {})

    def venue(cell: Any) -> float:
        matchup = cell_words.VENUE_IN_MATCHUP.fullmatch(cells.word(cell))
        return known.get(matchup[1] if matchup else cells.word(cell), np.nan)

    return table.each(column, venue, float)
