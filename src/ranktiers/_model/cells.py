"""A *cell* is an item in a group. Each has an effect of its own, which is added to the item's score."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.context import Context, Grouping
from ranktiers._model.design import Design
from ranktiers._types import Floats, Ints


class Cells(NamedTuple):
    """The cells of one grouping, and those that each row is in."""

    grouping: Grouping
    group: Ints
    item: Ints
    results: Floats
    design: Design  # its unknowns are the cells' effects

    @classmethod
    def of(cls, grouping: Grouping, sides: Design, times: Floats) -> "Cells":
        cell, keys = pd.factorize(
            (grouping.code.astype(np.int64)[:, None] << 32 | sides.column).ravel(), sort=True
        )
        results = np.bincount(cell, (np.abs(sides.value) * times[:, None]).ravel())
        design = Design(cell.astype(np.int32).reshape(sides.column.shape), sides.value)
        return cls(grouping, keys >> 32, keys % 2**32, results, design)


def cells_of(sides: Design, times: Floats, context: Context) -> list[Cells]:
    """Of each grouping; then of their combination, unless it is one of them or no cell has two results."""
    groupings = context.groupings
    cells = [Cells.of(grouping, sides, times) for grouping in groupings]
    if len(cells) < 2:
        return cells
    codes, code = np.unique([grouping.code for grouping in groupings], axis=1, return_inverse=True)
    labels = [tuple(g.labels[at] for g, at in zip(groupings, row, strict=True)) for row in codes.T.tolist()]
    name = " and ".join(grouping.name for grouping in groupings)
    joint = Cells.of(Grouping(name, list(labels), code.ravel()), sides, times)
    is_new = all(len(joint.item) > len(one.item) for one in cells)
    return [*cells, joint] if is_new and joint.results.max() > 1 else cells
