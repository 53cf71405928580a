"""Best-worst (MaxDiff) tasks: the best is picked in proportion to exp(s), and then the worst to exp(-s)."""

import numpy as np

from ranktiers._data.results import Rows
from ranktiers._observations.meetings import ContextEffects, Meetings
from ranktiers._observations.ranking_sites import EntryPairs, RankingLikelihood
from ranktiers._observations.rankings import RankingObservations
from ranktiers._types import Floats, Ints


def best_then_worst(pairs: EntryPairs, strength: Floats) -> tuple[Floats, Floats, Floats]:
    """A `Choosing`."""
    above, below, owner = pairs.above, pairs.below, pairs.owner
    best, worst = pairs.ends
    as_best = _shares(strength, owner) * (np.bincount(owner, best) > 0)[owner]
    as_worst = _shares(~best / strength, owner) * (np.bincount(owner, worst) > 0)[owner]
    return (
        np.log(np.select([best, worst], [as_best, as_worst], 1.0)),
        best[above] * as_best[below] + worst[below] * as_worst[above],
        as_best[above] * as_best[below] + as_worst[above] * as_worst[below],
    )


def _shares(values: Floats, owner: Ints) -> Floats:
    return values / np.bincount(owner, values)[owner]


class BestWorstObservations(RankingObservations):
    def likelihood(self, rows: Rows, line: Ints) -> RankingLikelihood:
        return RankingLikelihood(self.units(), line, rows.times, best_then_worst)

    def meetings(self, effects: ContextEffects) -> Meetings:
        """A pair has a result only if one of the two was picked, and such results favour the favourite."""
        pairs, rows = EntryPairs(self.units()), self.rows()[0]
        above, below, owner = pairs.above, pairs.below, pairs.owner
        score = effects.of_items[pairs.ballots.item].clip(-15, 15)
        as_best, weakness = _shares(np.exp(score), owner), np.exp(-score)
        then = as_best / (np.bincount(owner, weakness)[owner] - weakness)
        another_is_best = np.bincount(owner, then)[owner][above] - then[above] - then[below]
        has_best, has_worst = (np.bincount(owner, picked)[owner][above] > 0 for picked in pairs.ends)
        ahead, behind = (
            as_best[a] + weakness[b] * another_is_best.clip(0) for a, b in [(above, below), (below, above)]
        )
        shift = has_best * has_worst * (np.log(ahead / behind) - score[above] + score[below])
        return Meetings.by_row(rows.where(pairs.apart), shift[pairs.apart])

    def drawn_merit(self, score: Floats, start: Ints, rng: np.random.Generator) -> Floats:
        as_best, otherwise = rng.gumbel(score), -rng.gumbel(-score)
        greatest = np.repeat(np.maximum.reduceat(as_best, start[:-1], axis=-1), np.diff(start), axis=-1)
        return np.where(as_best == greatest, otherwise.max() + 1, otherwise)

    def notes(self) -> list[str]:
        return []
