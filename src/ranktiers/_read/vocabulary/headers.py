"""What columns are commonly called.

Each entry is a regular expression for the whole of a name in lower case, without blanks or punctuation:
`hometeam` stands for "Home Team" and "home_team". The last section has the exceptions.
A name that starts with PERHAPS is not enough alone: the cells, the other columns or the user decide.
"""

import re

# Stems of the two sides' columns: what is left of the name without its marker.
_NOUN = (
    "(team|club|player|model|system|item|option|side|ind|individual|animal|subject|fighter|competitor"
    "|candidate|agent|user|school|country|p)"
)
_RARER_NOUN = (
    "(generator|corner|method|algorithm|classifier|bot|engine|policy|llm|wrestler|boxer|athlete|contestant"
    "|participant|entrant|opponent|seat|deck|image|stimulus|object|product|song|script|essay|teams|players"
    "|models)"
)
_POINTS = "(score|goals?|points|pts|runs|placar|gols|goles|tore|buts)"
_FINAL = "(ft|fulltime|final)?"
NAMES = f"{_NOUN}?(name|fullname|username)?"
IDS = f"{_NOUN}?(id|abbr|abbreviation|code)"
NAMES_OR_IDS = f"{NAMES}|{IDS}"
RARER_NAMES = f"{_RARER_NOUN}(name|id)?"
ANY_NAMES = f"{NAMES_OR_IDS}|{RARER_NAMES}"
ANY_ID = ".*id"
SCORES = f"{_FINAL}({_NOUN}?{_POINTS}|{_POINTS}{_NOUN}|g|scores){_FINAL}"
WINS = f"{_NOUN}?(n|num)?(wins?|won|winner){_NOUN}?"

_MATE = "(partner|teammate|mate)"
TEAM_MEMBER = (
    rf"(team|side|pair)?((players?|p|member|name)?(\d\d?|{_MATE})|(player|p)[ab])(team|side)?(name|id)?"
    "|(team|side)?(player)?(att(ack(er)?)?|off(en[sc]e)?|def(en([sc]e|der))?|goalie|keeper|forward)"
)
NUMBERED_SIDE = r"(winner|home)\d\d?"  # even if it holds numbers, which w1 would not be
FIRST_SEAT = r".*(?<!\d)0?[1a](team|side)?(name|id)?"
PLAYER = "(player|member|athlete|user|participant|summoner|account)(name|id)?"
PLAYERS_TEAM = "(team|side|squad|faction)(name|id|no|number|abbreviation|colou?r)?"
PARTNER = (
    r"([wl]|winn?(er|ing)|los(er|ing)|home|away|opp(onent)?|p(layer)?\d?|[ab])?(partner|teammate)s?"
    r"(name|id|\d)?|(winner|loser)2"
)
OWN_PARTNER, OPPONENTS = f"(my|own|player)?{_MATE}(name)?", rf"opp(onent)?s?(\d|{_MATE})?(name)?"
OF_A_PERSON = f".*({_MATE}|player|member|id).*"

# Games, and other contests.
_ID = "(id|name|no|number)?"
GAME = "(game|match|fixture|bout|contest)(id|no|number|key|pk)?"
GAME_ID = "(game|match|fixture|bout|fight|battle|contest)(id|key|pk)"
MATCHUP = f"{GAME}|matchup|teams|players|pairing|fight"
TASK = f"(task|dataset|data|db|benchmark|problem|instance|function|environment|env|question|prompt){_ID}"
RATER = f"(judge|voter|respondent|rater|ballot|panelist|assessor){_ID}"
JUDGE = f"(judge|rater|annotator|worker|evaluator|voter|respondent|assessor|panelist){_ID}"
PROMPT = f"(question|prompt|query|instruction|task){_ID}"
GROUP = f"{PROMPT}|{JUDGE}"
ANY_JUDGE = f"{JUDGE}|(participant|marker|grader|reviewer|labell?er|listener){_ID}"
CONTEST = (
    f"{GAME}|{TASK}|{RATER}|(race|track|circuit|grandprix|gp|event|heat|stage|regatta|tournament"
    f"|competition){_ID}"
)
OCCASION = "season|year|round|date|week|edition|session|division|category|metric|measure"
RUN = f"(run|fold|seed|iteration|iter|repeat|repetition|rep|replicate|trial|split|resample){_ID}"
LIST_OF_GAMES = "games|matches|fixtures|battles|results"  # a field of a record
OF_THE_OUTER_RECORD = {"name", "id"}  # beside such a list, these fields are the round's or the contest's
NESTED = (
    f"(home|away|winner|loser)?({ANY_NAMES})[12ab]?|scores?{_FINAL}|goals|result|fixture|status|ranking"
    "|ballot|winners|losers|(home|away|winning|losing)?players[12ab]?"
)  # columns whose inner fields may say who won

# One column of items.
ITEM = f"{_NOUN}(name)?|name|tm"
ITEM_ID = f"(?!id$){IDS}"  # a bare id is the row's
OPPONENT = f"(opp|opponent|opposition|against){NAMES}"
METHOD = f"(model|method|algorithm|classifier|system|solver|learner|estimator){_ID}"
ENTRANT = (
    f"{ITEM}|{METHOD}|{RARER_NAMES}|(driver|rider|runner|horse|skier|swimmer|golfer|boat|choice"
    f"|alternative){_ID}"
)

# Who won.
OUTCOME = (
    "(ft|fulltime|final|match|game)?(result|outcome)|ftr|res|wl|verdict|preference|preferred|choice|label"
)
WINNER = f"(winner|winning){NAMES}|vencedor|ganador|sieger|gewinner|vainqueur|vincitore|winnaar"
RESULT = f"{OUTCOME}|{WINNER}"
_FIRST = f"(is|home|white|left|first|actor|aggressor|initiator|{_NOUN}[a1]?|a)?"
DID_WIN = f"{_FIRST}{_NOUN}?(win|wins|won)"  # said of the first side
PERHAPS_A_WINNER = ".*winner"
# A column that always names one of the two sides names the winner, unless it is called otherwise.
THE_PICK = ".*(select|chosen|choice|pick|prefer|vote|answer|response|better|best|fav|click|victor|decision).*"
THE_LOSER = ".*(los(e|t|ing)|reject|wors[et]|eliminat|defeated|beaten|least|dislik|(not|un)(cho|sel|pre)).*"
NO_VERDICT = ".*(toss|serv|home|host|venue|first|start|initiat|shown|white|bat|predict|odds|seed|country).*"
PERHAPS_DID_WIN = ".*(won|win|success)"
IS_WINNER = "(is)?(winner|won|win)"  # said of a contest's entrant
IS_TIE = "(is)?(tie|draw)"
PERHAPS_IS_TIE = "result|outcome"  # beside a winner and a loser
TIE = "(is|n|num|winner)?(ties?|tied|draws?|drawn)"
BOTH_BAD = "(winner)?(ties?)?bothbad"

# Scores and places.
SET = r"set\d"
SHOOT_OUT = "(team|score|goals)?(pens?|penalty|penalties|pk|pso|shootout)(score|goals)?"
VICTORY_MARGIN = (
    "(win(ning)?|victory|points?|score|goals?)?margin(ofvictory)?|mov|(points?|score)diff(erence)?"
)
SCORELINE = f"ft|fulltime|{_FINAL}scores?{_FINAL}|scoreline"
OWN_POINTS = f"{_NOUN}?{_POINTS}(for|scored)?|gf|pf"
OPPONENT_POINTS = f"(opp|opponent){_POINTS}|{_POINTS}(against|allowed|conceded|opp|opponent)|ga|pa"
PLACE = (
    "(finish(ing)?|final|overall|race)?(position|pos|place|placing|placement|rank|ranking|finish)(order"
    "|text)?"
)
POINTS_BY_INITIAL = "g|r"  # goals or runs, each after its side's column
PERHAPS_A_MEASURE = "value|result|performance|metric|measure|mean"
METRIC = "metric|measure"  # says what each row's number measures
FINISHING_TIME = "(finish)?time"
DURATION = ".*(time|duration|latency|seconds)"
GOLFER, GOLF_SCORE = "golfer", "score"  # together, they may mean strokes or points
NEVER_A_SCORE = ".*(id|rating|elo|odds|turn|year|age).?"

# Counts.
COUNT = "count|counts|weight|n|times|freq|frequency|len|(n|num|numberof)?(votes|ballots|voters)"
COUNT_OF_WINS = "(n|num)?wins|wincount"
COUNT_OF_TIES = "(n|num)?(ties|draws)"
WINS_OF_WINNER = f"{COUNT_OF_WINS}|winnerwins"
WINS_OF_LOSER = "(n|num)?losses|loserwins"
OWN_WINS, OWN_LOSSES = "wins", "losses"
PERHAPS_A_COUNT = "num|number|(n|num)?(games|matches)|total|value|size|amount|0"
PERHAPS_A_ROW_NUMBER = "n"
RATE = ".*(rate|percent|pct|prob).*"

# Where a game was played, and whether it was.
NEUTRAL = "(is|at|on)?neutral(site|venue|ground|location|field|court|ice|game|flag)?"
VENUE = "venue|location|wloc|site|homeaway|homeoraway|ha|(is|was|at)?home(team|game)?|matchup"
PERHAPS_A_VENUE = r"(unnamed\d+|at)?"  # or no name at all
STATUS = "(game|match|fixture)?(status|state)(short|long)?"
PLAYED = "(is|was)?(played|finished|completed?)"
PERHAPS_A_REGION = "state"
IS_WALKOVER = "(is|was|by)?(walkover|forfeit(ed)?|wo)"
HOW_IT_ENDED = f".*({_POINTS}|result|outcome|status|termination|decision|ending).*|ft|res|wl|sets?\\d?|finish"
TERMINATION = "termination"
REMARK = (
    "(match|game)?(comments?|notes?|remarks?|info|details?|reason|method|type|wintype|winby|wonby|kimarite)"
)

# When.
DATE = "(game|match)?date(time)?"
ANY_DATE = (
    "(game|match|event|race|fight|bout|fixture|tourney|tournament|vote|start|kickoff|played|utc|local)?"
    "(date(time)?|timestamp|tstamp)(utc|gmt|est|local|played)?|(created|played|started|voted)(at|on)"
    "|datum|fecha"
)
PERHAPS_A_DATE = (
    "(game|match|start|end|kickoff|unix|utc)?(time|day)|when|ts|created|played|kickoff|data|month"
    "|start|started|begin"
)
OF_PLAY = f"{DATE}|(date)?played(at|on)?"  # these come before a timestamp, which may be an export's
NOT_THE_RESULTS_DATE = (
    ".*(birth|born|dob|debut|join|since|regist|expir|export|updat|modif|scrap|retriev|download|snapshot|release"
    "|last|prev|next|cutoff).*"
)
TIME_OF_DAY = (
    "(game|match|start|kickoff|ko|local|utc)?time(ofday|local|utc|et|gmt)?|start(et)?|kickoff|ko"
    "|hora|horario|heure|ora|uhrzeit|zeit|tijd"
)
YEAR, SEASON, MONTH, DAY = "year", "season(code|name)?|saison|temporada|stagione", "month", "day"
TIME_UNITS = ("season", "year", "month", "week", "round", "matchday", "gameweek")  # anywhere in the name
OF_THE_CALENDAR = ".*(date|month).*"  # its numbers may be packed dates, whatever unit it names
SPLITS_A_CONTEST = f"{OCCASION}|{DATE}|gender|sex|class|(play|session|round)?id"

# Ballots.
VOTER = "(voter|judge|respondent|ballot)(id)?|id"
FIRST_ON_A_FORM = f"{VOTER}|timestamp"
ABOUT_THE_VOTER = f"{VOTER}|{RATER}|{DATE}|timestamp|precinct|ward|district|email(address)?|ballotstyle"

_DEGREE = "(important|preferred|liked|appealing|likely|favou?rite)?(option|choice|item|pick)?"
BEST, WORST = f"(best|most|top|favou?rite){_DEGREE}|b", f"(worst|least|bottom){_DEGREE}|w"
SHOWN = r"(shown|option|item|alt|alternative)\d"

# The lower rows of a survey's header.
NO_OPTION = {"", "response", "openendedresponse"}
IMPORT_ID = '{"ImportId"'

# Tables with a column for each item.
ROW_ID = "id|index"
ROW_NAME = f"{CONTEST}|name|{ROW_ID}"
ROW_IS_AN_ITEM = f"{METHOD}|team|player"
ABOUT_THE_ROW = (
    f"{ROW_NAME}|{RUN}|no|unnamed0|year|age|timestamp|time|date|size|count|weight|points|pts"
    "|(n|num|number)(of)?(samples|instances|rows|features|classes|train|test)?|samples|instances|features"
    "|classes|(collector|response|recipient)id|progress|finished|duration(inseconds)?|(location)?l(at|ong)itude"
)
SUMMARY = (
    "(grand|overall)?(totals?|sum|average|avg|mean|median|std|sd|wins)(rank|score|accuracy)?|overall|rank"
)
PERHAPS_A_SUMMARY = "max|min|best"
PERHAPS_A_METHOD = "sum|mean|median|n"  # unless it is the first or the last column

# Matrices and tournament tables.
MARGIN = "(row|col|column|grand)?(totals?|sums?)(wins|losses|won|lost)?|all|wins|losses|won|lost|rank"
WINNER_AXIS, LOSER_AXIS = "winner", "loser"
SWISS_ROUND = r"(r|rd|rnd|round)?\d+(rd|round)?"

# Signs that a first row is a header.
BESIDE_SIDES = f"{RESULT}|{SCORELINE}|{TIE}|{COUNT}|selected|pick|answer|vote|loser"
SURELY_A_HEADER = (
    r"winner|loser|result|count|weight|home|away|source|target|chosen|rejected|voter|timestamp|(rank|choice"
    r"|place)\d+"
)
PERHAPS_A_HEADER = (
    f"{ENTRANT}|{OWN_POINTS}|{CONTEST}|{OPPONENT}"
    "|from|to|left|right|first|second|value|rank|date|win|lose|won|lost|sender|receiver"
)

# The whole headers of the tables that ranktiers writes.
PLAN_COLUMNS = ["a", "b", "winner", "chance", "settles"]
VOTE_COLUMNS = ["left", "right", "winner", "judge", "voted_at"]

# The rest are sought among the words of a name, so its blanks and punctuation count.
LOWER_IS_BETTER = re.compile(
    "places?|placing|placement|positions?|pos|ranks?|ranking|finish|errors?|err|loss|logloss|nll|r?mse|mae"
    "|s?mape|mase|wer|cer|perplexity|ppl|brier|regret|strokes|faults|times?|seconds|secs|ms|duration|latency"
    "|runtime"
)
HIGHER_IS_BETTER = re.compile(
    "scores?|points|pts|goals?|runs|gf|ga|pf|pa|ft[ha]g|accuracy|acc|f1|auc|auroc|precision|recall|r2|bleu"
    "|rouge|ndcg|mcc|reward|rating|votes|wins?|won"
)
WORDS_WITH_DIGITS = "f1|r2"  # elsewhere a digit ends a word, as in score1
REVERSING = {"neg", "negative", "reciprocal", "inverse", "percentile", "survival"}
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
_PODIUM = {
    "gold": 1, "silver": 2, "bronze": 3, "winner": 1, "champion": 1, "runner up": 2, "runners up": 2,
    "last": 999,
}  # fmt: skip
RANK_WORDS = _PODIUM | {ordinal: rank for rank, ordinal in enumerate(_ORDINALS, start=1)}
_RANK = "(?:rank(?:ed|ing)?|choice|pref(?:erence)?|place|pick|priority)"
_ORDINAL = rf"\d+(?:st|nd|rd|th)|{'|'.join(_ORDINALS)}"
RANK_COLUMN = re.compile(rf"\b{_RANK} ?(\d+)\b|\b({_ORDINAL}) ?{_RANK}|^({_ORDINAL}|{'|'.join(_PODIUM)})$")
