"""What a column's cells mean as times: dates on the calendar, or plain numbers such as rounds.

A date that is only partly known, such as 2022.06.??, stands at the end of what it may be. So no
result is ever taken for earlier than it was.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.dates import SECONDS_IN_A_DAY
from ranktiers._read import cells, clocks, months
from ranktiers._read.vocabulary import cell_words
from ranktiers._types import Floats

ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # the places of year, month and day
_SEASON = re.compile(r"(\D*)((?:1[89]|20)\d\d) ?[-/]? ?(\d\d|\d{4})")
_NUMBERED = re.compile(r"(\D*)(\d+(?:\.\d+)?)(?:st|nd|rd|th)?(\D*)")
_SHORT_SEASON = re.compile(r"\D*(\d\d) ?[-/] ?'?(\d\d)")
_TOKEN = re.compile(rf"[0-9]+|\?+|{months.WORD}")
SEASONS, SERIAL_DAYS, _IN_UTC = "seasons by first year", "Excel's day numbers", "in UTC"
_UNKNOWN, _NO_DATE = -1, (0, 0, 0, 0)
_SETTLED, _OPEN = 1, 2  # whether a cell shows the order of its fields
_EXCEL_1970, _MOST_DAYS = 25_569, 2e6
_SAMPLE = 5000


class Times(NamedTuple):
    time: Floats  # NaN for a cell that gives none
    on_calendar: bool
    how: str = ""  # if there is more than one way
    rivals: dict[str, Floats] | None = None  # by order, if several fit and they differ


def of_column(column: pd.Series, order: str | None, counts: bool) -> Times:
    """Each cell's time, in days since 1970 or as a plain number.

    `order` is `date_order=`. With `counts`, as under the header "round", numbers are not tried as dates.
    """
    if column.dtype.kind == "M":
        stamps = pd.DatetimeIndex(column)
        in_utc = stamps.tz_convert(None) if stamps.tz else stamps
        return Times(_days(in_utc.to_numpy()), True, _IN_UTC * bool(stamps.tz))
    if column.dtype.kind in "iuf":
        return _of_numbers(column.to_numpy(float, na_value=np.nan), order, counts)
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    found = _of_texts(cells.texts(distinct), order, counts)
    rivals = found.rivals and {name: time[codes] for name, time in found.rivals.items()}
    return found._replace(time=found.time[codes], rivals=rivals)


def later_by(days: Floats, seconds: Floats) -> Floats:
    """By way of seconds, so that an instant is one number however it was written."""
    return (days * SECONDS_IN_A_DAY + seconds) / SECONDS_IN_A_DAY


def whole_year(two_digits: Floats) -> Floats:
    """It is at most next year."""
    latest = pd.Timestamp.now().year + 1
    return latest - (latest - two_digits) % 100


def _of_texts(texts: list[str], order: str | None, counts: bool) -> Times:
    time, has_zone = _of_iso(texts)
    rest = np.flatnonzero(np.isnan(time))
    words = [cells.word(texts[at]) for at in rest.tolist()]
    if len(rest) == len(texts):
        filled = [word for word in words[:: len(words) // _SAMPLE + 1] if word not in cell_words.NOTHING]
        if _mostly(_season(word, counts) is not None for word in filled):
            return Times(np.array([_season(word, counts) for word in words], float), False, SEASONS)
        if _mostly(re.fullmatch(r"-?\d+(\.\d+)?(e\+?\d+)?", word) for word in filled):
            return _of_numbers(np.array([cells.number(word) for word in words], float), order, counts)
    parts = [clocks.split(word) for word in words]
    has_zone = has_zone or any(clock.has_zone for _, clock in parts)
    by_order = _of_dates(parts, order)
    for name, days in by_order.items():
        time[rest] = days
        by_order[name] = time.copy()
    (name, time), *others = by_order.items()
    if np.isnan(time).all():
        return Times(_of_labels(words), False)
    differ = any(not np.array_equal(time, other, equal_nan=True) for _, other in others)
    how = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}.get(name, "")
    return Times(time, True, ", ".join(filter(None, [how, _IN_UTC * has_zone])), by_order if differ else None)


def _mostly(found: Iterable[object]) -> bool:
    flags = list(map(bool, found))
    return 2 * sum(flags) > len(flags)


def _of_iso(texts: list[str]) -> tuple[Floats, bool]:
    """A fast path: days for ISO dates, else NaN; and whether any has a zone."""
    sample = next((text for text in texts if text), "")
    if not (match := re.match(r"[0-9]{4}-\d\d-\d\d(?:$|([ T])\d\d:\d\d:\d\d(?! ?[APap]))", sample)):
        return np.full(len(texts), np.nan), False
    form = "%Y-%m-%d" + (f"{match[1]}%H:%M:%S" if match[1] else "")
    cut = np.array([text[:19] for text in texts], object)
    seconds = _seconds(pd.to_datetime(cut, format=form, errors="coerce").to_numpy())
    if max(map(len, texts)) <= 19:
        return seconds / SECONDS_IN_A_DAY, False
    if all(map(str.endswith, texts, repeat("Z"))):
        return seconds / SECONDS_IN_A_DAY, True
    codes, zones = pd.factorize(np.array([text[19:].lstrip("0123456789.,") for text in texts], object))
    midnight, has_zone = np.array([clocks.midnight_in(cells.word(zone)) for zone in zones], float).T
    return (seconds + midnight[codes]) / SECONDS_IN_A_DAY, bool(has_zone.any())


def _of_dates(parts: Sequence[tuple[str, clocks.Clock]], order: str | None) -> dict[str, Floats]:
    """The cells' days, by each order of fields that reads the most cells. It is '' if none needs one."""
    tokens = {
        date: _TOKEN.findall(cell_words.DATE_FILLER.sub(" ", date)) for date in {date for date, _ in parts}
    }
    dated = (some for some in tokens.values() if sum(len(token) for token in some if token.isdecimal()) > 2)
    month_of = months.meanings({token for some in dated for token in some if token.isalpha()})
    known = {date: _fields(some, month_of) for date, some in tokens.items()}
    table = np.array([known[date] for date, _ in parts], float).reshape(-1, 4)
    fields, is_open = table[:, :3], table[:, 3] == _OPEN
    seconds = np.array([np.nan if known[date] == _NO_DATE else clock.seconds for date, clock in parts])
    first, _, last = fields[is_open].T
    orders = [order] if order else ["dmy", "mdy"]
    if not order and len(set(first)) < len(set(last)):  # years are fewer than days
        orders.append("ymd")
    found = {
        name: later_by(_of_fields(*np.where(is_open[:, None], fields[:, ORDERS[name]], fields).T), seconds)
        for name in orders
    }
    if not is_open.any():
        return {"": found[orders[0]]}
    fewest = min(np.isnan(days).sum() for days in found.values())
    return {name: days for name, days in found.items() if np.isnan(days).sum() == fewest}


def _fields(tokens: list[str], month_of: Mapping[str, int]) -> tuple[int, int, int, int]:
    """Year, month and day if it is `_SETTLED`, and the three as they are written if it is `_OPEN`."""
    numbers = [token for token in tokens if re.fullmatch(r"[0-9]{1,4}|\?+", token)]
    words = [month_of[token] for token in tokens if token in month_of]
    if len(numbers) + len(words) < len(tokens):
        return _NO_DATE
    named = [month for month in words if month != months.FILLER][-1:]  # mar may be a Tuesday, before a month
    values = [_UNKNOWN if "?" in token else int(token) for token in numbers]
    is_year = [len(token) == 4 for token in numbers]
    match named, values, is_year:
        case ([month], [year], [True]) | ([], [year, month], [True, False]):
            return year, month, _UNKNOWN, _SETTLED
        case [], [month, year], [False, True]:
            return year, month, _UNKNOWN, _SETTLED
        case ([month], [year, day], [True, False]) | ([month], [day, year], [False, _]):
            return year, month, day, _SETTLED
        case [], [year, month, day], [True, False, False]:
            return year, month, day, _SETTLED
        case [], [first, second, third], [False, False, _]:
            return first, second, third, _OPEN
    return _NO_DATE


def _of_fields(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970; NaN where there is no such date."""
    year = np.where((year >= 0) & (year < 100), whole_year(year), year)
    month = np.where(month == _UNKNOWN, 12, month)
    valid = (year >= 1000) & (year < 3000) & (month >= 1) & (month <= 12)
    first = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype("int64").astype("datetime64[M]")
    start, length = _days(first), _days(first + np.timedelta64(1, "M")) - _days(first)
    day = np.where(day == _UNKNOWN, length, day)
    return np.where(valid & (day >= 1) & (day <= length), start + day - 1, np.nan)


def _of_numbers(numbers: Floats, order: str | None, counts: bool) -> Times:
    numbers = np.where(np.isfinite(numbers), numbers, np.nan)
    known = numbers[~np.isnan(numbers)]
    if not len(known):
        return Times(numbers, False)
    if np.all((known // 10_000 + 1 == known % 10_000) & (known > 1e7)):
        return Times(numbers // 10_000, False, SEASONS)
    if np.all(((known // 100 + 1) % 100 == known % 100) & (known > 180_000) & (known < 220_000)):
        return Times(numbers // 100, False, SEASONS)
    size = float(np.median(np.abs(known)))
    if counts or size < 10_000:
        return Times(numbers, False)
    if (packed := _of_packed(numbers, order, size)) is not None:
        return Times(packed, True)
    if size >= 1e8:
        per_second = 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], size)
        days = numbers / per_second / SECONDS_IN_A_DAY
        return Times(np.where(np.abs(days) < _MOST_DAYS, days, np.nan), True, "Unix times, in UTC")
    if size >= 20_000 and known.max() < 80_000 and np.quantile(known, 0.05) > 5000:
        return Times(numbers - _EXCEL_1970, True, SERIAL_DAYS)
    return Times(numbers, False)


def _of_packed(numbers: Floats, order: str | None, size: float) -> Floats | None:
    """Days for dates written as one number, or None if these numbers are no such dates.

    The forms are 20230116, 20230116153000 and 202301; or with an `order`, 16012023 and 230116.
    """
    clock, digits = np.zeros(len(numbers)), len(str(int(size)))
    if digits in (12, 14):
        numbers, rest = np.divmod(numbers * 100 ** (digits == 12), 1e6)
        clock, digits = (rest // 10_000 * 3600 + rest // 100 % 100 * 60 + rest % 100), 8
    if digits > 8 or (digits not in (6, 8) and not order):
        return None
    if digits == 6 and not order:
        year, month, day = numbers // 100, numbers % 100, np.full(len(numbers), _UNKNOWN)
    else:
        last = 10_000 if digits > 6 and order in ("dmy", "mdy") else 100
        fields = numbers // (100 * last), numbers // last % 100, numbers % last
        year, month, day = (fields[at] for at in ORDERS[order or "ymd"])
    days = np.where((year < 2200) & ((year > 1700) | bool(order)), _of_fields(year, month, day), np.nan)
    return later_by(days, clock) if np.isfinite(days).sum() > 0.9 * np.isfinite(numbers).sum() else None


def _season(word: str, may_be_short: bool) -> float | None:
    """The first year of 2019/20 or 2019-2020, or perhaps of 19/20."""
    if (
        may_be_short
        and (short := _SHORT_SEASON.fullmatch(word))
        and (int(short[1]) + 1) % 100 == int(short[2])
    ):
        return float(whole_year(np.array(int(short[1]))))
    match = _SEASON.fullmatch(word)
    follows = match and not word.isdecimal() and str(int(match[2]) + 1).endswith(match[3])
    return int(match[2]) if match and follows else None


def _of_labels(words: Sequence[str]) -> Floats:
    """The numbers in 'Round 5' or 'IPL-2017', of those that have the most usual words around them."""
    matches = [_NUMBERED.fullmatch(word) for word in words]
    forms = pd.Series([match.group(1, 3) for match in matches if match], dtype=object)
    usual = forms.value_counts().index[0] if len(forms) else None
    return np.array([float(m[2]) if m and m.group(1, 3) == usual else np.nan for m in matches])


def _days(stamps: Floats) -> Floats:
    return _seconds(stamps) / SECONDS_IN_A_DAY


def _seconds(stamps: Floats) -> Floats:
    seconds = stamps.astype("datetime64[s]")
    return np.where(np.isnat(seconds), np.nan, seconds.astype(np.int64))
