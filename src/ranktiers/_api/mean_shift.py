"""`mean_shift`: the simple rival way to find tiers."""

from typing import Any

import numpy as np

from ranktiers._errors import positive
from ranktiers._read.read import as_comparisons
from ranktiers._results.ranking import Ranking
from ranktiers._results.reported import ReportedTiers
from ranktiers._routes.routes import analyse
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Floats, Ints
from ranktiers._waiting import staged

_NEIGHBOUR_SHARE = 0.3


@staged("Clustering the scores")
def mean_shift(data: Any, *, bandwidth: float | None = None, **read_options: Any) -> Ranking:
    """Tiers from mean-shift clustering of the Bradley-Terry scores, with a flat kernel.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        bandwidth: In units of score. The default is scikit-learn's: the mean distance that
            takes in the nearest 30% of the items.
        **read_options: Passed to `read`.
    """
    analysis = analyse(as_comparisons(data, read_options))
    scores = analysis.problem.unit.squeeze.undone(analysis.solver.plain.score[::-1])
    unit = abs(analysis.problem.unit.size)
    width = _usual_bandwidth(scores) if bandwidth is None else positive("bandwidth", bandwidth) / unit
    tier = _clusters(scores, width)[::-1][analysis.solver.plain.tier]
    return Ranking(ReportedTiers.of(analysis, score_tiers(analysis.problem, tier), "Tiers by mean shift"))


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
