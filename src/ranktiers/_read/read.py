"""`read`: from results as people keep them to `Comparisons`."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._errors import InputError, one_of
from ranktiers._read.containers.files import open_file
from ranktiers._read.layouts import LAYOUTS
from ranktiers._read.options import Name, Options, check_names
from ranktiers._read.reading import Reading
from ranktiers._read.recognise import recognise
from ranktiers._read.table import Table
from ranktiers._read.tables.tabulate import tabulate


def read(
    source: Any,
    *,
    winner: Name = None,
    loser: Name = None,
    count: Name = None,
    tie: Name = None,
    sides: Sequence[Name] | None = None,
    result: Name = None,
    scores: Name | Sequence[Name] = None,
    wins: Sequence[Name] | None = None,
    game: Name | Sequence[Name] = None,
    item: Name = None,
    at_home: Name = None,
    neutral: Name = None,
    labels: Mapping[Any, str] | None = None,
    both_bad: Literal["tie", "drop"] = "tie",
    layout: str | None = None,
    format: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
) -> Comparisons:
    """Read who beat whom. The layout is recognised; print the result to see how it was read.

    The arguments override guesses. Most name a column, or give its position from 0. `count`, `tie`,
    `game`, `at_home` and `neutral` may be False to ignore one.

    Args:
        source: A path or an open file (delimited text, JSON, Parquet, xlsx, PGN, GML or PrefLib,
            perhaps compressed), a data frame, a matrix, a directed graph, or a list of pairs or
            of rankings.
        winner: The column of winners.
        loser: The column of losers.
        count: How many times each row happened, or its weight.
        tie: A column that marks ties or, beside `wins`, counts them.
        sides: The two columns of items, when the winner may be in either.
        result: The column that says which side won.
        scores: The two sides' scores: two columns, or one such as "2-1". The higher wins.
        wins: The two columns that count each side's wins.
        game: In a log with a row for each side, the column or columns that identify a game.
        item: In such a log, the column that names the side.
        at_home: "first" or "second" for the side that is at home, or a column that says where
            the first side (or the winner) played.
        neutral: A column that marks neutral ground.
        labels: What results mean: each maps to "first", "second", "tie" or "skip".
        both_bad: Whether "both bad" votes are ties or are dropped.
        layout: "winners", "sides", "counts", "log", "matrix" or "ballots".
        format: "text", "json", "parquet", "xlsx", "pgn", "gml" or "preflib".
        sheet: The name of a workbook's sheet.
        header: Whether the table has a header. Without one, columns are numbered from 0.
        encoding: Of a text file, such as "cp1250".
        sep: What parts the cells. " " is any run of blanks.
        decimal: The decimal mark, "." or ",".

    Raises:
        InputError: If the input is bad, or could be read in two ways.
    """
    options = Options(**{name: value for name, value in locals().items() if name != "source"})
    if layout is not None:
        one_of("layout", layout, LAYOUTS)
    if isinstance(source, Comparisons):
        if options.given():
            raise InputError(f"The data has been read already, so {options.given()[0]}= comes too late.")
        return source
    return Comparisons(read_dataset(source, options))


def read_dataset(source: Any, options: Options, context: Mapping[str, Name] | None = None) -> Dataset:
    """`context` names the columns to keep with each row, by the option that asks for them."""
    reading, columns = _rows_of(source, options, context)  # the table is large, and is gone by now
    return reading.dataset(columns)


def _rows_of(
    source: Any, options: Options, context: Mapping[str, Name] | None
) -> tuple[Reading, pd.DataFrame | None]:
    notes: list[str] = []
    if isinstance(source, str | os.PathLike) or hasattr(type(source), "read") or hasattr(source, "readline"):
        source, notes = open_file(source, options)
    table = tabulate(source, options)
    reading = recognise(table, options).read(table, options)
    if isinstance(table, Table):
        notes += table.notes
        known = set(reading.items)
        reading.items = [*reading.items, *(item for item in table.declared if item not in known)]
    reading.notes[:0] = notes
    if not context:
        return reading, None
    if not isinstance(table, Table) or reading.keep_order:
        raise InputError(f"{next(iter(context))}= needs a table with a row for each comparison or ballot.")
    return reading, table.context(context)


def as_comparisons(data: Any, read_options: Mapping[str, Any]) -> Comparisons:
    """`read`, for functions that pass on what they do not know."""
    check_names(read_options)
    return read(data, **read_options)
