"""`Ranking`: one division of the items into tiers."""

from math import inf
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._model.prior import BARRED
from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import Tiers
from ranktiers._text import FEW_RESULTS_MARK, Printable, amount, names
from ranktiers._types import Floats, Ints, Item

_MOST_TIERS_PRINTED = 50
NOT_TOLD_APART = "Sharing a tier means that the results do not tell the items apart, not that they are equal."
AS_MANY_AS_ASKED = (
    "You chose the number of tiers, so tier-mates may rank apart, and neighbouring tiers may not."
)


class Ranking(Printable):
    """Items in tiers, as returned by `fit`, `evaluate` and `Posterior.consensus`."""

    def __init__(
        self, search: Search, found: Tiers, title: str, meaning: str = "", means: Floats | None = None
    ) -> None:
        """`meaning` says what sharing a tier means. `means` are a posterior's mean scores, by item."""
        self._search = search
        self._found = found
        self._title = title
        self._meaning = meaning
        self._shown_scores = _shown_scores(found, means)
        merit = search.plain.score[search.plain.tier] if means is None else means
        self._order = np.lexsort((-merit.round(9), found.tier))

    @property
    def tiers(self) -> list[list[Item]]:
        """The items of each tier, best tier first."""
        items = self._search.data.items
        return [[items[position] for position in group] for group in self._groups()]

    @property
    def scores(self) -> Floats:
        """The score (log strength) of each tier at which L is lowest. Only their differences say anything.

        These are not centred. For the scores that are printed, see `to_frame`.
        """
        return self._found.score.copy()

    @property
    def description_length(self) -> float:
        """L: minus the log posterior density of these tiers and scores, in nats. Lower is better.

        It is infinite if the prior rules out this number of tiers.
        """
        length = self._found.description_length
        return float(length) if length < BARRED / 2 else inf

    @property
    def log_odds(self) -> float:
        """The paper's figure: L of the plain ranking, with one score for each item, less L of these tiers.

        It compares two modes, and is often positive when the truth is a smooth ladder. So it is
        no evidence of gaps between tiers: `compare(..., plain=True)` tests for those.
        """
        search = self._search
        return search.plain.description_length - self.description_length - search.log_total_prior

    @property
    def parameters(self) -> dict[str, float]:
        """The model's parameters at their best for these tiers, such as `tie` and `home`."""
        return {name: float(x) for name, x in self._search.problem.reported(self._found.theta).items()}

    @property
    def effective_tiers(self) -> float:
        """exp(entropy of the sizes): the number of tiers, with small ones counting for less."""
        share = self._found.sizes / len(self._order)
        return float(np.exp(-share @ np.log(share)))

    def to_frame(self) -> pd.DataFrame:
        """One row for each item, best first: its `tier` (1 is the best), that tier's `score`, its record.

        Scores are centred on the items' mean. In a consensus they are posterior means.
        `few_results` marks an item with too few results to place.
        """
        return self._frame({"score": self._shown_scores[self._found.tier]})

    def merge_path(self) -> pd.Series:
        """L along the greedy search, by number of tiers. `fit(data, n_tiers=k)` gives the tiers."""
        path = self._search.path
        index = pd.RangeIndex(1, path.most_tiers + 1, name="n_tiers")
        lengths = pd.Series(path.lengths[::-1], index=index, name="description_length")
        return lengths[lengths < BARRED / 2]

    def _frame(self, columns: dict[str, Floats]) -> pd.DataFrame:
        record = self._search.data._record
        frame = pd.DataFrame({"tier": self._found.tier + 1, **columns}, index=record.index)
        frame = pd.concat([frame, record], axis=1)
        return frame.assign(few_results=self._search.problem.few_results).iloc[self._order]

    def _marked(self, positions: Ints) -> list[str]:
        items, few = self._search.data._index[positions], self._search.problem.few_results[positions]
        return [f"{item}{FEW_RESULTS_MARK * mark}" for item, mark in zip(items, few.tolist(), strict=True)]

    def _lines(self) -> list[str]:
        lines = [
            f"{self._title}: {amount(len(self._order), 'item')} in {amount(len(self._found.score), 'tier')}",
            f"Description length {self.description_length:,.2f}.",
            *self._search.problem.notes,
        ]
        if self.parameters:
            lines.append(", ".join(f"{name} = {value:.3g}" for name, value in self.parameters.items()) + ".")
        return lines + self._key()

    def _key(self) -> list[str]:
        """How to read the table."""
        lines = [self._meaning] * bool(self._meaning)
        if few := self._search.problem.few_results.sum():
            count = amount(int(few), "item")
            lines.append(f"{FEW_RESULTS_MARK} Too few results to place (under {FEWEST_RESULTS}): {count}.")
        if len(self._found.score) > _MOST_TIERS_PRINTED:
            lines.append(f"The first {_MOST_TIERS_PRINTED} tiers follow; to_frame() has them all.")
        return lines

    def _table(self) -> pd.DataFrame:
        columns = {
            "tier": np.arange(len(self._found.score)) + 1,
            "score": self._shown_scores.round(2) + 0.0,
            "size": self._found.sizes,
            "items": [names(self._marked(group), 5) for group in self._groups()],
        }
        return pd.DataFrame(columns).head(_MOST_TIERS_PRINTED)

    def _groups(self) -> list[Ints]:
        return np.split(self._order, np.cumsum(self._found.sizes)[:-1])


class CredibleBall(NamedTuple):
    """The partitions nearest to the consensus that hold some probability (Wade and Ghahramani 2018)."""

    radius: float  # variation of information, in bits
    coarsest: Ranking
    finest: Ranking

    def __repr__(self) -> str:
        return f"Credible ball of radius {self.radius:.2f} bits\n\n{self.coarsest}\n\n{self.finest}"


def _shown_scores(found: Tiers, means: Floats | None) -> Floats:
    """Best scores would overstate the gaps of a consensus, whose borders were drawn from the same results."""
    if means is None:
        return found.score - found.score[found.tier].mean()
    scores = np.bincount(found.tier, means) / found.sizes
    if np.all(np.diff(scores) < 0):
        return scores
    from scipy.optimize import isotonic_regression

    return isotonic_regression(scores, weights=found.sizes, increasing=False).x
