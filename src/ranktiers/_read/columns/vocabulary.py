"""What columns are commonly called.

Columns that come in twos share a stem and differ in a marker: `home_score` and `away_score`,
`FTHG` and `FTAG`, `win1` and `win2`. The stem says what they hold.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from ranktiers._read.cells import key, word
from ranktiers._read.options import Name

WINNER_MARKERS = [
    ("winner", "loser"), ("winners", "losers"), ("winning", "losing"), ("dominant", "subordinate"),
    ("w", "l"), ("winnertie", "losertie"),
]  # fmt: skip
# The first is taken to have won, unless another column says who did.
ROLE_MARKERS = [
    ("chosen", "notchosen"), ("chosen", "rejected"), ("chosen", "unchosen"), ("selected", "notselected"),
    ("preferred", "notpreferred"), ("preferred", "rejected"), ("better", "worse"), ("actor", "recipient"),
    ("actor", "receiver"), ("actor", "reactor"), ("aggressor", "recipient"), ("aggressor", "receiver"),
    ("aggressor", "victim"), ("initiator", "recipient"), ("initiator", "receiver"),
]  # fmt: skip
OWN_AND_OPPONENT = ("own", "opponent")
HOME_MARKERS = [
    ("home", "away"), ("home", "visitor"), ("home", "visiting"), ("home", "road"),
    ("homeneutral", "visitorneutral"), ("h", "a"), ("white", "black"),
]  # fmt: skip
SIDE_MARKERS = [
    *HOME_MARKERS, ("left", "right"), ("a", "b"), ("1", "2"), ("x", "y"), ("first", "second"), ("one", "two"),
    ("red", "blue"), ("r", "b"),
]  # fmt: skip

_NOUN = (
    "(team|club|player|model|system|item|option|side|ind|individual|animal|subject|fighter|competitor"
    "|candidate|agent|user|school|country|p)"
)
_POINTS = "(score|goals?|points|pts|runs)"
NAMES = f"{_NOUN}?(name|fullname|username)?"
IDS = f"{_NOUN}?(id|abbr|abbreviation|code)"
NAMES_OR_IDS = f"{NAMES}|{IDS}"
_RARER_NOUN = (
    "(generator|corner|method|algorithm|classifier|bot|engine|policy|llm|wrestler|boxer|athlete|contestant"
    "|participant|entrant|opponent|seat|deck|image|stimulus|object|product|song|script|essay|teams|players"
    "|models)"
)
RARER_NAMES = f"{_RARER_NOUN}(name|id)?"
ANY_NAMES = f"{NAMES_OR_IDS}|{RARER_NAMES}"
_FINAL = "(ft|fulltime|final)?"
SCORES = f"{_FINAL}({_NOUN}?{_POINTS}|{_POINTS}{_NOUN}|g|scores){_FINAL}"
WINS = f"{_NOUN}?(n|num)?(wins?|won|winner){_NOUN}?"

COUNT = "count|counts|weight|n|times|freq|frequency|len|(n|num|numberof)?(votes|ballots|voters)"
COUNT_OF_WINS = "(n|num)?wins|wincount"
PERHAPS_A_COUNT = "num|number|(n|num)?(games|matches)|total|value|size|amount|0"
TIE = "(is|n|num|winner)?(ties?|tied|draws?|drawn)"
BOTH_BAD = "(winner)?(ties?)?bothbad"
OUTCOME = (
    "(ft|fulltime|final|match|game)?(result|outcome)|ftr|res|wl|verdict|preference|preferred|choice|label"
)
WINNER = f"(winner|winning){NAMES}"
RESULT = f"{OUTCOME}|{WINNER}"
_FIRST = f"(is|home|white|left|first|actor|aggressor|initiator|{_NOUN}[a1]?|a)?"
DID_WIN = f"{_FIRST}{_NOUN}?(win|wins|won)"  # said of the first side
SCORELINE = f"ft|fulltime|{_FINAL}scores?{_FINAL}|scoreline"
NEUTRAL = "(is|at|on)?neutral(site|venue|ground|location|field|court|ice|game|flag)?"
VENUE = "venue|location|wloc|site|homeaway|homeoraway|ha|(is|was|at)?home|matchup"
GAME = "(game|match|fixture|bout|contest)(id|no|number|key|pk)?"
MATCHUP = f"{GAME}|matchup|teams|players|pairing|fight"
GAME_ID = "(game|match|fixture|bout|fight|battle|contest)(id|key|pk)"
STATUS = "(game|match|fixture)?(status|state)(short|long)?"
PLAYED = "(is|was)?(played|finished|completed?)"
DATE = "(game|match)?date(time)?"
ANY_DATE = (
    "(game|match|event|race|fight|bout|fixture|tourney|tournament|vote|start|kickoff|played|utc|local)?"
    "(date(time)?|timestamp|tstamp)(utc|gmt|est|local|played)?|(created|played|started|voted)(at|on)"
    "|datum|fecha"
)
PERHAPS_A_DATE = (
    "(game|match|start|end|kickoff|unix|utc)?(time|day)|when|ts|created|played|kickoff|data|month"
)
ITEM = f"{_NOUN}(name)?|name|tm"
OPPONENT = f"(opp|opponent|opposition|against){NAMES}"
OWN_POINTS = f"{_NOUN}?{_POINTS}(for|scored)?|gf|pf"
OPPONENT_POINTS = f"(opp|opponent){_POINTS}|{_POINTS}(against|allowed|conceded|opp|opponent)|ga|pa"
SURELY_A_HEADER = (
    r"winner|loser|result|count|weight|home|away|source|target|chosen|rejected|voter|timestamp|(rank|choice"
    r"|place)\d+"
)
VOTER = "(voter|judge|respondent|ballot)(id)?|id"
NESTED = (
    f"(home|away|winner|loser)?({ANY_NAMES})[12ab]?|scores?{_FINAL}|goals|result|fixture|status|ranking"
    "|ballot"
)

_ID = "(id|name|no|number)?"
TASK = f"(task|dataset|data|db|benchmark|problem|instance|function|environment|env|question|prompt){_ID}"
RATER = f"(judge|voter|respondent|rater|ballot|panelist|assessor){_ID}"
GROUP = (
    f"(question|prompt|query|instruction|task|judge|rater|annotator|worker|evaluator|voter|respondent|assessor"
    f"|panelist){_ID}"
)
CONTEST = (
    f"{GAME}|{TASK}|{RATER}|(race|track|circuit|grandprix|gp|event|heat|stage|regatta|tournament"
    f"|competition){_ID}"
)
OCCASION = "season|year|round|date|week|edition|session|division|category|metric|measure"
RUN = f"(run|fold|seed|iteration|iter|repeat|repetition|rep|replicate|trial|split|resample){_ID}"
METHOD = f"(model|method|algorithm|classifier|system|solver|learner|estimator){_ID}"
ENTRANT = (
    f"{ITEM}|{METHOD}|{RARER_NAMES}|(driver|rider|runner|horse|skier|swimmer|golfer|boat|choice"
    f"|alternative){_ID}"
)
PLACE = (
    "(finish(ing)?|final|overall|race)?(position|pos|place|placing|placement|rank|ranking|finish)(order"
    "|text)?"
)
# These two are sought within a name as it is spelt, not in its key.
STANDARD_ERROR = r"(^|[\W_])(se|sem|(std|standard)[\W_]*err(or)?)$"
LOWER_END = r"(^|[\W_])(low|lower|lcl|q025)($|[\W_])"
TOTAL = r"(grand |sub|overall )?(totals?|sum|average|avg\.?|mean|median)( \w+)?:?"
FOOTER = (
    r"(sources?|notes?|key|legend|credits?|(last )?updated|generated|exported|compiled)\b[^:]*:.*|(©|\(c\) "
    r"|copyright ).*|©"
)

_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
_PODIUM = {
    "gold": 1,
    "silver": 2,
    "bronze": 3,
    "winner": 1,
    "champion": 1,
    "runner up": 2,
    "runners up": 2,
    "last": 999,
}
_RANK = "(?:rank(?:ed|ing)?|choice|pref(?:erence)?|place|pick|priority)"
_ORDINAL = rf"\d+(?:st|nd|rd|th)|{'|'.join(_ORDINALS)}"
_RANK_COLUMN = re.compile(rf"\b{_RANK} ?(\d+)\b|\b({_ORDINAL}) ?{_RANK}|^({_ORDINAL}|{'|'.join(_PODIUM)})$")


class ColumnPair(NamedTuple):
    first: int
    second: int
    markers: tuple[str, str] = ("", "")


def columns_named(header: Sequence[Name], pattern: str) -> list[int]:
    return [at for at, name in enumerate(header) if key(name) and re.fullmatch(pattern, key(name))]


def column_pairs(header: Sequence[Name], markers: Sequence[tuple[str, str]], stem: str) -> list[ColumnPair]:
    keys, found = [key(name) for name in header], []
    for first, text in enumerate(keys):
        for one, other in markers:
            for match in re.finditer(one, text[:40]):
                before, after = text[: match.start()], text[match.end() :]
                # W and L alone are a table of standings, and 1 and 2 a matrix.
                if re.fullmatch(stem, before + after) and text not in ("w", "h", "1", "r"):
                    partner = before + other + after
                    found += [
                        ColumnPair(first, at, (one, other)) for at, k in enumerate(keys) if k == partner
                    ]
    return found


def seat_columns(header: Sequence[Name], stem: str) -> list[list[int]]:
    """Three or more columns that are numbered or lettered alike: player1, player2, player3."""
    keys, found = [key(name) for name in header], []
    for markers in ([*map(str, range(1, 100))], "abcdefgh"):
        for first, second, _ in column_pairs(header, [(markers[0], markers[1])], stem):
            at = list(map(str.__eq__, keys[first], keys[second])).index(False)
            wanted = (keys[first][:at] + marker + keys[first][at + 1 :] for marker in markers)
            found.append([keys.index(name) for name in takewhile(keys.__contains__, wanted)])
    return [columns for columns in found if len(columns) > 2 and len(keys[columns[0]]) > 1]


def rank_columns(header: Sequence[Name]) -> list[list[int]]:
    """For each question on a ballot, its columns from the first choice down."""
    questions = defaultdict[str, dict[int, int]](dict)
    for at, name in enumerate(header):
        text = " ".join(re.split(r"[\W_]+", re.sub(r"\(\d+\)", "", word(name)))).strip()
        if match := _RANK_COLUMN.search(text):
            rank = match[match.lastindex or 0]
            named = _PODIUM | {ordinal: k for k, ordinal in enumerate(_ORDINALS, start=1)}
            number = named.get(rank) or int(rank.rstrip("stndrh"))
            questions[text.replace(rank, "", 1)].setdefault(number, at)
    # Bare words, such as first and second, need a third.
    found = (ranks for text, ranks in questions.items() if len(ranks) > 1 + (not text) and min(ranks) <= 1)
    return [[at for _, at in sorted(ranks.items())] for ranks in found]


def is_header(row: Sequence[Name]) -> bool:
    """Whether these cells are surely the names of columns, not of items."""
    sides = column_pairs(row, WINNER_MARKERS + ROLE_MARKERS + SIDE_MARKERS, ANY_NAMES)
    detail = columns_named(row, f"{RESULT}|{SCORELINE}|{TIE}|{COUNT}") or column_pairs(
        row, SIDE_MARKERS, f"{SCORES}|{WINS}"
    )
    if any(
        pair.markers[0] in ("winner", "winners", "winning", "winnertie", "home", "chosen", "actor")
        for pair in sides
    ):
        return True
    if sides and detail:
        return any(len(key(name)) > 2 for name in row)
    if columns_named(row, CONTEST) and columns_named(row, ENTRANT) and columns_named(row, PLACE):
        return True
    return bool(columns_named(row, f"{ITEM}|{IDS}") and columns_named(row, f"{GAME}|{OPPONENT}"))
