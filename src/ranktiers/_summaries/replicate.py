"""A posterior predictive check: replay the same meetings under each draw, and compare."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import Ballots
from ranktiers._errors import InputError
from ranktiers._mcmc.draws import Draws
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._summaries.predict import log_chances, mean_chances, predicted_results
from ranktiers._types import Floats, Ints

_REPLICATES, _FEWEST_REPLICATES = 400, 40
_MOST_REPLAYED_PAIRS = 2e8  # over all replicates; some ten seconds


class Meetings(NamedTuple):
    """The results that a model predicts, by pair and venue: `counts[outcome, meeting]`, seen from `first`."""

    first: Ints
    second: Ints
    venue: Ints
    counts: Floats

    @classmethod
    def of(cls, data: Dataset, problem: Problem) -> "Meetings":
        first, second, tied, venue, times = predicted_results(data, problem)
        swap = first > second
        keys = np.column_stack(
            [np.minimum(first, second), np.maximum(first, second), np.where(swap, -venue, venue)]
        )
        distinct, meeting = np.unique(keys, axis=0, return_inverse=True)
        counts = np.zeros((3, len(distinct)))
        np.add.at(counts, (np.select([tied, swap], [TIE, LOSS], WIN), meeting.ravel()), times)
        return cls(distinct[:, 0], distinct[:, 1], distinct[:, 2], counts)

    def predicted(self, problem: Problem, draws: Draws) -> Floats:
        return mean_chances(
            problem, draws.pooled(), self.first, self.second, venue_kinds(self.venue, problem.model)
        )


Replay = Callable[[Floats, Floats], Floats]  # from items' scores and meetings' chances to counts


def predictive_check(data: Dataset, problem: Problem, draws: Draws, seed: int) -> pd.DataFrame:
    met, rng = Meetings.of(data, problem), np.random.default_rng(seed)
    weights = problem.ballots.times if problem.has_ballots else met.counts
    if np.any(weights != weights.round()):
        raise InputError("The check replays whole comparisons, but this data has fractional weights.")
    if problem.has_ballots:
        met, replay = _replay_ballots(problem.ballots, problem.n_items, rng)
        replicates = int(np.clip(_MOST_REPLAYED_PAIRS / met.counts.sum(), _FEWEST_REPLICATES, _REPLICATES))
    else:
        replay, replicates = _replay_pairs(met, rng), _REPLICATES
    venue = venue_kinds(met.venue, problem.model)
    pooled, seen, replayed = draws.at_most(replicates).pooled(), [], []
    for tier, score, theta in zip(pooled.tier, pooled.score, pooled.theta, strict=True):
        d = score[tier[met.first]] - score[tier[met.second]]
        p = np.exp(log_chances(problem, theta[None], d[None], venue)[:, 0])
        p /= p.sum(axis=0)
        seen.append(_statistics(met, met.counts, p, d))
        replayed.append(_statistics(met, replay(score[tier], p), p, d))
    observed, replicated = pd.DataFrame(seen), pd.DataFrame(replayed)
    columns = {
        "observed": observed.mean(),
        "expected": replicated.mean(),
        "low": replicated.quantile(0.05),
        "high": replicated.quantile(0.95),
        "p_value": (replicated > observed).mean() + (replicated == observed).mean() / 2,
    }
    return pd.DataFrame(columns).rename_axis("statistic")


def _replay_pairs(met: Meetings, rng: np.random.Generator) -> Replay:
    n = met.counts.sum(axis=0).astype(np.int64)
    return lambda _, p: rng.multinomial(n, p.T).T


def _replay_ballots(ballots: Ballots, n_items: int, rng: np.random.Generator) -> tuple[Meetings, Replay]:
    """Each voter orders the same items anew, and shares the same places. Counts are of the implied pairs."""
    above, below = (ballots.item[entries] for entries in ballots.entry_pairs())
    keys = np.unique(np.minimum(above, below) * n_items + np.maximum(above, below))
    meeting_of = pd.Index(keys)
    voters = np.repeat(np.arange(len(ballots.times)), ballots.times.astype(np.int64))
    lengths = ballots.lengths[voters]
    by_length = [ballots.start[voters[lengths == n], None] + np.arange(n) for n in np.unique(lengths)]

    def counts(order: Callable[[Ints], Ints]) -> Floats:
        found = np.zeros((3, len(keys)))
        for entries in by_length:
            item, place = order(ballots.item[entries]), ballots.place[entries]
            for k in range(item.shape[1] - 1):
                apart = place[:, k, None] < place[:, k + 1 :]
                winner, loser = np.repeat(item[:, k], apart.sum(axis=1)), item[:, k + 1 :][apart]
                meeting = meeting_of.get_indexer(
                    np.minimum(winner, loser) * n_items + np.maximum(winner, loser)
                )
                np.add.at(found.ravel(), np.where(winner < loser, WIN, LOSS) * len(keys) + meeting, 1.0)
        return found

    def replay(score: Floats, _: Floats) -> Floats:
        # Scores with Gumbel noise fall in Plackett-Luce order.
        return counts(lambda item: np.take_along_axis(item, np.argsort(-rng.gumbel(score[item])), axis=1))

    return Meetings(
        keys // n_items, keys % n_items, np.zeros(len(keys), np.int8), counts(lambda item: item)
    ), replay


def _statistics(met: Meetings, counts: Floats, p: Floats, lead: Floats) -> dict[str, float]:
    def wins_of(side: Floats) -> float:
        return float(counts[WIN, side > 0].sum() + counts[LOSS, side < 0].sum())

    def by_item(ours: Floats, theirs: Floats) -> Floats:
        return np.bincount(np.concatenate([met.first, met.second]), np.concatenate([ours, theirs]))

    n, margin = counts.sum(axis=0), p[WIN] - p[LOSS]
    surplus = counts[WIN] - counts[LOSS] - n * margin
    variance = n * (p[WIN] + p[LOSS] - margin**2) + 1e-12
    found = {"upsets": wins_of(-lead)}
    if met.venue.any():
        found["home_wins"] = wins_of(met.venue)
    if met.counts[TIE].any():
        close = np.abs(lead) <= np.median(np.abs(lead))
        found |= {"ties": counts[TIE].sum(), "ties_when_close": counts[TIE, close].sum()}
    found["item_misfit"] = float(
        (by_item(surplus, -surplus) ** 2 / (by_item(variance, variance) + 1e-12)).sum()
    )
    found["pair_misfit"] = float((surplus**2 / variance).sum())
    return found
