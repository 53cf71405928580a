"""Sentences that the printed posterior, its table and the explorer share, so that they cannot disagree."""

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._model.model import model_in_words
from ranktiers._model.outcomes import LOSS, ON_NEUTRAL_GROUND, WIN
from ranktiers._model.unit import LOG_ODDS, Unit
from ranktiers._solve.analysis import Analysis
from ranktiers._summaries.misfit import Misfit
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._summaries.predict import mean_chances
from ranktiers._text import amount, names, percent
from ranktiers._types import Floats, Ints

NO_LADDER = "The results do not fit one ladder, so a rank is only an average over opponents."
_TOLD_APART = 0.95
_MOST_NAMED = 3
_ENDS = 10  # of a tier: so many of its best are held against so many of its worst


def subject_in_words(analysis: Analysis) -> list[str]:
    """What data and model are shown, a phrase at a time."""
    data, model = analysis.whole, analysis.problem.model
    if data.estimates:
        prior = [f"the prior {model.prior!r}"] * (model.prior != "published")
        return [amount(data.n_items, "item"), f"Estimates of {data.estimates.name!r}", *prior]
    times, tied = data.results.times, data.results.tied
    size = amount(data.ballots.times.sum(), "ranking") if data.ballots else amount(times.sum(), "comparison")
    dropped = model.ties == "drop" and tied.any() and not analysis.problem.has_ballots
    words = model_in_words(model).removesuffix(
        "."
    ) + f", without the {amount(times[tied].sum(), 'tie')}" * bool(dropped)
    context = [f"for a new {one.name}" for one in data.context.groupings] if data.context else []
    if data.context and data.context.names:
        context.append(f"allowing for {names(data.context.names, 4)}")
    if analysis.drift:
        items = amount(analysis.data.n_items, "active item")
        return [f"As of {data.need_dates().in_words(analysis.drift.date)}", items, size, words, *context]
    return [amount(data.n_items, "item"), size, words, *context]


def ranges_in_words(unit: Unit, prob: float) -> str:
    of_scores, of_ranks = unit.interval_name(prob), LOG_ODDS.interval_name(prob)
    if of_scores == of_ranks:
        return f"The ranges are {of_scores}s."
    return f"The ranges of scores are {of_scores}s, and those of ranks {of_ranks}s."


def at_least(shares: Floats) -> str:
    """The lowest, rounded as in the tables. A finite run never proves 100%."""
    return f"at least {min(round(100 * float(shares.min())), 99)}%"


def leader_in_words(own: OwnScores, items: pd.Index) -> str:
    leaders = np.flatnonzero(own.rank == 1)
    chance = own.chance_of_first[leaders]
    if len(leaders) == 1:
        return (
            f"{items[leaders[0]]} has the best score, and is {percent(chance[0])} likely to be the strongest."
        )
    return f"The best score is shared by {names(items[leaders].tolist(), 3)}."


def tier_mates_in_words(own: OwnScores, members: list[Ints], data: Dataset) -> list[str]:
    """The two that are most surely told apart, in the best tier that has such a pair."""
    error, items = np.sqrt(own.variance), data.index
    for number, tier in enumerate(members, start=1):
        best = tier[np.argsort(-(own.mean - 2 * error)[tier], kind="stable")[:_ENDS]]
        worst = tier[np.argsort((own.mean + 2 * error)[tier], kind="stable")[:_ENDS]]
        first, second = (side.ravel() for side in np.meshgrid(best, worst, indexing="ij"))
        stronger = own.stronger_by_draw(first, second).mean(axis=0)
        if stronger[at := stronger.argmax()] >= _TOLD_APART:
            a, b = first[at], second[at]
            return [
                f"In tier {number}, {items[a]} is {percent(stronger[at])} likely to be stronger than "
                f"{items[b]}, {_gap_in_words(own, data, a, b)}."
            ]
    return []


def _gap_in_words(own: OwnScores, data: Dataset, a: int, b: int) -> str:
    problem = own.draws.problem
    if problem.unit.has_level:
        return f"by {abs(problem.unit.size) * (own.mean[a] - own.mean[b]):,.{problem.unit.decimals}f}"
    first, second = own.twins.eldest(np.array([[a], [b]]))
    chances = mean_chances(problem, own.draws, first, second, np.array([ON_NEUTRAL_GROUND]))[:, 0]
    gap = f"and would win {percent(chances[WIN])} of their comparisons"
    if problem.terms.predicts_ties:
        return f"{gap} and lose {percent(chances[LOSS])}"
    if data.results.tied.any():
        return gap + (", with a tie as half a win" if problem.model.ties == "half" else " that have a winner")
    return gap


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
