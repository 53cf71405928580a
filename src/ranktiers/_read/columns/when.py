"""Which column holds each result's date, and what the columns and rows beside it add to that."""

import re

import numpy as np
import pandas as pd

from ranktiers._data.dates import TO_MIDNIGHT
from ranktiers._errors import InputError
from ranktiers._read import cells, clocks, times
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.times import Times
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._types import Floats

_SAMPLE, _LARGE_SAMPLE, _MOST_COLUMNS = 50, 2000, 60
_FAR_MORE = 3  # times as many days
_WRITTEN_ONCE = 0.2  # of the cells are blank, at least
_MORNING = 6 * 3600  # times that are mostly earlier are durations
JOINED_SEASONS = "seasons such as 1920, by first year"


def candidates(table: Table) -> list[int]:
    """The columns that may hold dates, likeliest first. One called 'time' or 'day' must show a date."""
    vague = [
        at for at in columns_named(table.header, headers.PERHAPS_A_DATE) if _shows_dates(table, at, _SAMPLE)
    ]
    dated = columns_named(table.header, headers.DATE) + columns_named(table.header, headers.ANY_DATE) + vague
    years = columns_named(table.header, headers.YEAR) + columns_named(table.header, headers.SEASON)
    of_play = columns_named(table.header, headers.OF_PLAY)
    return sorted(dict.fromkeys(dated), key=lambda at: at not in of_play) or years


def better_than(table: Table, column: int, options: Options) -> int | None:
    """A column with far more days than this one, which then holds the date of an export or a tournament."""
    sample = table.only(slice(None, None, len(table) // _LARGE_SAMPLE + 1))

    def n_days(at: int) -> int:
        found = _of_cells(sample.frame.iloc[:, at], options.date_order, False)
        return len(np.unique(np.floor(found.time[np.isfinite(found.time)]))) * found.on_calendar

    others = [
        at
        for at in range(min(len(table.header), _MOST_COLUMNS))
        if at != column
        and not is_named(table.header[at], headers.NOT_THE_RESULTS_DATE)
        and _shows_dates(table, at, 3)
    ]
    ours = n_days(column) if others else 0
    better = [at for at in others if ours and n_days(at) > (1 if ours == 1 else _FAR_MORE * ours - 1)]
    named = [at for at in better if at in candidates(table)]
    if better and not named:
        raise InputError(
            f"{table.quoted(column)} has far fewer dates than {table.quoted(better[0])}. Which are "
            f"the results' own? Pass date={table.argument(better[0])!r}, or date={table.argument(column)!r}."
        )
    return named[0] if named else None


def times_in(table: Table, column: int, options: Options, unit: str | None) -> Times:
    counts = bool(unit) and not is_named(table.header[column], headers.OF_THE_CALENDAR)
    found = _of_cells(_cells_of(table, column), options.date_order, counts)
    if found.how == times.SERIAL_DAYS and table.serial_days_late:
        found = found._replace(time=found.time + table.serial_days_late, how=f"{found.how}, from 1904")
    if unit == "season" and not found.on_calendar and are_joined_seasons(found.time, 2):
        found = Times(times.whole_year(found.time // 100), False, JOINED_SEASONS)
    found = _filled_down(table, column, found)
    return _with_clock(table, column, options, found) if found.on_calendar else found


def are_joined_seasons(numbers: Floats, fewest: int) -> bool:
    first, last = np.divmod(np.unique(numbers[np.isfinite(numbers)]), 100)
    return len(first) >= fewest and bool(np.all(((first + 1) % 100 == last) & (first >= 0) & (first < 100)))


def _of_cells(column: pd.Series, order: str | None, counts: bool) -> Times:
    try:
        return times.of_column(column, order, counts)
    except (TypeError, NotImplementedError):  # lists or records
        return Times(np.full(len(column), np.nan), False)


def _shows_dates(table: Table, column: int, most: int) -> bool:
    """Only under a fitting name is a long number taken for one, since ids look the same."""
    may_be_a_number = is_named(table.header[column], f"{headers.ANY_DATE}|{headers.PERHAPS_A_DATE}")
    for word in table.words(column, _SAMPLE)[:most]:
        if cell_words.LIKE_A_DATE.fullmatch(word) or (may_be_a_number and re.match(r"\d{8}|\d{4}\D\d", word)):
            found = _of_cells(pd.Series([word], dtype=object), None, False)
            if found.on_calendar and found.how != times.SERIAL_DAYS:
                return True
    return False


def _cells_of(table: Table, column: int) -> pd.Series:
    """The column's cells. Years are joined with months and days, if those have columns of their own."""
    others = columns_named(table.header, headers.MONTH)[:1] + columns_named(table.header, headers.DAY)[:1]
    if not is_named(table.header[column], headers.YEAR) or len(others) < 2:
        return table.frame.iloc[:, column]
    year, month, day = (table.each(at, cells.text, object) for at in (column, *others))
    return pd.Series(year + "-" + month + "-" + day)


def _filled_down(table: Table, column: int, found: Times) -> Times:
    """If each date is written only once, the blank cells below it have that date too."""
    if np.isnan(found.time).sum() < max(2, _WRITTEN_ONCE * len(table)) or not table.holds_single_values(
        column
    ):
        return found
    blank = table.each(column, lambda cell: not cells.text(cell), bool)
    if blank[0] or not blank.any() or (np.diff(found.time[~blank]) == 0).any():
        return found
    above = np.maximum.accumulate(np.where(blank, 0, table.positions))
    rivals = found.rivals and {order: time[above] for order, time in found.rivals.items()}
    return _also(found._replace(time=found.time[above], rivals=rivals), "blank cells have the date above")


def _with_clock(table: Table, column: int, options: Options, found: Times) -> Times:
    """With the times of day from a column of their own. A row without one stands at the end of its day."""
    for at in columns_named(table.header, headers.TIME_OF_DAY):
        if at == column or table.header[at] in options.columns() or not table.holds_single_values(at):
            continue
        sample = [(word, *clocks.split(word)) for word in map(_as_clock, table.words(at, _SAMPLE))]
        known = [
            (word, clock) for word, rest, clock in sample if rest != word and clock.seconds == clock.seconds
        ]
        is_duration = [
            clock.seconds < _MORNING and not re.fullmatch(r"\d\d:\d\d|.*[a-z].*", word)
            for word, clock in known
        ]
        if len(known) <= len(sample) / 2 or np.mean(is_duration) > 0.5 or (found.time % 1 > 0).any():
            continue
        seconds = table.each(at, _seconds_of, float)
        time = np.where(np.isnan(seconds), found.time + TO_MIDNIGHT, times.later_by(found.time, seconds))
        return _also(found._replace(time=time), f"with the times in {table.quoted(at)}")
    return found


def _as_clock(word: str) -> str:
    """9am, 0915 and 9.15 have a colon elsewhere."""
    match = cell_words.CLOCK_WITHOUT_COLON.fullmatch(word)
    return f"{match[1] or match[3]}:{match[2] or '00'}{match[4] or ''}" if match else word


def _seconds_of(cell: object) -> float:
    rest, clock = clocks.split(word := _as_clock(cells.word(cell)))
    return clock.seconds if rest != word else np.nan


def _also(found: Times, how: str) -> Times:
    return found._replace(how=", ".join(filter(None, [found.how, how])))
