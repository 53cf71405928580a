"""A part of a dated `Dataset`."""

from dataclasses import replace

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import Ballots
from ranktiers._types import Flags, Ints


def appearances(data: Dataset) -> tuple[Ints, Ints]:
    """Each time that an item takes part: the item, and the line."""
    if data.ballots:
        return data.ballots.item, data.ballots.owner
    assert data.rows
    return np.append(data.rows.first, data.rows.second), np.tile(np.arange(len(data.rows.times)), 2)


def subset(data: Dataset, lines: Flags, items: Ints) -> Dataset:
    """What these lines say of these items. A ballot keeps those of them that it ranks."""
    assert data.dates
    place = np.full(data.n_items, -1, np.int32)
    place[items] = np.arange(len(items))
    item, line = appearances(data)
    present = place[item] >= 0
    kept = np.flatnonzero(lines & (np.bincount(line, present, len(lines)) > 1))
    if data.ballots:
        start = np.append(0, np.bincount(line[present], minlength=len(lines)).cumsum())
        among = place[item[present]].astype(np.int64), data.ballots.place[present]
        ballots = Ballots(start, *among, data.ballots.times).where(kept)
        rows = ballots.implied_pairs()
    else:
        assert data.rows
        ballots, rows = None, data.rows.where(kept)
        rows = rows._replace(first=place[rows.first], second=place[rows.second])
    return replace(
        data,
        index=data.index[items],
        results=rows.summed(len(items)),
        ballots=ballots,
        rows=None if ballots else rows,
        context=data.context and data.context.where(kept),
        dates=data.dates.where(kept),
    )
