"""A part of a dated `Dataset`."""

from dataclasses import replace

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._types import Flags, Ints


def subset(data: Dataset, lines: Flags, items: Ints) -> Dataset:
    """What these lines say of these items. A ballot keeps those of them that it ranks."""
    place = np.full(data.n_items, -1, np.int32)
    place[items] = np.arange(len(items))
    item, line = data.lines.appearances()
    kept = np.flatnonzero(lines & (np.bincount(line, place[item] >= 0, len(lines)) > 1))
    listed = data.lines.where(kept).renumbered(place)
    return replace(
        data,
        index=data.index[items],
        results=listed.as_pairs()[0].summed(len(items)),
        listed=listed,
        context=data.context.where(kept),
        dates=data.need_dates().where(kept),
    )
