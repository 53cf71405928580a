"""A posterior predictive check: replay the same meetings under each draw, and compare."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._errors import InputError
from ranktiers._mcmc.draws import Draws
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._summaries.predict import log_chances, mean_chances, predicted_results
from ranktiers._types import Floats, Ints

_REPLICATES = 400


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


def predictive_check(data: Dataset, problem: Problem, draws: Draws, seed: int) -> pd.DataFrame:
    if problem.has_ballots:
        raise InputError("The check replays pairs, not ballots. Use rt.plot.calibration for Plackett-Luce.")
    met = Meetings.of(data, problem)
    if np.any(met.counts != met.counts.round()):
        raise InputError("The check replays whole comparisons, but this data has fractional weights.")
    rng, n = np.random.default_rng(seed), met.counts.sum(axis=0).astype(np.int64)
    venue = venue_kinds(met.venue, problem.model)
    pooled, seen, replayed = draws.at_most(_REPLICATES).pooled(), [], []
    for tier, score, theta in zip(pooled.tier, pooled.score, pooled.theta, strict=True):
        d = score[tier[met.first]] - score[tier[met.second]]
        p = np.exp(log_chances(problem, theta[None], d[None], venue)[:, 0])
        p /= p.sum(axis=0)
        seen.append(_statistics(met, met.counts, p, d))
        replayed.append(_statistics(met, rng.multinomial(n, p.T).T, p, d))
    observed, replicated = pd.DataFrame(seen), pd.DataFrame(replayed)
    columns = {
        "observed": observed.mean(),
        "expected": replicated.mean(),
        "low": replicated.quantile(0.05),
        "high": replicated.quantile(0.95),
        "p_value": (replicated > observed).mean() + (replicated == observed).mean() / 2,
    }
    return pd.DataFrame(columns).rename_axis("statistic")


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
