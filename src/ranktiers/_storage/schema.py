"""Version 7 of the saved format, name by name. `docs/saved-format.md` says what the fields mean.

A file holds arrays and one JSON record. The keys here, and the order of what is `listed`, are the file's:
to change one takes a new version and a migration. The values are our attributes, and follow any rename.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ranktiers._data.context import Grouping
from ranktiers._data.dates import Dates
from ranktiers._data.estimates import Estimates
from ranktiers._data.lineups import Teams
from ranktiers._data.results import Ballots, Results, Rows, Tasks
from ranktiers._gaussian.gaussian_fit import Drift, Effects, FittedParameter, GaussianFit, Scope, SparseRows
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.draws import Draws
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.judges import Judging
from ranktiers._model.model import Model
from ranktiers._model.squeeze import Squeeze
from ranktiers._model.tiers import Tiers
from ranktiers._model.unit import EstimateUnit, Unit

VERSION = 7

Fields = dict[str, Any]
Value = TypeVar("Value")


@dataclass(frozen=True)
class Part(Generic[Value]):
    """Where the attributes of one class lie in a file."""

    build: type[Value]
    arrays: Mapping[str, str] = field(default_factory=dict)  # {k} numbers the parts of a kind
    listed: Sequence[str] = ()  # in a JSON list
    keyed: Mapping[str, str] = field(default_factory=dict)  # in a JSON object

    def to_arrays(self, value: Value, k: int = 0) -> Fields:
        return {key.format(k=k): getattr(value, name) for key, name in self.arrays.items()}

    def to_list(self, value: Value) -> list[Any]:
        return [getattr(value, name) for name in self.listed]

    def to_object(self, value: Value) -> Fields:
        return {key: getattr(value, name) for key, name in self.keyed.items()}

    def is_in(self, arrays: Fields) -> bool:
        return self.arrays.keys() <= arrays.keys()

    def read(self, arrays: Fields, listed: Sequence[Any] = (), k: int = 0, **others: Any) -> Value:
        found = {name: arrays[key.format(k=k)] for key, name in self.arrays.items()}
        return self.build(**found, **dict(zip(self.listed, listed, strict=True)), **others)

    def read_object(self, saved: Fields) -> Value:
        return self.build(**{name: saved[key] for key, name in self.keyed.items()})


RESULTS = Part(
    Results,
    {
        "results_first": "first",
        "results_second": "second",
        "results_tied": "tied",
        "results_venue": "home_sign",
        "results_times": "times",
    },
)
BALLOTS = Part(
    Ballots,
    {"ballots_start": "start", "ballots_item": "item", "ballots_place": "place", "ballots_times": "times"},
)
TASKS = Part(
    Tasks, {"tasks_start": "start", "tasks_item": "item", "tasks_place": "place", "tasks_times": "times"}
)
ROWS = Part(
    Rows,
    {
        "rows_first": "first",
        "rows_second": "second",
        "rows_outcome": "outcome",
        "rows_venue": "home_sign",
        "rows_times": "times",
    },
)
TEAMS = Part(Teams, {"teams": "table"})
GROUPING = Part(Grouping, {"groups_{k}": "code"}, ["name", "labels"])
JUDGES = Part(Grouping, {"judges": "code"}, GROUPING.listed)
DATES = Part(Dates, {"times": "time"}, ["name", "unit", "as_of"])
ESTIMATES = Part(
    Estimates, {"estimates_value": "value", "estimates_covariance": "covariance"}, ["name", "lower_wins"]
)

GAUSSIAN_FIT = Part(
    GaussianFit,
    {
        "summary_precision": "precision",
        "summary_pull": "pull",
        "summary_mean": "mean",
        "summary_covariance": "covariance",
    },
)
JUDGING = Part(
    Judging,
    {
        "judging_shares": "shares",
        "judging_chance": "chance",
        "judging_votes": "votes",
        "judging_ties": "ties",
        "judging_agreement": "agreement",
        "judging_expected": "expected",
        "judging_bias": "bias",
        "judging_bias_error": "bias_error",
    },
)
SCOPE = Part(Scope, {"scope_sets": "sets", "scope_few_results": "few_results"}, ["title"])
SPARSE = Part(
    SparseRows,
    {
        "sparse_column": "column",
        "sparse_value": "value",
        "sparse_precision": "precision",
        "sparse_for_tiers": "for_tiers",
        "sparse_prior": "prior",
        "sparse_moves": "moves",
    },
)
PARAMETER = Part(FittedParameter, listed=["name", "kind", "centre", "error"])
EFFECTS = Part(
    Effects,
    {
        "effects_{k}_group": "group",
        "effects_{k}_item": "item",
        "effects_{k}_results": "results",
        "effects_{k}_mean": "mean",
        "effects_{k}_error": "error",
    },
    ["name", "labels"],
)
UNIT = Part(Unit, listed=["name", "origin", "size"])  # a fourth entry is true for the next class
ESTIMATE_UNIT: Part[Unit] = Part(EstimateUnit, listed=UNIT.listed)
SQUEEZE = Part(Squeeze, listed=["plain", "tight"])
DRIFT = Part(
    Drift,
    {"drift_active": "active", "drift_score": "score", "drift_variance": "variance"},
    ["spread", "rate", "period", "rate_error", "date"],
)

MODEL = Part(
    Model,
    keyed={
        "likelihood": "likelihood",
        "ties": "ties",
        "home": "home",
        "prior": "prior",
        "beta": "beta",
        "drift": "drift",
        "period": "period",
        "inactive_after": "inactive_after",
        "margins": "margins",
        "weigh_judges": "weigh_judges",
    },
)
MODE = Part(
    Tiers,
    keyed={"tier": "tier", "score": "score", "theta": "theta", "description_length": "description_length"},
)
CHAIN = Part(
    Chain, keyed={"tier": "tier", "score": "score", "theta": "theta", "random_state": "random_state"}
)
MIX = Part(
    Mix,
    keyed={
        "item_passes": "item_passes",
        "jumps": "jumps",
        "score_rounds": "score_rounds",
        "step": "step",
        "reach": "reach",
        "parameter_steps": "parameter_steps",
        "insertions": "insertions",
    },
)
DRAWS = Part(
    Draws,
    {
        "draws_tier": "tier",
        "draws_size": "size",
        "draws_score": "score",
        "draws_theta": "theta",
        "draws_n_tiers": "n_tiers",
        "draws_lp": "lp",
    },
)
