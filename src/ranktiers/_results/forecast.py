"""Predictions of games to come, between items or teams."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.dataset import item_index
from ranktiers._data.lineups import SINGLES, Lineups, lineups_of
from ranktiers._data.team import Team, players_of
from ranktiers._errors import DataWarning, InputError, warn
from ranktiers._model.outcomes import AT_HOME, HOME_ADVANTAGE, LOSS, ON_NEUTRAL_GROUND, TIE, WIN
from ranktiers._model.predict import Scored, mean_chances, mean_margins
from ranktiers._model.problem import Problem
from ranktiers._results.inference import Inference
from ranktiers._types import Floats, Ints, Item
from ranktiers._untiered.normal import with_inactive

_NO_EXTRA_PLAYER = (
    "The sides differ in size, but no game in the data had such sides. So an extra player is taken to add "
    "nothing, as if the larger side took turns to sit out."
)


def predictions(inference: Inference, a: Any, b: Any, at_home: bool, tiers: bool, prob: float) -> Any:
    """As `Posterior.predict` gives them."""
    many = [isinstance(side, list | range | np.ndarray | pd.Series | pd.Index) for side in (a, b)]
    if all(many) and len(a) != len(b):
        raise InputError(f"a and b must be equally long, but have {len(a)} and {len(b)} items.")
    n = len(a if many[0] else b) if any(many) else 1
    ours, theirs = (list(side) if is_list else [side] * n for side, is_list in zip((a, b), many, strict=True))
    for one, other in zip(ours, theirs, strict=True):
        _check_opponents(one, other)
    lineups, number, labels = _numbered(inference, ours + theirs)
    first, second = number[:n], number[n:]
    warn_of_unknown_sizes(inference, lineups.extra_players(first, second))
    figures = forecast(
        inference, lineups, first, second, AT_HOME if at_home else ON_NEUTRAL_GROUND, tiers, prob
    )
    frame = figures.set_axis(pd.MultiIndex.from_arrays([labels[:n], labels[n:]], names=["a", "b"]))
    return frame if any(many) else frame.iloc[0].rename(f"{a} against {b}")


def forecast(
    inference: Inference,
    lineups: Lineups,
    first: Ints,
    second: Ints,
    venue: int,
    tiers: bool,
    prob: float | None,
) -> pd.DataFrame:
    """For sides whose items are of the whole data. An inactive item has only its own score.

    Margins are left out unless there is a `prob` for their range.
    """
    analysis = inference.analysis
    points, names = analysis.points if prob else None, {WIN: "win", TIE: "tie", LOSS: "loss"}
    names |= {3: "margin", 4: "margin_low", 5: "margin_high"} if points else {}
    found = np.empty((len(names), len(first)))
    place = np.full(analysis.whole.n_items, -1)
    place[analysis.active] = np.arange(len(analysis.active))

    def figures(problem: Problem, scored: Scored, lineups: Lineups, a: Ints, b: Ints) -> Floats:
        shift = analysis.context_effects.of_extra_player * lineups.extra_players(a, b)
        chances = mean_chances(problem, scored, a, b, np.full(len(a), venue), shift, lineups)
        if not (points and prob):
            return chances
        shift = shift + problem.theta[HOME_ADVANTAGE] * (venue == AT_HOME)
        return np.vstack([chances, mean_margins(problem, scored, a, b, shift, lineups, points, prob)])

    active, side = lineups.among(place)
    if (known := (side[first] >= 0) & (side[second] >= 0)).any():
        own = None if tiers else inference.checked_own().draws
        problem, scored = (own.problem, own) if own else (inference.problem, inference.draws.pooled())
        alone = known & (lineups.sizes(first) + lineups.sizes(second) == 2)
        found[:, alone] = analysis.twins.by_meeting(
            lambda a, b: figures(problem, scored, SINGLES, a, b),
            *(place[lineups.seats(sides[alone])[:, 0]] for sides in (first, second)),
        )
        teams = known & ~alone
        found[:, teams] = figures(problem, scored, active, side[first[teams]], side[second[teams]])
    if not known.all():
        items, drift = np.unique(lineups.members(np.append(first[~known], second[~known]))[0]), analysis.drift
        own = with_inactive(
            inference.checked_own().draws, analysis.active, drift.score, drift.variance, items
        )
        place[:], place[items] = -1, np.arange(len(items))
        wanted, side = lineups.among(place)
        found[:, ~known] = figures(own.problem, own, wanted, side[first[~known]], side[second[~known]])
    return pd.DataFrame({name: found[row] for row, name in names.items()})


def warn_of_unknown_sizes(inference: Inference, extra_players: Ints) -> None:
    if extra_players.any() and not any(one.kind == "size" for one in inference.analysis.integrated):
        warn(_NO_EXTRA_PLAYER, DataWarning)


def _check_opponents(one: Item, other: Item) -> None:
    if isinstance(one, Team) or isinstance(other, Team):
        for player in [player for player in players_of(one) if player in players_of(other)][:1]:
            raise InputError(f"{player!r} is on both sides of {one} against {other}.")


def _numbered(inference: Inference, sides: Sequence[Item]) -> tuple[Lineups, Ints, pd.Index]:
    """Also each side's number, and its name as the data has it."""
    data = inference.analysis.whole
    if any(isinstance(side, list) for side in sides):
        raise InputError(
            "A list within a or b is no side. For its players as one side, pass rt.Team(*names)."
        )
    if not any(isinstance(side, Team) for side in sides):
        items = data.positions(sides)
        return SINGLES, items, data.index[items]
    return *lineups_of([data.positions(players_of(side)).tolist() for side in sides]), item_index(sides)
