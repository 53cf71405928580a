"""`ReportedTiers`: what `Ranking` holds."""

from dataclasses import dataclass
from math import inf

import numpy as np
import pandas as pd

from ranktiers._model.prior_terms import is_barred
from ranktiers._model.tiers import Tiers, mean_by_tier
from ranktiers._routes.analysis import Analysis
from ranktiers._text import FEW_RESULTS_MARK
from ranktiers._types import Floats, Ints, Item

A_BAND = "A tier is a band of similar strength: its members need not be equal."
AS_MANY_AS_ASKED = (
    "You chose the number of tiers, so tier-mates may be far apart, and neighbouring tiers may be close."
)


@dataclass(frozen=True, eq=False)
class ReportedTiers:
    """Tiers as they are shown."""

    analysis: Analysis
    found: Tiers
    title: str
    meaning: str  # of sharing a tier
    order: Ints  # the items, best first
    shown_scores: Floats  # by tier, in the data's unit

    @classmethod
    def of(
        cls, analysis: Analysis, found: Tiers, title: str = "", meaning: str = "", means: Floats | None = None
    ) -> "ReportedTiers":
        """`means` are the mean own scores, if the tiers follow their order."""
        merit = analysis.solver.plain.item_scores.round(9) if means is None else means
        order, unit = np.lexsort((-merit, found.tier)), analysis.problem.unit
        # Best scores would overstate the gaps of a consensus, whose borders were drawn from the same results.
        shown = (
            unit.of_tiers(unit.levelled(found.score, found.sizes))
            if means is None
            else unit.of(mean_by_tier(found.tier, means))
        )
        return cls(analysis, found, title, meaning, order, shown)

    @property
    def n_tiers(self) -> int:
        return len(self.found.score)

    @property
    def description_length(self) -> float:
        length = float(self.found.description_length)
        return inf if is_barred(length) else length

    @property
    def parameters(self) -> dict[str, float]:
        drawn = self.analysis.problem.reported(self.found.theta)
        integrated = {parameter.name: parameter.value for parameter in self.analysis.integrated}
        return integrated | {name: float(x) for name, x in drawn.items()}

    def members(self) -> list[Ints]:
        return np.split(self.order, np.cumsum(self.found.sizes)[:-1])

    def tiers(self) -> list[list[Item]]:
        items = self.analysis.data.items
        return [[items[position] for position in members] for members in self.members()]

    def marks(self, positions: Ints) -> list[str]:
        """What follows each of these items' names."""
        return [FEW_RESULTS_MARK * few for few in self.analysis.problem.few_results[positions].tolist()]

    def frame(self, columns: dict[str, Floats]) -> pd.DataFrame:
        """A row for each item, best first, with `columns` between its tier and its record."""
        record = self.analysis.record
        frame = pd.DataFrame({"tier": self.found.tier + 1, **columns}, index=record.index)
        return pd.concat([frame, record], axis=1).iloc[self.order]
