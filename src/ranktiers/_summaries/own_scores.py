"""`OwnScores`: who is stronger, and at what rank."""

from collections.abc import Callable, Hashable
from functools import cached_property
from math import log

import numpy as np

from ranktiers._errors import ConvergenceWarning, warn
from ranktiers._observations.twins import Twins
from ranktiers._parallel import in_parallel
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import own_draws
from ranktiers._summaries import pairwise
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._waiting import staged

# Points for one unit of log odds, and the items' mean.
SCALES = {"logit": (1.0, 0.0), "elo": (400 / log(10), 1000.0)}
_BLOCK_CELLS = 500_000
OWN_NOT_CONVERGED = (
    "The own scores have not converged, so they, their intervals and the order may be off. That happens "
    "when very many items are linked only through long chains of results, or upsets never occur."
)


def shared_ranks(score: Floats) -> Ints:
    """From 1. Equal scores share the better rank."""
    return 1 + np.searchsorted(np.sort(-score), -score)


class OwnScores:
    """Draws of the items' own scores, and their summaries by item."""

    def __init__(self, draws: OwnDraws, twins: Twins) -> None:
        self.draws, self.twins = draws, twins
        self.mean: Floats = twins.pooled(draws.score.mean(axis=0, dtype=float)).round(12)
        self.order = np.argsort(-self.mean, kind="stable")
        self.rank = shared_ranks(self.mean)
        self._known_columns: dict[Hashable, dict[str, Floats | Ints]] = {}

    @classmethod
    @staged("Working out the scores")
    def of(cls, analysis: Analysis, checkpoint: Callable[[], None] = lambda: None) -> "OwnScores":
        return cls(own_draws(analysis, checkpoint), analysis.twins)

    def checked(self) -> "OwnScores":
        """Warns if they have not converged."""
        if not self.draws.converged:
            warn(OWN_NOT_CONVERGED, ConvergenceWarning)
        return self

    @cached_property
    def variance(self) -> Floats:
        by_block = [self.draws.item_scores(block).var(axis=0) for block in self._blocks()]
        return self.twins.pooled(np.concatenate(by_block))

    def stronger(self, items: Ints) -> Floats:
        """The probability that the row is stronger than the column."""
        # Ranks are several times as quick to compare, but they would part scores that are known exactly.
        standing = self._drawn_ranks if self.variance.all() else -self.draws.score
        return self.twins.by_pair(lambda some: pairwise.stronger(standing, some), items)

    def stronger_by_draw(self, first: Ints, second: Ints) -> Floats:
        """As (draw, pair). Its mean is the probability that the first is the stronger."""
        score = self.draws.score
        return self.twins.by_meeting(
            lambda a, b: (1.0 + np.sign(score[:, a] - score[:, b], dtype=float)) / 2, first, second
        )

    def columns(
        self,
        prob: float,
        scale: tuple[float, float] = SCALES["logit"],
        anchor: tuple[int, float] | None = None,
    ) -> dict[str, Floats | Ints]:
        """On a scale as in `SCALES`. An anchor is pinned in every draw."""
        if (key := (prob, scale, anchor)) not in self._known_columns:
            self._known_columns[key] = self._columns(*key)
        return {name: column.copy() for name, column in self._known_columns[key].items()}

    def _columns(
        self, prob: float, scale: tuple[float, float], anchor: tuple[int, float] | None
    ) -> dict[str, Floats | Ints]:
        (unit, level), tails, score = scale, [(1 - prob) / 2, (1 + prob) / 2], self.draws.score
        origin, level = (0.0, level) if anchor is None else (score[:, [anchor[0]]], anchor[1])
        ranks = self._drawn_ranks

        def ends_in(block: slice) -> tuple[Floats, Ints]:
            return (
                np.quantile(unit * (self.draws.item_scores(block) - origin), tails, axis=0),
                np.quantile(ranks[:, block], tails, axis=0, method="inverted_cdf"),
            )

        ends, rank_ends = map(np.hstack, zip(*in_parallel(ends_in, self._blocks()), strict=True))
        low, high = level + (self.twins.but(anchor[0]) if anchor else self.twins).pooled(ends.T).T
        rank_low, rank_high = self.twins.pooled(rank_ends.T.astype(np.int64)).T
        return {
            "score": level + unit * (self.mean - (self.mean[anchor[0]] if anchor else 0.0)),
            "low": low,
            "high": high,
            # Means spread less than draws do, so an item's rank can lie beyond most of its drawn ranks.
            "rank_low": np.minimum(rank_low, self.rank),
            "rank_high": np.maximum(rank_high, self.rank),
        }

    def rank_shares(self, items: Ints, per_bin: int) -> Floats:
        """As (item, bin): how often it holds one of the bin's ranks."""
        bins, n_bins = (self._drawn_ranks - 1) // per_bin, -(-len(self.mean) // per_bin)
        counts = [np.bincount(bins[:, item], minlength=n_bins) for item in self.twins.eldest(items)]
        return np.array(counts) / len(bins)

    @cached_property
    def chance_of_first(self) -> Floats:
        """By item, the probability that it is the strongest of all."""
        best = self.draws.score.argmax(axis=1)
        return self.twins.pooled(np.bincount(best, minlength=len(self.mean)) / len(best))

    def _blocks(self) -> list[slice]:
        n_draws, n_items = self.draws.score.shape
        width = max(1, _BLOCK_CELLS // n_draws)
        return [slice(start, start + width) for start in range(0, n_items, width)]

    @cached_property
    def _drawn_ranks(self) -> Ints:
        score = self.draws.score
        ranks = np.empty(score.shape, np.min_scalar_type(score.shape[1]))
        places = np.arange(1, score.shape[1] + 1)
        for row, drawn in zip(ranks, score, strict=True):
            row[np.argsort(-drawn)] = places
        return ranks
