"""The numbers in a column of cells such as 71.2%, 71.2 ± 1.3, 71.2 (69.9, 72.5) or +5/-4."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from ranktiers._read import cells
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, uncertainty
from ranktiers._read.vocabulary.uncertainty import PLAIN
from ranktiers._types import Floats


class Published(NamedTuple):
    """By row, with NaN for what a cell lacks. `form` says what the `first` and the `second` number are."""

    value: Floats
    first: Floats
    second: Floats
    form: str = PLAIN
    per_cent: bool = False
    label: str = ""  # such as "95% ci", where the cells have one


def form_of(word: str, decimal: str = ".") -> tuple[str, list[float]] | None:
    """A cell's form and its three numbers."""
    bare = uncertainty.DECORATION.sub("", uncertainty.LABEL_IN_CELL.sub("", word)).strip()
    for form, pattern in _patterns(decimal):
        if match := pattern.fullmatch(bare):
            numbers = [cells.number(match.groupdict().get(name) or "", decimal) for name in "vab"]
            return form, [np.nan if number is None else number for number in numbers]
    return None


def published(table: Table, column: int) -> Published:
    codes, values = table.distinct(column)
    words = [cells.word(cell) for cell in values]
    baseline = np.array([bool(uncertainty.BASELINE.fullmatch(word)) for word in words], bool)[codes]
    if not baseline.any() and all(word in cell_words.NOTHING or cells.is_number(word) for word in words):
        return Published(table.numbers(column), *np.full((2, len(table)), np.nan))

    def read_with(decimal: str) -> list[tuple[str, list[float]] | None]:
        stripped = (
            match[1] or "" if (match := uncertainty.BASELINE.fullmatch(word)) else word for word in words
        )
        return [
            ("", [np.nan] * 3) if word in cell_words.NOTHING else form_of(word, decimal) for word in stripped
        ]

    marks = [table.decimal] if table.decimal else [".", ","] if table.usual_decimal else [",", "."]
    found = min(map(read_with, marks), key=lambda found: found.count(None))
    table.refuse(np.array([one is None for one in found])[codes], column, "is not a number.")
    forms = np.array([one[0] for one in found if one])[codes]
    form = next((str(one) for one in forms if one not in ("", PLAIN)), PLAIN)
    table.refuse(~np.isin(forms, ["", PLAIN, form]), column, "is not written like the cells above it.")
    value, first, second = np.array([one[1] for one in found if one])[codes].T
    first[baseline] = second[baseline] = np.inf  # no uncertainty is missing here
    per_cent = np.array(["%" in uncertainty.LABEL_IN_CELL.sub("", word) for word in words])[codes]
    if per_cent.any():
        table.refuse(~per_cent & (np.abs(value) > 0), column, "has no per cent sign, but other cells have.")
    label = next((match[0] for word in words if (match := uncertainty.LABEL_IN_CELL.search(word))), "")
    return Published(value, first, second, form, bool(per_cent.any()), label)


@cache
def _patterns(decimal: str) -> list[tuple[str, re.Pattern[str]]]:
    parts = str.maketrans({"N": uncertainty.NUMBER[decimal], "C": uncertainty.COMMA[decimal]})
    return [(form, re.compile(text.translate(parts))) for form, text in uncertainty.FORMS]
