"""One data set under one model, and what the solver has found out about it so far."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._data.subset import subset
from ranktiers._drift.snapshots import Snapshots
from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._gaussian.gaussian_fit import GaussianFit
from ranktiers._gaussian.of_estimates import of_estimates
from ranktiers._gaussian.of_results import of_results
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._model.model import Model, model_for
from ranktiers._model.prior_terms import PartitionPrior, is_barred
from ranktiers._model.problem import Problem
from ranktiers._solve.greedy import FEWEST_BINS, MergePath, binned, is_affordable, merge_path
from ranktiers._solve.refine import improvements
from ranktiers._solve.tiers import Tiers, score_tiers
from ranktiers._solve.twins import Twins
from ranktiers._solve.ward import ward_path

_RECENT_PERIODS = 5


class Analysis:
    def __init__(
        self, comparisons: Comparisons, model: Model | None = None, gaussian_fit: GaussianFit | None = None
    ) -> None:
        """Estimates, groups, covariates and drift reach the tiers through a `summary`, made unless given.

        With drift, `data` and `problem` are of the active items alone, and `whole` has them all.
        """
        self.comparisons, self.whole = comparisons, inner(comparisons)
        self.data = self.whole
        self.known_mode: Tiers | None = None
        if self.data.estimates:
            gaussian_fit = gaussian_fit or of_estimates(self.data.estimates, model_for(self.data, model))
        self.problem = Problem.of(self.data, model)
        if self.problem.model.drift:
            gaussian_fit = gaussian_fit or Snapshots(self.data, self.problem).latest()
        self.gaussian_fit = gaussian_fit or (
            of_results(self.data, self.problem) if self.data.context else None
        )
        self.drift = self.gaussian_fit.drift if self.gaussian_fit else None
        if self.gaussian_fit:
            self.problem = self.gaussian_fit.in_place_of(self.problem)
        if self.drift:
            so_far = self.data.need_dates().time <= self.drift.date
            self.data = replace(subset(self.data, so_far, self.drift.active), whole=self.data)

    @cached_property
    def fitted(self) -> Dataset:
        """The results that the scores speak for. With drift, those are the latest."""
        if not self.drift or not self.drift.rate:
            return self.data
        time = self.data.need_dates().time
        recent = time > time.max() - _RECENT_PERIODS * self.drift.period
        return subset(self.data, recent, np.arange(self.data.n_items))

    @cached_property
    def plain(self) -> Tiers:
        """One tier for each item. Its L has no term for the partition."""
        nothing = np.zeros(self.problem.n_items + 1)
        problem = replace(self.problem, partition_prior=PartitionPrior(nothing, nothing))
        return score_tiers(problem, np.arange(problem.n_items))

    @cached_property
    def twins(self) -> Twins:
        return Twins.of(self.data, self.problem, self.gaussian_fit)

    @cached_property
    def log_total_prior(self) -> float:
        return self.problem.terms.prior.log_total(self.problem.n_items)

    @cached_property
    def _merged(self) -> Problem:
        """What chooses the merges. For ballots, that is the pairs that they imply."""
        if not self.problem.has_ballots:
            return self.problem
        return Problem.of(self.data, replace(self.problem.model, likelihood="bradley-terry"))

    @cached_property
    def path(self) -> MergePath:
        return self._merges(from_bins=not is_affordable(self._merged))

    def _merges(self, from_bins: bool) -> MergePath:
        problem, start = self.problem, binned(self._merged, self.plain, 1) if from_bins else self.plain
        if problem.has_quadratic:
            return ward_path(problem, start)
        path = merge_path(self._merged, start)
        return path.under(problem) if problem.has_ballots or problem.terms.parameters else path

    @cached_property
    def greedy(self) -> Tiers:
        return self.path.at(self.problem, self.path.best_n_tiers)

    @cached_property
    def start(self) -> Tiers:
        """Of the chains: greedy tiers, from bins wherever that is quicker."""
        if self.problem.n_items <= FEWEST_BINS or not is_affordable(self._merged):
            return self.greedy
        path = self._merges(from_bins=True)
        return path.at(self.problem, path.best_n_tiers)

    @property
    def mode(self) -> Tiers:
        """Found on first use. The chains do not wait for it."""
        deque(self.finding_mode(), maxlen=0)
        assert self.known_mode
        return self.known_mode

    def finding_mode(self) -> Iterator[None]:
        """In short steps."""
        if self.known_mode is None:
            for best in improvements(self.problem, self.greedy, seed=0):  # noqa: B007
                yield
            self.known_mode = best

    def best(self, refine: bool, seed: int) -> Tiers:
        return deque(improvements(self.problem, self.greedy, seed), maxlen=1)[0] if refine else self.greedy

    def best_with(self, n_tiers: int, refine: bool, seed: int) -> Tiers:
        problem = self.problem
        if n_tiers > problem.n_items:
            raise InputError(f"n_tiers={n_tiers} is more than the {problem.n_items} items.")
        if is_barred(-problem.partition_prior.log_v[n_tiers]):
            raise InputError(f"n_tiers={n_tiers} is ruled out by the model's prior.")
        if n_tiers == problem.n_items:
            return score_tiers(problem, self.plain.tier, self.plain.score, self.plain.theta)
        if n_tiers > self.path.most_tiers:
            found = binned(problem, self.plain, n_tiers)
        else:
            found = self.path.at(problem, n_tiers)
        if not refine or n_tiers > MOST_TIERS // 4:  # sweeps grow with the square of the tiers
            return found
        fixed = replace(problem, partition_prior=problem.partition_prior.within(n_tiers, n_tiers))
        found = deque(improvements(fixed, found, seed), maxlen=1)[0]
        return score_tiers(problem, found.tier, found.score, found.theta)
