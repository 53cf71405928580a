"""Rows and named columns from any container, with errors that point at a row.

Cells are interpreted once for each distinct value, so ten million rows cost little.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.options import Name
from ranktiers._types import Flags, Floats, Ints, Item

NO_COMPARISONS = "There are no comparisons in the input"
NEGATIVE_COUNT = "is negative. Counts must be 0 or more."
YES_OR_NO = dict.fromkeys(["true", "t", "yes", "y", "1", "x", "wahr", "vrai"], 1) | dict.fromkeys(
    ["false", "f", "no", "n", "0", "", "falsch", "faux"], 0
)


@dataclass
class Table:
    """Columns are given by position, since headers may repeat or be missing."""

    frame: pd.DataFrame
    header: Sequence[Name]
    row_numbers: Ints  # as the user sees them
    has_header: bool = True
    layout: str | None = None  # if the container shows it
    decimal: str | None = None  # as the user stated it
    usual_decimal: str | None = "."
    overlong: Flags | None = None  # rows with more cells than the header
    declared: Sequence[Item] = ()  # items that the container lists apart from the results
    notes: list[str] = field(default_factory=list)
    _distinct: dict[int, tuple[Ints, list[Any]]] = field(default_factory=dict, init=False)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, **details: Any) -> "Table":
        filled = frame.notna().any(axis=1).to_numpy()
        kept = frame if filled.all() else frame[filled]
        return cls(kept, frame.columns.tolist(), np.flatnonzero(filled) + 1, **details)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def positions(self) -> Ints:
        return np.arange(len(self), dtype=np.int32)

    def quoted(self, *columns: int) -> str:
        return " and ".join(repr(self.header[column]) for column in columns)

    def problem(self, text: str) -> InputError:
        return InputError(f"{text} The columns are {listing(self.header, 40)}.")

    def find(self, name: Name, option: str) -> int:
        """The column that the user named."""
        found = [at for at, header in enumerate(self.header) if header == name]
        found = found or [at for at, header in enumerate(self.header) if cells.key(header) == cells.key(name)]
        if not found and isinstance(name, int) and 0 <= name < len(self.header):
            return name
        if len(found) != 1:
            raise self.problem(f"{option}={name!r} names {'several columns' if found else 'no column'}.")
        return found[0]

    def distinct(self, column: int) -> tuple[Ints, list[Any]]:
        """Each row's place in a list of the column's distinct cells."""
        if column not in self._distinct:
            try:
                codes, values = pd.factorize(self.frame.iloc[:, column], use_na_sentinel=False)
            except (TypeError, NotImplementedError):
                raise InputError(
                    f"Column {self.quoted(column)} holds lists or records, not single values."
                ) from None
            self._distinct[column] = codes.astype(np.int32), values.tolist()
        return self._distinct[column]

    def context(self, names: Mapping[str, Name]) -> pd.DataFrame:
        """The columns that these options name, indexed by row number."""
        columns = {
            option: self.frame.iloc[:, self.find(name, option)].array for option, name in names.items()
        }
        return pd.DataFrame(columns, index=self.row_numbers)

    def each(self, column: int, meaning: Callable[[Any], Any], dtype: Any = None) -> Any:
        codes, values = self.distinct(column)
        return np.array([meaning(value) for value in values], dtype)[codes]

    def refuse(self, rows: Flags, column: int, complaint: str) -> None:
        """Raise for the first of `rows`, if any. `complaint` follows the cell's value."""
        if rows.any():
            at, others = int(rows.argmax()), int(rows.sum()) - 1
            shown = cells.text(self.frame.iloc[at, column])
            raise InputError(
                f"Row {self.row_numbers[at]}, column {self.quoted(column)}: "
                f"{listing([shown]) if shown else 'an empty cell'} {complaint}"
                + f" {others:,} more like it."
                * (others > 0)
            )

    def is_numeric(self, column: int) -> bool:
        return all(cells.is_number(cell) or not cells.text(cell) for cell in self.distinct(column)[1])

    def numbers(self, column: int, ignore: Flags | None = None) -> Floats:
        """NaN where there is nothing."""
        series = self.frame.iloc[:, column]
        if series.dtype.kind in "iufb":
            found = series.to_numpy(float, na_value=np.nan, copy=True)
        else:
            decimal = self.decimal or cells.decimal_mark(self.distinct(column)[1], self.usual_decimal)
            if decimal is None:
                marked = self.each(column, lambda cell: cells.decimal_mark([cell], None) is None)
                self.refuse(
                    marked, column, "could have decimals or thousands. Pass decimal='.' or decimal=','."
                )
            found = self.each(column, lambda cell: _or_infinite(cells.number(cell, decimal or ".")))
        if ignore is not None:
            found[ignore] = np.nan
        self.refuse(np.isinf(found), column, "is not a number.")
        return found

    def counts(self, column: int, blank: float | None = None, ignore: Flags | None = None) -> Floats:
        found = self.numbers(column, ignore)
        self.refuse(found < 0, column, NEGATIVE_COUNT)
        if blank is None:
            self.refuse(np.isnan(found), column, "is not a count. Write 0 for none.")
        return np.where(np.isnan(found), blank or 0.0, found)

    def coded(self, column: int, meanings: Mapping[str, int], expected: str) -> Ints:
        unknown = -99
        found = self.each(column, lambda cell: meanings.get(cells.word(cell), unknown), np.int8)
        self.refuse(found == unknown, column, f"is not {expected}.")
        return found

    def items(self, *columns: int) -> tuple[list[Item], list[Ints]]:
        """The names in these columns, and each column as places in that list."""
        places: dict[Item, int] = {}

        def place(cell: Any) -> int:
            name = cells.name(cell)
            return -1 if name is None else places.setdefault(name, len(places))

        sides = [self.each(column, place, np.int32) for column in columns]
        broken = [at for name, at in places.items() if isinstance(name, str) and "\n" in name]
        for column, side in zip(columns, sides, strict=True):
            self.refuse(side < 0, column, "is where a name should be. Fill it in or remove the row.")
            if self.overlong is not None:
                self.refuse(np.isin(side, broken), column, "runs over several lines. Is a quote left open?")
            if self.overlong is not None and self.overlong.any():
                trusted = np.concatenate([other[~self.overlong] for other in sides])
                complaint = (
                    "is in a row with more cells than the header. Quote names that hold the separator."
                )
                self.refuse(self.overlong & ~np.isin(side, trusted), column, complaint)
        return list(places), sides


def _or_infinite(number: float | None) -> float:
    return np.inf if number is None else number
