"""Counts of the results between pairs of items."""

from functools import cached_property

import numpy as np

from ranktiers._data.results import Results
from ranktiers._evidence.compiled_pairs import CompiledPairs, Opponents
from ranktiers._facade import inner
from ranktiers._model.model import Model
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.problem import ChainExpansion, Merges, Pairs, Problem, Tally, TierEvidence, venue_kinds
from ranktiers._model.tiers import Tiers
from ranktiers._solve.greedy import merge_path
from ranktiers._solve.newton import ScoreFit
from ranktiers._types import Floats, Ints
from ranktiers._untiered.likelihood import ChainLikelihood


class PairCounts(TierEvidence):
    name = "pairs"

    def __init__(self, results: Results, model: Model, n_items: int) -> None:
        """`results` hold ties only if the model predicts them."""
        self._model, self._n_items = model, n_items
        kind = venue_kinds(results.home_sign, model) * (2 + inner(model).predicts_ties)
        kind += np.where(results.tied, TIE, WIN)
        first, second, kind = (column.astype(np.uint32) for column in (results.first, results.second, kind))
        self.rows = Tally(first, second, kind, results.times)
        self.n_links, self.gradient_work = 2 * len(kind), len(kind)

    @cached_property
    def played(self) -> Floats:
        first, second, _, times = self.rows
        return np.bincount(np.concatenate([first, second]), np.tile(times, 2), self._n_items).astype(float)

    @cached_property
    def _opponents(self) -> Opponents:
        return Opponents.of(self.rows, inner(self._model).pair_model, self._n_items)

    def compiled(self, problem: Problem, width: int) -> CompiledPairs:
        return CompiledPairs.of(problem.pair_model, self.rows, self._opponents, width)

    def best_scores(
        self, problem: Problem, pairs: Pairs, start: Floats, theta: Floats
    ) -> tuple[Floats, float]:
        fit = ScoreFit(problem.pair_model, theta, problem.score_prior, pairs, start)
        return fit.score, fit.cost

    def merges(self, problem: Problem, start: Tiers) -> tuple[Merges, Floats]:
        return merge_path(problem, start)

    def for_chains(self, problem: Problem) -> ChainExpansion:
        return ChainLikelihood(problem).expand

    def arrays(self) -> dict[str, Floats | Ints]:
        return self.rows._asdict()
