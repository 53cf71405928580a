"""`bradley_terry`: the plain ranking, without tiers."""

from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from ranktiers._data.dataset import Dataset
from ranktiers._errors import InputError, listing, one_of
from ranktiers._facade import inner
from ranktiers._model.model import Model
from ranktiers._model.problem import Problem
from ranktiers._model.score_prior import IMPROPER, ScorePrior
from ranktiers._read.read import as_comparisons
from ranktiers._refusals import check_allowed
from ranktiers._routes.routes import analyse
from ranktiers._solve.newton import ScoreFit
from ranktiers._solve.solver import Solver
from ranktiers._types import Floats
from ranktiers._waiting import staged


@staged("Fitting the scores")
def bradley_terry(data: Any, *, method: Literal["map", "mle"] = "map", **read_options: Any) -> pd.Series:
    """One Bradley-Terry score for each item, best first. Ties are left out.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        method: "map" is the mode under the logistic prior, which always exists. "mle" is the
            maximum of the likelihood, centred on 0.
        **read_options: Passed to `read`.
    """
    one_of("method", method, ["map", "mle"])
    comparisons = as_comparisons(data, read_options)
    dataset = inner(comparisons)
    check_allowed(dataset.features, "bradley_terry()")
    if method == "mle":
        check_allowed(dataset.features, "method='mle'")
    problem = analyse(comparisons, Model()).problem
    score = _most_likely(dataset, problem) if method == "mle" else _most_probable(problem)
    order = np.argsort(-score, kind="stable")
    return pd.Series(score[order], index=dataset.index.take(order), name="score")


def _most_probable(problem: Problem) -> Floats:
    if not len(problem.evidence.rows.times):
        return Solver(problem).plain.item_scores
    return _by_newton(problem, problem.score_prior)


def _most_likely(dataset: Dataset, problem: Problem) -> Floats:
    _check_maximum_exists(dataset)
    score = _by_newton(problem, ScorePrior(IMPROPER))
    return score - score.mean()


def _by_newton(problem: Problem, prior: ScorePrior) -> Floats:
    """To more digits than the search for tiers needs."""
    pairs, start = problem.pairs(np.arange(problem.n_items)), np.zeros(problem.n_items)
    return ScoreFit(problem.pair_model, problem.theta, prior, pairs, start, tolerance=1e-10).score


def _check_maximum_exists(data: Dataset) -> None:
    """It does when a chain of wins leads from every item to every other (Ford 1957)."""
    wins = data.wins
    n_groups, group = connected_components(wins, connection="strong")
    if n_groups == 1:
        return
    winner, loser = wins.nonzero()
    unbeaten = np.setdiff1d(group, group[loser][group[winner] != group[loser]])
    smallest = unbeaten[np.bincount(group)[unbeaten].argmin()]
    raise InputError(
        f"The likelihood has no maximum: {listing(data.index[group == smallest].tolist())} never lost to "
        "the other items, so nothing bounds the gap. Use method='map', which always exists."
    )
