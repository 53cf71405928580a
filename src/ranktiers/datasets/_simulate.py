"""`simulate`: the paper's synthetic results, with their truth."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.lineups import SINGLES, lineups_of
from ranktiers._data.results import Rows
from ranktiers._errors import InputError, positive, whole_number, within_limits
from ranktiers._read import limits
from ranktiers._types import Ints


class Simulation(NamedTuple):
    """The `data`, and the `truth`: each item's `tier` (1 is the best) and `score`."""

    data: Comparisons
    truth: pd.DataFrame


def simulate(
    n_items: int,
    comparisons: int,
    *,
    n_tiers: int | None = 3,
    separation: float = 1.0,
    team_size: int = 1,
    margins: float | None = None,
    seed: int | None = None,
) -> Simulation:
    """Plant tiers, and let random pairs meet under Bradley-Terry. Returns `(data, truth)`.

    Args:
        n_items: The items are numbered from 0. Each is in the data, even if it never played.
        comparisons: How many comparisons in all.
        n_tiers: Items fall into this many tiers at random, at least one in each. With None
            there are no tiers: each item has its own score, from the logistic distribution.
        separation: The score between one tier and the next.
        team_size: Each side is so many items, drawn anew for each game. Their scores add up.
        margins: Give each game a margin, in whole points: this many for each unit of lead and luck.
        seed: The same seed gives the same data.
    """
    n, comparisons = whole_number("n_items", n_items, 2), whole_number("comparisons", comparisons, 0)
    if 2 * (team_size := whole_number("team_size", team_size)) > n:
        raise InputError(f"Two teams of {team_size:,} need at least {2 * team_size:,} items, not {n:,}.")
    limits.check_limit(max(n, comparisons * team_size), limits.MOST_ROWS, "rows")
    rng = np.random.default_rng(None if seed is None else whole_number("seed", seed, 0))
    if n_tiers is None:
        scores = -np.sort(rng.logistic(size=n))
    elif whole_number("n_tiers", n_tiers) > n:
        raise InputError(f"n_tiers={n_tiers} is more than the {n} items.")
    else:
        scores = (separation and positive("separation", separation)) * (
            (n_tiers - 1) / 2 - np.arange(n_tiers)
        )
    tier = rng.permutation(np.append(np.arange(len(scores)), rng.integers(len(scores), size=n - len(scores))))
    first, second = np.split(_seats(n, comparisons, 2 * team_size, rng), 2, axis=1)
    lead = (scores[tier[first]] - scores[tier[second]]).sum(axis=1) - rng.logistic(size=comparisons)
    lineups, a, b = SINGLES, first[:, 0], second[:, 0]
    if team_size > 1:
        lineups, number = lineups_of(np.vstack([first, second]).tolist())
        a, b = number.reshape(2, -1)
    rows = Rows.of_wins(np.where(lead > 0, a, b), np.where(lead > 0, b, a), np.ones(comparisons))
    data = Dataset(item_index(range(n)), rows.summed(), "Simulated under Bradley-Terry.", lineups=lineups)
    if margins is not None:
        within_limits("margins", positive("margins", margins), 1e-6, 1e6)
        data = replace(data, listed=rows, margins=np.ceil(margins * np.abs(lead)))
    return Simulation(Comparisons(data), pd.DataFrame({"tier": tier + 1, "score": scores[tier]}, data.index))


def _seats(n_items: int, games: int, size: int, rng: np.random.Generator) -> Ints:
    """As [game, seat], with different items in each game."""
    first, steps = rng.integers(n_items, size=(games, 1)), np.zeros((games, 1), int)
    for seat in range(1, size):
        step = rng.integers(1, n_items - seat + 1, size=games)
        for taken in np.sort(steps[:, 1:]).T:
            step += step >= taken
        steps = np.column_stack([steps, step])
    return (first + steps) % n_items
