"""A column that names the other columns, as in a matrix."""

from collections.abc import Container, Sequence
from typing import Any

import pandas as pd

from ranktiers._read import cells
from ranktiers._read.columns.lookup import columns_named, is_header
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers

_LABEL_COLUMNS = 3  # how far in the rows' names may be


def is_heading(header: Sequence[Any], labels: Sequence[Any]) -> bool:
    """Whether most of the rows' `labels`, which must not repeat, stand in `header` too."""
    rows = [cells.word(label) for label in labels]
    shared = set(rows) & {cells.word(name) for name in header} - {""}
    return len(shared) >= 2 and len(shared) > len(rows) / 2 and len(set(rows)) >= len(rows) - 1


def label_column(header: Sequence[Any], rows: pd.DataFrame) -> int | None:
    """The column, near one edge, whose cells name the other columns."""
    nameless = [at for at, name in enumerate(header) if name == ""]
    plausible = []
    for at in [*range(min(_LABEL_COLUMNS, len(header) - 1)), len(header) - 1, *nameless[:1]]:
        labels = rows.iloc[:, at].tolist()
        if cells.is_number(header[at]) or not is_heading([*header[:at], *header[at + 1 :]], labels):
            continue
        column_of = {cells.word(name): column for column, name in enumerate(header) if column != at}
        named = [
            (row, column_of[word]) for row, word in enumerate(map(cells.word, labels)) if word in column_of
        ]
        diagonal = [rows.iloc[row, column] for row, column in named]
        # Results may name columns too, and so may ballots. Then the cells hold items.
        if _holds_names(rows.iloc[:20, [column for _, column in named[:20]]], column_of):
            continue
        if sum(cells.word(cell) in cell_words.EMPTY_DIAGONAL for cell in diagonal) >= len(diagonal) - 1 > 1:
            return at
        if not is_header(header):
            plausible.append(at)
    return plausible[0] if plausible else None


def _holds_names(block: pd.DataFrame, names: Container[str]) -> bool:
    words = map(cells.word, block.to_numpy(object).ravel())
    return any(
        word in names and word not in cell_words.EMPTY_DIAGONAL and not cells.is_number(word)
        for word in words
    )


def name_column(table: Table, results: Sequence[int]) -> int | None:
    """In a tournament's table, the column of players, else of other text, in which every row differs."""
    named = columns_named(table.header, headers.ENTRANT)
    text = (at for at in range(len(table.header)) if not table.is_numeric(at))
    found = (at for at in [*named, *text] if len(set(table.words(at, len(table)))) == len(table))
    return next((at for at in found if at not in results), None)
