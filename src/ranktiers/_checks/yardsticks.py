"""The paper's yardsticks: agreement between rankings, and a simple rival way to find tiers."""

from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.read import as_comparisons
from ranktiers._errors import InputError, listing, positive
from ranktiers._solve.given import labelled
from ranktiers._solve.ranking import Ranking
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Floats, Ints

_NEIGHBOUR_SHARE = 0.3


def kendall_tau(a: Any, b: Any) -> float:
    """Kendall's tau-B between two rankings of the same items, which may have ties.

    It is 1 when they agree, -1 when they are opposite, and NaN if either has a single tier.

    Args:
        a: A `Ranking`; lists of names, best first; a dictionary or Series of ranks, where lower
            is better; or a Series named "score", such as `bradley_terry` gives, where higher is.
        b: Likewise.
    """
    from scipy.stats import kendalltau

    one, other = _ranks(a), _ranks(b)
    if lone := [item for item in one | other if item not in one or item not in other]:
        raise InputError(f"Both rankings must hold the same items, but only one has {listing(lone)}.")
    return float(kendalltau(list(one.values()), [other[item] for item in one]).statistic)


def _ranks(ranking: Any) -> dict[Any, float]:
    sign = -1 if isinstance(ranking, pd.Series) and ranking.name == "score" else 1
    pairs = labelled(ranking)
    values = pd.to_numeric(pd.Series([rank for _, rank in pairs], dtype=object), errors="coerce").to_numpy(
        float
    )
    ranks = dict(zip((item for item, _ in pairs), (sign * values).tolist(), strict=True))
    if len(ranks) < len(pairs) or np.isnan(values).any():
        raise InputError("Each item needs one rank, and that must be a number. Drop those that have none.")
    return ranks


def mean_shift(data: Any, *, bandwidth: float | None = None, **read_options: Any) -> Ranking:
    """Tiers from mean-shift clustering of the Bradley-Terry scores, with a flat kernel.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        bandwidth: In units of score. The default is scikit-learn's: the mean distance that
            takes in the nearest 30% of the items.
        **read_options: Passed to `read`.
    """
    search = Search(as_comparisons(data, read_options))
    scores = search.plain.score[::-1]
    width = _usual_bandwidth(scores) if bandwidth is None else positive("bandwidth", bandwidth)
    tier = _clusters(scores, width)[::-1][search.plain.tier]
    return Ranking(search, score_tiers(search.problem, tier), "Tiers by mean shift")


def _usual_bandwidth(x: Floats) -> float:
    """In sorted points, the k nearest are a run."""
    k = max(1, int(_NEIGHBOUR_SHARE * len(x)))
    low, high = x[: len(x) - k + 1], x[k - 1 :]
    runs = (np.searchsorted((low + high) / 2, x) + np.array([[-1], [0]])).clip(0, len(low) - 1)
    return float(np.maximum(x - low[runs], high[runs] - x).min(axis=0).mean())


def _clusters(x: Floats, width: float) -> Ints:
    """Of sorted points. Each climbs to a mode, and a mode absorbs weaker ones within reach."""
    sums, modes = np.append(0, x.cumsum()), x
    for _ in range(300):
        low, high = np.searchsorted(x, modes - width - 1e-9), np.searchsorted(x, modes + width + 1e-9)
        previous, modes = modes, (sums[high] - sums[low]) / (high - low)
        if np.array_equal(previous, modes):
            break
    centres: list[float] = []
    for _, mode in sorted(set(zip(high - low, modes, strict=True)), reverse=True):
        if all(abs(mode - centre) > width + 1e-9 for centre in centres):
            centres.append(mode)
    centres.sort()
    return np.unique(np.searchsorted(np.add(centres[:-1], centres[1:]) / 2, x), return_inverse=True)[1]
