"""`Solver`: the plain ranking, the greedy tiers and the mode of a problem, each found on first use."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ranktiers._errors import InputError
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._model.prior_terms import PartitionPrior, is_barred
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._solve.greedy import FEWEST_BINS, MergePath, binned, is_affordable
from ranktiers._solve.refine import improvements
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Floats, Ints


class Solver:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.known_mode: Tiers | None = None

    @cached_property
    def plain(self) -> Tiers:
        """One tier for each item. Its L has no term for the partition."""
        nothing = np.zeros(self.problem.n_items + 1)
        problem = replace(self.problem, partition_prior=PartitionPrior(nothing, nothing))
        return score_tiers(problem, np.arange(problem.n_items))

    @cached_property
    def log_total_prior(self) -> float:
        return self.problem.terms.prior.log_total(self.problem.n_items)

    @cached_property
    def _guide(self) -> Problem:
        """What chooses the merges."""
        return replace(self.problem, evidence=self.problem.evidence.merge_guide)

    @cached_property
    def path(self) -> MergePath:
        return self._merges(from_bins=not is_affordable(self._guide))

    def _merges(self, from_bins: bool) -> MergePath:
        problem, guide = self.problem, self._guide
        start = binned(guide, self.plain, 1) if from_bins else self.plain
        merges, lengths = guide.evidence.merges(guide, start)
        if lengths is None or guide.evidence is not problem.evidence or problem.terms.parameters:
            return MergePath(start, merges, np.zeros(0)).under(problem)
        return MergePath(start, merges, lengths)

    @cached_property
    def greedy(self) -> Tiers:
        return self.path.at(self.problem, self.path.best_n_tiers)

    @cached_property
    def start(self) -> Tiers:
        """Of the chains: greedy tiers, from bins wherever that is quicker."""
        if self.problem.n_items <= 2 * FEWEST_BINS or not is_affordable(self._guide):
            return self.greedy
        path = self._merges(from_bins=True)
        return path.at(self.problem, path.best_n_tiers)

    def in_equal_bands(self, n_tiers: int, score: Floats) -> Ints:
        """A start that costs nothing, from scores and a number of tiers that are known to be about right."""
        n = self.problem.n_items
        allowed = np.flatnonzero(~is_barred(-self.problem.partition_prior.log_v[1 : n + 1])) + 1
        return np.argsort(np.argsort(-score)) * allowed[np.abs(allowed - n_tiers).argmin()] // n

    @property
    def mode(self) -> Tiers:
        """Found on first use. The chains do not wait for it."""
        deque(self.finding_mode(), maxlen=0)
        assert self.known_mode
        return self.known_mode

    def finding_mode(self) -> Iterator[None]:
        """Find the mode, yielding after each short stage so that the caller can pause or stop."""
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
