"""Posterior draws, stored compactly: a byte or two for each item, and a score for each tier."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ranktiers._mcmc.sweep import Kept
from ranktiers._types import Floats, Ints


class Draws(NamedTuple):
    """Every array begins with the axes (chain, draw). Tiers are numbered from 0, best first."""

    tier: Ints  # by item
    size: Ints  # by tier, padded with 0
    score: Floats  # by tier, padded with 0; centred on the items' mean, unless the unit has a level
    theta: Floats
    n_tiers: Ints
    lp: Floats

    @classmethod
    def of_one_chain(cls, kept: Kept, centred: bool = True) -> "Draws":
        width = int(kept.n_tiers.max())
        size, score = kept.size[:, :width], kept.score[:, :width]
        level = (size * score).sum(axis=1, keepdims=True) / kept.tier.shape[1] * centred
        tier = kept.tier.astype(np.min_scalar_type(width))
        columns = tier, size, np.where(size > 0, score - level, 0.0), kept.theta, kept.n_tiers, kept.lp
        return cls(*(column[None] for column in columns))

    @property
    def per_chain(self) -> int:
        return self.lp.shape[1]

    def n_tiers_shares(self) -> tuple[int, Floats]:
        """The fewest tiers in any draw, and the share of each number from there on."""
        drawn = self.n_tiers.ravel()
        return int(drawn.min()), np.bincount(drawn)[drawn.min() :] / drawn.size

    def median_n_tiers(self) -> int:
        return int(np.quantile(self.n_tiers, 0.5, method="inverted_cdf"))

    def take(self, draws: slice | Ints) -> "Draws":
        return Draws(*(column[:, draws] for column in self))

    def at_most(self, total: float) -> "Draws":
        """An evenly spread part of every chain."""
        each = max(1, int(total) // len(self.lp))
        if each >= self.per_chain:
            return self
        return self.take(np.linspace(0, self.per_chain - 1, each).astype(int))

    def pooled(self) -> "Draws":
        """With the axes (chain, draw) made one."""
        return Draws(*(column.reshape(self.lp.size, *column.shape[2:]) for column in self))

    def item_scores(self, items: slice | Ints) -> Floats:
        return self.score.take(self.cells(items))

    def cells(self, items: slice | Ints) -> Ints:
        """Where the items' tiers are, in an array that is by tier, once it is flattened."""
        starts = np.arange(0, self.score.size, self.score.shape[-1]).reshape(*self.lp.shape, 1)
        return starts + (
            self.tier[..., items] if isinstance(items, slice) else self.tier.take(items, axis=-1)
        )


def join(parts: Sequence[Draws], axis: int) -> Draws:
    """Chains side by side (axis 0), or draws one after another (axis 1)."""
    width = max(part.score.shape[-1] for part in parts)
    padded = []
    for part in parts:
        if missing := width - part.score.shape[-1]:
            padding = (0, 0), (0, 0), (0, missing)
            part = part._replace(size=np.pad(part.size, padding), score=np.pad(part.score, padding))
        padded.append(part)
    return Draws(*(np.concatenate(columns, axis) for columns in zip(*padded, strict=True)))
