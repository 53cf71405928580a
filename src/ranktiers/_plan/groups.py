"""How far more votes in the same groups, such as on the same prompts, can take a gap."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ranktiers._plan.outlook import Outlook
from ranktiers._routes.analysis import Analysis
from ranktiers._text import amount
from ranktiers._types import Floats

UNLIKELY = 0.5  # to be settled in the known groups, so that new ones are needed


class GroupFloor(NamedTuple):
    """The variance that a gap keeps after endless votes in the known groups, and the column most to blame."""

    variance: float = 0.0
    name: str = ""
    n_groups: int = 0

    @classmethod
    def of(cls, analysis: Analysis, outlook: Outlook) -> "GroupFloor":
        if not (effects := analysis.group_effects):
            return cls()
        sizes = np.array([len(one.labels) for one in effects])
        parts = 2 * np.square(analysis.context_effects.spreads) / sizes
        worst, prior = parts[: len(analysis.data.context.groupings)].argmax(), 2 * outlook.spread**2
        return cls(float(parts.sum() * prior / (parts.sum() + prior)), effects[worst].name, int(sizes[worst]))

    def chance_to_settle(self, mean: Floats, variance: Floats, smallest: float, sure: float) -> Floats:
        """That endless votes in the known groups would, for a gap that is now about normal."""
        floor = np.minimum(self.variance, variance)
        margin, moves = ndtri(sure) * np.sqrt(floor), np.sqrt(variance - floor) + 1e-12

        def within(reach: Floats) -> Floats:
            return ndtr((reach - mean) / moves) - ndtr((-reach - mean) / moves)

        return 1 - within(margin) + within((smallest - margin).clip(0, margin))

    def in_words(self) -> str:
        return f"the same {amount(self.n_groups, 'group')} of {self.name!r}"
