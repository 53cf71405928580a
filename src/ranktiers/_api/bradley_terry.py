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
from ranktiers._solve.analysis import Analysis
from ranktiers._solve.newton import ScoreFit
from ranktiers._types import Floats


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
    dataset.need_results("Bradley-Terry")
    if dataset.context and method == "mle":
        raise InputError("Groups and covariates need a prior, so use method='map', or read without them.")
    analysis = Analysis(comparisons, Model())
    score = analysis.plain.item_scores if dataset.context else _best_scores(dataset, analysis.problem, method)
    order = np.argsort(-score, kind="stable")
    return pd.Series(score[order], index=dataset.index.take(order), name="score")


def _best_scores(dataset: Dataset, problem: Problem, method: str) -> Floats:
    prior = problem.score_prior
    if method == "mle":
        _check_maximum_exists(dataset)
        prior = ScorePrior(IMPROPER)
    pairs, start = problem.pairs(np.arange(problem.n_items)), np.zeros(problem.n_items)
    score = ScoreFit(problem.pair_model, problem.theta, prior, pairs, start, tolerance=1e-10).score
    return score - score.mean() if method == "mle" else score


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
