"""Greedy merges under a quadratic likelihood, as in Ward's clustering."""

import numpy as np

from ranktiers._model.problem import Problem
from ranktiers._solve.greedy import MergePath
from ranktiers._solve.tiers import Tiers


def ward_path(problem: Problem, start: Tiers) -> MergePath:
    """The merges are chosen as if the items' errors were independent. Their lengths are exact."""
    log_size, name = problem.partition_prior.log_size, np.arange(len(start.score))
    weight = np.bincount(start.tier, problem.quadratic.diagonal) + 1e-9
    size, score = start.sizes, start.score.copy()
    merges = []
    while len(name) > 1:
        share = weight[1:] / (weight[:-1] + weight[1:])
        cost = 0.5 * weight[:-1] * share * np.diff(score) ** 2
        cost += log_size[size[:-1]] + log_size[size[1:]] - log_size[size[:-1] + size[1:]]
        at = int(cost.argmin())
        merges.append((int(name[at]), int(name[at + 1])))
        score[at] += share[at] * (score[at + 1] - score[at])
        weight[at] += weight[at + 1]
        size[at] += size[at + 1]
        name, size = np.delete(name, at + 1), np.delete(size, at + 1)
        score, weight = np.delete(score, at + 1), np.delete(weight, at + 1)
    return MergePath(start, merges, np.zeros(0)).under(problem)
