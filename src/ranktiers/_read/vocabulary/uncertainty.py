"""How estimates and their uncertainty are published, in lower case."""

import re

# Cells. In each form `v` is the estimate, N stands for a number, and C for a comma.
PLAIN, SPREAD, ARMS, ENDS = "plain", "spread", "arms", "ends"
FORMS = [
    (PLAIN, r"(?P<v>N)"),
    (SPREAD, r"(?:(?P<v>N) ?)?[(\[]?(?:±|\+/?-|\\pm) ?(?P<a>N)[)\]]?"),
    (ARMS, r"(?:(?P<v>N) ?)?[(\[]?\+(?P<b>N) ?[/ ] ?-(?P<a>N)[)\]]?"),
    (ARMS, r"(?:(?P<v>N) ?)?[(\[]?-(?P<a>N) ?[/ ] ?\+(?P<b>N)[)\]]?"),
    (ENDS, r"(?:(?P<v>N),? ?)?[(\[] ?(?P<a>N) ?(?:C|[;~-]|to) ?(?P<b>N) ?[)\]]"),
    (ENDS, r"(?:(?P<v>N)[,;]? )??(?P<a>N) ?(?:, |[;~-]|to) ?(?P<b>N)"),
    (SPREAD, r"(?:(?P<v>N) ?)?\((?P<a>N)\)"),
]
NUMBER = {
    ".": r"[-+]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d*\.?\d+)(?:e[-+]?\d+)?",
    ",": r"[-+]?(?:[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?|\d+(?:,\d+)?)(?:e[-+]?\d+)?",
}
COMMA = {".": ",", ",": ", "}  # by decimal mark
LABEL_IN_CELL = re.compile(r"(\d\d(?:\.\d)?) ?% ?(?:ci|cri|hdi|ki|ic)[ :,=]*|\b(se|sem|sd)[ :=]+")
DECORATION = re.compile(r" ?%|[*†‡$€£¥]")
BASELINE = re.compile(r"(?:(\S+) ?)??\(?(?:ref(?:erence|erent)?\.?|baseline)\)?")

# Headers. These are sought among the words of a name, so its blanks and punctuation count.
_START, _END = r"(?:^|[^a-z])", r"(?:$|[^a-z])"
STANDARD_ERROR = re.compile(rf"{_START}(se|s\.e\.?|sem|(std?|standard)[\W_]*err(or|ors)?){_END}")
DEVIATION = re.compile(rf"{_START}(sd|s\.d\.?|std|(std?|standard)[\W_]*dev(iation)?){_END}")
MARGIN_OF_ERROR = re.compile(rf"{_START}(moe|margin[\W_]*of[\W_]*error|half[\W_]*width){_END}")
INTERVAL = re.compile(rf"{_START}(ci|cri|hdi|interval|confidence|conf[\W_]*int){_END}")
LOWER_END = re.compile(
    rf"{_START}(low|lower|lo|lwr|lcl|lci|lb|ll|([qp]0*(5|2\.5)|[qp]0+25|2\.5|hdi_3)(?!\d)){_END}|^\[0\.0"
)
UPPER_END = re.compile(
    rf"{_START}(high|upper|hi|upr|ucl|uci|ub|ul|[qp]9[57]5?|97\.5|hdi_97){_END}|^0\.9\d*\]"
)
QUANTILE = re.compile(r"[qp]?\d+(\.\d+)?%?|")  # or no name, under a merged heading
MINUS, PLUS = re.compile(rf"(?<![+/])-$|{_START}minus{_END}"), re.compile(rf"\+$|{_START}plus{_END}")
SOME_UNCERTAINTY = re.compile(r"±|\+/?-|err(or)?|uncertainty")
LEVEL = "ci|(ci|conf|confidence)?level|width"
DIRECTION = {re.compile(r"\W*lower is better\W*|↓"): True, re.compile(r"\W*higher is better\W*|↑"): False}
PROPORTION = re.compile("rate|accuracy|acc|share|proportion|prop|percent|pct|prevalence|probability|score")
NO_INTERVAL = re.compile(rf"{_START}(iqr|range|min|max|quartiles?|q1|n){_END}")
NUMBER_OF_RUNS = "n|(n|num|numberof)?(runs|seeds|folds|trials|samples|obs|observations)|count|samplesize"
LEVELS = {50, 68, 80, 83, 84, 85, 89, 90, 94, 95, 97, 98, 99, 99.9}
RATIO = re.compile(rf"{_START}(a?or|a?rr|a?hr|irr|ratio|odds|relative risk|fold[\W_]*change){_END}")

# The higher is the better if a name has only these words, which say nothing of what is measured.
NEUTRAL_WORDS = re.compile(
    "estimate[ds]?|est|mean|average|avg|median|value|val|rate|coef|coefficient|effect|beta|theta|mu|x|y|point"
    "|elo|arena|strength|ability|skill|quality|performance|percent|pct|correct|success|pass|overall|result"
    "|ci|cri|hdi|s|e|d|se|sem|sd|std|moe|interval|confidence|standard|lower|upper|and|with"
)
# With these the lower often is, even beside "score".
OFTEN_LOWER = re.compile(
    "fid|kid|lpips|costs?|price|risk|toxicity|pain|mortality|deaths?|distance|bias|golf"
    "|brier|crps|hallucinations?|hr|hazard"
)
