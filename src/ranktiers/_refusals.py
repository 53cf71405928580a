"""Every combination of data, model and task that is refused. The manual's table is made from this one.

Each of the three is described by a set of *features*: `Dataset.features`, `features_of(model)`, and a name
from `TASKS`.
"""

from collections.abc import Set
from typing import Any

from ranktiers._errors import InputError

MOST_DENSE_ITEMS = 2000  # where all their covariances are needed: the work grows with the cube
MANY_ITEMS = f"over {MOST_DENSE_ITEMS:,} items"

# Tasks that need wins and losses, and what a message calls them.
_ON_RESULTS = {
    "Comparisons.wins and .ties": "This matrix",
    "bradley_terry()": "Bradley-Terry",
    "scale='elo'": "The Elo scale",
    "predict()": "A prediction",
    "fair_teams()": "fair_teams()",
    "next_pairs()": "next_pairs()",
    "votes_needed()": "votes_needed()",
    "matchups()": "matchups()",
    "reliability()": "reliability()",
    "plot.flows()": "This plot",
    "plot.calibration()": "A check of predicted wins",
    "compare": "Leaving one result out",
    "log_likelihood=True": "Leaving one result out",
}
TASKS = {*_ON_RESULTS, "predictive_check()", "history()", "method='mle'", "scale='points'"}
_OF_JUDGES = ("judges()", "camps()")
TASKS |= {*_OF_JUDGES, "within()"}
_OTHER_LINKS = ("'thurstone'", "'luck-depth'", "'springrank'", "a likelihood of your own")
_LEAVING_OUT = ("compare", "log_likelihood=True")
_CONTEXT = ("group=", "covariates=")


class Refusal:
    """It applies when something from each of the `alternatives` is among the features."""

    def __init__(self, *alternatives: str | tuple[str, ...], message: str) -> None:
        self.alternatives = [(some,) if isinstance(some, str) else some for some in alternatives]
        self.message = message

    def applies(self, features: Set[str]) -> bool:
        return not any(features.isdisjoint(some) for some in self.alternatives)


# The first that applies is raised.
REFUSALS = [
    # A model by itself.
    Refusal(
        "beta=",
        "any likelihood but 'springrank'",
        message="beta belongs to the likelihood 'springrank' alone.",
    ),
    Refusal(
        "'springrank'",
        ("a model of ties", "home="),
        message="SpringRank is an energy, not a probability, so it cannot infer ties or home advantage. "
        "Use ties='drop' or 'half' without home, or another likelihood.",
    ),
    Refusal(
        "'plackett-luce'",
        ("ties=", "home="),
        message="Plackett-Luce ranks whole ballots, with no model of venues or ties. Drop home= and ties=.",
    ),
    Refusal(
        "'best-worst'",
        ("ties=", "home=", "drift="),
        message="Best-worst tasks have no model of ties, venues or drift. Drop ties=, home= and drift=.",
    ),
    Refusal(
        "'luck-depth'",
        "'rc-btl'",
        message="Luck and depth and RC-BTL each set the prior on the scores. Choose one of them.",
    ),
    Refusal("period=", "no drift", message="period= goes with drift. Pass drift=True too."),
    Refusal("inactive_after=", "no drift", message="inactive_after= goes with drift. Pass drift=True too."),
    Refusal(
        "drift=",
        _OTHER_LINKS,
        message="drift= does not work with the likelihood {likelihood!r}. Use the default.",
    ),
    Refusal(
        "weigh_judges=",
        _OTHER_LINKS,
        message="weigh_judges= does not work with the likelihood {likelihood!r}. Use the default.",
    ),
    Refusal(
        "weigh_judges=", "drift=", message="weigh_judges= does not work with drift=. Leave one of them out."
    ),
    Refusal(
        "margins=",
        ("any likelihood but 'bradley-terry'", "ties='half'"),
        message="margins=True has the default likelihood, and takes a tie as a margin of 0. Drop the "
        "likelihood, and ties='half'.",
    ),
    # A model with its data.
    Refusal(
        "best-worst tasks",
        "any likelihood but 'best-worst'",
        message="A best-worst task is neither a ballot nor a set of pairs, so the likelihood {likelihood!r} "
        "does not fit. Leave the likelihood out.",
    ),
    Refusal(
        "'best-worst'",
        "other data",
        message="The likelihood 'best-worst' needs such a survey. Read one with best=, worst= and item=.",
    ),
    Refusal(
        "best-worst tasks",
        MANY_ITEMS,
        message=f"Best-worst surveys take at most {MOST_DENSE_ITEMS:,} items, not {{n_items:,}}.",
    ),
    Refusal(
        "weigh_judges=",
        "data without judges",
        message="weigh_judges=True needs to know who judged. Name that column when reading, as in "
        "judge='worker'.",
    ),
    Refusal(
        "weigh_judges=",
        "group= for the judges",
        message="group= gives each judge a taste of their own, and weigh_judges=True holds them all to one "
        "order. Use one of the two. judges() works with either.",
    ),
    Refusal(
        "weigh_judges=",
        "rankings",
        "'bradley-terry'",
        message="weigh_judges=True takes each ranking whole. Drop the likelihood, home= and ties=.",
    ),
    Refusal(
        "weigh_judges=",
        MANY_ITEMS,
        message=f"weigh_judges=True takes at most {MOST_DENSE_ITEMS:,} items, not {{n_items:,}}. Keep the "
        "items with the most results.",
    ),
    Refusal(
        "margins=",
        "data without scores",
        message="margins=True needs two sides' scores in each game, and wins of more than one size. This "
        "data lacks one or the other. If it has such scores, name their columns with scores=.",
    ),
    Refusal("drift=", "estimates", message="drift= does not work with estimates, which have no dates."),
    Refusal(
        "drift=",
        "rankings",
        ("ties=", "home="),
        message="With drift=, rankings use Plackett-Luce, which has no home= or ties=. Drop those.",
    ),
    Refusal(
        "estimates",
        ("any likelihood but 'bradley-terry'", "ties=", "home=", "'rc-btl'"),
        message="Estimates have no wins, ties or venues, so of the model only the prior on the tiers "
        "applies, and not 'rc-btl'. Pass model=rt.Model(prior=...), or none.",
    ),
    Refusal(
        "covariance=",
        MANY_ITEMS,
        message=f"covariance= takes at most {MOST_DENSE_ITEMS:,} items. Pass se= alone, or fewer items.",
    ),
    Refusal(
        "'plackett-luce'",
        "pairs",
        message="Plackett-Luce needs ballots, or other rankings such as races. "
        "For pairs it is the default model.",
    ),
    Refusal(
        "a model of ties",
        "data without ties",
        message="ties={ties!r} needs ties, but the data has none. Leave ties= out.",
    ),
    Refusal(
        "home=",
        "data without venues",
        message="home=True needs to know who was at home. Read the data with at_home='first', "
        "at_home='second', or the column that tells.",
    ),
    Refusal("drift=", "group=", message="drift= does not work with group=. Leave one of them out."),
    Refusal(
        ("'luck-depth'", "'springrank'"),
        _CONTEXT,
        message="The likelihood {likelihood!r} does not work with group= or covariates=. Use the default, "
        "or 'thurstone'.",
    ),
    Refusal(
        "group=",
        MANY_ITEMS,
        "no drift",
        message=f"group= takes at most {MOST_DENSE_ITEMS:,} items, not {{n_items:,}}. "
        "Keep the items with the most results, or leave it out.",
    ),
    Refusal(
        ("'luck-depth'", "'springrank'"),
        "teams",
        message="The likelihood {likelihood!r} does not work with teams. Use the default, or 'thurstone'.",
    ),
    Refusal(
        "covariates=",
        "rankings",
        message="covariates= speak for the first of two sides, so they need a row for each comparison. "
        "This input holds rankings.",
    ),
    # A task with its data and model.
    Refusal(
        tuple(_ON_RESULTS), "estimates", message="{subject} needs wins and losses, and estimates have none."
    ),
    Refusal(
        ("within()", "camps()"),
        "a posterior within a group",
        message="This posterior is within a group already. Ask the one that it came from.",
    ),
    Refusal(
        "within()",
        "data without groups",
        message="There are no groups. Name their column when reading, as in group='category'.",
    ),
    Refusal("within()", _OTHER_LINKS, message="Tiers within a group need the default likelihood."),
    Refusal(
        _OF_JUDGES,
        "data without judges",
        message="{task} needs to know who judged. Name that column when reading, as in judge='worker'.",
    ),
    Refusal(
        _OF_JUDGES,
        "drift=",
        message="{task} holds every vote against one order, and with drift= the order changes. Sample a "
        "short stretch of time without it.",
    ),
    Refusal(
        _OF_JUDGES,
        MANY_ITEMS,
        message=f"{{task}} takes at most {MOST_DENSE_ITEMS:,} items. Keep those with the most results.",
    ),
    Refusal(
        _LEAVING_OUT,
        "weigh_judges=",
        message="{task} does not work with weigh_judges=, which {who} has. judges() shows what it changes.",
    ),
    Refusal(
        "method='mle'",
        _CONTEXT,
        message="Groups and covariates need a prior, so use method='map', or read without them.",
    ),
    Refusal(
        "method='mle'", "best-worst tasks", message="Best-worst tasks need a prior, so use method='map'."
    ),
    Refusal(
        _LEAVING_OUT,
        "best-worst tasks",
        message="{task} does not work with best-worst tasks. predictive_check() shows how well they fit.",
    ),
    Refusal("method='mle'", "teams", message="Teams need a prior, so use method='map'."),
    Refusal(
        _LEAVING_OUT,
        "teams",
        message="{task} does not work with teams. To judge a model, sample with as_of= and predict the later "
        "results.",
    ),
    Refusal(
        _LEAVING_OUT,
        "margins=",
        message="{task} does not work with margins=, which {who} has. To judge it, sample with as_of= and "
        "predict the later results.",
    ),
    Refusal(
        _LEAVING_OUT,
        "drift=",
        message="{task} does not work with drift=, which {who} has. To judge it, sample with as_of= and "
        "predict the later results.",
    ),
    Refusal(
        _LEAVING_OUT,
        _CONTEXT,
        message="{task} cannot leave a single result out: {who} has groups or covariates, which are "
        "integrated out. Its parameters() show whether they matter.",
    ),
    Refusal(
        _LEAVING_OUT,
        "'springrank'",
        message="{task} needs probabilities, but {who} is SpringRank, an energy.",
    ),
    Refusal(
        (*_LEAVING_OUT, "predictive_check()", "plot.calibration()"),
        "ties='half'",
        "data with ties",
        message="{who} has ties='half', so it predicts points, not results. "
        "To check it, use ties='davidson'.",
    ),
    Refusal(
        "scale='points'",
        "no margins",
        message="Scores in points need the margins. Sample with model=rt.Model(margins=True).",
    ),
    Refusal(
        "history()",
        "no drift",
        message="A history needs scores that drift. Sample with model=rt.Model(drift=True).",
    ),
]


def holding(features: dict[str, Any]) -> frozenset[str]:
    """The names whose values are true."""
    return frozenset(name for name, holds in features.items() if holds)


def is_allowed(features: Set[str], task: str = "") -> bool:
    return _first_refusal(features, task) is None


def check_allowed(features: Set[str], task: str = "", who: str = "This model", **details: Any) -> None:
    """`who` and `details` fill in the message."""
    if refusal := _first_refusal(features, task):
        raise InputError(refusal.message.format(task=task, subject=_ON_RESULTS.get(task), who=who, **details))


def _first_refusal(features: Set[str], task: str) -> Refusal | None:
    assert not task or task in TASKS, task
    return next((refusal for refusal in REFUSALS if refusal.applies({*features, task})), None)
