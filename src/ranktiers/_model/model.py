"""`Model`: the likelihood, what it does with ties and venues, and the prior."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.dates import checked_length
from ranktiers._errors import InputError, one_of, positive, within_limits
from ranktiers._facade import inner
from ranktiers._model.likelihood import Likelihood
from ranktiers._model.likelihoods import LIKELIHOODS, bradley_terry
from ranktiers._model.likelihoods.custom import Curve
from ranktiers._model.link import link_address
from ranktiers._model.outcomes import DAVIDSON, LINK_NUMBERS, NO_TIES, RAO_KUPPER, PairModel
from ranktiers._model.parameters import DAVIDSON_TIE, HOME, RAO_KUPPER_TIE, Parameter
from ranktiers._model.prior import PRIORS, Prior
from ranktiers._model.prior_terms import PriorTerms
from ranktiers._refusals import check_allowed, holding
from ranktiers._types import Floats

TIE_RULES = ["drop", "half", "davidson", "rao-kupper"]
_TIE_RULE_CODES = {"davidson": DAVIDSON, "rao-kupper": RAO_KUPPER}
_TIE_PARAMETERS = {"davidson": DAVIDSON_TIE, "rao-kupper": RAO_KUPPER_TIE}
_SWITCHES = {
    "home": "Venues come from read(at_home=...).",
    "margins": "They come from read(scores=...).",
    "weigh_judges": "They come from read(judge=...).",
}


class _Unstated(str):
    """A default, which can be told from the same word given on purpose."""

    __slots__ = ()


_BRADLEY_TERRY, _PUBLISHED = _Unstated("bradley-terry"), _Unstated("published")


@dataclass(frozen=True)
class Model:
    """How results arise from tiers. Pass it as `model=`.

    `Model()` is the paper's model. It is used when none is given, except that rankings of more than
    two items get `Model("plackett-luce")`. They keep that likelihood if you choose only a prior, drift or
    weighing.

    Args:
        likelihood: "bradley-terry", "thurstone", "luck-depth", "springrank", "plackett-luce"
            (for ballots), "best-worst" (which such surveys always get), or your own
            function from a score difference to the chance of a win.
        ties: "drop" leaves them out, and "half" counts each as half a win for both sides.
            "davidson" and "rao-kupper" predict them, with a parameter `tie`.
        home: Infer an advantage, `home`, that is added to the score of the side at home.
        prior: "published", "flat", "rc-btl", "gnedin", "dirichlet", or a `Prior`.
        beta: The fixed stiffness of SpringRank's springs, 1 unless given.
        drift: Let the scores change with time, and give the tiers as of the last result. True learns how
            fast. A number sets how far a score typically moves in a year, or in one season or round.
            Rankings then use Plackett-Luce.
        period: With drift, how often the scores are updated, such as "3 months". It is learnt unless given.
        inactive_after: With drift, an item that has no result for this long, such as "2 years", is left
            out of the tiers. It follows the usual gaps between results unless given. "never" keeps all.
        margins: Use by how much each game was won, for data with scores. Scores are then also given in
            points, and `predict` adds the margin.
        weigh_judges: Discount the votes of judges who seem careless, and turn round those of judges who
            seem reversed. It needs `judge=`. It takes the majority as right, so it also discounts a minority
            opinion. Scores and predictions are then those of a careful judge.
    """

    likelihood: str | Callable[[float], float] = _BRADLEY_TERRY
    _: KW_ONLY
    ties: Literal["drop", "half", "davidson", "rao-kupper"] = "drop"
    home: bool = False
    prior: str | Prior = _PUBLISHED
    beta: float | None = None
    drift: bool | float = False
    period: str | float | None = None
    inactive_after: str | float | None = None
    margins: bool = False
    weigh_judges: bool = False

    def __post_init__(self) -> None:
        if not callable(self.likelihood):
            one_of("likelihood", self.likelihood, LIKELIHOODS)
        elif not isinstance(self.likelihood, Curve):
            object.__setattr__(self, "likelihood", Curve.of(self.likelihood))
        one_of("ties", self.ties, TIE_RULES)
        if not isinstance(self.prior, Prior):
            one_of("prior", self.prior, PRIORS)
        for name, source in _SWITCHES.items():
            if (value := getattr(self, name)) not in (True, False):
                raise InputError(f"{name} must be True or False, not {value!r}. {source}")
            object.__setattr__(self, name, bool(value))
        if self.beta is not None:
            object.__setattr__(self, "beta", positive("beta", self.beta))
            within_limits("beta", self.beta, most=1e12)
        is_flag = isinstance(self.drift, bool | np.bool_) or self.drift == 0
        object.__setattr__(self, "drift", bool(self.drift) if is_flag else positive("drift", self.drift))
        within_limits("drift", self.drift or 1.0, 1e-100, 1e100)
        check_allowed(features_of(self), likelihood=_likelihood_name(self))
        for name in ("period", "inactive_after"):
            if (value := getattr(self, name)) is not None and (name, value) != ("inactive_after", "never"):
                object.__setattr__(self, name, checked_length(name, value))

    def __repr__(self) -> str:
        stated = [
            f"{field.name}={getattr(value, 'name', None) or repr(value)}"
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        ]
        return f"Model({', '.join(stated)})"

    @property
    def _inner(self) -> "Terms":
        if isinstance(self.likelihood, Curve):
            likelihood = self.likelihood.likelihood
        else:
            likelihood = LIKELIHOODS[str(self.likelihood)]
        if self.beta is not None:
            likelihood = likelihood._replace(numbers=(self.beta,))
        prior = self.prior if isinstance(self.prior, Prior) else PRIORS[self.prior]
        tie = [_TIE_PARAMETERS[self.ties]] if self.ties in _TIE_PARAMETERS else []
        parameters = (*tie, *[HOME] * self.home, *likelihood.parameters)
        return Terms(likelihood, inner(prior), _TIE_RULE_CODES.get(self.ties, NO_TIES), self.home, parameters)


class Terms(NamedTuple):
    """What a `Model`'s names stand for."""

    likelihood: Likelihood
    prior: PriorTerms
    tie_rule: int
    home: bool
    parameters: tuple[Parameter, ...]

    @property
    def predicts_ties(self) -> bool:
        return self.tie_rule != NO_TIES

    @property
    def first_theta(self) -> Floats:
        """The model's constants, and first values of its parameters."""
        return np.array([0.0] * LINK_NUMBERS + [*self.likelihood.numbers])

    @property
    def pair_model(self) -> PairModel:
        """Never store it: it holds an address, which means nothing in another process."""
        link = self.likelihood.link
        logistic = link is bradley_terry.link and not self.parameters
        return PairModel(
            link_address(link), logistic, self.tie_rule, 2 + self.predicts_ties, 3 if self.home else 1
        )


def features_of(model: Model) -> frozenset[str]:
    """As the table of refusals names them."""
    likelihood = "a likelihood of your own" if callable(model.likelihood) else repr(model.likelihood)
    terms: Terms = inner(model)
    return holding(
        {
            likelihood: True,
            "any likelihood but 'bradley-terry'": model.likelihood != "bradley-terry",
            "any likelihood but 'best-worst'": model.likelihood != "best-worst",
            "any likelihood but 'springrank'": model.likelihood != "springrank",
            "ties=": model.ties != "drop",
            "ties='half'": model.ties == "half",
            "a model of ties": terms.predicts_ties,
            "home=": model.home,
            "'rc-btl'": terms.prior.on_scores(),
            "beta=": model.beta is not None,
            "drift=": model.drift,
            "no drift": not model.drift,
            "margins=": model.margins,
            "no margins": not model.margins,
            "weigh_judges=": model.weigh_judges,
            "period=": model.period is not None,
            "inactive_after=": model.inactive_after is not None,
        }
    )


def _likelihood_name(model: Model) -> str:
    return model.likelihood.name if isinstance(model.likelihood, Curve) else str(model.likelihood)


def model_in_words(model: Model) -> str:
    curve = model.likelihood
    likelihood = f"the function {curve.name}" if isinstance(curve, Curve) else str(curve).title()
    ties = {"drop": [], "half": ["ties as half wins"]}.get(model.ties, [f"{model.ties.title()} ties"])
    prior = [] if model.prior == "published" else [f"the prior {model.prior!r}"]
    effects = ["home advantage"] * model.home + ["margins"] * model.margins + ["drift"] * bool(model.drift)
    effects += ["weighed judges"] * model.weigh_judges
    return f"Model: {', '.join([likelihood, *ties, *effects, *prior])}."


def model_for(data: Dataset, model: Any) -> Model:
    """The user's model, with what they left open chosen for this data. It is checked against the data."""
    if not isinstance(model, Model | None):
        raise InputError(f"model must be an rt.Model, as in model=rt.Model(ties='davidson'), not {model!r}.")
    stated = model or Model()
    is_unstated = isinstance(stated.likelihood, _Unstated)
    only_a_prior = is_unstated and not isinstance(stated.prior, _Unstated)
    left_to_us = model is None or stated.drift or only_a_prior or (stated.weigh_judges and is_unstated)
    left_to_us = left_to_us and not stated.home and stated.ties == "drop"
    model = replace(stated, likelihood="plackett-luce") if left_to_us and data.has_rankings else stated
    if is_unstated and "best-worst tasks" in data.features:
        model = replace(stated, likelihood="best-worst")
    check_allowed(
        data.features | features_of(model), likelihood=model.likelihood, ties=model.ties, n_items=data.n_items
    )
    # From here on the choice stands, whatever is replaced in the model later.
    return replace(model, **{name: str(x) for name, x in vars(model).items() if isinstance(x, _Unstated)})
