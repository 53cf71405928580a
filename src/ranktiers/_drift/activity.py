"""Which items are still active at a date."""

from math import inf

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.dates import YEAR
from ranktiers._errors import InputError
from ranktiers._refusals import MOST_DENSE_ITEMS
from ranktiers._types import Floats, Ints

_USUAL = 0.99  # of the gaps between an item's results


class Activity:
    """An item is active if it has a result within some limit of the latest result of all."""

    def __init__(self, data: Dataset, inactive_after: str | float | None) -> None:
        self._dates, self._n_items = data.need_dates(), data.n_items
        item, line = data.lineups.appearances(data.lines)
        order = np.lexsort((self._dates.time[line], item))
        self._item, self._time = item[order], self._dates.time[line[order]]
        self._gap = np.diff(self._time, prepend=0) * (np.diff(self._item, prepend=-1) == 0)
        self._limit = inf if inactive_after == "never" else None
        if inactive_after not in (None, "never") and inactive_after:
            self._limit = self._dates.length_of("inactive_after", inactive_after)

    def limit(self, date: float) -> float:
        """Unless it is given: twice a very long gap, and at least a year or a quarter of the time so far."""
        if self._limit:
            return self._limit
        so_far, lengths = self._time <= date, self._dates.round_lengths
        gaps = self._gap[so_far & (self._gap > 0)]
        if not len(gaps):
            return inf
        least = min(np.ptp(self._time[so_far]) / 4, YEAR if self._dates.on_calendar else inf)
        return float(lengths[lengths >= max(2 * np.quantile(gaps, _USUAL), least)].min(initial=inf))

    def last_seen(self, date: float) -> Floats:
        last, so_far = np.full(self._n_items, -inf), self._time <= date
        np.maximum.at(last, self._item[so_far], self._time[so_far])
        return last

    def active(self, date: float) -> Ints:
        last = self.last_seen(date)
        return np.flatnonzero((last > -inf) & (last >= last.max() - self.limit(date)))

    def check_room(self, date: float) -> None:
        """The filter holds an item from its first result to its last, and the active ones to the end."""
        first, last = self._time[np.diff(self._item, prepend=-1) != 0], self.last_seen(date)
        last[self.active(date)] = inf
        first = np.sort(first)
        most = int(np.max(np.arange(1, len(first) + 1) - np.searchsorted(np.sort(last), first)))
        if most > MOST_DENSE_ITEMS:
            raise InputError(
                f"drift= takes at most {MOST_DENSE_ITEMS:,} items that are active at once, and this data has "
                f"{most:,}. Keep the items with the most results, or lower inactive_after=."
            )
