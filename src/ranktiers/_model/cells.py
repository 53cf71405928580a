"""A *cell* is an item in a group. Each has an effect of its own, which is added to the item's score."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.context import Context, Grouping
from ranktiers._data.results import Rows
from ranktiers._model.design import Design
from ranktiers._types import Floats, Ints


class Cells(NamedTuple):
    """The cells of one grouping, and the two that each row is in."""

    grouping: Grouping
    group: Ints
    item: Ints
    results: Floats
    of_sides: Ints  # [row, side]

    @classmethod
    def of(cls, grouping: Grouping, rows: Rows, n_items: int) -> "Cells":
        key = grouping.code.astype(np.int64)[:, None] * n_items + np.column_stack([rows.first, rows.second])
        cell, keys = pd.factorize(key.ravel(), sort=True)
        results = np.bincount(cell, np.repeat(rows.times, 2))
        return cls(grouping, keys // n_items, keys % n_items, results, cell.astype(np.int32).reshape(-1, 2))

    @property
    def design(self) -> Design:
        """Its unknowns are the cells' effects."""
        return Design.of_sides(*self.of_sides.T)


def cells_of(rows: Rows, context: Context, n_items: int) -> list[Cells]:
    """Of each grouping; then of their combination, unless it is one of them or no cell has two results."""
    groupings = context.groupings
    cells = [Cells.of(grouping, rows, n_items) for grouping in groupings]
    if len(cells) < 2:
        return cells
    codes, code = np.unique([grouping.code for grouping in groupings], axis=1, return_inverse=True)
    labels = [tuple(g.labels[at] for g, at in zip(groupings, row, strict=True)) for row in codes.T.tolist()]
    name = " and ".join(grouping.name for grouping in groupings)
    joint = Cells.of(Grouping(name, list(labels), code.ravel()), rows, n_items)
    is_new = all(len(joint.item) > len(one.item) for one in cells)
    return [*cells, joint] if is_new and joint.results.max() > 1 else cells
