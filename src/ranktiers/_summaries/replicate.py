"""A posterior predictive check: replay the same meetings under each draw, and compare."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.results import Ballots
from ranktiers._errors import InputError
from ranktiers._gaussian.rows import used_rows
from ranktiers._gaussian.unknowns import cells_of
from ranktiers._mcmc.draws import Draws
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import venue_kinds
from ranktiers._solve.analysis import Analysis
from ranktiers._summaries.meetings import Meetings
from ranktiers._summaries.predict import log_chances
from ranktiers._types import Floats, Ints

_REPLICATES, _FEWEST_REPLICATES = 400, 40
_MOST_REPLAYED_PAIRS, _MOST_REPLAYED_ROWS = 2e8, 2e7  # over all replicates; some ten seconds


Replay = Callable[[Floats, Floats], Floats]  # from items' scores and meetings' chances to counts


def predictive_check(analysis: Analysis, draws: Draws, seed: int) -> pd.DataFrame:
    problem, ballots, rng = analysis.problem, analysis.fitted.ballots, np.random.default_rng(seed)
    if analysis.data.estimates:
        scores = draws.at_most(_REPLICATES).pooled().item_scores(slice(None))
        misfit = {"item_misfit": [-2 * problem.quadratic.expand(score)[0] for score in scores]}
        return _compared(misfit, {"item_misfit": rng.chisquare(problem.n_items, len(scores))})
    met, ballots = Meetings.of(analysis), ballots if problem.model.likelihood == "plackett-luce" else None
    weights = ballots.times if ballots else met.counts
    if np.any(weights != weights.round()):
        raise InputError("The check replays whole comparisons, but this data has fractional weights.")
    if ballots:
        met, replay = _replay_ballots(analysis, ballots, rng)
        affordable = _MOST_REPLAYED_PAIRS / met.counts.sum()
    elif problem.group_noise:
        replay, affordable = _replay_in_new_groups(analysis, met, rng), _MOST_REPLAYED_ROWS / len(met.pair)
    else:
        replay = _replay_pairs(met, rng)
        affordable = _MOST_REPLAYED_ROWS / len(met.pair) if analysis.gaussian_fit else _REPLICATES
    venue, seen, replayed = venue_kinds(met.venue, problem.model), [], []
    pooled = draws.at_most(np.clip(affordable, _FEWEST_REPLICATES, _REPLICATES)).pooled()
    for tier, score, theta in zip(pooled.tier, pooled.score, pooled.theta, strict=True):
        d = score[tier[met.first]] - score[tier[met.second]]
        p = np.exp(log_chances(problem, theta[None], (d + met.shift)[None], venue)[:, 0])
        p /= p.sum(axis=0)
        seen.append(_statistics(met, met.counts, p, d))
        replayed.append(_statistics(met, replay(score[tier], p), p, d))
    return _compared(seen, replayed)


def _compared(seen: Any, replayed: Any) -> pd.DataFrame:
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


def _new_group_effects(analysis: Analysis, rng: np.random.Generator) -> Callable[[], Floats]:
    """Draws what new groups add to the sides' scores, as [row, side]."""
    assert analysis.gaussian_fit
    assert analysis.data.context
    rows, line = used_rows(analysis.data, analysis.problem.model)
    context = analysis.data.context.where(line)
    spreads = [
        parameter.value for parameter in analysis.gaussian_fit.parameters if parameter.kind == "spread"
    ]
    drawn = list(zip(cells_of(rows, context, analysis.data.n_items), spreads, strict=True))
    return lambda: np.sum([rng.normal(0, spread, len(c.item))[c.of_sides] for c, spread in drawn], axis=0)


def _replay_in_new_groups(analysis: Analysis, met: Meetings, rng: np.random.Generator) -> Replay:
    within, effects = replace(analysis.problem, group_noise=0.0), _new_group_effects(analysis, rng)
    rows, venue = used_rows(analysis.data, within.model)[0], venue_kinds(met.venue, within.model)
    sides = np.where(rows.first == met.first, 1, -1)[:, None] * [1, -1]
    replay = _replay_pairs(met, rng)

    def counts(score: Floats, _: Floats) -> Floats:
        d = score[met.first] - score[met.second] + met.shift + (sides * effects()).sum(axis=1)
        p = np.exp(log_chances(within, within.theta[None], d[None], venue)[:, 0])
        return replay(score, p / p.sum(axis=0))

    return counts


def _replay_ballots(
    analysis: Analysis, ballots: Ballots, rng: np.random.Generator
) -> tuple[Meetings, Replay]:
    """Each voter orders the same items anew, and shares the same places. Counts are of the implied pairs."""
    n_items, entry_pairs = analysis.data.n_items, np.column_stack(ballots.entry_pairs())
    above, below = ballots.item[entry_pairs.T]
    effects = _new_group_effects(analysis, rng) if analysis.problem.group_noise else lambda: np.zeros(1)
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
        merit[entry_pairs] += effects()
        # Scores with Gumbel noise fall in Plackett-Luce order.
        return counts(lambda entries: np.take_along_axis(entries, np.argsort(-rng.gumbel(merit[entries])), 1))

    venue, seen = np.zeros(len(keys), np.int8), counts(lambda entries: entries)
    return Meetings(keys // n_items, keys % n_items, venue, seen, np.arange(len(keys))), replay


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
    found["pair_misfit"] = float(
        (np.bincount(met.pair, surplus) ** 2 / np.bincount(met.pair, variance)).sum()
    )
    return found
