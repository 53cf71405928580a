"""What a result such as H, model_a, W or 2-1 means."""

import re
from collections.abc import Mapping, Sequence, Set

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._read import cells
from ranktiers._read.columns.lookup import ColumnPair, is_named
from ranktiers._read.options import Name
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import (
    CORNERS,
    HOME_MARKERS,
    NUMBERED,
    WHITE_AND_BLACK,
)

UNPLAYED, BOTH_BAD, UNKNOWN = range(TIE + 1, TIE + 4)  # the first four verdicts are as in LABEL_MEANINGS
TIE_WORDS = {"tie", "tied", "draw", "drawn", "drew", "d", "t", "equal", "=", "a=b"}
UNPLAYED_WORDS = {
    "*", "?", "?-?", "p-p", "postponed", "cancelled", "canceled", "abandoned", "unplayed", "tbd", "scheduled",
    "no result", "no contest", "nc", "ppd", "vs", "vs.", "-:-", "- : -", "+/-", "-/+", "+ - -", "- - +", "- "
    "- -", "+:-", "-:+", "nc/nc",
}  # fmt: skip
OF_THE_FIRST = dict.fromkeys(["w", "win", "won"], FIRST) | dict.fromkeys(
    ["l", "loss", "lost", "lose"], SECOND
)
_SCORE = r"(1/2|½|\d{1,3}(?:[.,]5|½)?)"
# Brackets hold the half-time score, or penalties.
SCORELINE = re.compile(rf"(?:\(\d+\) ?)?{_SCORE} ?[-:] ?{_SCORE}(?: ?\([^)]*\)| a\.?e\.?t\.?| \d?ot)*")
LETTER_AND_SCORE = re.compile(r"([wldt]),? \d+ ?- ?\d+\b.*")


def meanings(header: Sequence[Name], column: int, names: ColumnPair, seen: Set[str]) -> dict[str, int]:
    """The codes that are safe to read, given what the columns are called and which codes occur."""
    found = dict.fromkeys(TIE_WORDS, TIE) | dict.fromkeys(cells.NOTHING - {"none"} | UNPLAYED_WORDS, UNPLAYED)
    found |= OF_THE_FIRST | {"first": FIRST, "second": SECOND, "w/l": FIRST, "l/w": SECOND, "d/d": TIE}
    home, away = (SECOND, FIRST) if names.markers[::-1] in HOME_MARKERS else (FIRST, SECOND)
    at_home = {names.markers, names.markers[::-1]} & set(HOME_MARKERS)
    if at_home or seen & {"h", "home"}:
        found |= {"h": home, "home": home, "a": away, "away": away}
    elif "b" in seen:
        found |= {"a": FIRST, "b": SECOND}
    if "2" in seen and (at_home or names.markers == NUMBERED):
        found |= {"1": home, "x": TIE, "2": away}
    corners = CORNERS if {*names.markers} == {*CORNERS} else {}
    for side, marker, verdict in zip(names[:2], names.markers, (FIRST, SECOND), strict=True):
        for label in filter(None, [cells.key(header[side]), marker, corners.get(marker)]):
            found |= dict.fromkeys([label, f"{label}win", f"{label}wins"], verdict)
    if {*names.markers} == {*WHITE_AND_BLACK}:
        found |= {"w": home, "b": away, "0-0": UNPLAYED} if "b" in seen else {"0-0": UNPLAYED}
    # 1 and 0 alone could be points or positions: only a half, or the column's name, settles that.
    if seen & {"0.5", "0,5", "½", "1/2"} or is_named(header[column], headers.DID_WIN):
        of_second = names.markers[1] and cells.key(header[column]).startswith(names.markers[1])
        yes, no = (SECOND, FIRST) if of_second else (FIRST, SECOND)
        found |= dict.fromkeys(["1", "true", "yes"], yes) | dict.fromkeys(["0", "false", "no"], no)
        found |= dict.fromkeys(["0.5", "0,5", "½", "1/2"], TIE)
    return found


def with_labels(usual: Mapping[str, int], stated: Mapping[str, int], seen: Set[str]) -> dict[str, int]:
    """Labels from another scheme cast doubt on our letters and digits: beside V for a win, D is a defeat.

    They stand if they name both sides' wins without the labels, and no label contradicts them.
    """
    foreign = {code for code, to in stated.items() if to <= TIE and usual.get(code) != to}
    short = {
        code: to for code, to in usual.items() if len(code) == 1 and code.isalnum() and code not in stated
    }
    complete = {FIRST, SECOND} <= {to for code, to in usual.items() if code in seen and code not in foreign}
    if foreign and (not complete or any(usual.get(code, UNPLAYED) < TIE for code in foreign)):
        usual = {
            code: to
            for code, to in usual.items()
            if code not in short or (code == "w" and not foreign & usual.keys())
        }
    return {**usual, **stated}


def verdict(word: str, known: Mapping[str, int], lower_wins: bool = False) -> int:
    if word in known:
        return known[word]
    if told := LETTER_AND_SCORE.fullmatch(word):
        return known.get(told[1], UNKNOWN)
    if scoreline := SCORELINE.fullmatch(word):
        ours, theirs = map(points, scoreline.groups())
        return TIE if ours == theirs else FIRST if (ours > theirs) != lower_wins else SECOND
    if re.fullmatch(cells.SPREADSHEET_ERROR, word):
        return UNPLAYED
    letters = re.sub(r"[\s_()]|(?<=\w)-(?=\w)", "", word)
    if re.fullmatch(headers.BOTH_BAD, letters):
        return BOTH_BAD
    return known.get(letters, UNKNOWN) if letters else UNKNOWN


def points(score: str) -> float:
    return 0.5 if score == "1/2" else float(score.replace(",", ".").replace("½", ".5"))
