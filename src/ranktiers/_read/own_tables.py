"""The two tables that ranktiers writes and reads back: a plan of pairs, and the votes of `collect`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.options import Options
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary.headers import PLAN_COLUMNS, VOTE_COLUMNS
from ranktiers._text import from_spreadsheet_text

VOTE_LABELS = {"left": "first", "right": "second", "tie": "tie", "skip": "skip"}


def as_written(table: AnyTable, options: Options, with_others: bool) -> tuple[AnyTable, Options]:
    """Their names are exact. `with_others` says that the options on columns may be meant for other tables."""
    if not isinstance(table, Table):
        return table, options
    keys = [cells.key(name) for name in table.header]

    def has(columns: Sequence[str]) -> bool:
        return {*map(cells.key, columns)} <= {*keys}

    if (
        has([name for name in PLAN_COLUMNS if name != "winner"])
        and not has(["winner"])
        and not options.columns()
    ):
        raise InputError("This is a plan with no votes. Add a column 'winner' that holds a, b or tie.")
    is_votes = has(VOTE_COLUMNS)
    if not (is_votes or has(PLAN_COLUMNS[:3])):  # the last two may have been kept from the judges
        return table, options
    for name in VOTE_COLUMNS[:4] if is_votes else PLAN_COLUMNS[:3]:
        table = _without_apostrophes(table, keys.index(name))
    is_whole = is_votes or has(PLAN_COLUMNS)
    if with_others and (is_whole or not has(list(map(str, options.columns())))):
        options = _for_any_table(options)
        if is_votes:
            options = replace(options, judge=options.judge and "judge", date=options.date and "voted_at")
    if not is_whole:
        return table, options
    table.lists_games_once = table.has_exact_names = True
    if options.columns() or options.layout:
        return table, options
    sides, labels = (VOTE_COLUMNS[:2], VOTE_LABELS) if is_votes else (PLAN_COLUMNS[:2], {})
    return table, replace(options, sides=sides, result="winner", labels={**labels, **(options.labels or {})})


def _without_apostrophes(table: Table, column: int) -> Table:
    if not table.holds_single_values(column):
        return table
    codes, values = table.distinct(column)
    names = np.fromiter(map(from_spreadsheet_text, values), object)
    is_changed = any(name is not cell for name, cell in zip(names, values, strict=True))
    return table.with_column(column, names[codes]) if is_changed else table


def _for_any_table(options: Options) -> Options:
    kept = ("rename", "group", "judge", "covariates", "date", "date_order", "labels", "decimal")
    at_home = options.at_home if options.at_home in ("first", "second") else None
    return Options(at_home=at_home, **{name: getattr(options, name) for name in kept})
