"""`date=` and `as_of=`: the column of dates, whatever the layout.

Dates that nobody asked for never stop a reading. What is wrong with them is kept for when they are needed.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.dataset import NO_DATES, Dataset
from ranktiers._data.dates import CALENDAR, TO_MIDNIGHT, Dates
from ranktiers._data.subset import subset
from ranktiers._errors import InputError, listing, within_limits
from ranktiers._read import cells, times
from ranktiers._read.columns import when
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.layout import Layout
from ranktiers._read.options import Options
from ranktiers._read.rankings import PUT_LAST
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

_LATEST = 1e100


class DateColumn:
    """The table's dates. They are read before the layout runs, so that `as_of=` can cut rows off first."""

    def __init__(self, table: AnyTable, options: Options) -> None:
        self._needed = options.several("date") or options.as_of is not None or options.date_order
        self._dates: Dates | None = None
        self._aside = ""
        self._problem = "The table has no rows." if isinstance(table, Table) and not len(table) else NO_DATES
        try:
            if isinstance(table, Table) and len(table) and options.date is not False:
                self._find(table, options)
        except InputError as error:
            self._dates, self._problem = None, str(error)
        if self._needed and not self._dates:
            raise InputError(self._problem)

    def wanted(self, table: Table, as_of: Any) -> Table:
        """A copy without the rows after `as_of`; and if dates were asked for, those whose date is unknown.

        Other undated rows stay: they may be unplayed games.
        """
        if not (self._needed and self._dates):
            return table.only()
        later = np.zeros(len(table), bool)
        if as_of is not None:
            if when.JOINED_SEASONS in self._how and cells.text(as_of) in ("1920", "2021"):
                raise InputError(f"as_of={as_of!r} could be a year or a season. Write it as in '20/21'.")
            self._dates = self._dates._replace(as_of=moment("as_of", as_of, self._dates, self._order))
            later = _later(self._dates)
        unknown = self._unknown(table) if np.isnan(self._dates.time).any() else np.zeros(len(table), bool)
        table = table.only(~later)
        table.notes += [_left_out(self._dates)] if as_of is not None else []
        if unknown.any():
            table.leave_out(unknown[~later], f"{amount(int(unknown.sum()), 'row')} whose date is unknown")
        return table

    def _unknown(self, table: Table) -> Flags:
        return np.asarray(
            table.each(
                self._column, lambda cell: bool(cell_words.UNKNOWN_DATE.fullmatch(cells.word(cell))), bool
            )
        )

    def give_to(self, reading: Reading, table: Table, layout: Layout) -> None:
        try:
            reading.dates = self._of_lines(reading, table, layout)
        except InputError as error:
            if self._needed:
                raise
            reading.why_no_dates = str(error)

    def _find(self, table: Table, options: Options) -> None:
        if options.date is not None:
            return self._read(table, table.find(options.date, "date"), options)
        failures = []
        for column in when.candidates(table):
            better = when.better_than(table, column, options)
            try:
                self._read(table, column if better is None else better, options)
            except InputError as error:
                failures.append(error)
            else:
                self._aside = (
                    "" if better is None else f" {table.quoted(column)} has far fewer, so it was not used."
                )
                return None
        rounds = columns_named(table.header, f".*({'|'.join(headers.TIME_UNITS)})")[:1]
        example = "".join(f", as in date={table.argument(at)!r}" for at in rounds) or " with date="
        raise [*failures, table.problem(f"No column of dates was found. Name it{example}.")][0]

    def _read(self, table: Table, column: int, options: Options) -> None:
        name = cells.text(table.header[column]) or f"column {column}"
        unit = next((unit for unit in headers.TIME_UNITS if unit in cells.key(name)), None)
        unit = "season" if is_named(name, headers.SEASON) else unit
        found = when.times_in(table, column, options, unit)
        if np.isnan(found.time).all():
            raise InputError(
                f"{table.quoted(column)} holds no dates or numbers: it starts with "
                f"{listing([cells.text(table.frame.iloc[0, column])])}. Name another column with date=."
            )
        table.refuse(np.abs(found.time) > _LATEST, column, f"is beyond {_LATEST:g}, the limit for a time.")
        if unit and not found.on_calendar:
            _refuse_packed(table.quoted(column), found.time)
        if not found.on_calendar and not unit and np.all(np.abs(found.time[found.time > 0] - 2000) < 200):
            unit = "season" if found.how else "year"
        dates = Dates(name, CALENDAR if found.on_calendar else unit or "step", None, found.time)
        if found.rivals:
            raise _order_question(table, column, dates, found.rivals)
        if options.date is None and not (found.on_calendar or unit):
            raise InputError(
                f"{table.quoted(column)} holds numbers that are no known form of date. If they count steps "
                f"of time, pass date={table.argument(column)!r}. If they are dates, give their date_order=."
            )
        self._dates, self._column, self._how, self._rows = dates, column, found.how, table.row_numbers
        self._order = options.date_order or {"day first": "dmy", "month first": "mdy"}.get(
            found.how.partition(",")[0]
        )

    def _of_lines(self, reading: Reading, table: Table, layout: Layout) -> Dates:
        if not self._dates:
            raise InputError(self._problem)
        if layout.rows_are_items or reading.places:
            raise InputError("Dates need a table with a row for each comparison or ranking.")
        if self._dates.name in reading.items:
            raise InputError(
                f"{self._dates.name!r} was taken for an item. Name the items' columns with scores=."
            )
        time, lines = self._dates.time[_places(self._rows, table.row_numbers)], reading.lines()
        if reading.leaders is not None:  # a game or ranking is as late as its latest row
            latest = time.copy()
            np.fmax.at(latest, reading.leaders, time)
            time = latest[reading.leaders]
        undated = (np.bincount(lines, minlength=len(table)) > 0) & np.isnan(time)
        if undated.any():
            advice = f"is not known. To leave such rows out, read with date={table.argument(self._column)!r}."
            table.refuse(undated & self._unknown(table), self._column, advice)
        table.refuse(undated, self._column, "is not a date like the others. Correct it, or remove the row.")
        dates = self._dates._replace(time=time[lines])
        if len(lines):
            span = " to ".join(
                map(dates.in_words, dates.closing(np.array([dates.time.min(), dates.time.max()])))
            )
            reading.explanation.append(
                f"Dates in {dates.name!r}: {span}" + f" ({self._how})" * bool(self._how) + f".{self._aside}"
            )
        return dates


def _places(before: Ints, after: Ints) -> Ints:
    """The positions in `before` of the row numbers that are still in `after`."""
    return np.flatnonzero(np.isin(before, after)) if len(after) < len(before) else np.arange(len(before))


def _refuse_packed(column: str, time: Floats) -> None:
    """Refuse numbers such as the week 202052, whose differences are no spans of time."""
    known = np.unique(time[np.isfinite(time)])
    first = known // 100
    if len(np.unique(first)) < 2:
        return
    if first.min() > 1800 and first.max() < 2200:
        raise InputError(
            f"{column} holds a year and a count in one number, such as {known[0]:.0f}. Give dates, or number "
            "the steps on from year to year."
        )


def _order_question(table: Table, column: int, dates: Dates, rivals: dict[str, Floats]) -> InputError:
    ways = np.array(list(rivals.values()))
    row = int(np.argmax(np.ptp(np.nan_to_num(ways), axis=0) > 0))
    calls = [
        f"date_order={order!r} if it is {dates.labels(time[[row]])[0].strftime('%d %B %Y').lstrip('0')}"
        for order, time in rivals.items()
        if not np.isnan(time[row])
    ]
    return InputError(
        f"Day and month cannot be told apart in {table.quoted(column)}. Row {table.row_numbers[row]} has "
        f"{cells.text(table.frame.iloc[row, column])!r}. Pass {', or '.join(calls)}."
    )


def moment(name: str, value: Any, dates: Dates, order: str | None = None) -> float:
    """The argument `name` as a time on the scale of `dates`. A day, month or year stands for its end."""
    text = cells.word(value).upper()
    if dates.on_calendar and text.isdecimal() and len(text) == 4:
        text += "-12-31"
    elif dates.on_calendar and len(text) == 7 and text[4] == "-":  # a month, even if it looks like a season
        text += "-??"
    found = times.of_column(pd.Series([text], dtype=object), order, not dates.on_calendar)
    time = float(found.time[0])
    if np.isnan(time) or found.rivals or found.on_calendar != dates.on_calendar:
        example = repr(dates.in_words(np.floor(np.nanmax(dates.time)) + TO_MIDNIGHT))
        wanted = (
            f"a date such as {example}" if dates.on_calendar else f"a number like those in {dates.name!r}"
        )
        raise InputError(f"{name} must be {wanted}, not {value!r}.")
    if (
        dates.unit == "season"
        and time > 100
        and not 1850 < time < 2100
        and when.are_joined_seasons(found.time, 1)
    ):
        time = float(times.whole_year(found.time // 100)[0])
    within_limits(name, time, -_LATEST, _LATEST)
    is_instant = time % 1 or (":" in str(value) and dates.has_clock)
    return time + TO_MIDNIGHT if dates.on_calendar and not is_instant else time


def earlier(data: Dataset, as_of: Any) -> Dataset:
    """`as_of=` for data that has been read."""
    dates = data.need_dates()
    dates = dates._replace(as_of=moment("as_of", as_of, dates))
    if data.dates and data.dates.as_of is not None and dates.end > data.dates.as_of:
        raise InputError(f"The data was read as of {dates.in_words(data.dates.as_of)}. Read it again.")
    lines, (item, line) = ~_later(dates), data.lineups.appearances(data.lines)
    if not lines.all() and any(note.endswith(PUT_LAST) for note in data.notes):
        raise InputError(
            "Unranked items were put last, even in rankings from before they first appear. Read the source "
            "again with as_of=."
        )
    part = subset(replace(data, dates=dates), lines, np.unique(item[lines[line]]))
    stale = [*data.head_to_head.apart(data.items), _left_out(data.need_dates())]
    notes = [note for note in data.notes if note not in stale]
    notes += [_left_out(dates), *part.head_to_head.apart(part.items)]
    return replace(part, origin=data.origin.partition("\n")[0], notes=notes)


def _later(dates: Dates) -> Flags:
    later = dates.time > dates.end
    if not (dates.time <= dates.end).any():
        first = dates.in_words(np.nanmin(dates.time))
        raise InputError(
            f"There are no results as of {dates.in_words(dates.end)}: the first is from {first}."
        )
    return later


def _left_out(dates: Dates) -> str:
    """The note on `as_of=`. It has no count, so that it stays the same when later results are added."""
    return f"Left out: any results after {dates.in_words(dates.end)}."
