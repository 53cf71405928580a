"""`GaussianFit`: all that is kept of a fit without tiers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ranktiers._model.judges import Judging
from ranktiers._model.unit import LOG_ODDS, Unit
from ranktiers._types import Flags, Floats, Ints, Item


class FittedParameter(NamedTuple):
    """A parameter with a nearly normal posterior. The last four kinds are held as logarithms."""

    name: str
    kind: str  # "home", "covariate", "size", "tie", "noise", "drift" or "spread"
    centre: float
    error: float

    def at(self, z: Floats) -> Floats:
        """Its values at these standard normal quantiles."""
        if self.kind in ("home", "covariate", "size"):
            return self.centre + self.error * z
        if self.kind in ("tie", "noise"):
            return np.exp(self.centre + self.error * z)
        return np.exp(self.centre) * (1 + self.error * z).clip(0)  # a small one is hard to tell from none

    def interval(self, prob: float) -> list[float]:
        """Its value, and the two ends."""
        return self.at(ndtri(np.array([0.5, (1 - prob) / 2, (1 + prob) / 2]))).tolist()

    @property
    def value(self) -> float:
        return float(self.at(np.zeros(1))[0])


class Effects(NamedTuple):
    """How much better each item does in each group of one grouping than it does in general."""

    name: str
    labels: list[Item]
    group: Ints
    item: Ints
    results: Floats
    mean: Floats
    error: Floats

    def where(self, cells: Flags) -> "Effects":
        return Effects(self.name, self.labels, *(by_cell[cells] for by_cell in self[2:]))


class Drift(NamedTuple):
    """How the scores move, and where they stand at a date. The rest of the fit is of the `active` items."""

    spread: float
    rate: float  # for a square root of time
    period: float
    rate_error: float  # as a share of the rate
    date: float
    active: Ints
    score: Floats  # of every item, from the mean of the active ones
    variance: Floats


class Scope(NamedTuple):
    """Of scores within one group, which also draw on results that their own data lacks."""

    title: str  # such as "category 'code'"
    sets: Ints  # by item, as all the results link them
    few_results: Flags  # in all the groups together


class SparseRows(NamedTuple):
    """What lies off the diagonals, for very many items. The unknowns are the items, and then the effects."""

    column: Ints  # with `value`, the design
    value: Floats
    precision: Floats  # of each row's site
    for_tiers: Floats  # the same, in the evidence
    prior: Floats  # precisions, by unknown
    moves: Floats  # [k, item]: independent shifts of the mean, from the hyperparameters' uncertainty


@dataclass(frozen=True, eq=False)
class GaussianFit:
    """The matrices may be just their diagonals."""

    precision: Floats  # with `pull`, the evidence about the scores
    pull: Floats
    mean: Floats  # with `covariance`, the items' own scores
    covariance: Floats
    notes: tuple[str, ...]
    parameters: tuple[FittedParameter, ...] = ()
    effects: tuple[Effects, ...] = ()
    unit: Unit = LOG_ODDS
    drift: Drift | None = None
    judging: Judging | None = None  # if the judges were weighed
    scope: Scope | None = None
    sparse: SparseRows | None = None

    def values_of(self, kind: str) -> list[float]:
        return [parameter.value for parameter in self.parameters if parameter.kind == kind]
