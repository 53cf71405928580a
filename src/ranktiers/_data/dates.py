"""When each comparison or ballot took place, and how times and lengths of time are said."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ranktiers._errors import InputError
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

CALENDAR = "calendar"
SECONDS_IN_A_DAY, YEAR = 86_400, 365.25
TO_MIDNIGHT = 1 - 1e-6  # added to a day, it takes in all of that day
_DAYS = {"year": YEAR, "month": YEAR / 12, "week": 7.0, "day": 1.0, "hour": 1 / 24, "minute": 1 / 1440}
_LENGTH = re.compile(rf"(\d+(?:\.\d+)?(?:e[-+]\d+)?)? *({'|'.join(_DAYS)})s?")
_ROUND_DAYS = [
    *(n / 1440 for n in (1, 5, 15, 60, 180, 360, 720)),
    *(1.0, 2.0, 4.0, 7.0, 14.0),
    *(n * YEAR / 12 for n in (1, 2, 3, 6)),
    *(n * YEAR for n in (1, 2, 3, 5, 10, 20, 50, 100, 1000)),
]
_ROUND_NUMBERS = [digit * 10.0**power for power in range(-3, 16) for digit in (1, 2, 5)]
_MANY_DAYS = 60


class Dates(NamedTuple):
    """There is a time for each ballot, or else for each row: days since 1970, or a plain number."""

    name: str  # of the column
    unit: str  # CALENDAR, or what the numbers count, such as "season"
    as_of: float | None  # no time is later
    time: Floats

    def where(self, lines: Ints) -> "Dates":
        return self._replace(time=self.time[lines])

    @property
    def on_calendar(self) -> bool:
        return self.unit == CALENDAR

    @property
    def has_clock(self) -> bool:
        return self.on_calendar and bool((self.time % 1 > 0).any())

    @property
    def end(self) -> float:
        """The date of the tiers: `as_of`, or else that of the last result."""
        return float(self.closing(self.time.max())) if self.as_of is None else self.as_of

    def closing(self, time: Floats) -> Floats:
        """The end of each time's day, unless hours matter."""
        by_day = self.on_calendar and (np.ptp(self.time) > _MANY_DAYS or not self.has_clock)
        return np.floor(time) + TO_MIDNIGHT if by_day else time

    def labels(self, time: Floats) -> pd.Index:
        """As users know them. The end of a day is that day."""
        if not self.on_calendar:
            is_whole = not (time % 1).any() and (np.abs(time) < 2.0**63).all()
            return pd.Index(time.astype(np.int64) if is_whole else time, name="date")
        days = np.where(time % 1 > TO_MIDNIGHT - 1e-6, np.floor(time), time)
        return pd.Index(np.rint(days * SECONDS_IN_A_DAY).astype("datetime64[s]"), name="date")

    def in_words(self, time: float) -> str:
        shown = self.labels(np.array([time]))[0]
        if self.on_calendar:
            return str(shown) if time % 1 == 0 and self.has_clock else str(shown).removesuffix(" 00:00:00")
        return str(shown) if self.unit == "year" else f"{self.unit} {shown}"

    @property
    def usual_length(self) -> float:
        """What a drift is stated for: a year, or one of the unit."""
        return YEAR if self.on_calendar else 1.0

    @property
    def round_lengths(self) -> Floats:
        return np.array(_ROUND_DAYS if self.on_calendar else _ROUND_NUMBERS)

    def length_in_words(self, length: float) -> str:
        if not self.on_calendar:
            return amount(length, self.unit)
        fitting = [name for name, days in _DAYS.items() if length >= days] or ["minute"]
        unit = min(fitting, key=lambda name: round(length / _DAYS[name], 6) % 1 > 0)
        return amount(round(length / _DAYS[unit], 2), unit)

    def length_of(self, name: str, value: str | float) -> float:
        """Of an argument that `checked_length` gave."""
        if isinstance(value, str) and (self.on_calendar or self.unit in _DAYS or self.unit == "season"):
            days = _days_in(value)
            assert days
            return days if self.on_calendar else days / _DAYS.get(self.unit, YEAR)
        if isinstance(value, str):
            raise InputError(f"{self.name!r} holds plain numbers, so {name} must be one too, not {value!r}.")
        if self.on_calendar:
            raise InputError(f"{name}={value:g} needs a unit, as in '{value:g} days' or '{value:g} years'.")
        return value


def checked_length(name: str, value: Any) -> str | float:
    """A length of time as text, such as '3 months', or a plain number."""
    if hasattr(value, "total_seconds"):
        value = f"{value.total_seconds() / SECONDS_IN_A_DAY!r} days"
    if isinstance(value, str) and _days_in(value):
        return value
    if isinstance(value, int | float | np.number) and not isinstance(value, bool) and 0 < value < np.inf:
        return float(value)
    raise InputError(
        f"{name} must be a length of time, such as '2 weeks', '3 months' or '1 year', or a number of "
        f"seasons or rounds; not {value!r}."
    )


def _days_in(text: str) -> float | None:
    match = _LENGTH.fullmatch(text.strip().lower())
    return float(match[1] or 1) * _DAYS[match[2]] if match else None
