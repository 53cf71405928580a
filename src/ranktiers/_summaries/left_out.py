"""How well each observation is predicted from the others, by importance sampling (PSIS-LOO).

Each function gives the elpd and the Pareto k of *one* observation of each kind, not of all of a kind at once.
"""

import numpy as np
from scipy.special import logsumexp

from ranktiers import _arviz as arviz
from ranktiers._data.dataset import Dataset
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._summaries.predict import Scored, blocks, log_chances, predicted_results
from ranktiers._types import Floats


def as_observed(data: Dataset, problem: Problem, draws: Scored) -> Floats:
    """Of what the model takes as one observation: a ballot, or a comparison."""
    if problem.has_ballots:
        every = _of_ballots(problem, draws)
        return np.hstack([_leave_one_out(every[:, block]) for block in blocks(*every.shape[::-1])])
    first, second, tied, venue, _ = predicted_results(data, problem)
    found = []
    for block in blocks(len(first), len(draws.theta)):
        d = draws.item_scores(first[block]) - draws.item_scores(second[block])
        logs = log_chances(problem, draws.theta, d, venue_kinds(venue[block], problem.model))
        found.append(_leave_one_out(np.where(tied[block], logs[TIE], logs[WIN])))
    return np.hstack(found)


def as_implied_pairs(data: Dataset, problem: Problem, draws: Scored) -> Floats:
    """Leave out a whole ballot, and predict the wins that it implies one by one. Any model can do that."""
    ballots = data.ballots
    assert ballots
    above, below = ballots.entry_pairs()
    won = ballots.place[above] < ballots.place[below]
    winner, loser, owner = ballots.item[above[won]], ballots.item[below[won]], ballots.owner[above[won]]
    whole = _of_ballots(problem, draws) if problem.has_ballots else None
    found = []
    for block in blocks(len(ballots.times), len(draws.theta) * int(np.bincount(owner).max())):
        pairs, n = slice(*np.searchsorted(owner, [block.start, block.stop])), len(ballots.times[block])
        d = draws.item_scores(winner[pairs]) - draws.item_scores(loser[pairs])
        logs, ballot = log_chances(problem, draws.theta, d)[WIN], owner[pairs] - block.start
        own = np.array([np.bincount(ballot, row, n) for row in logs]) if whole is None else whole[:, block]
        weights, k = arviz.weights_without(own)
        found.append([np.bincount(ballot, logsumexp(logs + weights[:, ballot], axis=0), n), k])
    return np.hstack(found)


def _leave_one_out(log_likelihood: Floats) -> Floats:
    weights, k = arviz.weights_without(log_likelihood)
    return np.array([logsumexp(log_likelihood + weights, axis=0), k])


def _of_ballots(problem: Problem, draws: Scored) -> Floats:
    scores = draws.item_scores(np.arange(problem.n_items))
    return np.array([problem.by_ballot(row).astype(np.float32) for row in scores])
