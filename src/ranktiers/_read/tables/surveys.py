"""Headers of two or three rows, as survey tools export them: the questions, and below them their options."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ranktiers._read import cells
from ranktiers._read.columns.lookup import is_header
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers

SAMPLE = 30


def further_header_rows(top: Sequence[Sequence[str]]) -> int:
    """How many rows below the first belong to the header."""
    if len(top) < 3:
        return 0
    if any(cell.startswith(headers.IMPORT_ID) for cell in top[2]):
        return 2
    upper, lower, *body = top
    if sum(map(bool, upper)) < 2 or any(map(cells.is_number, [*upper, *lower])):
        return 0
    columns = [
        (a, b, [cell for cell in below if cell]) for a, b, *below in zip(upper, lower, *body, strict=True)
    ]
    spans = any(b and not a for a, b, _ in columns[1:])
    has_id = bool(upper[0] and columns[0][2]) and cells.key(lower[0]) in headers.NO_OPTION
    over_numbers = sum(cells.number(b) is None and _are_numbers(below) for _, b, below in columns) > 1
    asks = sum(" - " in b for b in lower) > 1
    return int(((spans and has_id) or ((spans or asks) and over_numbers)) and not is_header(upper[:500]))


def with_whole_header(table: Table) -> Table:
    """Each column is named by its option, or else by its question."""
    upper = [re.sub(r"^Unnamed: \d+.*", "", cells.text(name)) for name in table.header]
    top = [[cells.text(cell) for cell in row] for row in table.frame.head(SAMPLE).to_numpy(object)]
    if not (extra := further_header_rows([upper, *top])):
        return table
    stems = [label.rpartition(" - ")[0] for label in top[0]]
    header = [
        question
        if cells.key(label) in headers.NO_OPTION
        else label[len(stem) + 3 :]
        if stem and stems.count(stem) > 1
        else label
        for question, label, stem in zip(upper, top[0], stems, strict=True)
    ]
    table = replace(table.only(slice(extra, None)), header=header, other_names=upper)
    table.notes.append(f"The header has {extra + 1} rows. The second names the columns.")
    return table


def _are_numbers(words: list[str]) -> bool:
    return bool(words) and all(map(cells.is_number, words))
