"""What a column's cells mean as times: dates on the calendar, or plain numbers such as rounds.

A date that is only partly known, such as 2022.06.??, stands at the end of what it may be. So no
result is ever taken for earlier than it was.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.dates import SECONDS_IN_A_DAY
from ranktiers._read import cells
from ranktiers._read.vocabulary import cell_words
from ranktiers._types import Floats

ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # the places of year, month and day
_MONTH = {name[:n]: k for k, name in enumerate(cell_words.MONTHS, start=1) for n in (3, 4, len(name))}
_CLOCK = re.compile(
    r"(?:t| at |(?<!\d))(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|[a-z]{1,3}t\b)? ?"
    r"(?:[+-]\d\d(?::?\d\d)?)?"
)
_SEASON = re.compile(r"(\D*)((?:1[89]|20)\d\d) ?[-/]? ?(\d\d|\d{4})")
_NUMBERED = re.compile(r"(\D*)(\d+(?:\.\d+)?)(?:st|nd|rd|th)?(\D*)")
_UNKNOWN, _NO_DATE = -1, (0, 0, 0, 0)
_SETTLED, _OPEN = 1, 2  # whether a cell shows the order of its fields
_EXCEL_1970 = 25_569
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
        return Times(_days(pd.DatetimeIndex(column).tz_localize(None).to_numpy()), True)
    if column.dtype.kind in "iuf":
        return _of_numbers(column.to_numpy(float, na_value=np.nan), order, counts)
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    found = _of_texts([cells.text(cell) for cell in distinct.tolist()], order, counts)
    rivals = found.rivals and {name: time[codes] for name, time in found.rivals.items()}
    return found._replace(time=found.time[codes], rivals=rivals)


def _of_texts(texts: list[str], order: str | None, counts: bool) -> Times:
    time = _of_iso(texts)
    rest = np.flatnonzero(np.isnan(time))
    words = [cells.word(texts[at]) for at in rest.tolist()]
    if len(rest) == len(texts):
        filled = [word for word in words[:: len(words) // _SAMPLE + 1] if word not in cell_words.NOTHING]
        if _mostly(_season(word) is not None for word in filled):
            return Times(np.array([_season(word) for word in words], float), False, "seasons by first year")
        if _mostly(re.fullmatch(r"-?\d+(\.\d+)?(e\+?\d+)?", word) for word in filled):
            return _of_numbers(np.array([cells.number(word) for word in words], float), order, counts)
    by_order = _of_dates(words, order)
    for name, days in by_order.items():
        time[rest] = days
        by_order[name] = time.copy()
    (name, time), *others = by_order.items()
    if np.isnan(time).all():
        return Times(_of_labels(words), False)
    differ = any(not np.array_equal(time, other, equal_nan=True) for _, other in others)
    how = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}.get(name, "")
    return Times(time, True, how, by_order if differ else None)


def _mostly(found: Iterable[object]) -> bool:
    flags = list(map(bool, found))
    return 2 * sum(flags) > len(flags)


def _of_iso(texts: list[str]) -> Floats:
    """A fast path: days for ISO dates, else NaN. A time zone is dropped, so each date stays as written."""
    time = np.full(len(texts), np.nan)
    sample = next((text for text in texts if text), "")
    if match := re.match(r"\d{4}-\d\d-\d\d(?:$|([ T])\d\d:\d\d:\d\d(?! ?[APap]))", sample):
        form = "%Y-%m-%d" + (f"{match[1]}%H:%M:%S" if match[1] else "")
        cut = np.array([text[:19] for text in texts], object)
        time = _days(pd.to_datetime(cut, format=form, errors="coerce").to_numpy())
    return time


def _of_dates(words: Sequence[str], order: str | None) -> dict[str, Floats]:
    """The cells' days, by each order of fields that reads the most cells. It is '' if none needs one."""
    parts = [_without_clock(word) for word in words]
    known = {date: _fields(date) for date in {date for date, _ in parts}}
    table = np.array([known[date] for date, _ in parts], float).reshape(-1, 4)
    fields, is_open = table[:, :3], table[:, 3] == _OPEN
    clock = np.array([np.nan if known[date] == _NO_DATE else share for date, share in parts])
    first, _, last = fields[is_open].T
    orders = [order] if order else ["dmy", "mdy"]
    if not order and len(set(first)) < len(set(last)):  # years are fewer than days
        orders.append("ymd")
    found = {
        name: _of_fields(*np.where(is_open[:, None], fields[:, ORDERS[name]], fields).T) + clock
        for name in orders
    }
    if not is_open.any():
        return {"": found[orders[0]]}
    fewest = min(np.isnan(days).sum() for days in found.values())
    return {name: days for name, days in found.items() if np.isnan(days).sum() == fewest}


def _without_clock(word: str) -> tuple[str, float]:
    """The date, and the share of its day that has passed."""
    if not (match := _CLOCK.search(word)):
        return word, 0.0
    hours = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] else int(match[1])
    seconds = 3600 * hours + 60 * int(match[2]) + float((match[3] or "0").replace(",", "."))
    share = seconds / SECONDS_IN_A_DAY if seconds <= SECONDS_IN_A_DAY else np.nan
    return f"{word[: match.start()]} {word[match.end() :]}", share


def _fields(date: str) -> tuple[int, int, int, int]:
    """Year, month and day if it is `_SETTLED`, and the three as they are written if it is `_OPEN`."""
    tokens = re.findall(r"[0-9]+|\?+|[^\W0-9_]+", cell_words.DATE_FILLER.sub(" ", date))
    numbers = [token for token in tokens if re.fullmatch(r"[0-9]{1,4}|\?+", token)]
    months = [_MONTH[token] for token in tokens if token in _MONTH]
    if len(numbers) + len(months) < len(tokens):
        return _NO_DATE
    values = [_UNKNOWN if "?" in token else int(token) for token in numbers]
    is_year = [len(token) == 4 for token in numbers]
    match months, values, is_year:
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
    latest = pd.Timestamp.now().year + 1
    year = np.where((year >= 0) & (year < 100), latest - (latest - year) % 100, year)
    month = np.where(month == _UNKNOWN, 12, month)
    valid = (year >= 1000) & (year < 3000) & (month >= 1) & (month <= 12)
    months = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype("int64").astype("datetime64[M]")
    start, length = _days(months), _days(months + np.timedelta64(1, "M")) - _days(months)
    day = np.where(day == _UNKNOWN, length, day)
    return np.where(valid & (day >= 1) & (day <= length), start + day - 1, np.nan)


def _of_numbers(numbers: Floats, order: str | None, counts: bool) -> Times:
    numbers = np.where(np.isfinite(numbers), numbers, np.nan)
    known = numbers[~np.isnan(numbers)]
    if not len(known):
        return Times(numbers, False)
    if np.all((known // 10_000 + 1 == known % 10_000) & (known > 1e7)):
        return Times(numbers // 10_000, False, "seasons by first year")
    if np.all(((known // 100 + 1) % 100 == known % 100) & (known > 180_000) & (known < 220_000)):
        return Times(numbers // 100, False, "seasons by first year")
    size = float(np.median(np.abs(known)))
    if counts or size < 10_000:
        return Times(numbers, False)
    if (packed := _of_packed(numbers, order, size)) is not None:
        return Times(packed, True)
    if size >= 1e8:
        per_second = 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], size)
        return Times(numbers / per_second / SECONDS_IN_A_DAY, True, "Unix times, in UTC")
    if size >= 20_000 and known.max() < 80_000 and np.quantile(known, 0.05) > 5000:
        return Times(numbers - _EXCEL_1970, True, "Excel's day numbers")
    return Times(numbers, False)


def _of_packed(numbers: Floats, order: str | None, size: float) -> Floats | None:
    """Days for dates written as one number, or None if these numbers are no such dates.

    The forms are 20230116, 20230116153000 and 202301; or with an `order`, 16012023 and 230116.
    """
    clock, digits = np.zeros(len(numbers)), len(str(int(size)))
    if digits in (12, 14):
        numbers, rest = np.divmod(numbers * 100 ** (digits == 12), 1e6)
        clock, digits = (rest // 10_000 * 3600 + rest // 100 % 100 * 60 + rest % 100) / SECONDS_IN_A_DAY, 8
    if digits > 8 or (digits not in (6, 8) and not order):
        return None
    if digits == 6 and not order:
        year, month, day = numbers // 100, numbers % 100, np.full(len(numbers), _UNKNOWN)
    else:
        last = 10_000 if digits > 6 and order in ("dmy", "mdy") else 100
        fields = numbers // (100 * last), numbers // last % 100, numbers % last
        year, month, day = (fields[at] for at in ORDERS[order or "ymd"])
    days = np.where((year < 2200) & ((year > 1700) | bool(order)), _of_fields(year, month, day), np.nan)
    return days + clock if np.isfinite(days).sum() > 0.9 * np.isfinite(numbers).sum() else None


def _season(word: str) -> int | None:
    """The first year of 2019/20 or 2019-2020."""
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
    seconds = stamps.astype("datetime64[s]")
    return np.where(np.isnat(seconds), np.nan, seconds.astype(np.int64) / SECONDS_IN_A_DAY)
