"""Choose the spread, the rate and the period by how well each period is predicted from those before."""

from collections.abc import Callable
from math import exp, hypot, inf, log, sqrt
from typing import NamedTuple

import numpy as np

from ranktiers._data.context import median_by_count
from ranktiers._drift.belief import Motion
from ranktiers._drift.filter import Filter
from ranktiers._drift.timeline import Timeline
from ranktiers._observations.sites import Sites
from ranktiers._types import Floats
from ranktiers._waiting import count_round, staged

_SPREADS = (log(0.02), log(20.0))
_LEAST_WANDERING, _MOST_WANDERING = 0.03, 300.0  # rate x root of the whole span
_BEYOND_DOUBT = 8.0  # log evidence that drift adds
UNCLEAR = 0.61  # from this error on, the rate's 90% interval reaches 0
_NONE_A_PRIORI = 0.2  # more makes intervals too narrow under faint drift; less, too wide under none
_LADDER = np.append(0, 2.0 ** np.arange(-4, 6))
_MOST_ROUNDS, _SETTLED = 6, 0.2
_ROUGH_PERIODS, _FEWEST_PERIODS, _MOST_PERIODS = 32, 4, 1000
_ROUGH_WORK, _MOST_WORK = 1e10, 5e10  # multiplications in one pass
_SHARE_OF_MEMORY = 0.2  # that a period may take, of the time in which drift doubles a score's variance


class Learnt(NamedTuple):
    motion: Motion
    rate_error: float  # as a share of the rate


@staged("Learning the drift")
def learn(
    timeline: Timeline, rate: float | None, period: float | None, lengths: Floats, least_spread: float = 0.0
) -> Learnt:
    """`rate` and `period` are kept if given. Otherwise the period is one of `lengths`."""
    passes, span = _Passes(timeline, least_spread), float(np.ptp(timeline.time))
    least_gap = np.diff(np.unique(timeline.time)).min(initial=lengths[-1])
    lengths = lengths[lengths >= lengths[lengths <= least_gap * 1.001].max(initial=0)]
    finest = period or passes.shortest(lengths, _MOST_PERIODS, _MOST_WORK)
    rough = max(passes.shortest(lengths, _ROUGH_PERIODS, _ROUGH_WORK), finest)
    steady = passes.with_best_spread(Motion(1.0, 0.0, inf if passes.work(inf) < _MOST_WORK else rough), 0.4)
    if len(timeline.ends(finest)) == 1:
        return Learnt(steady._replace(rate=rate or 0.0, period=finest), 0.0)

    def with_fitting_period(motion: Motion) -> Motion:
        fitting = lengths[lengths * motion.rate**2 <= _SHARE_OF_MEMORY * passes.roughly(motion)[1]]
        return motion._replace(period=period or max(float(fitting.max(initial=0)), finest))

    def gain(motion: Motion) -> float:
        return passes.roughly(motion)[0] - passes.log_posterior(steady._replace(period=rough))

    motion, error = steady._replace(rate=rate or 1 / sqrt(span), period=rough), 0.0
    if not rate:
        motion, error = passes.with_best_rate(motion, 0.7)
    for _ in range(_MOST_ROUNDS if rate or gain(motion) > 1 else 0):
        before, is_fast = motion, motion.kept(span) < 0.5
        # The filter's evidence favours a wide spread after runs of one-sided results. But the scores can
        # spread no more than their averages over time do, together with their drift.
        widest = hypot(steady.spread, motion.rate * sqrt(span))
        motion = passes.with_best_spread(motion, 0.15, not rate and bool(is_fast), widest)
        motion = motion._replace(period=min(with_fitting_period(motion).period, motion.period))
        if not rate:
            motion, error = passes.with_best_rate(motion, 0.25)
        if np.allclose(np.log(motion[:2]), np.log(before[:2]), 0, _SETTLED) and (
            with_fitting_period(motion).period > motion.period / 3
        ):
            break
    if rate or gain(motion) > _BEYOND_DOUBT:
        return Learnt(motion, min(error, 0.9 * UNCLEAR))
    motion, error = _averaged(passes, motion, span)
    return Learnt(with_fitting_period(motion), error)


def _averaged(passes: "_Passes", motion: Motion, span: float) -> Learnt:
    """Where drift is in doubt, its best rate is often 0, and would make the intervals too narrow.

    So average over rates. If there is any drift, that over the whole span is a priori half-Cauchy,
    on the scale of the spread.
    """
    heights, spreads = [], []
    for wandering in _LADDER.tolist():
        motion = motion._replace(rate=wandering * motion.spread / sqrt(span))
        motion = passes.with_best_spread(motion, 0.2, rate_follows=True)
        heights.append(passes.log_posterior(motion))
        spreads.append(motion.spread)
        if heights[-1] < max(heights) - 8:
            break
    ladder = _LADDER[: len(heights)]
    prior = np.append(_NONE_A_PRIORI, (1 - _NONE_A_PRIORI) * np.diff(np.arctan(sqrt(2) * ladder)) * 2 / np.pi)
    weight = prior * np.exp(np.array(heights) - max(heights))
    weight /= weight.sum()
    lost = weight @ (ladder**2 / (ladder**2 + 4))  # bounded, since beyond some rate all is forgotten
    mean = 2 * sqrt(max(lost, 1e-8) / (1 - lost))
    error = sqrt(weight @ (ladder.clip(max=4 * mean) - mean) ** 2) / mean
    error = max(error, UNCLEAR) if weight[0] > _NONE_A_PRIORI / 10 else min(error, 0.9 * UNCLEAR)
    spread = float(weight @ spreads)
    return Learnt(Motion(spread, mean * spread / sqrt(span), motion.period), error)


class _Passes:
    """Runs of the filter over all the results. Each starts from the sites that the last one left."""

    def __init__(self, timeline: Timeline, least_spread: float) -> None:
        self._least = log(least_spread) if least_spread else -inf
        self._timeline, self._sites = timeline, Sites(*np.zeros((2, len(timeline.time))))
        self._known: dict[Motion, tuple[float, float]] = {}
        self._beside: dict[Motion, Motion] = {}  # a best rate, and the nearest that was tried

    def log_posterior(self, motion: Motion) -> float:
        """With the Gamma(2, 1) prior that own scores put on the spread, on the scale of its logarithm."""
        if motion not in self._known:
            self._known[motion] = self._run(motion)
        return self._known[motion][0] + 2 * log(motion.spread) - motion.spread

    def roughly(self, motion: Motion) -> tuple[float, float]:
        """The log posterior, and the variance of a typical score that has just had a result."""
        tried = self._beside.get(motion, motion)
        return self.log_posterior(tried), self._known[tried][1]

    def with_best_spread(
        self, motion: Motion, step: float, rate_follows: bool = False, widest: float = inf
    ) -> Motion:
        """Under fast drift the two are known mainly by their ratio, so the rate must follow the spread."""

        def at(x: float) -> Motion:
            return Motion(exp(x), motion.rate * (exp(x) / motion.spread) ** rate_follows, motion.period)

        bounds = max(_SPREADS[0], self._least), min(_SPREADS[1], log(widest))
        best = _peak(lambda x: self.log_posterior(at(x)), log(motion.spread), step, bounds)[0]
        return at(max(min(best, bounds[1]), self._least))

    def with_best_rate(self, motion: Motion, step: float) -> tuple[Motion, float]:
        def at(x: float) -> Motion:
            return motion._replace(rate=exp(x))

        unit = log(np.ptp(self._timeline.time)) / 2
        bounds = log(_LEAST_WANDERING) - unit, log(_MOST_WANDERING) - unit
        best, error = _peak(lambda x: self.log_posterior(at(x)), log(motion.rate), step, bounds)
        self._beside[at(best)] = at(log(motion.rate) + round((best - log(motion.rate)) / step) * step)
        return at(best), error

    def shortest(self, lengths: Floats, most_periods: int, most_work: float) -> float:
        """The shortest period that can be afforded."""
        for length in lengths.tolist():
            n = len(self._timeline.ends(length))
            if n <= _FEWEST_PERIODS or (n <= most_periods and self.work(length) <= most_work):
                return float(length)
        return inf

    def work(self, period: float) -> float:
        timeline, ends = self._timeline, self._timeline.ends(period)
        number = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0))
        number, item = np.divmod(
            np.unique(number[:, None] * timeline.n_items + timeline.sides), timeline.n_items
        )
        first, last = (number[::way][np.unique(item[::way], return_index=True)[1]] for way in (1, -1))
        held = np.cumsum(np.bincount(first, minlength=len(ends) + 1) - np.bincount(last + 1))[:-1]
        playing = np.bincount(number).astype(float)
        return float(np.sum(held**2 * (playing + 200) + 2 * held * playing**2 + 3 * playing**3))

    def _run(self, motion: Motion) -> tuple[float, float]:
        count_round()
        run = Filter(self._timeline, motion, sites=self._sites)
        run.at(self._timeline.time[-1])
        return run.log_evidence, median_by_count(run.variance, self._timeline.times) / 2


def _peak(
    height: Callable[[float], float], x: float, step: float, bounds: tuple[float, float]
) -> tuple[float, float]:
    """Walk uphill, and lay a parabola through the top. It gives the place and its standard error."""
    points = {k: height(x + k * step) for k in (0, 1)}
    while True:
        top = max(points, key=points.__getitem__)
        missing = [k for k in (top + 1, top - 1) if k not in points]
        if not missing:
            break
        if not bounds[0] <= x + top * step <= bounds[1]:
            return x + top * step, 1.0
        points[missing[0]] = height(x + missing[0] * step)
    fall = max(2 * points[top] - points[top - 1] - points[top + 1], 1e-9)
    return x + step * (top + (points[top + 1] - points[top - 1]) / (2 * fall)), min(step / sqrt(fall), 1.0)
