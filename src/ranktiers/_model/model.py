"""`Model`: the likelihood, what it does with ties and venues, and the prior."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.dates import checked_length
from ranktiers._errors import InputError, one_of, positive
from ranktiers._facade import inner
from ranktiers._model.likelihood import Likelihood
from ranktiers._model.likelihoods import LIKELIHOODS
from ranktiers._model.likelihoods.custom import Curve
from ranktiers._model.parameters import DAVIDSON_TIE, HOME, RAO_KUPPER_TIE, Parameter
from ranktiers._model.prior import PRIORS, Prior
from ranktiers._model.prior_terms import PriorTerms

TIE_RULES = ["drop", "half", "davidson", "rao-kupper"]
_TIE_PARAMETERS = {"davidson": DAVIDSON_TIE, "rao-kupper": RAO_KUPPER_TIE}


class _Unstated(str):
    """A default, which can be told from the same word given on purpose."""

    __slots__ = ()


_BRADLEY_TERRY, _PUBLISHED = _Unstated("bradley-terry"), _Unstated("published")


@dataclass(frozen=True)
class Model:
    """How results arise from tiers. Pass it as `model=`.

    `Model()` is the paper's model. It is used when none is given, except that rankings of more than
    two items get `Model("plackett-luce")`. They keep that likelihood if you choose only a prior or drift.

    Args:
        likelihood: "bradley-terry", "thurstone", "luck-depth", "springrank", "plackett-luce"
            (for ballots), or your own function from a score difference to the chance of a win.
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

    def __post_init__(self) -> None:
        if not callable(self.likelihood):
            one_of("likelihood", self.likelihood, LIKELIHOODS)
        elif not isinstance(self.likelihood, Curve):
            object.__setattr__(self, "likelihood", Curve.of(self.likelihood))
        one_of("ties", self.ties, TIE_RULES)
        if not isinstance(self.prior, Prior):
            one_of("prior", self.prior, PRIORS)
        if self.home not in (True, False):
            raise InputError(
                f"home must be True or False, not {self.home!r}. Venues come from read(at_home=...)."
            )
        object.__setattr__(self, "home", bool(self.home))
        if self.beta is not None:
            object.__setattr__(self, "beta", positive("beta", self.beta))
            if self.likelihood != "springrank":
                raise InputError("beta belongs to the likelihood 'springrank' alone.")
        if self.likelihood == "springrank" and self._inner.parameters:
            raise InputError(
                "SpringRank is an energy, not a probability, so it cannot infer ties or home advantage. "
                "Use ties='drop' or 'half' without home, or another likelihood."
            )
        if self.likelihood == "plackett-luce" and (self.home or self.ties != "drop"):
            raise InputError(
                "Plackett-Luce ranks whole ballots, with no model of venues or ties. Drop home= and ties=."
            )
        if self.likelihood == "luck-depth" and self._inner.prior.on_scores():
            raise InputError(
                "Luck and depth and RC-BTL each set the prior on the scores. Choose one of them."
            )
        self._check_drift()

    def _check_drift(self) -> None:
        is_flag = isinstance(self.drift, bool | np.bool_) or self.drift == 0
        object.__setattr__(self, "drift", bool(self.drift) if is_flag else positive("drift", self.drift))
        for name in ("period", "inactive_after"):
            if (value := getattr(self, name)) is not None and not self.drift:
                raise InputError(f"{name}= goes with drift. Pass drift=True too.")
            if value is not None and (name, value) != ("inactive_after", "never"):
                object.__setattr__(self, name, checked_length(name, value))
        if self.drift and self.likelihood not in ("bradley-terry", "plackett-luce"):
            called = self.likelihood.name if isinstance(self.likelihood, Curve) else self.likelihood
            raise InputError(f"drift= does not work with the likelihood {called!r}. Use the default.")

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
        return Terms(likelihood, inner(prior), bool(tie), (*tie, *[HOME] * self.home, *likelihood.parameters))


class Terms(NamedTuple):
    """What a `Model`'s names stand for."""

    likelihood: Likelihood
    prior: PriorTerms
    predicts_ties: bool
    parameters: tuple[Parameter, ...]


def model_in_words(model: Model) -> str:
    curve = model.likelihood
    likelihood = f"the function {curve.name}" if isinstance(curve, Curve) else str(curve).title()
    ties = {"drop": [], "half": ["ties as half wins"]}.get(model.ties, [f"{model.ties.title()} ties"])
    prior = [] if model.prior == "published" else [f"the prior {model.prior!r}"]
    effects = ["home advantage"] * model.home + ["drift"] * bool(model.drift)
    return f"Model: {', '.join([likelihood, *ties, *effects, *prior])}."


def model_for(data: Dataset, model: Any) -> Model:
    """The user's model, else the default for this data."""
    if not isinstance(model, Model | None):
        raise InputError(f"model must be an rt.Model, as in model=rt.Model(ties='davidson'), not {model!r}.")
    if model is None:
        model = Model("plackett-luce" if data.has_rankings else "bradley-terry")
    if model.drift and data.estimates:
        raise InputError("drift= does not work with estimates, which have no dates.")
    pairwise = model.home or model.ties != "drop"
    if model.drift and data.has_rankings and pairwise:
        raise InputError("With drift=, rankings use Plackett-Luce, which has no home= or ties=. Drop those.")
    only_a_prior = isinstance(model.likelihood, _Unstated) and not isinstance(model.prior, _Unstated)
    if data.has_rankings and not pairwise and (model.drift or only_a_prior):
        model = replace(model, likelihood="plackett-luce")
    # From here on the choice stands, whatever is replaced in the model later.
    return replace(model, **{name: str(x) for name, x in vars(model).items() if isinstance(x, _Unstated)})
