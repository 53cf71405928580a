"""Times of day, and their zones."""

import re
from typing import NamedTuple

import numpy as np

from ranktiers._data.dates import SECONDS_IN_A_DAY
from ranktiers._read.vocabulary import cell_words

_ZONE = r" ?(?P<name>z|utc|[a-z]{1,3}t\b)? ?(?:(?P<sign>[+-])(?P<east>\d\d?)(?::?(?P<rest>\d\d))?)?"
_CLOCK = re.compile(
    r"(?:t| at |(?<!\d))(?P<hours>\d\d?)[:h](?P<minutes>\d\d)(?::(?P<seconds>\d\d)(?:[.,]\d+)?)?"
    rf" ?(?:(?P<half>[ap])(?:\.?m)?\b\.?)?{_ZONE}"
)
_ONLY_A_ZONE = re.compile(_ZONE)


class Clock(NamedTuple):
    seconds: float = 0.0  # since midnight; in UTC if it has a zone
    has_zone: bool = False


def split(word: str) -> tuple[str, Clock]:
    """What is left of a cell without its time of day, and that time."""
    if not (match := _CLOCK.search(word)):
        return word, Clock()
    hours = int(match["hours"]) % 12 + 12 * (match["half"] == "p") if match["half"] else int(match["hours"])
    seconds = 3600 * hours + 60 * int(match["minutes"]) + int(match["seconds"] or 0)
    is_valid = seconds <= SECONDS_IN_A_DAY and int(match["minutes"]) < 60
    midnight = _midnight(match)
    clock = Clock(seconds + midnight.seconds if is_valid else np.nan, midnight.has_zone)
    return f"{word[: match.start()]} {word[match.end() :]}", clock


def midnight_in(zone: str) -> Clock:
    """For what follows the seconds, such as +09:00. Its seconds are NaN if that is no zone."""
    match = _ONLY_A_ZONE.fullmatch(zone)
    return _midnight(match) if match else Clock(np.nan)


def _midnight(match: re.Match[str]) -> Clock:
    if match["sign"]:
        return Clock(
            -int(f"{match['sign']}1") * (3600 * int(match["east"]) + 60 * int(match["rest"] or 0)), True
        )
    return Clock(-3600 * cell_words.ZONES.get(match["name"], 0), match["name"] in cell_words.ZONES)
