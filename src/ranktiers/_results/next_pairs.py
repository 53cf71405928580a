"""The table of `Posterior.next_pairs`."""

import difflib
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ranktiers._data.dataset import item_index
from ranktiers._data.team import Team
from ranktiers._errors import DataWarning, InputError, listing, warn, whole_number, within_limits
from ranktiers._model.outcomes import WIN
from ranktiers._model.predict import blocks, log_chances
from ranktiers._plan.groups import UNLIKELY, GroupFloor
from ranktiers._plan.outlook import Outlook
from ranktiers._plan.pairs import AT_RANDOM, TO_JOIN, Goal, Plan, plan_pairs
from ranktiers._plan.settling import SMALLEST_GAP, SURE
from ranktiers._plan.sides import with_sides_balanced
from ranktiers._read import cells
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores, shared_ranks
from ranktiers._text import amount
from ranktiers._types import Floats, Ints, Item
from ranktiers._waiting import staged

_MOST_PAIRS = 20_000
_ALIKE = 0.85


@staged("Choosing the pairs")
def next_pairs(
    analysis: Analysis, own: OwnScores, n: int, top: int | None, among: Sequence[Item] | None, seed: int
) -> pd.DataFrame:
    n, seed = checked_size(n), whole_number("seed", seed, 0)
    among = None if among is None else _checked_among(among, analysis.whole.items)
    outlook = Outlook.of(analysis, own, among or ())
    index = item_index(outlook.items)
    goal = Goal(checked_top(top, len(index)), None if among is None else index.isin(among))
    # The same seed must not give the same random pairs batch after batch.
    rng = np.random.default_rng([seed, round(analysis.whole.results.times.sum())])
    plan = with_sides_balanced(plan_pairs(outlook, goal, n, rng), rng)

    chance, *gap = _forecasts(outlook, own, plan)
    settles, floor = np.array(_purposes(outlook, goal, plan), object), GroupFloor.of(analysis, outlook)
    stale = floor.chance_to_settle(gap[0], gap[1], outlook.vote.lead_for(SMALLEST_GAP), SURE) < UNLIKELY
    if stale.any():
        settles[stale] += f"; needs a new group in {floor.name!r}"
        warn(
            f"Even endless votes in {floor.in_words()} are unlikely to settle {stale.sum():,} of the "
            f"{amount(n, 'pair')}. Judge those in new groups.",
            DataWarning,
        )
    columns = {"a": index[plan.first], "b": index[plan.second], "chance": chance, "settles": settles}
    return pd.DataFrame(columns)


def checked_size(n: int) -> int:
    within_limits("The number of pairs", n := whole_number("The number of pairs", n), most=_MOST_PAIRS)
    return n


def checked_top(top: int | None, n_items: int) -> int | None:
    if top is not None and whole_number("top", top) >= n_items:
        raise InputError(f"top={top} leaves nothing to find among {amount(n_items, 'item')}. Ask for fewer.")
    return None if top is None else int(top)


def _checked_among(among: Sequence[Item], items: Sequence[Item]) -> list[Item]:
    """With the names as the data has them. A new one may be a slip."""
    if not among or any(isinstance(item, Team | list) or not cells.text(item) for item in among):
        raise InputError(f"among must list the names of one or more items, not {listing([list(among)])}.")
    by_text = {cells.text(item): item for item in items}
    by_word = {cells.word(item): item for item in items}
    known, found = set(items), []
    for item in among:
        found.append(item if item in known else by_text.get(cells.text(item), cells.name(item)))
        if found[-1] not in known and (
            close := difflib.get_close_matches(cells.word(item), by_word, 1, _ALIKE)
        ):
            warn(
                f"{item!r} has no results, so it is planned for as a new item. Or did you mean "
                f"{by_word[close[0]]!r}?",
                DataWarning,
            )
    return list(dict.fromkeys(found))


def _forecasts(outlook: Outlook, own: OwnScores, plan: Plan) -> Floats:
    """By pair: the chance that the first wins, as in `predict`; the mean and the variance of the gap."""
    draws, n_known = own.draws, len(own.mean)

    def figures(first: Ints, second: Ints) -> Floats:
        found = np.empty((3, len(first)))
        for block in blocks(len(first), len(draws.theta)):
            gaps = outlook.score[:, first[block]].astype(float) - outlook.score[:, second[block]]
            wins = np.exp(log_chances(draws.problem, draws.theta, gaps)[WIN])
            found[:, block] = wins.mean(axis=0), gaps.mean(axis=0), gaps.var(axis=0)
        return found

    return own.twins.with_others(len(outlook.items) - n_known).by_meeting(figures, *plan[:2])


def _purposes(outlook: Outlook, goal: Goal, plan: Plan) -> list[str]:
    rank, placed = shared_ranks(outlook.mean), outlook.is_new if goal.among is None else goal.among

    def purpose(a: int, b: int, reason: int) -> str:
        if reason == TO_JOIN and not outlook.is_new[[a, b]].any():
            return "how two sets that never met compare"
        if reason == AT_RANDOM:
            return "how widely the scores spread (a random pair)"
        if goal.top:
            return "which is the best" if goal.top == 1 else f"which are the best {goal.top:,}"
        if sought := [str(outlook.items[at]) for at in (a, b) if placed[at]]:
            return f"the place of {' and of '.join(sought)}"
        low, high = sorted([rank[a], rank[b]])
        return f"the order around rank {low}" if high - low < 2 else f"the order around ranks {low} to {high}"

    return [purpose(*pair) for pair in zip(*plan, strict=True)]
