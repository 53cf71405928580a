"""How well each observation is predicted from the others, by importance sampling (PSIS-LOO).

Each `as_` function gives the elpd and the Pareto k of *one* observation of each kind,
not of all of a kind at once.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import logsumexp

from ranktiers import _arviz as arviz
from ranktiers._data.dataset import Dataset
from ranktiers._data.results import Ballots, Results
from ranktiers._errors import InputError
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._summaries.predict import Scored, blocks, log_chances, predicted_results
from ranktiers._types import Floats


def observations(data: Dataset, problem: Problem, task: str, who: str, whole: bool) -> Ballots | Results:
    """What can be left out: comparisons, or with `whole`, any ballots. `task` and `who` are for errors."""
    data.need_results("Leaving one result out")
    if problem.model.drift:
        raise InputError(
            f"{task} does not work with drift=, which {who} has. To judge it, sample with as_of= and "
            "predict the later results."
        )
    if data.context:
        raise InputError(
            f"{task} cannot leave a single result out: {who} has groups or covariates, which are integrated "
            "out. Its parameters() show whether they matter."
        )
    if problem.model.likelihood == "springrank":
        raise InputError(f"{task} needs probabilities, but {who} is SpringRank, an energy.")
    pairs = predicted_results(data, problem, who)
    return data.ballots if whole and data.ballots and not problem.terms.predicts_ties else pairs


def log_likelihoods(data: Dataset, problem: Problem, draws: Scored) -> Iterator[Floats]:
    """Blocks of (draw, observation). That is what the model takes as one: a ballot, or a comparison."""
    if problem.has_ballots:
        every = _of_ballots(problem, draws)
        yield from (every[:, block] for block in blocks(*every.shape[::-1]))
        return
    first, second, tied, venue, _ = predicted_results(data, problem)
    for block in blocks(len(first), len(draws.theta)):
        d = draws.item_scores(first[block]) - draws.item_scores(second[block])
        logs = log_chances(problem, draws.theta, d, venue_kinds(venue[block], problem.model))
        yield np.where(tied[block], logs[TIE], logs[WIN])


def as_observed(data: Dataset, problem: Problem, draws: Scored) -> Floats:
    return np.hstack([_leave_one_out(block) for block in log_likelihoods(data, problem, draws)])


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
