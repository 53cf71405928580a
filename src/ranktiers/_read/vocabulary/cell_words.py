"""What cells hold other than names and results, in lower case."""

import re

from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL, SECOND_AT_HOME

# Missing values.
NOTHING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "."}  # but any of these can be a name
SPREADSHEET_ERROR = r"#(ref!|n/a|value!|div/0!|name\?|num!|null!|spill!|calc!|error!)|err:\d+"
EMPTY_DIAGONAL = NOTHING | {"0", "0.0", "0,0", "x", "xx", "xxx", "*", "\\", "/"}
EMPTY_IN_CROSSTABLE = NOTHING | {"*", "x", "a"}

# Flags.
YES_OR_NO = {
    **dict.fromkeys(["true", "t", "yes", "y", "1", "x", "wahr", "vrai"], 1),
    **dict.fromkeys(["false", "f", "no", "n", "0", "", "falsch", "faux"], 0),
}
TRUE_OR_FALSE = {"true": 1, "false": 0}  # as pandas and R write them

# Where the first side played.
AWAY_SIGN = "@"  # where only this occurs, the unmarked games are at home
AWAY_WORDS = {AWAY_SIGN, "at"}  # between two names
VENUES = {
    **dict.fromkeys(["h", "home", "vs", "vs.", "v", "true", "yes", "1"], FIRST_AT_HOME),
    **dict.fromkeys(["a", "away", "road", "visitor", *AWAY_WORDS, "false", "no", "0"], SECOND_AT_HOME),
    **dict.fromkeys(["n", "neutral"], NEUTRAL),
}
HOME_OR_NEUTRAL = {"h", "home", "n", "neutral"}  # beside a column of home sides
NEUTRAL_OR_NOT = YES_OR_NO | {"neutral": 1, "home": 0, "away": 0}
NEUTRAL_SIGN = "n"  # where only this occurs, it does not mean "no"

# Two sides in one cell, or a venue and the opponent.
_SCORE = r"(?:\(\d+\) ?)?\d+ ?[-–:] ?\d+(?: ?\([^)]*\))*"
VERSUS = re.compile(rf"(.+?) +(vs?\.?|versus|@|at|{_SCORE}) +(.+)", re.IGNORECASE)
SCORE_AFTER_NAMES = re.compile(r"(.*?)((?: \((?:[^)]*\d ?[-–:] ?\d[^)]*|a\.?e\.?t\.?)\))*)", re.DOTALL)
PERHAPS_VERSUS = re.compile(r"(.+?) +([-–—x]) +(.+)")  # only under a header such as "match"
ALSO_IN_PROSE = {"at"}  # no proof of two sides, unless the header says so
VENUE_IN_MATCHUP = re.compile(r".+ (@|vs\.?) .+")
VENUE_AND_OPPONENT = re.compile(r"(@ *|at +|vs\.? +)?(.*)", re.DOTALL)

# Several players in one cell.
SURE_BETWEEN_MEMBERS, PERHAPS_BETWEEN_MEMBERS = ["+", "&", " and "], ["/", ",", ";", "|"]

# Games that were not played, by a column of statuses or by a flag such as "finished".
UNPLAYED_STATUS = re.compile(
    "scheduled|timed|fixture|upcoming|future|planned|pending|preview|pre.?game|not.?(started|played)"
    "|unplayed|ns|tb[acd]|postponed|ppd|pst|cancell?ed|canc|abandoned|suspended|live|in.?(play|progress)"
    "|void"
)
UNPLAYED_FLAG = re.compile("false|no|n|f")

# Games that were won without play. A loss on time, or "time forfeit", was played.
_WALKOVER = r"w/o|w\.o\.?|walk[- ]?over|forfeit(ed|ure)?|forfait|no[- ]?show|kampflos|fusen|by default"
_PERHAPS_WALKOVER = r"wo|m?ff|m\. ?for\.?|def\.?|default(ed)?|awd\.?|awarded"
WALKOVER = re.compile(
    rf"(?!.*\btime\b)(.*[\W_])?({_WALKOVER})([\W_].*)?|([\W\d]*|[wl] \W*)({_PERHAPS_WALKOVER})\W*"
    r"|[10]f-[10]f|\+ ?[-/:] ?-|- ?[-/:] ?\+"
)
WALKOVER_IN_REMARK = re.compile(
    rf"\W*((won|win|lost|loss) )?(by |via |on )?({_WALKOVER})( (win|loss|by .*|or other))?( ?[-,;:(].*)?\W*"
    r"|\W*(defaulted|m?ff|m\.? ?for\.?|(match |game )?awarded( to .*)?)\W*"
    r"|(?!.*\b(no|not|time)\b).* (forfeit(ed|s)?|walk[- ]?over)\W*"
)
PART_OF_A_WALKOVER = r"w/o|w\.o|walk|forf|show|kampf|def|aw[ad]|\bwo\b|ff\b|fusen|m\.? ?for|\df|\+"
NEVER_BEGUN = re.compile("unplayed")  # as the termination of a game of chess
DEFEATED = {"def", "def."}  # a default among scores, but elsewhere "defeated"
YES = re.compile("|".join(word for word, meaning in YES_OR_NO.items() if meaning))

# In place of a score, a place or a time.
UNFINISHED = re.compile(
    r"dnf|dsq|dq|nc|ret\.?|retired|disq\.?|disqualified|not classified|did not finish|wd|cut|mc|oom|pu|ur|bd"
    r"|f|fell|pulled up|timeout|failed"
)
ABSENT = re.compile(rf"dns|dnq|dnp|scr|did not start|\\n|not ranked|unranked|{SPREADSHEET_ERROR}")
HIGH_CODES = [77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9999, 99999]  # for a missing rank
EVEN_PAR = {"e"}
PLACE = re.compile(r"(?:t-?|=|p|#)(\d+)|(\d+)(?:=|(?:st|nd|rd|th)(?: choice| place)?)")

# In place of a name.
BYE = r"[-(\[* ]*(bye( ?\d+| week)?|freilos|spielfrei)[-)\]* ]*"
TOTAL = r"(grand |sub|overall )?(totals?|sum|average|avg\.?|mean|median)( \w+)?:?"
FOOTER = (
    r"(sources?|notes?|key|legend|credits?|(last )?updated|generated|exported|compiled)\b[^:]*:.*|(©|\(c\) "
    r"|copyright ).*|©"
)
NON_NAMES = {  # the first that matches is the cell's kind
    "blank": "",
    "bye": BYE,
    "unknown": r"\?+|[(<\[]?(unknown|unk|unidentified)[)>\]]?|n\. ?n\.?|n/a|tbd",
    "mark": "(under|over) ?votes?",
    "error": SPREADSHEET_ERROR,
    "rule": r":?[-=_*~]{3,}:?",
    "label": f"{TOTAL}|{FOOTER}|.*:",
    "nothing": "na|nan|null|none|-|--",
}
DIVIDER = re.compile(
    r"(round|week|day|match ?(day|week)|group|stage|season|session|part|r)\b.*|\S+ \S+ .+|[\d/.-]{6,}"
)
SURELY_A_TOTAL = re.compile(  # among estimates
    r"\W*((grand |overall |national |sub)?totals?|(overall )?(average|avg)|overall|all|pooled"
    r"|gesamt|insgesamt)( \(.*\))?\W*"
)
PERHAPS_A_TOTAL = re.compile(rf"(\w+ )?({TOTAL})|all \w+|combined")
WITH_UNCERTAINTY = re.compile(r"[-+$€£*]*[\d.,]+[ %*†]*(±|\\pm|[(\[+]).*\d.*")

# Names that look like the above. Here case counts.
PERHAPS_A_SURNAME = "Bye"
GIVEN_NAMES = {"Nan", "NAN", "Na"}
METHOD_NAMES = ["mean", "median", "Mean", "Median"]  # of imputation

# What one spelling of a name may have and another lack: FC, or a seeding.
NAME_AFFIX = re.compile(r"^a?fc | a?fc$|^(\(\d+\)|#\d+) ")

# In place of a choice on a ballot.
BALLOT_MARKS = {
    "undervote": re.compile(
        r"under ?votes?|skip(ped)?|\(?blank\)?|no (selection|choice|preference|vote)|none|n/a|--?"
        rf"|{SPREADSHEET_ERROR}"
    ),
    "overvote": re.compile("over ?votes?"),
    "write-in mark": re.compile(r"uwi|(undeclared |unresolved )?write.?ins?"),  # it stands for many people
}
ONLY_IN_ELECTIONS = re.compile("under ?votes?|skipped")

# Dates.
MONTHS = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
    "november", "december",
]  # fmt: skip
DATE_FILLER = re.compile(
    r"\b((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|of)\b|(?<=\d)(st|nd|rd|th)\b|\(\D*\)"
)
LANGUAGES = [
    "en", "de", "de_AT", "fr", "es", "pt", "it", "nl", "ca", "sv", "da", "nb", "fi", "is", "pl", "cs",
    "sk", "sl", "hr", "sr", "sr_Latn", "hu", "ro", "bg", "ru", "uk", "el", "tr", "et", "lv", "lt", "id", "ms",
    "ja", "zh", "ko",
]  # fmt: skip
MORE_MONTHS = {"de": {"mrz": 3, "maerz": 3}, "es": {"setiembre": 9}}
FOREIGN_FILLER = "uhr um a as alle om kl le den del er o"
UNKNOWN_DATE = re.compile(r"\?+([-./ ]\?+)*|unknown|0000[-./]00[-./]00")
ZONES = {  # in hours east of UTC; IST, CST and BST each have several meanings
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
    "kst": 9, "aest": 10, "aedt": 11, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8,
    "pdt": -7,
}  # fmt: skip
LIKE_A_DATE = re.compile(
    r"\D{0,12}(\d+\D{1,4}\d+\D{1,4}\d|\d\d?\D{3,20}\d\d|[^\W\d]\W+(\d\d?\D+)?\d{4}\b).{0,30}"
)
CLOCK_WITHOUT_COLON = re.compile(r"([01]?\d|2[0-3])\.?([0-5]\d)|(\d\d?) ?([ap]m)")
