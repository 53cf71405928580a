"""Sentences that the printed posterior, its table and the explorer share, so that they cannot disagree."""

import numpy as np
import pandas as pd

from ranktiers._model.outcomes import ON_NEUTRAL_GROUND
from ranktiers._model.predict import mean_chances
from ranktiers._model.unit import LOG_ODDS, Unit
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.misfit import Misfit
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._text import names, percent
from ranktiers._types import Floats, Ints

NO_LADDER = "The results do not fit one ladder, so a rank is only an average over opponents."
NO_ORDER_BETWEEN_SETS = (
    "The items fall into sets with no results between them, so ranks hold only within a set."
)
_TOLD_APART = 0.95
_MOST_NAMED = 3
_ENDS = 10  # of a tier: so many of its best are held against so many of its worst


def subject_in_words(analysis: Analysis) -> list[str]:
    """What data and model are shown, a phrase at a time."""
    return [*analysis.items_in_words(), *analysis.observations.in_words()]


def ranges_in_words(unit: Unit, prob: float) -> str:
    of_scores, of_ranks = unit.interval_name(prob), LOG_ODDS.interval_name(prob)
    if of_scores == of_ranks:
        return f"The ranges are {of_scores}s."
    return f"The ranges of scores are {of_scores}s, and those of ranks {of_ranks}s."


def at_least(shares: Floats) -> str:
    """The lowest, rounded as in the tables. A finite run never proves 100%."""
    return f"at least {min(round(100 * float(shares.min())), 99)}%"


def leader_in_words(own: OwnScores, analysis: Analysis) -> str:
    items = analysis.data.index
    if analysis.is_divided:
        _, first, size = np.unique(analysis.sets[own.order], return_index=True, return_counts=True)
        best = items[own.order[first[np.argsort(-size, kind="stable")]]].tolist()
        return f"No item can be called the best of all. The best scores of the sets: {names(best, 5)}."
    leaders = np.flatnonzero(own.rank == 1)
    chance = own.chance_of_first[leaders]
    if len(leaders) == 1:
        return (
            f"{items[leaders[0]]} has the best score, and is {percent(chance[0])} likely to be the strongest."
        )
    return f"The best score is shared by {names(items[leaders].tolist(), 3)}."


def tier_mates_in_words(own: OwnScores, members: list[Ints], analysis: Analysis) -> list[str]:
    """The two that are most surely told apart, in the best tier that has such a pair."""
    error, items = np.sqrt(own.variance), analysis.data.index
    for number, tier in enumerate(members, start=1):
        best = tier[np.argsort(-(own.mean - 2 * error)[tier], kind="stable")[:_ENDS]]
        worst = tier[np.argsort((own.mean + 2 * error)[tier], kind="stable")[:_ENDS]]
        first, second = (side.ravel() for side in np.meshgrid(best, worst, indexing="ij"))
        stronger = own.stronger_by_draw(first, second).mean(axis=0)
        stronger *= analysis.sets[first] == analysis.sets[second]
        if stronger[at := stronger.argmax()] >= _TOLD_APART:
            a, b = first[at], second[at]
            return [
                f"In tier {number}, {items[a]} is {percent(stronger[at])} likely to be stronger than "
                f"{items[b]}, {_gap_in_words(own, analysis, a, b)}."
            ]
    return []


def _gap_in_words(own: OwnScores, analysis: Analysis, a: int, b: int) -> str:
    problem, (first, second) = own.draws.problem, own.twins.eldest(np.array([[a], [b]]))
    chances = mean_chances(problem, own.draws, first, second, np.array([ON_NEUTRAL_GROUND]))[:, 0]
    return analysis.observations.gap_in_words(problem, own.mean[a] - own.mean[b], chances)


def misfit_in_words(misfit: Misfit, items: pd.Index) -> list[str]:
    found = []
    if opposed := misfit.opposed_items(_MOST_NAMED):
        pairs = "; ".join(f"{items[a]} and {items[b]}" for a, b in opposed)
        found.append(f"The rankings are divided over {pairs}: the gap swings more than one order allows.")
    if len((worst := misfit.worst_pairs(_MOST_NAMED)).first):
        pairs = "; ".join(
            f"{items[a]} won {_count(won)} of {_count(n)} against {items[b]} (expected: {_count(expected)})"
            for a, b, n, won, expected in zip(*worst[:5], strict=True)
        )
        found.append(f"{pairs}.")
    return [NO_LADDER, *found] if found else []


def _count(wins: float) -> str:
    return f"{round(wins, 1 if wins < 100 else 0):,.10g}"
