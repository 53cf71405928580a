"""The distribution of the number of tiers, said in a line."""

import numpy as np

from ranktiers._text import amount
from ranktiers._types import Ints


def headline(n_tiers: Ints) -> str:
    """Such as 'Probably 7 or 8 tiers (6 to 10 at 90%)'."""
    share = np.bincount(n_tiers.ravel()) / n_tiers.size
    low = high = int(share.argmax())
    if share[low] >= 0.95:
        return f"Almost certainly {amount(low, 'tier')}"
    share = np.append(share, 0.0)
    while share[low : high + 1].sum() < 0.6:
        low, high = (low - 1, high) if low > 1 and share[low - 1] > share[high + 1] else (low, high + 1)
    least, most = np.quantile(n_tiers, [0.05, 0.95], method="inverted_cdf")
    return f"Probably {_span(low, high)} {'tier' if high == 1 else 'tiers'} ({_span(least, most)} at 90%)"


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} {'or' if high == low + 1 else 'to'} {high}"
