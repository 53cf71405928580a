"""Some lines of a `Dataset`."""

from dataclasses import replace

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._types import Flags, Ints


def subset(data: Dataset, lines: Flags, items: Ints) -> Dataset:
    """What these lines say of these items. A ballot keeps those of them that it ranks; a game needs all."""
    place = np.full(data.n_items, -1, np.int32)
    place[items] = np.arange(len(items))
    lineups, place = data.lineups.among(place)
    side, line = data.lines.appearances()
    kept = np.flatnonzero(lines & (np.bincount(line, place[side] >= 0, len(lines)) > 1))
    listed = data.lines.where(kept).renumbered(place)
    return replace(
        data,
        index=data.index[items],
        results=listed.as_pairs()[0].summed(),
        lineups=lineups,
        listed=listed,
        context=data.context.where(kept),
        dates=data.dates and data.dates.where(kept),
        margins=data.margins_of(kept),
        judges=data.judges and data.judges.where(kept),
    )


def without_repeats(data: Dataset) -> Dataset:
    """Equal lines become one with a count, in an order that owes nothing to the input's."""
    lines, context, dates = data.lines, data.context, data.need_dates()
    keys = [*context.covariates.T, *(one.code for one in context.groupings), *lines.keys(), dates.time]
    if data.margins is not None:
        keys.insert(0, np.nan_to_num(data.margins, nan=-1))
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0)))
    kept, times = order[starts], np.add.reduceat(lines.times[order], starts)
    return replace(
        data,
        listed=lines.where(kept).counted(times),
        context=context.where(kept),
        dates=dates.where(kept),
        judges=None,
        margins=data.margins_of(kept),
    )
