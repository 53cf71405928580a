"""Rows and named columns from any container, with errors that point at a row.

Cells are interpreted once for each distinct value, so ten million rows cost little.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells, limits
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.names import Renaming
from ranktiers._read.options import Name
from ranktiers._types import Flags, Floats, Ints, Item

NO_COMPARISONS = "There are no comparisons in the input"
_DATE_FOR_SCORE = (
    "is a date or a time. Excel turns scores such as 2-1 into those, and which number came first is then "
    "lost. Format the column as Text and enter the scores again, or read the file that Excel imported."
)


@dataclass
class Table:
    """Columns are given by position, since headers may repeat or be missing."""

    frame: pd.DataFrame
    header: Sequence[Name]
    row_numbers: Ints  # as the user sees them
    has_header: bool = True
    layout: str | None = None  # if the container shows it
    lists_games_once: bool = False  # as in PGN, so that mirrored rows are separate games
    has_exact_names: bool = False  # so that none is a bye, a total or the like
    decimal: str | None = None  # as the user stated it
    usual_decimal: str | None = "."
    overlong: Flags | None = None  # rows with more cells than the header
    declared: Sequence[Item] = ()  # items that the container lists apart from the results
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    legend: list[str] = field(default_factory=list)  # what the codes and numbers were taken to mean
    cited: list[int] = field(default_factory=list)  # the columns that were used
    named: list[int] = field(default_factory=list)  # those of them that gave the items
    other_names: Sequence[Name] = ()  # of the columns, if the header has two rows
    serial_days_late: int = 0  # where a workbook counts days from 1904
    seats: dict[int, list[Name]] = field(default_factory=dict)  # by column of teams: its players' columns
    former_names: dict[int, Name] = field(default_factory=dict)  # of the columns that were set aside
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

    def heading(self, column: int) -> Name:
        seats = self.seats.get(column)
        return " + ".join(map(str, seats)) if seats else self.header[column]

    def quoted(self, *columns: int) -> str:
        *others, last = (
            repr(self.heading(at)) if cells.text(self.heading(at)) else f"column {at}" for at in columns
        )
        return f"{', '.join(others)} and {last}" if others else last

    def cite(self, *columns: int) -> str:
        """Quote columns that are in use. The example row will show them."""
        self.cited += columns
        if len(columns) > 3:
            return f"{len(columns)} columns from {self.quoted(columns[0])} to {self.quoted(columns[-1])}"
        return self.quoted(*columns)

    def argument(self, column: int) -> Any:
        """What the user would pass to name this column."""
        if column in self.seats:
            return self.seats[column]
        name = self.header[column]
        return name if cells.text(name) and list(self.header).count(name) == 1 else column

    def arguments(self, *columns: int) -> tuple[Name, ...]:
        return tuple(map(self.argument, columns))

    def problem(self, text: str) -> InputError:
        names = [self.former_names.get(at, name) for at, name in enumerate(self.header)]
        return InputError(f"{text} The columns are {listing(names, 40)}.")

    def question(self, text: str, choices: Sequence[Choice]) -> AmbiguousError:
        return AmbiguousError(str(self.problem(text)), choices)

    def only(self, rows: Flags | slice = slice(None)) -> "Table":
        """A copy with just these rows. Notes and warnings added to it do not reach this table."""
        overlong = None if self.overlong is None else self.overlong[rows]
        lists: dict[str, Any] = {
            name: list(getattr(self, name)) for name in ("notes", "warnings", "legend", "cited", "named")
        }
        return replace(
            self, frame=self.frame.iloc[rows], row_numbers=self.row_numbers[rows], overlong=overlong, **lists
        )

    def leave_out(self, rows: Flags, what: str) -> None:
        """Remove `rows` in place, with a note. `what` counts and describes them, as in "3 byes"."""
        first = self.row_numbers[rows.argmax()]
        self.notes.append(f"Left out: {what}, {'in' if rows.sum() == 1 else 'from'} row {first}.")
        vars(self).update(vars(self.only(~rows)))
        if not len(self):
            raise InputError(" ".join([f"{NO_COMPARISONS}.", *self.notes]))

    def add_column(self, name: str, values: Any) -> int:
        self.frame = self.frame.set_axis(range(len(self.header)), axis=1)
        self.frame[len(self.header)] = values
        self.header = [*self.header, name]
        return len(self.header) - 1

    def with_column(self, column: int, values: Any) -> "Table":
        """A copy in which this column has other cells."""
        table = self.only()
        table.frame = table.frame.copy(deep=False)
        table.frame.isetitem(column, pd.Series(values, table.frame.index, object))
        return table

    def set_aside(self, columns: Sequence[int], why: str) -> None:
        """So that their names no longer pass for anything."""
        self.former_names = {at: self.header[at] for at in columns} | self.former_names
        self.header = [f"{name} ({why})" if at in columns else name for at, name in enumerate(self.header)]

    def find(self, name: Name, option: str) -> int:
        """The column that the user named."""
        found = [at for at, header in enumerate(self.header) if header == name]
        found = found or [at for at, header in enumerate(self.header) if cells.key(header) == cells.key(name)]
        found = found or [at for at, header in enumerate(self.other_names) if header == name]
        if len(found) > 1 and option == "scores":
            found = [at for at in found if self.is_numeric(at)] or found
        if not found and str(name).isdecimal() and int(str(name)) < len(self.header):
            return int(str(name))
        if len(found) != 1:
            raise self.problem(f"{option}={name!r} names {'several columns' if found else 'no column'}.")
        return found[0]

    def distinct(self, column: int) -> tuple[Ints, list[Any]]:
        """Each row's place among the column's distinct cells, and the list of those cells."""
        if column not in self._distinct:
            try:
                codes, values = pd.factorize(self.frame.iloc[:, column], use_na_sentinel=False)
            except (TypeError, NotImplementedError):
                raise InputError(
                    f"Column {self.quoted(column)} holds lists or records, not single values."
                ) from None
            self._distinct[column] = codes.astype(np.int32), values.tolist()
        return self._distinct[column]

    def holds_single_values(self, column: int) -> bool:
        return all(map(pd.api.types.is_scalar, self.frame.iloc[:100, column].tolist()))

    def key(self, column: int) -> Ints:
        """A number for each game or contest that the column names. Stray blanks make no new one."""
        codes, values = self.distinct(column)
        if self.frame.iloc[:, column].dtype.kind in "iufM":
            return codes
        return pd.factorize(np.array([cells.text(cell) for cell in values], object))[0][codes]

    def words(self, column: int, most: int = 2000) -> list[str]:
        """The filled cells among the first rows, for guesses that must be cheap."""
        return list(filter(None, map(cells.word, self.frame.iloc[:most, column].tolist())))

    def each(self, column: int, meaning: Callable[[Any], Any], dtype: Any = None) -> Any:
        codes, values = self.distinct(column)
        return np.array([meaning(value) for value in values], dtype)[codes]

    def refuse(self, rows: Flags, column: int, complaint: str, choices: Sequence[Choice] = ()) -> None:
        """Raise for the first of `rows`, if any. `complaint` follows the cell's value."""
        if rows.any():
            at, others = int(rows.argmax()), int(rows.sum()) - 1
            shown = cells.text(self.frame.iloc[at, column])
            message = (
                f"Row {self.row_numbers[at]}, column {self.quoted(column)}: "
                f"{listing([shown]) if shown else 'an empty cell'} {complaint}"
                + f" {others:,} more like it."
                * (others > 0)
            )
            raise AmbiguousError(message, choices) if choices else InputError(message)

    def is_numeric(self, column: int) -> bool:
        return all(cells.is_number(cell) or not cells.text(cell) for cell in self.distinct(column)[1])

    def numbers(self, column: int, ignore: Flags | None = None) -> Floats:
        """The column as floats, with NaN for empty cells and in the rows to `ignore`. Text is refused."""
        series = self.frame.iloc[:, column]
        if series.dtype.kind in "iufb":
            found = series.to_numpy(float, na_value=np.nan, copy=True)
        elif (plain := self.plain_numbers(column)) is not None:
            found = plain
        else:
            decimal = self.decimal or cells.decimal_mark(self.distinct(column)[1], self.usual_decimal)
            if decimal is None:
                marked = self.each(column, lambda cell: cells.decimal_mark([cell], None) is None)
                self.refuse(
                    marked, column, "could have decimals or thousands.", [{"decimal": mark} for mark in ".,"]
                )
            found = self.each(column, lambda cell: _or_infinite(cells.number(cell, decimal or ".")))
        if ignore is not None:
            found[ignore] = np.nan
        self.refuse_dates(np.isinf(found), column)
        self.refuse(np.isinf(found), column, "is not a number.")
        return found

    def plain_numbers(self, column: int) -> Floats | None:
        """A fast path for text that `float` can read as it stands. None for any other column."""
        codes, values = self.distinct(column)
        if (self.decimal or self.usual_decimal) != "." or not all(isinstance(cell, str) for cell in values):
            return None
        if not re.fullmatch(r"[-+.eE0-9]*", "".join(values)):
            return None
        try:
            return np.array([float(cell or "nan") for cell in values])[codes]
        except ValueError:
            return None

    def refuse_dates(self, rows: Flags, column: int) -> None:
        if rows.any():
            self.refuse(rows & self.each(column, cells.is_spreadsheet_date), column, _DATE_FOR_SCORE)

    def counts(self, column: int, blank: float | None = None, ignore: Flags | None = None) -> Floats:
        found = self.numbers(column, ignore)
        self.check_counts(found, column)
        if blank is None:
            self.refuse(np.isnan(found), column, "is not a count. Write 0 for none.")
        return np.where(np.isnan(found), blank or 0.0, found)

    def check_counts(self, found: Floats, column: int) -> None:
        self.refuse(found < 0, column, "is negative. Counts must be 0 or more.")
        self.refuse(found > limits.MOST_OF_ONE_RESULT, column, limits.TOO_OFTEN)

    def coded(self, column: int, meanings: Mapping[str, int], expected: str) -> Ints:
        unknown = -99
        found = self.each(column, lambda cell: meanings.get(cells.word(cell), unknown), np.int8)
        self.refuse(found == unknown, column, f"is not {expected}.")
        return found

    def items(self, rename: Renaming, *columns: int) -> tuple[list[Item], list[Ints]]:
        """The names in these columns, and each column as places in that list."""
        self.named += columns
        names, places = rename.places(*(self.distinct(column)[1] for column in columns))
        sides = [place[self.distinct(column)[0]] for column, place in zip(columns, places, strict=True)]
        broken = [at for at, name in enumerate(names) if isinstance(name, str) and "\n" in name]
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
        return names, sides


def _or_infinite(number: float | None) -> float:
    return np.inf if number is None else number
