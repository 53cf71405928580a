"""What the draws say, in a line: how many tiers there are, and who is at the top."""

import numpy as np

from ranktiers._text import amount, names
from ranktiers._types import Floats, Ints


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


def at_the_top(items: list[str], p_top_tier: Floats) -> str:
    """Such as 'At the top: A, B (each at least 80% likely to be in the best tier).'"""
    percent = min(int(100 * p_top_tier.min()), 99)  # a finite run never proves 100%
    each = "each " * (len(items) > 1)
    return f"At the top: {names(items)} ({each}at least {percent}% likely to be in the best tier)."


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} {'or' if high == low + 1 else 'to'} {high}"
