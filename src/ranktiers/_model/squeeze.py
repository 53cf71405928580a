"""`Squeeze`: the scale on which estimates are tiered, with the wide gaps between them closed up.

Such a gap is a border for certain. Left open it would stretch the prior, and so merge items far from it.
"""

from statistics import median_low
from typing import NamedTuple

import numpy as np

from ranktiers._types import Floats

# In standard errors: how far an estimate reaches, how much of that sets its squeezed error, and a gap that is
# wide whatever the others are.
_REACH, _NEAR, _ALWAYS_WIDE = 6, 2, 1000
_MARGIN = 1000  # times the squeezed range, at either end


class Squeeze(NamedTuple):
    """A rising map, straight between its knots. Without knots it changes nothing."""

    plain: tuple[float, ...] = ()
    tight: tuple[float, ...] = ()

    @classmethod
    def of(cls, value: Floats, error: Floats) -> "Squeeze":
        """Where a precise estimate reaches, nothing changes. A gap keeps room for vague ones in it."""
        steps, usual = np.diff(np.unique(value)).tolist(), median_low(error[error > 0].tolist())
        wide = min(len(steps) * median_low(steps or [0.0]), _ALWAYS_WIDE * usual)
        precise = max(usual, wide / 4)
        vague, reach = error > precise, _REACH * np.maximum(error, usual)
        low, high = np.clip([value - reach, value + reach], value.min(), value.max())
        start = np.append(value.min(), np.sort(high[~vague]))
        end = np.append(np.sort(low[~vague]), value.max())
        start, end = start[end - start > wide], end[end - start > wide]
        if not len(start):
            return cls()

        knots = np.unique(np.concatenate([start, end, low[vague], high[vague], [value.min(), value.max()]]))
        slope = np.zeros(len(knots) - 1)
        for item in np.argsort(-error)[: vague.sum()]:
            slope[slice(*np.searchsorted(knots, [low[item], high[item]]))] = precise / error[item]
        slope[np.searchsorted(start, knots[:-1], "right") == np.searchsorted(end, knots[:-1], "right")] = 1.0
        tight = np.append(0.0, np.cumsum(slope * np.diff(knots)))
        margin = _MARGIN * tight[-1]
        return cls(
            (knots[0] - margin / slope[0], *knots.tolist(), knots[-1] + margin / slope[-1]),
            (-margin, *tight.tolist(), tight[-1] + margin),
        )

    def standardised(self, centre: float, size: float) -> "Squeeze":
        """In units of `size`, with the tight scale counted from `centre`."""
        return Squeeze(tuple(x / size for x in self.plain), tuple((x - centre) / size for x in self.tight))

    def applied(self, score: Floats) -> Floats:
        return np.interp(score, self.plain, self.tight) if self.plain else score

    def undone(self, score: Floats) -> Floats:
        return np.interp(score, self.tight, self.plain) if self.plain else score

    def shrinkage(self, value: Floats, error: Floats) -> Floats:
        """Of each error: as much as the scale shrinks on the way from its estimate towards 0."""
        inward = value - value.clip(-_NEAR * error, _NEAR * error)
        plain, tight = value - inward, self.applied(value) - self.applied(inward)
        return np.divide(tight, plain, out=np.ones(len(value)), where=tight != 0)


NO_SQUEEZE = Squeeze()
