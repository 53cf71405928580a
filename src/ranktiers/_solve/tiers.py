"""A partition with its best scores."""

from typing import NamedTuple

import numpy as np

from ranktiers._model.problem import Problem
from ranktiers._solve.newton import ScoreFit
from ranktiers._types import Floats, Ints


class Tiers(NamedTuple):
    """Tiers are numbered from 0, best first."""

    tier: Ints  # by item
    score: Floats  # by tier
    theta: Floats
    description_length: float

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.tier)


def best_first(tier: Ints, score: Floats) -> tuple[Ints, Floats]:
    order = np.argsort(-score, kind="stable")
    return np.argsort(order)[tier], score[order]


def score_tiers(
    problem: Problem, tier: Ints, start: Floats | None = None, theta: Floats | None = None
) -> Tiers:
    """Find the best scores for a partition, whose tiers are numbered without gaps."""
    sizes = np.bincount(tier)
    start = np.zeros(len(sizes)) if start is None else start
    theta = problem.theta if theta is None else theta
    fit = ScoreFit(problem.law, theta, problem.score_prior, problem.pairs(tier), start)
    length = fit.cost - problem.partition_prior.log_probability(sizes)
    return Tiers(*best_first(tier, fit.score), theta, length)


def one_tier_each(problem: Problem) -> Tiers:
    """The plain ranking, with no tiers shared."""
    return score_tiers(problem, np.arange(problem.n_items))
