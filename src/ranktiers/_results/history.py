"""The tiers and own scores at earlier dates."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ranktiers._drift.belief import Motion
from ranktiers._drift.learn import Learnt
from ranktiers._drift.snapshots import Snapshots
from ranktiers._errors import InputError, whole_number
from ranktiers._gaussian.gaussian_fit import Drift, GaussianFit
from ranktiers._gaussian.threads import threads_for
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.draws import Draws, join
from ranktiers._model.tiers import mean_by_tier
from ranktiers._parallel import in_parallel
from ranktiers._read.dates import moment
from ranktiers._results.inference import Inference
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import analyse
from ranktiers._run.run import Sample
from ranktiers._types import Floats, Ints
from ranktiers._waiting import gathered

USUAL_DATES = 30
ONE_DRIFT = "Each date uses only the results up to it, but all share one drift, learnt from all the results."
_CHAINS, _DRAWS, _THIN, _WARM_UP_SWEEPS = 4, 200, 2, 60
_MOST_DATES = 1000

_known: WeakKeyDictionary[Analysis, dict[float, "Standing"]] = WeakKeyDictionary()


class Standing(NamedTuple):
    """Of the items that are active at a date."""

    date: float
    items: Ints  # their places in the whole data
    tier: Ints
    score: Floats
    error: Floats

    @classmethod
    def of(cls, drift: Drift, tier: Ints) -> "Standing":
        return cls(
            drift.date, drift.active, tier, drift.score[drift.active], np.sqrt(drift.variance[drift.active])
        )

    def interval(self, prob: float) -> tuple[Floats, Floats]:
        half = ndtri((1 + prob) / 2) * self.error
        return self.score - half, self.score + half

    def borders(self) -> Floats:
        """Scores that part the tiers, from the top of the first to the bottom of the last."""
        scores = np.sort(self.score)[::-1]
        edges = np.concatenate([scores[:1] + 0.1, (scores[:-1] + scores[1:]) / 2, scores[-1:] - 0.1])
        return edges[np.append(0, np.bincount(self.tier).cumsum())]


def chosen_dates(analysis: Analysis, dates: Any) -> Floats:
    """So many, evenly spaced and each moved back to a result; or those that are listed."""
    analysis.check_allowed("history()")
    known = analysis.whole.need_dates()
    times = np.unique(known.time)
    if isinstance(dates, Integral):
        if whole_number("dates", dates) > _MOST_DATES:
            raise InputError(
                f"dates={dates} is a count, and at most {_MOST_DATES:,}. For a year, pass [{dates}]."
            )
        spaced = np.linspace(times[0], times[-1], int(dates) + 1)[1:-1]
        earlier = times if int(dates) >= len(times) else times[np.searchsorted(times, spaced, "right") - 1]
        earlier = known.closing(earlier)
        return np.unique(np.append(earlier[earlier < times[-1]], known.end))
    listed = list(dates) if isinstance(dates, Iterable) and not isinstance(dates, str) else [dates]
    found = np.unique([moment("dates", date, known) for date in listed])
    if not len(found) or found[0] < times[0] or found[-1] > known.end:
        raise InputError(f"dates must lie from {known.in_words(times[0])} to {known.in_words(known.end)}.")
    return found


def standings(inference: Inference, dates: Floats) -> Iterator[Standing]:
    """The posterior's own date has its consensus. Any other has that of a short run."""
    analysis, known = inference.analysis, _known.setdefault(inference.analysis, {})
    drift = analysis.drift
    missing = np.array([date for date in dates.tolist() if date not in known and date != drift.date])
    learnt = Learnt(Motion(drift.spread, drift.rate, drift.period), drift.rate_error)
    fits = Snapshots(analysis.observations).at(missing, learnt) if len(missing) else iter(())
    sampled = in_parallel(partial(_sampled, inference), fits)
    with closing(sampled):
        for date in dates.tolist():
            if date in missing:
                with threads_for(0):  # the dates fill the cores, and idle BLAS threads would spin on them
                    known[date] = next(sampled)
            today = date == drift.date
            yield Standing.of(drift, inference.free_consensus.found.tier) if today else known[date]


def awaited_standings(inference: Inference, dates: Floats, progress: bool = True) -> list[Standing]:
    return gathered(standings(inference, dates), len(dates), "Working out the history", progress)


def _sampled(latest: Inference, fit: GaussianFit) -> Standing:
    """Tuning and the greedy search would take longer than the chains do, so the latest date lends its moves
    and its number of tiers. A neighbour's state would make a date depend on which others are asked for.
    """
    analysis = analyse(latest.analysis.comparisons, latest.problem.model, fit)
    problem, mix, chains, parts = analysis.problem, latest.sample.mix, [], []
    tier = analysis.solver.in_equal_bands(latest.draws.median_n_tiers(), fit.mean)
    for seed in np.random.SeedSequence(0).spawn(_CHAINS):
        chain = Chain.starting(tier, mean_by_tier(tier, fit.mean), problem.theta, seed)
        chain = chain.advance(problem, mix, 1, _WARM_UP_SWEEPS)[0]
        chain, kept, _ = chain.advance(problem, mix, _DRAWS, _THIN)
        chains.append(chain)
        parts.append(Draws.of_one_chain(kept))
    sample = Sample(join(parts, 0), tuple(chains), mix, _THIN, 0)
    return Standing.of(analysis.drift, Inference(analysis, sample).bands.free())


def history_table(analysis: Analysis, found: Iterable[Standing], prob: float) -> pd.DataFrame:
    parts = []
    for standing in found:
        low, high = standing.interval(prob)
        columns = {"date": standing.date, "item": standing.items, "tier": standing.tier.astype(np.int64) + 1}
        part = pd.DataFrame(
            columns | {"score": standing.score, "low": low, "high": high} | analysis.in_points(standing.score)
        )
        parts.append(part.iloc[np.lexsort((-standing.score, standing.tier))])
    table = pd.concat(parts)
    dates, items = table.pop("date").to_numpy(), table.pop("item").to_numpy()
    table.index = pd.MultiIndex.from_arrays(
        [analysis.whole.need_dates().labels(dates), analysis.whole.index[items]]
    )
    table.attrs["note"] = ONE_DRIFT
    return table
