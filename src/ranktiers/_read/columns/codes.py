"""What a result such as H, model_a, W or 2-1 means."""

import re
from collections.abc import Mapping, Sequence, Set

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._read import cells
from ranktiers._read.columns import scorelines
from ranktiers._read.columns.lookup import ColumnPair, is_named
from ranktiers._read.options import Name
from ranktiers._read.vocabulary import cell_words, headers, result_codes
from ranktiers._read.vocabulary.markers import CORNERS, HOME_MARKERS, NUMBERED, WHITE_AND_BLACK

UNPLAYED, BOTH_BAD, UNKNOWN = range(TIE + 1, TIE + 4)  # the first four verdicts are as in LABEL_MEANINGS


def meanings(header: Sequence[Name], column: int, names: ColumnPair, seen: Set[str]) -> dict[str, int]:
    """The codes that are safe to read, given what the columns are called and which codes occur."""
    unplayed = cell_words.NOTHING - result_codes.PERHAPS_A_TIE | result_codes.UNPLAYED_WORDS
    found = dict.fromkeys(result_codes.TIE_WORDS, TIE) | dict.fromkeys(unplayed, UNPLAYED)
    found |= result_codes.WON_OR_LOST.verdicts() | result_codes.FIRST_OR_SECOND.verdicts()
    away_first = names.markers[::-1] in HOME_MARKERS
    has_home = away_first or names.markers in HOME_MARKERS
    if has_home or seen & result_codes.HOME_OR_AWAY.first:
        found |= result_codes.HOME_OR_AWAY.verdicts(away_first)
    elif seen & result_codes.A_OR_B.second:
        found |= result_codes.A_OR_B.verdicts()
    if seen & result_codes.ONE_X_TWO.second and (has_home or names.markers == NUMBERED):
        found |= result_codes.ONE_X_TWO.verdicts(away_first)
    corners = CORNERS if {*names.markers} == {*CORNERS} else {}
    for side, marker, verdict in zip(names[:2], names.markers, (FIRST, SECOND), strict=True):
        for label in filter(None, [cells.key(header[side]), marker, corners.get(marker)]):
            found |= {label + ending: verdict for ending in result_codes.AFTER_A_SIDE}
    if {*names.markers} == {*WHITE_AND_BLACK}:
        found |= dict.fromkeys(result_codes.UNPLAYED_IN_CHESS, UNPLAYED)
        if seen & result_codes.WHITE_OR_BLACK.second:
            found |= result_codes.WHITE_OR_BLACK.verdicts(away_first)
    # 1 and 0 alone could be points or positions: only a half, or the column's name, settles that.
    if seen & result_codes.POINTS.tie or is_named(header[column], headers.DID_WIN):
        of_second = bool(names.markers[1]) and cells.key(header[column]).startswith(names.markers[1])
        found |= result_codes.POINTS.verdicts(of_second)
    return found


def with_labels(usual: Mapping[str, int], stated: Mapping[str, int], seen: Set[str]) -> dict[str, int]:
    """The `usual` codes and the user's `stated` labels together. `seen` are the codes that occur.

    Labels from another scheme cast doubt on the usual letters and digits: beside V for a win, D is a defeat.
    Those are then dropped, unless they cover both sides' wins and no label contradicts them.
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
            if code not in short or (code in result_codes.WON_OR_LOST.first and not foreign & usual.keys())
        }
    return {**usual, **stated}


def verdict(word: str, known: Mapping[str, int], lower_wins: bool = False) -> int:
    if word in known:
        return known[word]
    if told := result_codes.LETTER_AND_SCORE.fullmatch(word):
        return known.get(told[1], UNKNOWN)
    if scoreline := scorelines.parsed(word):
        ours, theirs, kind = scoreline
        if kind == scorelines.UNFINISHED:
            return UNPLAYED
        return TIE if ours == theirs else FIRST if (ours > theirs) != lower_wins else SECOND
    if re.fullmatch(cell_words.SPREADSHEET_ERROR, word) or cell_words.WALKOVER.fullmatch(word):
        return UNPLAYED
    letters = re.sub(r"[\s_()]|(?<=\w)-(?=\w)", "", word)
    if re.fullmatch(headers.BOTH_BAD, letters):
        return BOTH_BAD
    return known.get(letters, UNKNOWN) if letters else UNKNOWN
