"""Where each row's first side played."""

import re
from typing import Any

import numpy as np

from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL, SECOND_AT_HOME
from ranktiers._read import cells
from ranktiers._read.columns import shared
from ranktiers._read.columns.lookup import ColumnPair, columns_named
from ranktiers._read.options import Options
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import (
    HOME_MARKERS,
)
from ranktiers._types import Floats, Ints

_VENUES = (
    dict.fromkeys(["h", "home", "vs", "vs.", "v", "true", "yes", "1"], FIRST_AT_HOME)
    | dict.fromkeys(["a", "away", "road", "visitor", "@", "at", "false", "no", "0"], SECOND_AT_HOME)
    | dict.fromkeys(["n", "neutral"], NEUTRAL)
)
_NEUTRAL_OR_NOT = YES_OR_NO | {"neutral": 1, "home": 0, "away": 0}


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
    if neutral is not None and venue.any():
        only_marks = {cells.word(cell) for cell in table.distinct(neutral)[1]} == {
            "n",
            "",
        }  # N is no "no" then
        venue[table.coded(neutral, _NEUTRAL_OR_NOT | {"n": only_marks}, "true or false") == 1] = NEUTRAL
        used.append(f"neutral ground in {table.cite(neutral)}")
    elif options.neutral is None and at_home in ("first", "second"):
        for column in columns_named(table.header, headers.VENUE):
            if {*table.words(column, 200)} <= {"h", "home", "n", "neutral"} and (
                found := _venues_in(table, column) == NEUTRAL
            ).any():
                venue[found] = NEUTRAL
                used.append(f"neutral ground in {table.cite(column)}")
    return venue


def _venue_columns(table: Table) -> list[int]:
    """Those called so, and nameless ones that hold @."""
    nameless = [
        at for at, name in enumerate(table.header) if re.fullmatch(headers.PERHAPS_A_VENUE, cells.key(name))
    ]
    return columns_named(table.header, headers.VENUE) + [at for at in nameless if "@" in table.words(at, 200)]


def _venues_in(table: Table, column: int) -> Floats:
    """Where only away games are marked, with @, the others are at home."""
    words = {cells.word(cell) for cell in table.distinct(column)[1]}
    known = _VENUES | ({"": FIRST_AT_HOME} if "@" in words else {})

    def venue(cell: Any) -> float:
        matchup = re.fullmatch(r".+ (@|vs\.?) .+", cells.word(cell))
        return known.get(matchup[1] if matchup else cells.word(cell), np.nan)

    return table.each(column, venue, float)
