"""`kendall_tau`: how far two rankings agree."""

from typing import Any

import numpy as np
import pandas as pd

from ranktiers._api.evaluate import labelled
from ranktiers._errors import InputError, listing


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
