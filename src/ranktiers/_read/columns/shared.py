"""Choose columns, and read those that several layouts share: counts and venues."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL, SECOND_AT_HOME
from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.vocabulary import Two, ones, twos
from ranktiers._read.options import Options
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._text import amount
from ranktiers._types import Floats, Ints, Item

_VENUES = (
    dict.fromkeys(["h", "home", "vs", "vs.", "true", "yes", "1"], FIRST_AT_HOME)
    | dict.fromkeys(["a", "away", "road", "visitor", "@", "at", "false", "no", "0"], SECOND_AT_HOME)
    | dict.fromkeys(["n", "neutral"], NEUTRAL)
)


def choose_one(table: Table, options: Options, option: str, pattern: str) -> int | None:
    """The column that an option names, else the only one that is called like it."""
    stated = getattr(options, option)
    if stated is not None:
        return None if stated is False else table.find(stated, option)
    found = [at for at in ones(table.header, pattern) if table.header[at] not in options.columns()]
    if len(found) > 1:
        raise table.problem(f"{table.quoted(*found)} could each be the {option} column. Pass {option}=.")
    return found[0] if found else None


def stated_two(table: Table, names: Sequence[Any], option: str) -> Two:
    first, second = (table.find(name, option) for name in names)
    known = [two for two in twos(table.header, called.SIDE_MARKERS, ".*") if {*two[:2]} == {first, second}]
    if not known:
        return Two(first, second)
    return known[0] if known[0].first == first else Two(first, second, known[0].markers[::-1])


def one_for_each_side(table: Table, options: Options, option: str, names: Two) -> Two:
    """Two columns that the user named. They follow `sides=` if that is given, else their own markers."""
    two = stated_two(table, getattr(options, option), option)
    if options.sides:
        return two
    if two.markers[::-1] == names.markers != ("", "") or {two.markers[::-1], names.markers} <= {
        *called.HOME_MARKERS
    }:
        return Two(two.second, two.first, names.markers)
    if not two.markers[0] and names.first > names.second:
        raise table.problem(
            f"Which side does each column of {option}= belong to? Pass sides= in the same order."
        )
    return two


def choose_names(table: Table, markers: Sequence[tuple[str, str]], settle: str) -> Two | None:
    """The two columns of items. Names win over ids."""
    found = twos(table.header, markers, called.NAMES) or twos(table.header, markers, called.IDS)
    if len(found) > 1:
        found = [two for two in found if not table.is_numeric(two.first)] or found
    if len(found) > 1:
        choices = ", or ".join(table.quoted(*two[:2]) for two in found)
        raise table.problem(f"The items could be in {choices}. Pass {settle}.")
    return found[0] if found else None


def namesakes(table: Table, names: Two, items: Sequence[Item], sides: Sequence[Ints]) -> list[str]:
    """A warning if ids beside the names show two items under one name, or one under two."""
    ids = [two for two in twos(table.header, [names.markers], ".*id") if two != names and names.markers[0]]
    if not ids:
        return []
    pairs = set()
    for side, column in zip(sides, ids[0][:2], strict=True):
        codes, values = table.distinct(column)
        met = np.unique(side.astype(np.int64) * len(values) + codes).tolist()
        pairs |= {(at // len(values), cells.text(values[at % len(values)])) for at in met}
    name_of, id_of, doubtful = dict[str, int](), dict[int, str](), set()
    for name, number in sorted(pair for pair in pairs if pair[1]):
        if name_of.setdefault(number, name) != name or id_of.setdefault(name, number) != number:
            doubtful |= {name, name_of[number]}
    if not doubtful:
        return []
    return [
        f"Names and ids do not match one to one for {listing((items[at] for at in sorted(doubtful)), 6)}. "
        f"The names were used; to use the ids, name the columns {table.quoted(*ids[0][:2])}."
    ]


def times(table: Table, options: Options, used: list[str], pattern: str = called.COUNT) -> Floats:
    column = choose_one(table, options, "count", pattern)
    if column is None:
        doubtful = (
            ones(table.header, called.PERHAPS_A_COUNT) if table.has_header and options.count is None else []
        )
        for at in filter(table.is_numeric, doubtful):
            raise table.problem(
                f"Does {table.quoted(at)} count the results? Pass count={table.header[at]!r} or count=False."
            )
        return np.ones(len(table))
    used.append(f"counts in {table.quoted(column)}")
    found = table.counts(column, None if table.has_header else 1.0)
    if zeros := int((found == 0).sum()):
        table.notes.append(f"Left out: {amount(zeros, 'row')} with a count of 0.")
    return found


def venues(table: Table, options: Options, names: Two, used: list[str]) -> Ints:
    """Where each row's first side played."""
    venue = np.full(len(table), NEUTRAL, np.int8)
    at_home = options.at_home
    if at_home is None and names.markers in called.HOME_MARKERS:
        at_home = "first"
    elif at_home is None and names.markers[::-1] in called.HOME_MARKERS:
        at_home = "second"
    if at_home in ("first", "second"):
        venue[:] = FIRST_AT_HOME if at_home == "first" else SECOND_AT_HOME
        used.append(f"{table.quoted(names.first if at_home == 'first' else names.second)} at home")
    elif at_home is not False:
        stated = at_home is not None
        for column in [table.find(at_home, "at_home")] if stated else ones(table.header, called.VENUE):
            found = table.each(column, _venue, float)
            if stated:
                table.refuse(np.isnan(found), column, "is not a venue: home, away or neutral.")
            if not np.isnan(found).any():
                venue = found.astype(np.int8)
                used.append(f"venues in {table.quoted(column)}")
                break
    neutral = choose_one(table, options, "neutral", called.NEUTRAL)
    if neutral is not None and venue.any():
        venue[table.coded(neutral, YES_OR_NO | {"neutral": 1}, "true or false") == 1] = NEUTRAL
        used.append(f"neutral ground in {table.quoted(neutral)}")
    return venue


def _venue(cell: Any) -> float:
    matchup = re.fullmatch(r".+ (@|vs\.?) .+", cells.word(cell))
    return _VENUES.get(matchup[1] if matchup else cells.word(cell), np.nan)
