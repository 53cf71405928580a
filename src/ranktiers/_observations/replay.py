"""Replay the same meetings under each draw, for a posterior predictive check."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._mcmc.draws import Draws
from ranktiers._model.cells import Cells
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import Problem
from ranktiers._observations.meetings import Meetings
from ranktiers._types import Floats

MOST_REPLAYS, _FEWEST_REPLAYS = 400, 40

Statistics = list[dict[str, float]]  # by draw


class Replays(NamedTuple):
    met: Meetings
    replay: Callable[
        [Floats, Floats], Floats
    ]  # from the items' scores and the meetings' chances to new counts
    affordable: float  # how many times

    def statistics(self, problem: Problem, draws: Draws) -> tuple[Statistics, Statistics]:
        """Of what was seen, and of the replays."""
        met, seen, replayed = self.met, [], []
        pooled = draws.at_most(np.clip(self.affordable, _FEWEST_REPLAYS, MOST_REPLAYS)).pooled()
        for tier, by_tier, theta in zip(pooled.tier, pooled.score, pooled.theta, strict=True):
            score = by_tier[tier]
            leads, chances = met.leads(score), met.chances(problem, score, theta)
            seen.append(_statistics(met, met.counts, chances, leads))
            replayed.append(_statistics(met, self.replay(score, chances), chances, leads))
        return seen, replayed


def new_group_effects(
    cells: Sequence[Cells], spreads: Sequence[float], rng: np.random.Generator
) -> Callable[[], Floats]:
    """Each call draws what new groups add to the items' scores, as [row, seat]."""
    drawn = list(zip(cells, spreads, strict=True))
    return lambda: np.sum(
        [rng.normal(0, spread, len(c.item))[c.design.column] for c, spread in drawn], axis=0
    )


def compared(seen: Statistics, replayed: Statistics) -> pd.DataFrame:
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
        return met.lineups.totals(np.append(met.first, met.second), np.append(ours, theirs), 0)

    surplus, variance = met.surplus(counts, p)
    variance += 1e-12
    found = {"upsets": wins_of(-lead)}
    if met.home_sign.any():
        found["home_wins"] = wins_of(met.home_sign)
    if met.counts[TIE].any():
        close = np.abs(lead) <= np.median(np.abs(lead))
        found |= {"ties": counts[TIE].sum(), "ties_when_close": counts[TIE, close].sum()}
    found["item_misfit"] = float(
        (by_item(surplus, -surplus) ** 2 / (by_item(variance, variance) + 1e-12)).sum()
    )
    found["pair_misfit"] = float(
        (np.bincount(met.pair, surplus) ** 2 / np.bincount(met.pair, variance)).sum()
    )
    return found
