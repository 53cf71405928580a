"""By how much a game is won.

Bradley-Terry gives the win to the side whose lead, plus logistic luck, is positive. The margin is that same
sum times the `noise`, rounded up to a whole step. The logistic tail bounds the pull of any one rout.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import log_expit

from ranktiers._data.context import median_by_count
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._types import Floats

_ROUT = 8  # times the median margin
_CEILING_SHARE, _CEILING_COUNT = 0.1, 5
_LEAD_STEP, _FARTHEST_LUCK, _MOST_SIZES = 0.01, 12.0, 500


class MarginScale(NamedTuple):
    """How a game keeps its score."""

    step: float  # between margins
    rout: float  # a greater margin counts as "at least this"
    ceiling: float  # no game is won by more, as in a match of three sets; or infinite

    @classmethod
    def of(cls, sizes: Floats, times: Floats) -> "MarginScale":
        """From the margins that are known and above 0."""
        if not len(sizes):
            return cls(1.0, np.inf, np.inf)
        step = float(f"{np.diff(np.unique(sizes), prepend=0).min():.6g}")
        top = float(np.quantile(sizes, 0.99, weights=times, method="inverted_cdf"))  # the rest may be slips
        is_ceiling = times[sizes == top].sum() >= max(_CEILING_COUNT, _CEILING_SHARE * times.sum())
        ceiling = top if is_ceiling and top > step else np.inf
        return cls(step, min(_ROUT * median_by_count(sizes, times), ceiling), ceiling)

    def bounds(self, sizes: Floats) -> tuple[Floats, Floats]:
        """Before rounding. A win by 0, as in a shoot-out, is the narrowest; one by NaN may be any."""
        sizes = np.maximum(sizes, self.step)
        low = np.nan_to_num(np.minimum(sizes, self.rout) - self.step).clip(0)
        return low, np.where(sizes < self.rout, sizes, np.inf)


class Points(NamedTuple):
    """From leads to margins."""

    scale: MarginScale
    noise: float  # in points
    outcomes: Callable[[Floats], Floats]  # from leads to log chances, as (outcome, lead)

    @property
    def per_score(self) -> float:
        """The expected margin at a lead of 1."""
        return float(self.forecast(np.ones((1, 1)), 0.5)[0, 0])

    def forecast(self, leads: Floats, prob: float) -> Floats:
        """The expected margin and the ends of its range, by game, from leads as (draw, game)."""
        place = np.rint(leads / _LEAD_STEP).astype(int)
        grid = np.arange(place.min(), place.max() + 1)
        margins, chances = self._chances(_LEAD_STEP * grid)
        cell = (place - grid[0]) + len(grid) * np.arange(leads.shape[1])
        weights = np.bincount(cell.ravel(), minlength=len(grid) * leads.shape[1]).reshape(-1, len(grid))
        chances = weights @ chances / len(leads)
        below = chances.cumsum(axis=1)
        ends = [margins[(below < share).sum(axis=1)] for share in ((1 - prob) / 2, (1 + prob) / 2 - 1e-12)]
        return np.array([chances @ margins, *ends])

    def _chances(self, leads: Floats) -> tuple[Floats, Floats]:
        """The margins from the worst to the best, and their chances as (lead, margin)."""
        step = self.scale.step
        reach = min(self.noise * (np.ceil(np.abs(leads).max()) + _FARTHEST_LUCK), self.scale.ceiling)
        width = step * np.ceil(reach / step / _MOST_SIZES)
        starts = width * np.arange(np.ceil(reach / width - 1e-6))
        logs, d = self.outcomes(leads)[..., None], leads[:, None]

        def by_size(outcome: int, lead: Floats) -> Floats:
            beyond = log_expit(lead - starts / self.noise) - log_expit(lead)
            return -np.diff(np.exp(logs[outcome] + beyond), append=0)

        sizes = starts + (width + step) / 2
        chances = np.hstack([by_size(LOSS, -d)[:, ::-1], np.exp(logs[TIE]), by_size(WIN, d)])
        return np.concatenate([-sizes[::-1], [0], sizes]), chances
