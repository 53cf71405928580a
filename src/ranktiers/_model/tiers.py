"""`Tiers`: a partition with its scores."""

from typing import NamedTuple

import numpy as np

from ranktiers._types import Floats, Ints


class Tiers(NamedTuple):
    """Tiers are numbered from 0, best first."""

    tier: Ints  # by item
    score: Floats  # by tier
    theta: Floats
    description_length: float

    @property
    def item_scores(self) -> Floats:
        return self.score[self.tier]

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.tier)


def mean_by_tier(tier: Ints, by_item: Floats) -> Floats:
    return np.bincount(tier, by_item) / np.bincount(tier)
