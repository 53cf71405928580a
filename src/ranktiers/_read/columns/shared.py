"""Choose columns, and read those that several layouts share: names and counts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import HOME_MARKERS, SIDE_MARKERS
from ranktiers._text import amount
from ranktiers._types import Floats, Ints, Item


def choose_one(table: Table, options: Options, option: str, pattern: str) -> int | None:
    """The column that an option names, else the only one that is called like it."""
    stated = getattr(options, option)
    if stated is not None:
        return None if stated is False else table.find(stated, option)
    found = [at for at in columns_named(table.header, pattern) if table.header[at] not in options.columns()]
    if len(found) > 1:
        choices = [{option: table.argument(at)} for at in found]
        raise AmbiguousError(f"{table.quoted(*found)} could each be the {option} column.", choices)
    return found[0] if found else None


def stated_pair(table: Table, names: Sequence[Any], option: str) -> ColumnPair:
    first, second = (table.find(name, option) for name in names)
    known = [
        pair for pair in column_pairs(table.header, SIDE_MARKERS, ".*") if {*pair[:2]} == {first, second}
    ]
    if not known:
        return ColumnPair(first, second)
    return known[0] if known[0].first == first else ColumnPair(first, second, known[0].markers[::-1])


def one_for_each_side(table: Table, options: Options, option: str, names: ColumnPair) -> ColumnPair:
    """The two columns that `option` names, in the order of the sides: as given, or by their markers."""
    if len(getattr(options, option)) != 2:
        raise InputError(f"For two sides, {option}= names two columns. For more items, pass layout='table'.")
    pair = stated_pair(table, getattr(options, option), option)
    if options.sides:
        return pair
    if pair.markers[::-1] == names.markers != ("", "") or {pair.markers[::-1], names.markers} <= {
        *HOME_MARKERS
    }:
        return ColumnPair(pair.second, pair.first, names.markers)
    if not pair.markers[0] and names.first > names.second:
        choices = [{"sides": table.arguments(*order)} for order in (names[:2], names[1::-1])]
        raise AmbiguousError(f"Which side does each column of {option}= belong to?", choices)
    return pair


def choose_names(table: Table, markers: Sequence[tuple[str, str]], *settle: str) -> ColumnPair | None:
    """The two columns of items that have these markers, with names preferred to ids.

    If several pairs qualify, the error suggests `settle`: one option for both columns, or one for each.
    """
    stems = (headers.NAMES, headers.IDS, headers.RARER_NAMES)
    found = next(filter(None, (column_pairs(table.header, markers, stem) for stem in stems)), [])
    if len(found) > 1:
        found = [pair for pair in found if not table.is_numeric(pair.first)] or found
    if len(found) > 1:
        pairs = [table.arguments(*pair[:2]) for pair in found]
        choices = [dict(zip(settle, pair if len(settle) == 2 else [pair], strict=True)) for pair in pairs]
        raise AmbiguousError(
            f"The items could be in {', or '.join(table.quoted(*pair[:2]) for pair in found)}.", choices
        )
    return found[0] if found else None


def namesakes(table: Table, names: ColumnPair, items: Sequence[Item], sides: Sequence[Ints]) -> list[str]:
    """A warning if ids beside the names show two items under one name, or one under two."""
    ids = [
        pair
        for pair in column_pairs(table.header, [names.markers], headers.ANY_ID)
        if pair != names and names.markers[0]
    ]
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


def times(table: Table, options: Options, used: list[str], pattern: str = headers.COUNT) -> Floats:
    column = choose_one(table, options, "count", pattern)
    guessed = table.has_header and options.count is None
    if (
        guessed
        and column is not None
        and is_named(table.header[column], headers.PERHAPS_A_ROW_NUMBER)
        and is_running(table, column, 4)
    ):
        table.notes.append(f"{table.quoted(column)} numbers the rows, so it was not read as counts.")
        column = None
    if column is None:
        for at in columns_named(table.header, headers.PERHAPS_A_COUNT) if guessed else []:
            if not is_running(table, at, 3) and table.is_numeric(at):
                choices: list[Choice] = [{"count": table.argument(at)}, {"count": False}]
                raise AmbiguousError(f"Does {table.quoted(at)} count the results?", choices)
        return np.ones(len(table))
    used.append(f"counts in {table.cite(column)}")
    found = table.counts(column, None if table.has_header else 1.0)
    if zeros := int((found == 0).sum()):
        table.notes.append(f"Left out: {amount(zeros, 'row')} with a count of 0.")
    if is_named(table.header[column], headers.RATE):
        table.warnings.append(
            f"{table.quoted(column)} was read as counts. If it holds rates, multiply by the games played."
        )
    return found


def is_running(table: Table, column: int, fewest: int) -> bool:
    """Whether the column numbers the rows. A few may have been removed."""
    steps = np.diff(
        pd.to_numeric(pd.Series(table.words(column, 200), dtype=object), errors="coerce").to_numpy(float)
    )
    return len(steps) + 1 >= fewest and bool((steps > 0).all() and (steps == 1).mean() > 0.7)
