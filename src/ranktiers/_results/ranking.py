"""`Ranking`: one division of the items into tiers."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._model.prior_terms import is_barred
from ranktiers._results.reported import ReportedTiers
from ranktiers._results.words import tiers_report
from ranktiers._text import Printable, Report
from ranktiers._types import Floats, Item


class Ranking(Printable):
    """Items in tiers, as returned by `fit`, `evaluate` and `Posterior.consensus`."""

    def __init__(self, reported: ReportedTiers) -> None:
        self._inner = reported

    @property
    def tiers(self) -> list[list[Item]]:
        """The items of each tier, best tier first."""
        return self._inner.tiers()

    @property
    def scores(self) -> Floats:
        """The score (log strength) of each tier at which L is lowest. Only their differences say anything.

        These are not centred. For the scores that are printed, see `to_frame`. Those of estimates
        are in their unit.
        """
        return self._inner.analysis.problem.unit.of_tiers(self._inner.found.score.copy())

    @property
    def description_length(self) -> float:
        """L: minus the log posterior density of these tiers and scores, in nats. Lower is better.

        It is infinite if the prior rules out this number of tiers.
        """
        return self._inner.description_length

    @property
    def log_odds(self) -> float:
        """The paper's figure: L of the plain ranking, with one score for each item, less L of these tiers.

        It compares two modes, and is often positive when the truth is a smooth ladder. So it is
        no evidence of gaps between tiers: `compare(..., plain=True)` tests for those.
        """
        analysis = self._inner.analysis
        return (
            analysis.solver.plain.description_length
            - self.description_length
            - analysis.solver.log_total_prior
        )

    @property
    def parameters(self) -> dict[str, float]:
        """The model's parameters at their best for these tiers, such as `tie` and `home`."""
        return self._inner.parameters

    @property
    def effective_tiers(self) -> float:
        """exp(entropy of the sizes): the number of tiers, with small ones counting for less."""
        share = self._inner.found.sizes / len(self._inner.order)
        return float(np.exp(-share @ np.log(share)))

    def to_frame(self) -> pd.DataFrame:
        """One row for each item, best first: its `tier` (1 is the best), that tier's `score`, its record.

        Scores are centred on the items' mean. In a consensus they are posterior means.
        `few_results` marks an item with too few results to place.
        """
        score = self._inner.shown_scores[self._inner.found.tier]
        return self._inner.frame({"score": score, **self._inner.analysis.in_points(score)})

    def merge_path(self) -> pd.Series:
        """L along the greedy search, by number of tiers. `fit(data, n_tiers=k)` gives the tiers."""
        path = self._inner.analysis.solver.path
        index = pd.RangeIndex(1, path.most_tiers + 1, name="n_tiers")
        lengths = pd.Series(path.lengths[::-1], index=index, name="description_length")
        return lengths[~is_barred(lengths.to_numpy())]

    def _report(self) -> Report:
        return tiers_report(self._inner)


class CredibleBall(NamedTuple):
    """The partitions nearest to the consensus that hold some probability (Wade and Ghahramani 2018)."""

    radius: float  # variation of information, in bits
    coarsest: Ranking
    finest: Ranking

    def __repr__(self) -> str:
        return f"Credible ball of radius {self.radius:.2f} bits\n\n{self.coarsest}\n\n{self.finest}"
