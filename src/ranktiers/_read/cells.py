"""What one cell means: a name, a word or a number."""

import re
import unicodedata
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._read.vocabulary import cell_words

_UNSEEN = "\u200b\u200e\u200f\u2060\ufeff"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_TO_ASCII = _FULL_WIDTH | dict.fromkeys([*range(0x2010, 0x2016), 0x2212, 0xFE58, 0xFE63], ord("-"))
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+") for mark in ",."}
_MONTH = f"({'|'.join(month[:3] for month in cell_words.MONTHS)})[a-z]*"
_SPREADSHEET_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d([ t].*)?|\d+[-. ]+{_MONTH}([- ]\d+)?|{_MONTH}[- ]\d+|\d+[/.]\d+[/.]\d{{4}}"
    r"|(\d+ days?, )?\d+:\d\d:00"
)


def name(cell: Any) -> Any:
    """Text is trimmed and normalised; other ids keep their type. None if there is nothing."""
    if isinstance(cell, str):
        if cell.isascii():
            return cell.strip() or None
        return unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip().strip(_UNSEEN).strip() or None
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return None
    return cell.item() if isinstance(cell, np.number | np.bool_) else cell


def text(cell: Any) -> str:
    """As a spreadsheet would show it: 7.0 is '7'."""
    if isinstance(cell, str) and cell.isascii():
        return cell.strip()
    cell = name(cell)
    return "" if cell is None else str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def texts(column: pd.Index) -> list[str]:
    """`text` of many cells, without a call for each."""
    return [cell.strip() if type(cell) is str and cell.isascii() else text(cell) for cell in column.tolist()]


def word(cell: Any) -> str:
    """As the vocabulary has it: in lower case, with single blanks, plain dashes and narrow digits."""
    shown = text(cell)
    return " ".join((shown if shown.isascii() else shown.translate(_TO_ASCII)).casefold().split())


def key(header: Any) -> str:
    """A column's name as lower-case letters and digits, so that 'Home Team' and 'home_team' match."""
    return re.sub(r"[\W_]", "", word(header))


def decimal_mark(cells: Iterable[Any], usual: str | None) -> str | None:
    """The decimal mark that some cell proves, else the `usual` one. None if 1,234 could be either."""
    doubtful = set()
    for cell in cells:
        marks = re.findall("[.,]", cell) if isinstance(cell, str) and re.search(r"\d", cell) else []
        if len(marks) > 1:
            return marks[-1] if marks[0] != marks[-1] else ",."[marks[0] == ","]
        if marks and not _GROUPED[marks[0]].fullmatch(cell.strip()):
            return marks[0]
        doubtful.update(marks)
    return "." if not doubtful or doubtful == {usual} else None


def number(cell: Any, decimal: str = ".") -> float | None:
    """NaN for an empty cell, and None for one that is no number."""
    if isinstance(cell, Real):
        return float(cell) if not isinstance(cell, int) or abs(cell) < 10**308 else None
    plain = word(cell).replace("½", f"{decimal}5")
    if plain in cell_words.NOTHING:
        return np.nan
    whole, point, fraction = plain.partition(decimal)
    whole = re.sub("[ '’.,]", ",", whole)
    if "_" in plain or ("," in whole and not _GROUPED[","].fullmatch(whole)):
        return None
    try:
        return float(whole.replace(",", "") + "." * len(point) + fraction)
    except ValueError:
        return None


def is_spreadsheet_date(cell: Any) -> bool:
    return bool(_SPREADSHEET_DATE.fullmatch(word(cell)))


def is_number(cell: Any) -> bool:
    return any((found := number(cell, mark)) is not None and np.isfinite(found) for mark in ".,")
