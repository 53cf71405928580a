"""Records within records, as in JSON: find the list of results, and give its inner fields columns."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.columns.lookup import column_pairs, columns_named, is_header, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import SIDE_MARKERS, WINNER_MARKERS

_DEEPEST = 4
_SAMPLE = 1000


def rows_in(document: Mapping[Any, Any]) -> list[Any] | None:
    """The rows that a dictionary wraps. Lists of like records, such as one for each round, are joined."""
    if sum(isinstance(part, list) for part in document.values()) > 1 and is_header(list(document)):
        return None  # columns
    lists = dict(_lists(document, ""))
    if len(lists) == 1 and sum(isinstance(part, list) for part in document.values()) <= 1:
        return next(iter(lists.values()))
    records = {path: rows for path, rows in lists.items() if isinstance(rows[0], Mapping)}
    results = {path: rows for path, rows in records.items() if _holds_results(rows[0])} or records
    if len({frozenset(rows[0]) for rows in results.values()}) > 1 and not all(
        _holds_results(rows[0]) for rows in results.values()
    ):
        raise InputError(f"{listing(results)} each hold records. Pass the list that holds the results.")
    return [row for rows in results.values() for row in rows] or None


def _lists(document: Mapping[Any, Any], path: str) -> Iterator[tuple[str, list[Any]]]:
    for name, part in document.items():
        if isinstance(part, Mapping) and path.count(".") < _DEEPEST:
            yield from _lists(part, f"{path}{name}.")
        elif isinstance(part, list) and part and all(isinstance(row, Mapping | list) for row in part):
            yield f"{path}{name}", part


def _holds_results(record: Mapping[Any, Any]) -> bool:
    names = list(record)
    sides = column_pairs(names, WINNER_MARKERS + SIDE_MARKERS, headers.ANY_NAMES)
    return bool(sides or columns_named(names, headers.LIST_OF_GAMES))


def is_wanted(name: Any, options: Options) -> bool:
    """Whether a column's inner fields may say who won. Whole conversations, say, are left alone."""
    named = [*options.columns(), *options.context_columns(), *options.several("date")]
    sides = [side for option in ("winner", "loser", "sides") for side in options.several(option)]
    stated = [*(str(column).startswith(f"{name}.") for column in named), name in sides]
    return any(stated) or bool(re.fullmatch(headers.NESTED, cells.key(name)))


def flattened(table: Table, options: Options) -> Table:
    """The table with a column for each inner field, such as `score.ft`, and a row for each inner record."""
    for _ in range(_DEEPEST):
        frame = table.frame
        samples = {at: _nested_cell(frame.iloc[:, at]) for at in range(frame.shape[1])}
        plain = [table.header[at] for at, cell in samples.items() if cell is None]
        nested = {at: cell for at, cell in samples.items() if cell is not None}
        known = is_header(plain)
        nested = {
            at: cell for at, cell in nested.items() if not known or is_wanted(table.header[at], options)
        }
        lists = [at for at, cell in nested.items() if isinstance(cell, list) and isinstance(cell[0], Mapping)]
        lists = [at for at in lists if _holds_results(nested[at][0])] or lists
        if len(lists) == 1 and not known and not _holds_results(dict.fromkeys(plain)):
            table = _exploded(table, lists[0])
            continue
        fields = {at: found for at in nested if (found := _fields(frame.iloc[:, at], table.header[at]))}
        if not fields:
            break
        columns = [
            column
            for at, name in enumerate(table.header)
            for column in fields.get(at, {name: frame.iloc[:, at].array}).items()
        ]
        frame = pd.DataFrame({at: pd.Series(values, dtype=object) for at, (_, values) in enumerate(columns)})
        table = replace(table, frame=frame, header=[name for name, _ in columns])
    return table


def _nested_cell(column: pd.Series) -> Any:
    if column.dtype != object:
        return None
    found = (cell for cell in column.iloc[:: len(column) // _SAMPLE + 1] if isinstance(cell, Mapping | list))
    return next(filter(None, found), None)


def _fields(column: pd.Series, name: Any) -> dict[Any, Any]:
    """A column for each inner field. Two numbers are a score, and other short lists are numbered."""
    records = [_as_record(cell, name) for cell in column]
    names = dict.fromkeys(field for record in records for field in record)
    if list(names) == [name] and all(
        record.get(name) is cell for record, cell in zip(records, column, strict=True) if record
    ):
        return {}
    return {field: [record.get(field) for record in records] for field in list(names)[:200]}


def _as_record(cell: Any, name: Any) -> dict[Any, Any]:
    match cell:
        case Mapping():
            return {f"{name}.{field}": value for field, value in cell.items()}
        case [Real() as ours, Real() as theirs] if is_named(name, headers.SCORELINE):
            return {name: f"{cells.text(ours)}-{cells.text(theirs)}"}
        case list() if len(cell) <= 20 and not any(isinstance(part, Mapping | list) for part in cell):
            return {f"{name}.{at}": value for at, value in enumerate(cell, start=1)}
    return {} if cells.name(cell) is None else {name: cell}


def _exploded(table: Table, column: int) -> Table:
    """The table with a row for each record in the column's lists. The rows are numbered anew."""
    outer = [name for at, name in enumerate(table.header) if at != column]
    rows = []
    for number, row in enumerate(table.frame.to_numpy(object).tolist(), start=1):
        inner = row.pop(column)
        if not isinstance(inner, list) and cells.name(inner) is None:
            continue
        if not isinstance(inner, list) or not all(isinstance(record, Mapping) for record in inner):
            raise InputError(
                f"Record {number}: {table.quoted(column)} is no list of records, as in the others."
            )
        for record in inner:
            around = {
                f"contest.{k}" if k in headers.OF_THE_OUTER_RECORD else k: v
                for k, v in zip(outer, row, strict=True)
            }
            rows.append({"contest": number} | around | dict(record))
    frame = pd.DataFrame(rows, dtype=object)
    if _holds_results(dict.fromkeys(frame.columns)):  # the outer records are rounds
        frame = frame.drop(columns=["contest", "contest.id"], errors="ignore")
    return Table.of_frame(frame, notes=table.notes)
