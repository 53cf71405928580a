"""The unit in which scores are reported. Inside, they are on the prior's scale, and higher is better."""

from dataclasses import dataclass
from math import floor, log10
from typing import Any

from ranktiers._model.squeeze import NO_SQUEEZE, Squeeze
from ranktiers._types import Floats, Ints


@dataclass(frozen=True)
class Unit:
    """Log odds. Only their differences say anything."""

    name: str = "log odds"
    origin: float = 0.0
    size: float = 1.0  # negative if the lower is the better
    squeeze: Squeeze = NO_SQUEEZE  # the tiers' scores are on its tight scale, and own scores on its plain one

    has_level = False  # whether a score says anything on its own
    score_name, interval_kind = "Own score", "credible"

    def of(self, score: Floats) -> Floats:
        return self.origin + self.size * score

    def of_tiers(self, score: Floats) -> Floats:
        return self.of(self.squeeze.undone(score))

    def interval_of_tiers(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        low, high = self.of_tiers(low), self.of_tiers(high)
        return (low, high) if self.size > 0 else (high, low)

    def levelled(self, score: Floats, size: Ints | None = None) -> Floats:
        """Centred on the items' mean. `size` counts the items that share each score."""
        return score - (score.mean() if size is None else (score @ size / size.sum())[..., None])

    @property
    def decimals(self) -> int:
        return max(2, 1 - floor(log10(abs(self.size) / 2)))

    def interval_name(self, prob: float) -> str:
        return f"{100 * prob:g}% {self.interval_kind} interval"

    def scores_in_words(self, scale: str) -> str:
        unit = {"elo": "on the Elo scale", "points": "in points of margin"}.get(scale, "in log odds")
        return f"each item's own, {unit}, from a model without tiers"

    def axis_name(self, usual: str) -> str:
        return usual

    def ruler(self) -> dict[str, Any] | None:
        """What the explorer's axis needs, unless it is the usual one."""
        return None


class EstimateUnit(Unit):
    """That of the source. An estimate brings its interval with it, and no prior has touched that."""

    has_level = True
    score_name, interval_kind = "Estimate", "confidence"

    def levelled(self, score: Floats, size: Ints | None = None) -> Floats:
        return score

    def scores_in_words(self, scale: str) -> str:
        return "the estimates"

    def axis_name(self, usual: str) -> str:
        return self.name

    def ruler(self) -> dict[str, Any]:
        return {"name": self.name, "origin": self.origin, "size": self.size, "decimals": self.decimals}


LOG_ODDS = Unit()
