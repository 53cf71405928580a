"""`Ranking`: one division of the items into tiers."""

from math import inf

import numpy as np
import pandas as pd

from ranktiers._model.prior import BARRED
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import Tiers
from ranktiers._text import Printable, amount, names
from ranktiers._types import Floats, Item

_MOST_TIERS_PRINTED = 50


class Ranking(Printable):
    """Items in tiers, as returned by `fit`, `evaluate` and `Posterior.consensus`."""

    def __init__(self, search: Search, found: Tiers, title: str, merit: Floats | None = None) -> None:
        self._search = search
        self._found = found
        self._title = title
        if merit is None:
            merit = search.plain.score[search.plain.tier]
        self._order = np.lexsort((-merit.round(9), found.tier))

    @property
    def tiers(self) -> list[list[Item]]:
        """The items of each tier, best tier first."""
        items = self._search.data.items
        groups = np.split(self._order, np.cumsum(self._found.sizes)[:-1])
        return [[items[position] for position in group] for group in groups]

    @property
    def scores(self) -> Floats:
        """The best score (log strength) of each tier. Only their differences say anything."""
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
        """Against the plain ranking, with one score for each item. Positive favours tiers."""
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
        """One row for each item, best first: its tier (1 is the best), that tier's score, its record."""
        tier, record = self._found.tier, self._search.data._record
        frame = pd.DataFrame({"tier": tier + 1, "score": self._found.score[tier]}, index=record.index)
        return pd.concat([frame, record], axis=1).iloc[self._order]

    def merge_path(self) -> pd.Series:
        """L along the greedy search, by number of tiers. `fit(data, n_tiers=k)` gives the tiers."""
        path = self._search.path
        index = pd.RangeIndex(1, path.most_tiers + 1, name="n_tiers")
        lengths = pd.Series(path.lengths[::-1], index=index, name="description_length")
        return lengths[lengths < BARRED / 2]

    def _lines(self) -> list[str]:
        n_tiers = len(self._found.score)
        lines = [
            f"{self._title}: {amount(len(self._order), 'item')} in {amount(n_tiers, 'tier')}",
            f"Description length {self.description_length:,.2f}; "
            f"log odds against a ranking without tiers {self.log_odds:+,.1f}.",
            *self._search.problem.notes,
        ]
        if self.parameters:
            lines.append(", ".join(f"{name} = {value:.3g}" for name, value in self.parameters.items()) + ".")
        if n_tiers > _MOST_TIERS_PRINTED:
            lines.append(f"The first {_MOST_TIERS_PRINTED} tiers follow; to_frame() has them all.")
        return lines

    def _table(self) -> pd.DataFrame:
        columns = {
            "tier": np.arange(len(self._found.score)) + 1,
            "score": self._found.score.round(2) + 0.0,
            "size": self._found.sizes,
            "items": [names(tier, 5) for tier in self.tiers],
        }
        return pd.DataFrame(columns).head(_MOST_TIERS_PRINTED)
