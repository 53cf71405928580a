"""Greedy merges under a quadratic likelihood, as in Ward's clustering."""

import numpy as np

from ranktiers._model.prior_terms import PartitionPrior
from ranktiers._model.problem import Merges
from ranktiers._model.tiers import Tiers
from ranktiers._types import Floats


def ward_merges(prior: PartitionPrior, precision: Floats, start: Tiers) -> Merges:
    """They are chosen as if the items' errors were independent, with these precisions."""
    log_size, name = prior.log_size, np.arange(len(start.score))
    weight = np.bincount(start.tier, precision) + 1e-9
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
    return merges
