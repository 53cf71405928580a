"""Take from one set of tiers the parts that improve another.

In sparse data each annealing gets some neighbourhoods right and others wrong. The items on which
two answers differ fall into patches that share no result, so each patch can be judged alone.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ranktiers._model.outcomes import log_weights
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._types import Floats, Ints


def borrowed(problem: Problem, ours: Tiers, other: Tiers) -> Ints:
    """Our tiers, with every patch of the other's that lowers L at our scores. No tier is emptied."""
    first, second, _, times = problem.evidence.rows
    theirs = np.abs(other.score[:, None] - ours.score).argmin(axis=1)[other.tier]
    differs = theirs != ours.tier
    within = differs[first] & differs[second]
    links = coo_array((times[within], (first[within], second[within])), shape=(len(theirs),) * 2)
    patch = connected_components(links, directed=False)[1]
    change = _log_likelihoods(problem, ours, theirs) - _log_likelihoods(problem, ours, ours.tier)
    gain = np.bincount(np.where(differs[first], patch[first], patch[second]), times * change, len(patch))

    tier, sizes, log_size = ours.tier.copy(), ours.sizes, problem.partition_prior.log_size
    items = np.flatnonzero(differs)
    items = items[np.argsort(patch[items], kind="stable")]
    for members in np.split(items, np.flatnonzero(np.diff(patch[items])) + 1):
        if len(members) > 1:  # single items have had their chance
            new = (
                sizes
                + np.bincount(theirs[members], None, len(sizes))
                - np.bincount(tier[members], None, len(sizes))
            )
            if new.min() > 0 and gain[patch[members[0]]] + (log_size[new] - log_size[sizes]).sum() > 1e-9:
                tier[members], sizes = theirs[members], new
    return tier


def _log_likelihoods(problem: Problem, found: Tiers, tier: Ints) -> Floats:
    """Of one result of each row, if the items were in `tier`."""
    pair_model, d = problem.pair_model, found.score[:, None] - found.score
    table = np.concatenate(
        [
            log_weights(pair_model, found.theta, d, venue)[: pair_model.n_outcomes]
            for venue in range(pair_model.n_venues)
        ]
    )
    return table[
        problem.evidence.rows.kind, tier[problem.evidence.rows.first], tier[problem.evidence.rows.second]
    ]
