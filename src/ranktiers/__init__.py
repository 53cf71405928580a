"""From who beat whom: which items rank apart, which cannot be told apart, and how sure we are."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ranktiers import datasets
from ranktiers._checks.compare import compare
from ranktiers._checks.fixed_tiers import sample_scores
from ranktiers._checks.sensitivity import prior_sensitivity
from ranktiers._checks.simulate import simulate
from ranktiers._checks.yardsticks import kendall_tau, mean_shift
from ranktiers._data.comparisons import Comparisons
from ranktiers._data.read import read
from ranktiers._errors import ConvergenceWarning, DataWarning, InputError
from ranktiers._model.model import Model
from ranktiers._model.prior import Prior
from ranktiers._posterior.posterior import Posterior, load
from ranktiers._posterior.sample import sample
from ranktiers._solve.fit import fit
from ranktiers._solve.given import evaluate
from ranktiers._solve.plain import bradley_terry
from ranktiers._solve.ranking import Ranking

if _TYPE_CHECKING:
    from ranktiers import plot
    from ranktiers._view.explorer import Explorer, explore

__version__ = "0.1.0"

__all__ = [
    "Comparisons",
    "ConvergenceWarning",
    "DataWarning",
    "Explorer",
    "InputError",
    "Model",
    "Posterior",
    "Prior",
    "Ranking",
    "bradley_terry",
    "compare",
    "datasets",
    "evaluate",
    "explore",
    "fit",
    "kendall_tau",
    "load",
    "mean_shift",
    "plot",
    "prior_sensitivity",
    "read",
    "sample",
    "sample_scores",
    "simulate",
]


def __getattr__(name: str) -> object:
    """The widget and the figures load their libraries on first use."""
    if name == "plot":
        return _import_module("ranktiers.plot")
    if name in ("Explorer", "explore"):
        return getattr(_import_module("ranktiers._view.explorer"), name)
    raise AttributeError(f"module 'ranktiers' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
