"""How results are written, in lower case. `columns.codes` decides which set of codes a column may use."""

import re
from collections.abc import Set
from typing import NamedTuple

from ranktiers._data.results import FIRST, FIRST_AT_HOME, NEUTRAL, SECOND, SECOND_AT_HOME, TIE


class ResultCodes(NamedTuple):
    """The codes for a win of the first side, for a win of the second, and for a tie."""

    first: Set[str]
    second: Set[str]
    tie: Set[str] = frozenset()

    def verdicts(self, swapped: bool = False) -> dict[str, int]:
        """Each code's meaning. `swapped` is for a table that has the two sides the other way round."""
        meanings = (SECOND, FIRST, TIE) if swapped else (FIRST, SECOND, TIE)
        return {code: meaning for codes, meaning in zip(self, meanings, strict=True) for code in codes}


# In any column of results.
TIE_WORDS = {
    "tie",
    "tied",
    "draw",
    "drawn",
    "drew",
    "d",
    "t",
    "equal",
    "=",
    "a=b",
    "empate",
    "unentschieden",
    "pareggio",
    "match nul",
    "gelijkspel",
}
FORFEITS = ResultCodes({"+/-", "+ - -", "+:-", "1f-0f"}, {"-/+", "- - +", "-:+", "0f-1f"})
UNPLAYED_WORDS = {
    "*", "?", "?-?", "p-p", "postponed", "cancelled", "canceled", "abandoned", "unplayed", "tbd", "scheduled",
    "skip", "skipped", "no result", "no contest", "nc",
    "ppd", "vs", "vs.", "-:-", "- : -", "- - -", "nc/nc",
    *FORFEITS.first, *FORFEITS.second,
}  # fmt: skip
DASHES = {"-", "--"}  # in place of a winner, these may stand for a tie
PERHAPS_A_TIE = {"none"}  # elsewhere it is an empty cell, but here it may mean that neither side won
WON_OR_LOST = ResultCodes({"w", "win", "won"}, {"l", "loss", "lost", "lose"})
FIRST_OR_SECOND = ResultCodes({"first", "w/l"}, {"second", "l/w"}, {"d/d"})
AFTER_A_SIDE = ["", "win", "wins"]  # a side's marker or column is a code too: left, left_win, left wins

# Only where the header or the other codes bear them out.
HOME_OR_AWAY = ResultCodes({"h", "home"}, {"a", "away"})
A_OR_B = ResultCodes({"a"}, {"b"})
ONE_X_TWO = ResultCodes({"1"}, {"2"}, {"x"})
POINTS = ResultCodes({"1", "true", "yes"}, {"0", "false", "no"}, {"0.5", "0,5", "½", "1/2"})
WHITE_OR_BLACK = ResultCodes({"w"}, {"b"})
WIN_OR_WHITE = WON_OR_LOST.first & WHITE_OR_BLACK.first
UNPLAYED_IN_CHESS = {"0-0"}

# Items that are all of one such set are a misreading.
NEVER_NAMES = [
    POINTS, WON_OR_LOST, HOME_OR_AWAY._replace(tie={"n", "neutral"}), ResultCodes({"y"}, {"n"}),
    ResultCodes({"t"}, {"f"}), ResultCodes({"1"}, {"-1"}, {"0"}), ResultCodes({"winner"}, {"loser"}),
    ResultCodes({"ja", "oui", "si", "sí", "sim", "wahr", "vrai"},
                {"nein", "nee", "non", "no", "não", "falsch", "faux"}),
]  # fmt: skip

# Scores.
_SCORE = r"(1/2|½|\d{1,3}(?:[.,]5|½)?)"
_PENALTIES = (
    r"(?:on |after )?(?:p|pens?|penalties|pks?|pso|so|shoot-?out"
    r"|[in]\. ?e|t\.? ?a\.? ?b|d\.?c\.?r|pên|(?:w\.)?n\. ?s)\.?"  # German, French, Italian, Portuguese, Dutch
)
_EXTRA_TIME = r"a\.?e\.?t\.?|\d?ot|so|n\. ?[ve]\.?|a\. ?p\.?"
_AWARDED = r"awd\.?|awarded|w/o|ff|forfeit|def\.?"
SCORELINE = re.compile(
    rf"{_SCORE} ?[-:] ?{_SCORE}(?: ?\([^)]*\)| ?\[[^]]*\]|,? (?:{_EXTRA_TIME}|{_AWARDED}))*"
)
SCORE_IN_BRACKETS = re.compile(rf"[(\[](\d{{1,3}}) ?[-:] ?(\d{{1,3}})(?: (?:{_EXTRA_TIME}))?[)\]]")
NAMES_THE_WINNER = re.compile(r"\b(won|wins?)\b")  # and then gives the winner's score first
SOME_SHOOT_OUT = re.compile(rf"(?<![a-z]){_PENALTIES}(?![a-z])")
_OURS, _THEIRS, _GAME = r"(?P<ours>\d{1,2})", r"(?P<theirs>\d{1,2})", r"(?P<game>\d{1,3} ?[-:] ?\d{1,3})"
SHOOT_OUTS = [
    re.compile(form)
    for form in [
        rf"^\({_OURS}\) ?{_GAME} ?\({_THEIRS}\)",  # (4) 1-1 (3)
        rf"\({_OURS}\)(?P<game> ?[-:] ?)\({_THEIRS}\)",  # 1 (4)-(3) 1
        rf"\({_OURS}\)(?P<game> ?[-:] ?\d{{1,3}}) ?\({_THEIRS}\)",  # 1 (4)-1 (3)
        rf"\b{_OURS} ?{_PENALTIES} ?{_THEIRS}\)",  # 1-1 (4 pk 3)
        rf"\b{_OURS} ?[-:] ?{_THEIRS} ?\(?{_PENALTIES}(?![a-z])",  # 1-1 (4-3 pen.)
        rf"\b{_PENALTIES}:? ?{_OURS} ?[-:] ?{_THEIRS}",  # 1-1 (pens 4-3)
    ]
]
LEADING_SCORE = re.compile(r"(\d{1,3}) ?[-:] ?(\d{1,3})\b")
# Goals and behinds, or goals and points: 12.8 (80) - 10.10 (70).
_PARTS = r"\d{1,2}[.-]\d{1,2}"
TOTALS = re.compile(rf"{_PARTS} ?\((\d{{1,3}})\) ?(?:[-:]|v|to|def\.?) ?{_PARTS} ?\((\d{{1,3}})\)")
# One side's score in a column of its own.
OWN_TOTAL = re.compile(rf"(?:{_PARTS} ?\(|\d{{1,2}}\.\d{{1,2}}\.)(\d{{1,3}})\)?")
OWN_SHOOT_OUT = re.compile(r"(?=.*\()(?:\((\d{1,2})\) ?)?(\d{1,3})(?: ?\((\d{1,2})\))?")
# Games in a set, or the points of a tie-break that stands for the last; and those of one that ended a set.
SET = re.compile(r"(?<!\d)(\d{1,2}) ?[-:/] ?(\d{1,2})(?!\d)")
TIE_BREAK = re.compile(r"(?<=7.6|6.7|\b1.0|\b0.1|4.3|3.4|5.4|4.5) ?\(\d+ ?[-:/] ?\d+\)| ?\(\d+\)|[⁰¹²³⁴-⁹]+")
BETWEEN_SETS = " ,;/|()[]"
RETIRED = re.compile(r"[(\[]?\b(ret(ired|'?d)?|abd|aband?(oned)?|unfinished)\b\.?[)\]]?$")
LETTER_AND_SCORE = re.compile(r"([wldt]),? \d+ ?- ?\d+\b.*")
NIL_NIL = re.compile("0 ?[-:] ?0")
PLACEHOLDER_SCORES = {-1, -9, -99, -999, 999, 9999}
NOT_CLASSIFIED = {"nc"}  # in place of a score this is last place, and not "no contest"

# Beside a winner and a loser.
DECIDED_WORDS = {"win", "w", "won", "decided"}  # in the column that marks ties
NO_WINNER = {"draw", "drawn", "tie", "tied", "no contest", "no result"}  # in place of a name

# In a list of three, a last cell that is more likely a result than a third place.
SURELY_A_RESULT = re.compile(r"tie|draw|win|loss|left|model_a|\d+-\d+")

# A Swiss tournament: 12w1 and 7b½; or W12, D 7, +12 and =B7. A result that is no win or loss is a tie.
SWISS_GAMES = [
    re.compile(r"(?P<opponent>\d+) ?(?P<colour>[wbs]) ?(?P<result>[10½=]|0[.,]5)"),
    re.compile(r"(?P<result>[wdl+=-]) ?(?P<colour>[wb]?) ?(?P<opponent>[1-9]\d*)"),
]
SWISS_FORFEIT = re.compile(r"\d+ ?[wbs] ?[+-]|[xf] ?\d+|-[10½]|bye")
SWISS_RESULTS = ResultCodes({"1", "w", "+"}, {"0", "l", "-"})
SWISS_COLOURS = {"w": FIRST_AT_HOME, "b": SECOND_AT_HOME, "s": SECOND_AT_HOME, "": NEUTRAL}

# A crosstable. A game that is no win, loss or forfeit is a tie.
CROSSTABLE_GAME = re.compile(r"0?[.,]5|1/2|[10](?:[.,]0)?|[½=wdl+-]")
CROSSTABLE_RESULTS = ResultCodes({"1", "1.0", "1,0", "w"}, {"0", "0.0", "0,0", "l"})
CROSSTABLE_FORFEITS = ResultCodes({"+"}, {"-"})
ONLY_IN_CROSSTABLES = re.compile("[½=wdl]")  # never in a matrix of wins
