"""What columns are commonly called.

Columns that come in twos share a stem and differ in a marker: `home_score` and `away_score`,
`FTHG` and `FTAG`, `win1` and `win2`. The stem says what they hold.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ranktiers._read.cells import key
from ranktiers._read.options import Name

WINNER_MARKERS = [
    ("winner", "loser"), ("winners", "losers"), ("winning", "losing"), ("dominant", "subordinate"),
    ("w", "l"),
]  # fmt: skip
HOME_MARKERS = [
    ("home", "away"), ("home", "visitor"), ("home", "visiting"), ("home", "road"),
    ("homeneutral", "visitorneutral"), ("h", "a"), ("white", "black"),
]  # fmt: skip
SIDE_MARKERS = [
    *HOME_MARKERS, ("left", "right"), ("a", "b"), ("1", "2"), ("x", "y"), ("first", "second"), ("one", "two"),
    ("red", "blue"),
]  # fmt: skip

_NOUN = (
    "(team|club|player|model|system|item|option|side|ind|individual|animal|subject|fighter|competitor"
    "|candidate|agent|user|school|country|p)"
)
_POINTS = "(score|goals?|points|pts|runs)"
NAMES = f"{_NOUN}?(name|fullname|username)?"
IDS = f"{_NOUN}?(id|abbr|abbreviation|code)"
NAMES_OR_IDS = f"{NAMES}|{IDS}"
SCORES = f"(ft|fulltime|final)?({_NOUN}?{_POINTS}|{_POINTS}{_NOUN}|g)(ft)?"
WINS = f"{_NOUN}?(n|num)?(wins?|won|winner){_NOUN}?"

COUNT = "count|counts|weight|n|times|freq|frequency|len|(n|num)?votes"
COUNT_OF_WINS = "(n|num)?wins|wincount"
PERHAPS_A_COUNT = "num|number|(n|num)?(games|matches)|total|value|size|amount|0"
TIE = "(is|n|num|winner)?(ties?|tied|draws?|drawn)"
BOTH_BAD = "(winner)?(ties?)?bothbad"
OUTCOME = (
    "(ft|fulltime|final|match|game)?(result|outcome)|ftr|res|wl|verdict|preference|preferred|choice|label"
)
WINNER = f"(winner|winning){NAMES}"
RESULT = f"{OUTCOME}|{WINNER}"
DID_WIN = f"(is|home|white|left|first|{_NOUN}[a1]?|a)?{_NOUN}?(win|wins|won)"  # said of the first side
SCORELINE = "ft|fulltime|(ft|fulltime|final)?score|scoreline"
NEUTRAL = "(is)?neutral(site|venue|ground|location)?"
VENUE = "venue|location|wloc|site|homeaway|homeoraway|ha|(is|was|at)?home|matchup"
GAME = "(game|match|fixture|bout|contest)(id|no|number|key|pk)?"
DATE = "(game|match)?date(time)?"
ITEM = f"{_NOUN}(name)?|name"
OPPONENT = f"(opp|opponent|opposition|against){NAMES}"
OWN_POINTS = f"{_NOUN}?{_POINTS}(for|scored)?|gf|pf"
OPPONENT_POINTS = f"(opp|opponent){_POINTS}|{_POINTS}(against|allowed|conceded|opp|opponent)|ga|pa"
SURELY_A_HEADER = (
    r"winner|loser|result|count|weight|home|away|source|target|chosen|rejected|(rank|choice|place)\d+"
)
VOTER = "(voter|judge|respondent|ballot)(id)?|id"


class Two(NamedTuple):
    first: int
    second: int
    markers: tuple[str, str] = ("", "")


def ones(header: Sequence[Name], pattern: str) -> list[int]:
    return [at for at, name in enumerate(header) if key(name) and re.fullmatch(pattern, key(name))]


def twos(header: Sequence[Name], markers: Sequence[tuple[str, str]], stem: str) -> list[Two]:
    keys, found = [key(name) for name in header], []
    for first, text in enumerate(keys):
        for one, other in markers:
            for match in re.finditer(one, text[:40]):
                before, after = text[: match.start()], text[match.end() :]
                # W and L alone are a table of standings, and 1 and 2 a matrix.
                if re.fullmatch(stem, before + after) and text not in ("w", "h", "1"):
                    partner = before + other + after
                    found += [Two(first, at, (one, other)) for at, k in enumerate(keys) if k == partner]
    return found


def is_header(row: Sequence[Name]) -> bool:
    """Whether these cells are surely the names of columns, not of items."""
    sides = twos(row, WINNER_MARKERS + SIDE_MARKERS, NAMES_OR_IDS)
    detail = ones(row, f"{RESULT}|{SCORELINE}|{TIE}|{COUNT}") or twos(row, SIDE_MARKERS, f"{SCORES}|{WINS}")
    if any(two.markers[0] in ("winner", "winners", "winning", "home") for two in sides):
        return True
    if sides and detail:
        return any(len(key(name)) > 2 for name in row)
    return bool(ones(row, f"{ITEM}|{IDS}") and ones(row, f"{GAME}|{OPPONENT}"))
