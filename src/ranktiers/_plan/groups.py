"""How far more votes in the same groups, such as on the same prompts, can take a gap."""

from typing import NamedTuple

import numpy as np

from ranktiers._routes.analysis import Analysis
from ranktiers._text import amount, percent
from ranktiers._types import Flags, Floats


class GroupFloor(NamedTuple):
    """The variance that a gap keeps after endless votes in the known groups, and the column most to blame."""

    variance: float = 0.0
    name: str = ""
    n_groups: int = 0

    @classmethod
    def of(cls, analysis: Analysis, spread: float) -> "GroupFloor":
        if not (effects := analysis.group_effects):
            return cls()
        sizes = np.array([len(one.labels) for one in effects])
        parts = 2 * np.square(analysis.context_effects.spreads) / sizes
        worst, prior = parts[: len(analysis.data.context.groupings)].argmax(), 2 * spread**2
        return cls(float(parts.sum() * prior / (parts.sum() + prior)), effects[worst].name, int(sizes[worst]))

    def is_most_of(self, variance: Floats) -> Flags:
        return self.variance > variance / 2

    def in_words(self, variance: float) -> str:
        left = min(self.variance / variance, 1.0) ** 0.5
        return (
            f"However many votes are added in the same {amount(self.n_groups, 'group')} of {self.name!r}, "
            f"the range of the gap narrows by {percent(1 - left)} at most."
        )
