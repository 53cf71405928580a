"""Rankings of several items, each taken whole under Plackett-Luce."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from ranktiers._data.results import Ballots, Rows
from ranktiers._evidence.rankings import WholeRankings
from ranktiers._model.ballots import log_probabilities
from ranktiers._model.model import Model
from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._model.predict import Scored, blocks
from ranktiers._model.problem import Problem
from ranktiers._observations.meetings import ContextEffects, Meetings
from ranktiers._observations.observations import Observations
from ranktiers._observations.pairs import PairObservations
from ranktiers._observations.ranking_sites import RankingLikelihood, from_the_best_down
from ranktiers._observations.replay import Replays, new_group_effects
from ranktiers._observations.twins import confirmed_families
from ranktiers._types import Floats, Ints

_MOST_REPLAYED_PAIRS = 2e8  # over all replays; some ten seconds


class RankingObservations(Observations):
    """Their rows and their results are the pairs that they imply."""

    def units(self) -> Ballots:
        assert isinstance(self.data.listed, Ballots)
        return self.data.listed

    def exact_evidence(self) -> WholeRankings:
        return WholeRankings(self.units(), self.data.n_items, super().exact_evidence())

    def twin_families(self, problem: Problem) -> Ints:
        pairs, items = PairObservations(self.data, Model(ties="half")), np.arange(problem.n_items)
        score = np.random.default_rng(0).standard_normal(problem.n_items)
        usual = problem.evidence.rest(score, items)[0]

        def alike(swap: Ints) -> bool:
            return bool(np.isclose(problem.evidence.rest(score, swap)[0], usual, rtol=1e-12, atol=0))

        return confirmed_families(pairs.twin_families(pairs.problem(pairs.exact_evidence())), alike)

    def rows(self) -> tuple[Rows, Ints]:
        return self.units().as_pairs()

    def likelihood(self, rows: Rows, line: Ints) -> RankingLikelihood:
        return RankingLikelihood(self.units(), line, rows.times, from_the_best_down)

    def votes(self, rows: Rows, line: Ints) -> RankingLikelihood:
        return self.likelihood(rows, line)

    def log_likelihoods(self, problem: Problem, draws: Scored) -> Iterator[Floats]:
        scores = draws.item_scores(np.arange(problem.n_items))
        every = np.array([log_probabilities(self.units(), row).astype(np.float32) for row in scores])
        yield from (every[:, block] for block in blocks(*every.shape[::-1]))

    def replays(self, problem: Problem, effects: ContextEffects, rng: np.random.Generator) -> Replays:
        """Each voter orders the same items anew, and shares the same places. Implied pairs are counted."""
        ballots, n_items = self.units(), self.data.n_items
        entry_pairs = np.column_stack(ballots.entry_pairs())
        above, below = ballots.item[entry_pairs.T]
        drawn = new_group_effects(self.cells(*self.rows()), effects.spreads, rng)
        keys = np.unique(np.minimum(above, below) * n_items + np.maximum(above, below))
        meeting_of = pd.Index(keys)
        voters = np.repeat(np.arange(len(ballots.times)), ballots.times.astype(np.int64))
        lengths = ballots.lengths[voters]
        by_length = [ballots.start[voters[lengths == n], None] + np.arange(n) for n in np.unique(lengths)]

        def counts(order: Callable[[Ints], Ints]) -> Floats:
            found = np.zeros((3, len(keys)))
            for entries in by_length:
                item, place = ballots.item[order(entries)], ballots.place[entries]
                for k in range(item.shape[1] - 1):
                    apart = place[:, k, None] < place[:, k + 1 :]
                    winner, loser = np.repeat(item[:, k], apart.sum(axis=1)), item[:, k + 1 :][apart]
                    meeting = meeting_of.get_indexer(
                        np.minimum(winner, loser) * n_items + np.maximum(winner, loser)
                    )
                    np.add.at(found.ravel(), np.where(winner < loser, WIN, LOSS) * len(keys) + meeting, 1.0)
            return found

        def replay(score: Floats, _: Floats) -> Floats:
            merit = score[ballots.item]
            merit[entry_pairs] += drawn()

            def order(entries: Ints) -> Ints:
                start = np.arange(len(entries) + 1) * entries.shape[1]
                anew = self.drawn_merit(merit[entries].ravel(), start, rng).reshape(entries.shape)
                return np.take_along_axis(entries, np.argsort(-anew), 1)

            return counts(order)

        home_sign, seen = np.zeros(len(keys), np.int8), counts(lambda entries: entries)
        met = Meetings(keys // n_items, keys % n_items, home_sign, seen, np.arange(len(keys)))
        return Replays(met, replay, _MOST_REPLAYED_PAIRS / seen.sum())

    def notes(self) -> list[str]:
        shared = "Items that share a place count as above those below them, in no order among themselves."
        return [shared] * bool(self.data.results.tied.any())

    def sets(self) -> Ints:
        return self.data.results.sets(self.data.n_items)

    def worth(self) -> Floats:
        """Winning a ballot of m is as rare as log2(m) straight wins."""
        ballots = self.units()
        by_ballot = ballots.times * np.log2(ballots.lengths)
        return np.bincount(ballots.item, np.repeat(by_ballot, ballots.lengths), self.data.n_items)
