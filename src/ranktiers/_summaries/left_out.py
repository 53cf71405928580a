"""How well each observation is predicted from the others, by importance sampling (PSIS-LOO).

Each `as_` function gives the elpd and the Pareto k of *one* observation of each kind,
not of all of a kind at once.
"""

import numpy as np
from scipy.special import logsumexp

from ranktiers import _arviz as arviz
from ranktiers._data.results import Ballots
from ranktiers._model.design import Design
from ranktiers._model.outcomes import WIN
from ranktiers._model.predict import Scored, blocks, log_chances
from ranktiers._model.problem import Problem
from ranktiers._observations.observations import Observations
from ranktiers._types import Floats


def as_observed(observations: Observations, problem: Problem, draws: Scored) -> Floats:
    return np.hstack([_leave_one_out(block) for block in observations.log_likelihoods(problem, draws)])


def as_implied_pairs(observations: Observations, problem: Problem, draws: Scored) -> Floats:
    """Leave out a whole ballot, and predict the wins that it implies one by one. Any model can do that."""
    ballots = observations.data.listed
    assert isinstance(ballots, Ballots)
    above, below = ballots.entry_pairs()
    won = ballots.place[above] < ballots.place[below]
    winner, loser, owner = ballots.item[above[won]], ballots.item[below[won]], ballots.owner[above[won]]
    takes_whole = observations.units() is ballots
    whole = np.hstack(list(observations.log_likelihoods(problem, draws))) if takes_whole else None
    found = []
    for block in blocks(len(ballots.times), len(draws.theta) * int(np.bincount(owner).max())):
        pairs, n = slice(*np.searchsorted(owner, [block.start, block.stop])), len(ballots.times[block])
        d = Design.of_sides(winner[pairs], loser[pairs]).leads(draws.item_scores)
        logs, ballot = log_chances(problem, draws.theta, d)[WIN], owner[pairs] - block.start
        own = np.array([np.bincount(ballot, row, n) for row in logs]) if whole is None else whole[:, block]
        weights, k = arviz.weights_without(own)
        found.append([np.bincount(ballot, logsumexp(logs + weights[:, ballot], axis=0), n), k])
    return np.hstack(found)


def _leave_one_out(log_likelihood: Floats) -> Floats:
    weights, k = arviz.weights_without(log_likelihood)
    return np.array([logsumexp(log_likelihood + weights, axis=0), k])
