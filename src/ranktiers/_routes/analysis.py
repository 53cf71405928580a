"""`Analysis`: one data set under one model. `routes.analyse` makes it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._gaussian.gaussian_fit import Drift, Effects, FittedParameter, GaussianFit
from ranktiers._model.margins import Points
from ranktiers._model.problem import Problem
from ranktiers._observations.meetings import ContextEffects
from ranktiers._observations.observations import Observations
from ranktiers._observations.twins import Twins
from ranktiers._refusals import check_allowed, is_allowed
from ranktiers._solve.solver import Solver
from ranktiers._text import amount
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws, hmc_draws

_NEARLY_ALL = 0.8


class Analysis(ABC):
    """`data` and `problem` are of the items that have tiers. `whole` also has those that are inactive."""

    gaussian_fit: GaussianFit | None = None  # what a saved file keeps of the route
    integrated: tuple[FittedParameter, ...] = ()  # parameters that the sampler never sees
    group_effects: tuple[Effects, ...] = ()
    context_effects = ContextEffects()
    only_recent = False  # whether the scores speak for the latest results alone
    scope = ""  # the group that they speak for, if only one

    def __init__(self, comparisons: Comparisons, observations: Observations, problem: Problem) -> None:
        self.comparisons, self.observations, self.problem = comparisons, observations, problem
        self.data = self.whole = observations.data
        self.active: Ints = np.arange(self.whole.n_items)  # the places of `data`'s items in the whole
        self.solver = Solver(problem)

    @property
    def features(self) -> frozenset[str]:
        return self.observations.features

    def allows(self, task: str) -> bool:
        return is_allowed(self.features, task)

    def check_allowed(self, task: str) -> None:
        check_allowed(self.features, task)

    @property
    def current(self) -> Observations:
        """The observations that the scores speak for: with drift the latest, with weighing the careful."""
        return self.observations

    @property
    def drift(self) -> Drift:
        """For a history, or an inactive item."""
        self.check_allowed("history()")
        assert self.gaussian_fit
        assert self.gaussian_fit.drift
        return self.gaussian_fit.drift

    @property
    def record(self) -> pd.DataFrame:
        return self.observations.marked(self.data.record, self.problem.few_results)

    @cached_property
    def points(self) -> Points | None:
        own = {one.kind: one.value for one in self.integrated if one.kind in ("tie", "noise")}
        return self.observations.points(own)

    def in_points(self, score: Floats) -> dict[str, Floats]:
        """A column for a table, if there are margins."""
        return {"points": self.points.per_score * score} if self.points else {}

    @property
    def all_sets(self) -> Ints:
        """By item of the whole, as in `Observations.sets`."""
        return self.observations.sets()

    @cached_property
    def sets(self) -> Ints:
        return self.all_sets[self.active]

    def apart_in_words(self) -> list[str]:
        return self.observations.apart_in_words()

    @property
    def is_divided(self) -> bool:
        """Whether more than a few strays lie outside the largest set, so that there is no one top."""
        return bool(np.bincount(self.sets).max() < _NEARLY_ALL * len(self.sets))

    def notes(self) -> list[str]:
        """Of the data and of the model, each once."""
        return list(dict.fromkeys([*self.data.notes, *self.apart_in_words(), *self.problem.notes]))

    @cached_property
    def twins(self) -> Twins:
        return Twins(self.twin_families())

    @abstractmethod
    def twin_families(self) -> Ints: ...

    @abstractmethod
    def draw_untiered(self, checkpoint: Callable[[], None]) -> OwnDraws:
        """Own scores under this very model, which must have the logistic link."""

    def items_in_words(self) -> list[str]:
        return [amount(self.data.n_items, "item")]

    def spreads_in_words(self) -> list[str]:
        return []


class ExactAnalysis(Analysis):
    """The tiers are fitted to the observations themselves."""

    def __init__(self, comparisons: Comparisons, observations: Observations) -> None:
        super().__init__(comparisons, observations, observations.problem(observations.exact_evidence()))

    def twin_families(self) -> Ints:
        return self.observations.twin_families(self.problem)

    def draw_untiered(self, checkpoint: Callable[[], None]) -> OwnDraws:
        return hmc_draws(self.problem, self.solver.plain, checkpoint)
