"""Signs in the summed results that the numbers are not what they were taken for."""

import numpy as np
from scipy import sparse

from ranktiers._data.results import Results

_FEWEST_EVEN = 10  # distinct results; by chance all are even once in a thousand


def rates(results: Results) -> list[str]:
    """A warning if every pair's counts add up to 1 or to 100, as win rates would."""
    first, second, _, _, times = results
    one_pair = times[np.isin(first, [first[0], second[0]]) & np.isin(second, [first[0], second[0]])].sum()
    whole = 100 if one_pair > 2 else 1
    if not np.isclose(one_pair, whole, rtol=0.02) or (
        whole == 1 and np.all(2 * times == np.round(2 * times))
    ):
        return []
    pair = np.minimum(first, second), np.maximum(first, second)
    totals = sparse.csr_array((times, pair)).data
    if not np.allclose(totals, whole, rtol=0.02) or len(totals) < 2 + (whole == 100):
        return []
    return [
        f"Every pair's results add up to {whole}, so they may be win rates. They were read as counts, which "
        "decide how sure the tiers are. If they are rates, multiply each by the number of games behind it."
    ]


def doubled(results: Results) -> list[str]:
    """A warning if every result occurs an even number of times. It is for rows that each count once."""
    if len(results.times) < _FEWEST_EVEN or np.any(results.times % 2):
        return []
    return [
        "Every result occurs an even number of times. If each game is listed twice, keep one row of each."
    ]
