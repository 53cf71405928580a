"""The unit in which scores are reported. Inside, they are on the prior's scale, and higher is better."""

from math import floor, log10
from typing import NamedTuple

from ranktiers._types import Floats, Ints


class Unit(NamedTuple):
    name: str
    origin: float
    size: float  # negative if the lower is the better
    has_level: bool  # whether a score says anything on its own, and not only in differences

    def of(self, score: Floats) -> Floats:
        return self.origin + self.size * score if self.has_level else score

    def of_interval(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        return (self.of(low), self.of(high)) if self.size > 0 else (self.of(high), self.of(low))

    def levelled(self, score: Floats, size: Ints | None = None) -> Floats:
        """Without a level of their own, scores are centred on the items' mean. `size` counts a tier's."""
        if self.has_level:
            return score
        return score - (score.mean() if size is None else (score @ size / size.sum())[..., None])

    def interval_name(self, prob: float) -> str:
        """Of an own score. An estimate brings its interval with it, and no prior has touched that."""
        return f"{100 * prob:g}% {'confidence' if self.has_level else 'credible'} interval"

    @property
    def decimals(self) -> int:
        return max(2, 1 - floor(log10(abs(self.size) / 2)))


LOG_ODDS = Unit("log odds", 0.0, 1.0, has_level=False)
