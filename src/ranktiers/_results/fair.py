"""Two sides whose chances are as nearly even as can be."""

from itertools import combinations

import numpy as np

from ranktiers._data.lineups import lineups_of
from ranktiers._data.team import Team
from ranktiers._errors import DataWarning, InputError, warn
from ranktiers._model.outcomes import ON_NEUTRAL_GROUND
from ranktiers._results.forecast import forecast, warn_of_unknown_sizes
from ranktiers._results.inference import Inference
from ranktiers._types import Flags, Floats, Item

_MOST_SEARCHED = 20  # players, who have 184,756 splits
_MOST_PREDICTED = 200  # splits
_NEVER_MET = (
    "No chain of results joins all these players, so the sides are fair only if their sets are equally "
    "strong."
)


def fair_teams(inference: Inference, players: list[Item]) -> tuple[Team, Team]:
    """The splits with the least lead are predicted in full, since doubt also draws a chance towards even."""
    analysis, items = inference.analysis, inference.analysis.whole.positions(players)
    if len(items) < 2:
        raise InputError("Two sides need at least two players.")
    if (times := np.bincount(items)).max() > 1:
        raise InputError(f"{analysis.whole.items[times.argmax()]!r} is among the players twice.")
    warn_of_unknown_sizes(inference, np.array([len(items) % 2]))
    if np.ptp(analysis.all_sets[items]):
        warn(_NEVER_MET, DataWarning)
    score = analysis.drift.score.copy() if analysis.problem.model.drift else np.zeros(analysis.whole.n_items)
    score[analysis.active] = inference.checked_own().mean
    items = items[np.lexsort((items, -score[items]))]
    splits = _closest_splits(score[items] + analysis.context_effects.of_extra_player)
    lineups, number = lineups_of([items[side].tolist() for side in (*splits, *~splits)])
    first, second = number.reshape(2, -1)
    chances = forecast(inference, lineups, first, second, ON_NEUTRAL_GROUND, tiers=False, prob=None)
    best = splits[(chances["win"] - chances["loss"]).abs().to_numpy().argmin()]
    ours, theirs = (
        Team(*analysis.whole.index[items[side]].tolist()) for side in (best == best[0], best != best[0])
    )
    return ours, theirs


def _closest_splits(worth: Floats) -> Flags:
    """As [split, player], for players from the best down. In a crowd, neighbours are parted first."""
    parted = 2 * max(0, -(-(len(worth) - _MOST_SEARCHED) // 2))
    sign = np.zeros(parted)
    for at in range(0, parted, 2):  # the better one joins the side that is behind
        sign[at : at + 2] = (-1, 1) if sign @ worth[:parted] > 0 else (1, -1)
    free = len(worth) - parted
    chosen = np.array(list(combinations(range(free), free // 2)))
    signs = np.full((len(chosen), free), -1, np.int8)
    np.put_along_axis(signs, chosen, 1, axis=1)
    closest = np.argsort(np.abs(sign @ worth[:parted] + signs @ worth[parted:]), kind="stable")[
        :_MOST_PREDICTED
    ]
    return np.column_stack([np.tile(sign, (len(closest), 1)), signs[closest]]) > 0
