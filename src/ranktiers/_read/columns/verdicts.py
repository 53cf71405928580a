"""Who won each row, from a column of results or from scores."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._read import cells
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.vocabulary import Two
from ranktiers._read.options import LABEL_MEANINGS, Options
from ranktiers._read.table import Table
from ranktiers._types import Floats, Ints, Item

UNPLAYED, BOTH_BAD, UNKNOWN = range(TIE + 1, TIE + 4)  # the first four verdicts are as in LABEL_MEANINGS
TIE_WORDS = {"tie", "tied", "draw", "drawn", "drew", "d", "t", "equal", "=", "a=b"}
_UNPLAYED_WORDS = {
    "*",
    "?",
    "?-?",
    "p-p",
    "postponed",
    "cancelled",
    "canceled",
    "abandoned",
    "unplayed",
    "tbd",
}
_OF_THE_FIRST = {
    "w": FIRST,
    "win": FIRST,
    "won": FIRST,
    "l": SECOND,
    "loss": SECOND,
    "lost": SECOND,
    "lose": SECOND,
}
_SCORE = r"(1/2|½|\d{1,3}(?:[.,]5)?)"
# Brackets hold the half-time score, or penalties.
_SCORELINE = re.compile(rf"(?:\(\d+\) ?)?{_SCORE} ?[-:] ?{_SCORE}(?: ?\([^)]*\)| a\.?e\.?t\.?| \d?ot)*")
_LETTER_AND_SCORE = re.compile(r"([wldt]),? \d+ ?- ?\d+\b.*")


def from_scores(ours: Floats, theirs: Floats) -> Ints:
    return np.select([ours > theirs, ours < theirs, ours == theirs], [FIRST, SECOND, TIE], UNPLAYED).astype(
        np.int8
    )


def from_score_columns(table: Table, first: int, second: int) -> Ints:
    ours, theirs = (
        table.numbers(column, ignore=table.each(column, lambda cell: cells.word(cell) in _UNPLAYED_WORDS))
        for column in (first, second)
    )
    table.refuse(np.isnan(ours) & ~np.isnan(theirs), first, "is no score, but the other side has one.")
    table.refuse(np.isnan(theirs) & ~np.isnan(ours), second, "is no score, but the other side has one.")
    return from_scores(ours, theirs)


def from_results(
    table: Table, column: int, names: Two, items: Sequence[Item], sides: Sequence[Ints], options: Options
) -> Ints:
    """A result may be a label, such as H or model_a or 2-1, or the winner's own name."""
    stated = {cells.word(label): LABEL_MEANINGS.index(to) for label, to in (options.labels or {}).items()}
    meanings = _meanings(table, column, names, items) | stated
    by_label = table.each(column, lambda cell: _verdict(cells.word(cell), meanings), np.int8)

    by_position = table.each(column, lambda cell: _speaks_of_the_first(cells.word(cell), stated))
    if names.first > names.second and not options.sides and names.markers != ("white", "black"):
        sides_in_file = f"sides=({table.header[names.second]!r}, {table.header[names.first]!r})"
        complaint = f"could speak of either side first. If it follows the columns, pass {sides_in_file}."
        table.refuse(by_position & (by_label < TIE), column, complaint)
    if names.markers == ("black", "white"):  # 1-0 is always White's win
        by_label = np.where(by_position & (by_label < TIE), 1 - by_label, by_label)

    place = {cells.text(item): at for at, item in enumerate(items) if cells.word(item) not in stated}
    named = table.each(column, lambda cell: place.get(cells.text(cell), -1), np.int32)
    no_winner = np.where(by_label >= TIE, by_label, UNKNOWN)
    by_name = np.select([named == sides[0], named == sides[1]], [FIRST, SECOND], no_winner).astype(np.int8)

    if (by_label == UNKNOWN).any() and (by_name != UNKNOWN).all():
        return by_name
    if (by_name == UNKNOWN).any() and (by_label != UNKNOWN).all():
        return by_label
    verdict = np.where(by_label == UNKNOWN, by_name, by_label)
    advice = "Say what it means with labels={...: 'first', 'second', 'tie' or 'skip'}, or choose result=."
    table.refuse(
        verdict == UNKNOWN, column, f"is neither a known result nor one of the row's sides. {advice}"
    )
    table.refuse((by_name != UNKNOWN) & (by_name != verdict), column, f"is both a name and a label. {advice}")
    return verdict


def _meanings(table: Table, column: int, names: Two, items: Sequence[Item]) -> dict[str, int]:
    """The labels that are safe to read, given what the columns are called and which labels occur."""
    seen = {cells.word(cell) for cell in table.distinct(column)[1]} - set(map(cells.word, items))
    meanings = dict.fromkeys(TIE_WORDS, TIE) | dict.fromkeys(
        cells.NOTHING - {"none"} | _UNPLAYED_WORDS, UNPLAYED
    )
    meanings |= _OF_THE_FIRST | {"first": FIRST, "second": SECOND}
    home, away = (SECOND, FIRST) if names.markers[::-1] in called.HOME_MARKERS else (FIRST, SECOND)
    at_home = {names.markers, names.markers[::-1]} & set(called.HOME_MARKERS)
    if at_home or seen & {"h", "home"}:
        meanings |= {"h": home, "home": home, "a": away, "away": away}
    elif "b" in seen:
        meanings |= {"a": FIRST, "b": SECOND}
    if "2" in seen and (at_home or names.markers == ("1", "2")):
        meanings |= {"1": home, "x": TIE, "2": away}
    for side, marker, verdict in zip(names[:2], names.markers, (FIRST, SECOND), strict=True):
        for label in filter(None, [cells.key(table.header[side]), marker]):
            meanings |= dict.fromkeys([label, f"{label}win", f"{label}wins"], verdict)
    if {*names.markers} == {"white", "black"}:
        meanings |= {"w": home, "b": away, "0-0": UNPLAYED} if "b" in seen else {"0-0": UNPLAYED}
    # 1 and 0 alone could be points or positions: only a half, or the column's name, settles that.
    if seen & {"0.5", "0,5", "½", "1/2"} or called.ones([table.header[column]], called.DID_WIN):
        of_second = names.markers[1] and cells.key(table.header[column]).startswith(names.markers[1])
        yes, no = (SECOND, FIRST) if of_second else (FIRST, SECOND)
        meanings |= dict.fromkeys(["1", "true", "yes"], yes) | dict.fromkeys(["0", "false", "no"], no)
        meanings |= dict.fromkeys(["0.5", "0,5", "½", "1/2"], TIE)
    return meanings


def _speaks_of_the_first(word: str, stated: dict[str, int]) -> bool:
    return word not in stated and bool(_SCORELINE.fullmatch(word) or word in _OF_THE_FIRST.keys() - {"w"})


def _verdict(word: str, meanings: dict[str, int]) -> int:
    if word in meanings:
        return meanings[word]
    if told := _LETTER_AND_SCORE.fullmatch(word):
        return meanings[told[1]]
    if scoreline := _SCORELINE.fullmatch(word):
        ours, theirs = map(_points, scoreline.groups())
        return FIRST if ours > theirs else SECOND if ours < theirs else TIE
    letters = re.sub(r"[\s_()]|(?<=\w)-(?=\w)", "", word)
    if re.fullmatch(called.BOTH_BAD, letters):
        return BOTH_BAD
    return meanings.get(letters, UNKNOWN) if letters else UNKNOWN


def _points(score: Any) -> float:
    return 0.5 if score in ("1/2", "½") else float(score.replace(",", "."))
