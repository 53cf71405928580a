"""`simulate`: the paper's synthetic results, with their truth."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.results import Rows
from ranktiers._errors import InputError, positive, whole_number
from ranktiers._read import limits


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
    seed: int | None = None,
) -> Simulation:
    """Plant tiers, and let random pairs meet under Bradley-Terry. Returns `(data, truth)`.

    Args:
        n_items: The items are numbered from 0. Each is in the data, even if it never played.
        comparisons: How many comparisons in all.
        n_tiers: Items fall into this many tiers at random, at least one in each. With None
            there are no tiers: each item has its own score, from the logistic distribution.
        separation: The score between one tier and the next.
        seed: The same seed gives the same data.
    """
    n, comparisons = whole_number("n_items", n_items, 2), whole_number("comparisons", comparisons, 0)
    limits.check_limit(max(n, comparisons), limits.MOST_ROWS, "rows")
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
    a = rng.integers(n, size=comparisons)
    b = (a + rng.integers(1, n, size=comparisons)) % n
    won = rng.logistic(size=comparisons) < scores[tier[a]] - scores[tier[b]]
    results = Rows.of_wins(np.where(won, a, b), np.where(won, b, a), np.ones(comparisons)).summed(n)
    data = Dataset(item_index(range(n)), results, "Simulated under Bradley-Terry.")
    return Simulation(Comparisons(data), pd.DataFrame({"tier": tier + 1, "score": scores[tier]}, data.index))
