"""From who beat whom: which items are stronger, which belong in one tier, and how sure we are."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ranktiers import datasets
from ranktiers._api.agreement import kendall_tau
from ranktiers._api.bradley_terry import bradley_terry
from ranktiers._api.compare import compare
from ranktiers._api.evaluate import evaluate
from ranktiers._api.fit import fit
from ranktiers._api.mean_shift import mean_shift
from ranktiers._api.sample import sample
from ranktiers._api.sample_scores import sample_scores
from ranktiers._api.sensitivity import prior_sensitivity
from ranktiers._data.comparisons import Comparisons
from ranktiers._data.team import Team
from ranktiers._errors import ConvergenceWarning, DataWarning, InputError
from ranktiers._model.model import Model
from ranktiers._model.prior import Prior
from ranktiers._read.read import read
from ranktiers._results.posterior import Posterior, load
from ranktiers._results.ranking import Ranking
from ranktiers.datasets._simulate import simulate

if _TYPE_CHECKING:
    from ranktiers import plot
    from ranktiers._view.collector import Collector, collect
    from ranktiers._view.explorer import Explorer, explore

__version__ = "0.1.0"

__all__ = [
    "Collector",
    "Comparisons",
    "ConvergenceWarning",
    "DataWarning",
    "Explorer",
    "InputError",
    "Model",
    "Posterior",
    "Prior",
    "Ranking",
    "Team",
    "bradley_terry",
    "collect",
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
    """The widgets and the figures load their libraries on first use."""
    if name == "plot":
        return _import_module("ranktiers.plot")
    if name in ("Explorer", "explore"):
        return getattr(_import_module("ranktiers._view.explorer"), name)
    if name in ("Collector", "collect"):
        return getattr(_import_module("ranktiers._view.collector"), name)
    raise AttributeError(f"module 'ranktiers' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
