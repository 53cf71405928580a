"""What a result says of its date, its drift and the items that it leaves out."""

from math import sqrt

import numpy as np
from scipy.special import ndtri

from ranktiers._data.dataset import KEEP_ALL, Dataset
from ranktiers._data.dates import Dates
from ranktiers._drift.activity import Activity
from ranktiers._drift.learn import UNCLEAR
from ranktiers._gaussian.gaussian_fit import Drift
from ranktiers._text import amount, credible, names

_STRAY = 50  # one result in so many
_MANY_MEMORIES = 10  # times that a score is forgotten over the whole span


def notes(data: Dataset, drift: Drift, activity: Activity) -> list[str]:
    dates, context = data.need_dates(), data.context
    free = f", and free of the effects of {', '.join(map(repr, context.names))}" if context.names else ""
    found = [
        f"The tiers are as of {dates.in_words(drift.date)}{free}. They rest on a Gaussian approximation.",
        _how_fast(drift, dates),
        *_short_memory(drift, dates),
        *stray_dates(dates),
    ]
    inactive = np.setdiff1d(np.flatnonzero(activity.last_seen(drift.date) > -np.inf), drift.active)
    if len(inactive):
        best = data.index[inactive[np.argsort(-drift.score[inactive], kind="stable")]].tolist()
        found.append(
            f"Left out, with no result for {dates.length_in_words(activity.limit(drift.date))}: "
            f"{amount(len(best), 'inactive item')} ({names(best, 5)}). To keep them, add {KEEP_ALL}."
        )
    return found


def stray_dates(dates: Dates) -> list[str]:
    """A mistyped year or a placeholder stretches the time, and hides any drift among the rest."""
    time = np.sort(dates.time)
    gaps, few = np.diff(time), len(time) // _STRAY
    at = int(gaps.argmax()) + 1 if few else 0
    stray, rest = sorted([time[:at], time[at:]], key=len)
    if not 0 < len(stray) <= few or gaps.max() <= 2 * np.ptp(rest):
        return []
    return [
        f"Far in time from all the others: {amount(len(stray), 'result')}, such as one of "
        f"{dates.in_words(stray[0])}. That distorts the drift, so check the column {dates.name!r}."
    ]


def _short_memory(drift: Drift, dates: Dates) -> list[str]:
    if not drift.rate_error or np.ptp(dates.time) * drift.rate**2 < _MANY_MEMORIES * 2 * drift.spread**2:
        return []
    return ["That is so fast that only the latest results count. For lasting strength, use no drift."]


def _how_fast(drift: Drift, dates: Dates) -> str:
    if not drift.rate:
        return "All the results fall in one period, so no drift can show."
    span, lengths = float(np.ptp(dates.time)), dates.round_lengths
    # Over a longer time the pull back would show, and the move would be less than the rate says.
    longest = min(dates.usual_length, span, (drift.spread / drift.rate) ** 2 / 2)
    length = lengths[lengths <= longest].max(initial=lengths[0]) if dates.on_calendar else 1.0
    move, low, high = drift.rate * sqrt(length) * (1 + drift.rate_error * ndtri([0.5, 0.05, 0.95]))
    if drift.rate_error >= UNCLEAR:
        return (
            "The results show no clear drift. Since some cannot be ruled out, a score may move by "
            f"{move:.1g} in {dates.length_in_words(length)}."
        )
    return (
        f"In {dates.length_in_words(length)} a score typically drifts by {move:.2g}"
        + f" {credible(f'{low:.2g} to {high:.2g}')}" * bool(drift.rate_error)
        + f"; the items' scores have a spread of {drift.spread:.2g}."
        + f" They are updated every {dates.length_in_words(drift.period).removeprefix('1 ')}."
        * (drift.period < span)
    )
