"""Published estimates of the scores, with normal errors."""

import numpy as np
import pandas as pd

from ranktiers._data.estimates import EstimateDataset, Estimates
from ranktiers._mcmc.draws import Draws
from ranktiers._model.problem import Problem
from ranktiers._observations.meetings import ContextEffects
from ranktiers._observations.pairs import PairObservations
from ranktiers._observations.replay import MOST_REPLAYS, Statistics
from ranktiers._types import Flags, Floats, Ints


class EstimateObservations(PairObservations):
    """No items have met. The table of refusals keeps out the tasks that need them to."""

    @property
    def estimates(self) -> Estimates:
        assert isinstance(self.data, EstimateDataset)
        return self.data.estimates

    def predictive_check(
        self, problem: Problem, effects: ContextEffects, draws: Draws, rng: np.random.Generator
    ) -> tuple[Statistics, Statistics]:
        scores, items = (
            draws.at_most(MOST_REPLAYS).pooled().item_scores(slice(None)),
            np.arange(problem.n_items),
        )
        seen = [-2 * problem.evidence.rest(score, items)[0] for score in scores]
        replayed = rng.chisquare(problem.n_items, len(scores)).tolist()
        return [{"item_misfit": x} for x in seen], [{"item_misfit": x} for x in replayed]

    def sets(self) -> Ints:
        return np.zeros(self.data.n_items, np.int32)

    def worth(self) -> Floats:
        return np.full(self.data.n_items, np.inf)

    def marked(self, record: pd.DataFrame, few_results: Flags) -> pd.DataFrame:
        return record

    def in_words(self) -> list[str]:
        prior = [f"the prior {self.model.prior!r}"] * (self.model.prior != "published")
        return [f"Estimates of {self.estimates.name!r}", *prior]

    def gap_in_words(self, problem: Problem, lead: float, chances: Floats) -> str:
        return f"by {abs(problem.unit.size) * lead:,.{problem.unit.decimals}f}"
