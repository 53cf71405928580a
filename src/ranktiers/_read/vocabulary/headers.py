"""What columns are commonly called."""

import re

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

ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
PODIUM = {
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
_ORDINAL = rf"\d+(?:st|nd|rd|th)|{'|'.join(ORDINALS)}"
RANK_COLUMN = re.compile(rf"\b{_RANK} ?(\d+)\b|\b({_ORDINAL}) ?{_RANK}|^({_ORDINAL}|{'|'.join(PODIUM)})$")
