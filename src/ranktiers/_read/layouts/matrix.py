"""A square matrix: how often the row beat the column."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.results import Rows, joined
from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns.labels import label_column
from ranktiers._read.columns.lookup import is_header, is_named
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import WinMatrix
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Item

_PER_CENT = re.compile(r"(\d+(?:[.,]\d+)?) ?%")


def fit(table: Table, _options: Options) -> LayoutFit | None:
    if len(table) > len(table.header) + 3 or (_label_column(table) is None and _by_position(table) is None):
        return None
    return LayoutFit(Precedence.SHAPE, "its rows match its columns")


def read(table: Table | WinMatrix, options: Options) -> Reading:
    reading = _from_array(table.wins) if isinstance(table, WinMatrix) else _read_table(table, options)
    _from_rates(reading, options, isinstance(table, Table) and _has_per_cent_signs(table))
    reading.items, (place,) = options.renaming.places(reading.items)
    rows = reading.rows._replace(first=place[reading.rows.first], second=place[reading.rows.second])
    named = (rows.first >= 0) & (rows.second >= 0)
    reading.rows, reading.source = (
        rows.where(named),
        None if reading.source is None else reading.source[named],
    )
    return reading


def _has_per_cent_signs(table: Table) -> bool:
    return any(_PER_CENT.fullmatch(word) for at in table.cited for word in table.words(at, 20))


def _from_rates(reading: Reading, options: Options, per_cent: bool) -> None:
    """Turn win rates into wins, with `count=` games for each pair. Without that number, refuse them."""
    rows, n = reading.rows, len(reading.items)
    met = rows.where(rows.first != rows.second)
    if not len(met.times):
        return
    pair = np.minimum(met.first, met.second).astype(np.int64) * n + np.maximum(met.first, met.second)
    pair = pd.factorize(pair)[0]
    totals = np.bincount(pair, met.times)
    whole = 100 if per_cent or totals.max() > 2 else 1
    if options.count is None:
        adds_up, diagonal = np.allclose(totals, whole, rtol=0.02), rows.times[rows.first == rows.second]
        is_even = len(diagonal) == n and (diagonal == whole / 2).all()
        if per_cent or (adds_up and (is_even or (2 * met.times % 1).any())):
            raise InputError(
                "This matrix holds win rates, which do not say how sure each is. Pass the number of games "
                "that each pair played, as in count=50. If it differs, multiply each rate by its own."
            )
    if not options.several("count"):
        return
    games = cells.number(options.count) or np.nan
    if not 0 < games < np.inf or totals.max() > 1.02 * whole:
        raise InputError(
            "For a matrix, count= is the number of games behind each pair's win rates, which add up to at "
            "most 1 or 100%."
        )
    lone = met.where(np.bincount(pair)[pair] == 1)
    rest = Rows.of_wins(lone.second, lone.first, (whole - lone.times).clip(0))
    if reading.source is not None:
        source = reading.source[rows.first != rows.second]
        reading.source = np.append(source, source[np.bincount(pair)[pair] == 1])
    rows = joined([met, rest])
    reading.rows, reading.has_shares = rows.counted(rows.times * games / whole), True
    reading.origin = f"A matrix of the row's win rates, over {amount(games, 'game')} for each pair."
    reading.notes = ["Where only one of a pair has a rate, the other won the rest."] * (len(lone.times) > 0)


def _read_table(table: Table, options: Options) -> Reading:
    if options.layout is None and not table.has_header and len(table.header) == 2:
        raise AmbiguousError(
            "Two rows of two numbers could be either.", [{"layout": "matrix"}, {"layout": "winners"}]
        )
    if (labels := _label_column(table)) is not None:
        if options.layout is None and re.match(headers.LOSER_AXIS, cells.key(table.header[labels])):
            raise InputError(
                f"The corner says {table.quoted(labels)}. If the rows are the losers, transpose the matrix. "
                "If they are the winners, pass layout='matrix'."
            )
        return _read_by_name(table, labels)
    bare = not table.has_header and len(table) == len(table.header)
    if (start := 0 if bare else _by_position(table)) is None:
        raise table.problem("This is no matrix: its rows and columns have neither the same names nor number.")
    n = len(table)
    names = table.frame.iloc[:, 0].tolist() if start else table.header
    items = _unique([cells.name(name) for name in names], "row or column")
    return _from_array(_wins(table, range(start, start + n), range(n)), items)


def _from_array(wins: Any, items: Sequence[Item] | None = None) -> Reading:
    if wins.ndim != 2 or wins.shape[0] != wins.shape[1]:
        raise InputError(f"A matrix of wins must be square, but its shape is {wins.shape}.")
    cell = sparse.coo_array(wins, dtype=float)
    known = ~np.isnan(cell.data)
    if (bad := np.flatnonzero((cell.data < 0) | np.isinf(cell.data))).size:
        row, column, value = cell.row[bad[0]] + 1, cell.col[bad[0]] + 1, cell.data[bad[0]]
        raise InputError(
            f"Row {row}, column {column}: {value:g} is negative or infinite. Counts must be 0 or more."
        )
    rows = Rows.of_wins(cell.row, cell.col, cell.data).where(known)
    unknown = int((~known & (cell.row != cell.col)).sum())
    notes = [f"Empty cells off the diagonal ({unknown:,}) count as no wins."] * (unknown > 0)
    items = range(wins.shape[0]) if items is None else items
    reading = Reading(
        items, rows, "A matrix: the row beat the column.", notes, keep_order=True, source=rows.first
    )
    last, counts = len(items) - 1, np.nan_to_num(cell.data)
    sums = [
        np.bincount(a, counts * np.where(b == last, -1, 1), last + 1)
        for a, b in [cell.coords, cell.coords[::-1]]
    ]
    if last > 2 and counts.any() and not np.any([total[:last] for total in sums]):
        reading.warnings.append(
            "The last row and column were read as an item, but look like totals. If so, remove them."
        )
    return reading


def _label_column(table: Table) -> int | None:
    return label_column(table.header, table.frame) if table.has_header else None


def _by_position(table: Table) -> int | None:
    """Where the counts begin if rows and columns correspond by place. An empty diagonal vouches for that."""
    n, start = len(table), len(table.header) - len(table)
    if start not in (0, 1) or n < 2 or is_header(table.header):
        return None
    diagonal = {cells.word(table.frame.iloc[at, start + at]) for at in range(n)}
    only_square = n > 3 and not start and not table.has_header  # too wide for winners and losers
    if not (only_square or diagonal <= cell_words.EMPTY_DIAGONAL):
        return None
    found = (cell for at in range(start, start + n) for cell in table.distinct(at)[1])
    counts = all(cells.is_number(cell) or cells.word(cell) in cell_words.EMPTY_DIAGONAL for cell in found)
    return start if counts else None


def _read_by_name(table: Table, labels: int) -> Reading:
    rows = [cells.name(name) for name in table.frame.iloc[:, labels].tolist()]
    others = {at: cells.name(name) for at, name in enumerate(table.header) if at != labels}
    _unique([name for name in rows if name is not None], "row")
    column_of: dict[int, int] = {}
    for spelling in (cells.text, cells.word):  # exact matches first
        free = {spelling(name): at for at, name in others.items() if name is not None}
        for row, name in enumerate(rows):
            if row not in column_of and spelling(name) in free and not is_named(name, headers.MARGIN):
                column_of[row] = free.pop(spelling(name))
                del others[column_of[row]]
    kept = sorted(column_of)
    _unique(
        [
            *(rows[row] for row in kept),
            *filter(lambda name: name in rows and name is not None, others.values()),
        ],
        "column",
    )
    wins = _wins(table, [column_of[row] for row in kept], kept)

    lone_rows = [name for row, name in enumerate(rows) if row not in column_of]
    lone_columns = [at for at, name in others.items() if name is not None]
    doubtful = [
        at for at in lone_columns if table.is_numeric(at) and not is_named(others[at], headers.MARGIN)
    ]
    strays = [name for name in lone_rows if name is not None and not is_named(name, headers.MARGIN)]
    if strays or any(min(column_of.values()) < at < max(column_of.values()) for at in doubtful):
        raise InputError(
            f"The matrix has rows without a column ({listing(strays) or 'none'}) or columns without a row "
            f"({listing(others[at] for at in doubtful) or 'none'}). Give each item both, or remove them."
        )
    reading = _from_array(wins, [rows[row] for row in kept])
    reading.source = np.array(kept, int)[reading.rows.first]
    table.cite(labels, *column_of.values())
    if ignored := [*lone_rows, *(others[at] for at in lone_columns if at not in doubtful)]:
        reading.notes.append(
            f"Left out: the rows or columns {listing(dict.fromkeys(ignored))}, which are no items."
        )
    if doubtful:
        reading.warnings.append(
            f"Left out: the columns {table.quoted(*doubtful[:8])}, which have no row. "
            "If they are items, add their rows."
        )
    return reading


def _per_cent(word: str) -> float:
    return float(match[1].replace(",", ".")) if (match := _PER_CENT.fullmatch(word)) else np.nan


def _wins(table: Table, columns: Sequence[int], rows: Sequence[int]) -> Any:
    wins, rows = np.empty((len(rows), len(rows))), list(rows)
    for place, column in enumerate(columns):
        ignore = np.ones(len(table), bool)
        ignore[rows] = False
        ignore[rows[place]] = not cells.is_number(table.frame.iloc[rows[place], column])
        rate = table.each(column, lambda cell: _per_cent(cells.word(cell)), float)
        found = np.where(np.isnan(rate), table.numbers(column, ignore | ~np.isnan(rate)), rate)
        table.check_counts(found, column)
        wins[:, place] = found[rows]
    return wins


def _unique(names: list[Any], where: str) -> list[Any]:
    if None in names:
        raise InputError(f"The matrix has no name for {where} {names.index(None) + 1}.")
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        raise InputError(f"The matrix has more than one {where} for {listing(repeated)}.")
    return names
