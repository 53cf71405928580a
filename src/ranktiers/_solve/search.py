"""One data set under one model, and what the solver has found out about it so far."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import InputError
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._model.problem import Problem
from ranktiers._solve.greedy import MergePath, binned, merge_path
from ranktiers._solve.refine import improvements
from ranktiers._solve.tiers import Tiers, one_tier_each, score_tiers


class Search:
    def __init__(self, data: Comparisons) -> None:
        self.data = data
        self.problem = Problem.of(data)

    @cached_property
    def plain(self) -> Tiers:
        return one_tier_each(self.problem)

    @cached_property
    def path(self) -> MergePath:
        return merge_path(self.problem, binned(self.problem, self.plain, 1))

    @cached_property
    def greedy(self) -> Tiers:
        return self.path.at(self.problem, self.path.best_n_tiers)

    def refining(self, seed: int) -> Iterator[Tiers]:
        return improvements(self.problem, self.greedy, seed)

    def best(self, refine: bool, seed: int) -> Tiers:
        return deque(self.refining(seed), maxlen=1)[0] if refine else self.greedy

    def best_with(self, n_tiers: int, refine: bool, seed: int) -> Tiers:
        problem = self.problem
        if n_tiers > problem.n_items:
            raise InputError(f"n_tiers={n_tiers} is more than the {problem.n_items} items.")
        if n_tiers == problem.n_items:
            return self.plain
        if n_tiers > self.path.most_tiers:
            found = binned(problem, self.plain, n_tiers)
        else:
            found = self.path.at(problem, n_tiers)
        if not refine or n_tiers > MOST_TIERS // 4:  # sweeps grow with the square of the tiers
            return found
        prior = problem.partition_prior
        barred = 1e30 * np.abs(np.arange(len(prior.log_v)) - n_tiers)
        fixed = replace(problem, partition_prior=prior._replace(log_v=prior.log_v[n_tiers] - barred))
        found = deque(improvements(fixed, found, seed), maxlen=1)[0]
        return score_tiers(problem, found.tier, found.score, found.theta)
