"""Who leads in a score such as 2-1, 1-1 (4-3 pen.) or 6-4 3-6 7-5."""

import re
from math import nan
from typing import NamedTuple

from ranktiers._read import cells
from ranktiers._read.vocabulary import result_codes

PLAIN, SHOOT_OUT, TOTALS, SETS, UNFINISHED = range(5)
_LEAST_TO_WIN_A_SET = 4


class Scoreline(NamedTuple):
    """The two numbers that decide the game, and what `kind` they are."""

    ours: float
    theirs: float
    kind: int = PLAIN


def parsed(word: str) -> Scoreline | None:
    if not any(map(str.isnumeric, word[:3])):
        return None
    if totals := result_codes.TOTALS.fullmatch(word):
        return Scoreline(*_numbers(totals), TOTALS)
    for form in result_codes.SHOOT_OUTS:
        if shoot_out := form.search(word):
            rest = form.sub(lambda match: match.groupdict().get("game") or "", word)
            if game := result_codes.LEADING_SCORE.match(" ".join(rest.split())):
                ours, theirs = _numbers(game)
                if ours != theirs:
                    return Scoreline(ours, theirs)
                told = Scoreline(float(shoot_out["ours"]), float(shoot_out["theirs"]), SHOOT_OUT)
                return None if result_codes.NAMES_THE_WINNER.search(word) else told
    return _of_sets(word) or _of_one_game(word)


def _of_one_game(word: str) -> Scoreline | None:
    if not (match := result_codes.SCORELINE.fullmatch(word)):
        return None
    ours, theirs = _numbers(match)
    # No half-time score exceeds the final one.
    extra = [_numbers(one) for one in result_codes.SCORE_IN_BRACKETS.finditer(word)]
    if ours == theirs and (later := [scores for scores in extra if max(scores) > ours]):
        return Scoreline(*later[-1], SHOOT_OUT)
    return None if ours == theirs and result_codes.SOME_SHOOT_OUT.search(word) else Scoreline(ours, theirs)


def _of_sets(word: str) -> Scoreline | None:
    played, retired = result_codes.RETIRED.subn("", result_codes.TIE_BREAK.sub("", word))
    sets = [_numbers(one) for one in result_codes.SET.finditer(played)]
    if len(sets) < 2 - retired or result_codes.SET.sub("", played).strip(result_codes.BETWEEN_SETS):
        return None
    if re.match(r"[^ ,]+ ?[(\[]", played) and not retired:  # a result, and then its parts
        return None
    if retired:  # the score does not say who did
        return Scoreline(0, 0, UNFINISHED)
    if any(a == b for a, b in sets) or any(
        max(one) < _LEAST_TO_WIN_A_SET for one in sets[: max(2, len(sets) - 1)]
    ):
        return None
    return Scoreline(sum(a > b for a, b in sets), sum(a < b for a, b in sets), SETS)


def _numbers(match: re.Match[str]) -> tuple[float, float]:
    ours, theirs = (
        0.5 if one == "1/2" else float(one.replace(",", ".").replace("½", ".5")) for one in match.groups()
    )
    return ours, theirs


def of_one_side(cell: object) -> tuple[float, float]:
    """The score in a cell with brackets, and a further one. NaN where there is none."""
    word = cells.word(cell)
    if total := result_codes.OWN_TOTAL.fullmatch(word):
        goals, rest, points = map(int, re.findall(r"\d+", word))
        return (float(total[1]) if points - rest in (3 * goals, 6 * goals) else nan), nan
    match = result_codes.OWN_SHOOT_OUT.fullmatch(word)
    return (float(match[2]), float(match[1] or match[3])) if match else (nan, nan)
