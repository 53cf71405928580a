"""The two tables that ranktiers writes and reads back: a plan of pairs, and the votes of `collect`."""

from dataclasses import replace

import numpy as np

from ranktiers._read.options import Options
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._text import from_spreadsheet_text

PLAN_COLUMNS = ["a", "b", "winner", "chance", "settles"]
VOTE_COLUMNS = ["left", "right", "winner", "judge", "voted_at"]
VOTE_LABELS = {"left": "first", "right": "second", "tie": "tie", "skip": "skip"}


def as_written(table: AnyTable, options: Options, with_others: bool) -> tuple[AnyTable, Options]:
    """Their names are exact. `with_others` says that the options on columns are meant for other tables."""
    if not isinstance(table, Table):
        return table, options
    header = list(table.header)
    is_votes, is_plan = ({*header} >= {*columns} for columns in (VOTE_COLUMNS, PLAN_COLUMNS))
    if is_votes or {*header} >= {*PLAN_COLUMNS[:3]}:  # the last two may have been kept from the judges
        for column in map(header.index, VOTE_COLUMNS[:4] if is_votes else PLAN_COLUMNS[:3]):
            table = _without_apostrophes(table, column)
    if not (is_votes or is_plan):
        return table, options
    table.lists_games_once = table.has_exact_names = True
    if with_others:
        options = _for_any_table(options)
        if is_votes:
            options = replace(options, judge=options.judge and "judge", date=options.date and "voted_at")
    if options.columns() or options.layout:
        return table, options
    sides, labels = (VOTE_COLUMNS[:2], VOTE_LABELS) if is_votes else (PLAN_COLUMNS[:2], {})
    return table, replace(options, sides=sides, result="winner", labels={**labels, **(options.labels or {})})


def _without_apostrophes(table: Table, column: int) -> Table:
    if not table.holds_single_values(column):
        return table
    codes, cells = table.distinct(column)
    names = np.fromiter(map(from_spreadsheet_text, cells), object)
    is_changed = any(name is not cell for name, cell in zip(names, cells, strict=True))
    return table.with_column(column, names[codes]) if is_changed else table


def _for_any_table(options: Options) -> Options:
    kept = ("rename", "group", "judge", "covariates", "date", "date_order", "both_bad", "decimal")
    at_home = options.at_home if options.at_home in ("first", "second") else None
    return Options(at_home=at_home, **{name: getattr(options, name) for name in kept})
