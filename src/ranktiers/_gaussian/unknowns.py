"""The unknowns of the model without tiers, and how each row's score difference d is made of them.

    d = s[first] - s[second] + home x venue + covariates . effects + u[first, group] - u[second, group]

Each grouping has its own u, by *cell*: an item in a group. The grouping with the most cells gives
the blocks, with any combination of groupings. All the other unknowns are the border.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.context import Context, Grouping
from ranktiers._data.results import Rows
from ranktiers._errors import InputError, listing
from ranktiers._gaussian.blocks import Design
from ranktiers._types import Floats, Ints

MOST_ITEMS, _MOST_TOGETHER = 2000, 4000  # work grows with the cube of these


class Cells(NamedTuple):
    """Those of one grouping."""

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


class Unknowns:
    """They are numbered: items, fixed effects, the rest of the border, and then block after block."""

    def __init__(self, rows: Rows, context: Context, fixed: Floats, n_items: int) -> None:
        """`fixed` has a column for the home advantage and each covariate."""
        self.cells = cells_of(rows, context, n_items)
        by_size = sorted(range(len(context.groupings)), key=lambda k: len(self.cells[k].item))
        shared, blocked = by_size[:-1], [*by_size[-1:], *range(len(by_size), len(self.cells))]

        self.places: dict[int, Ints] = {}  # of each grouping's cells
        self.n_border = n_items + fixed.shape[1]
        columns = [rows.first, rows.second, np.broadcast_to(np.arange(n_items, self.n_border), fixed.shape)]
        signs = np.broadcast_to([1.0, -1.0], (len(fixed), 2))
        for k in shared:
            self.places[k] = self.n_border + np.arange(len(self.cells[k].item))
            self.n_border += len(self.cells[k].item)
            columns.append(self.places[k][self.cells[k].of_sides])

        block = self.cells[blocked[0]].grouping.code if blocked else np.zeros(len(fixed), int)
        first_unknown, local = self._number_blocks(blocked, block)
        self.size, self.largest_block = self.n_border + first_unknown[-1], int(np.diff(first_unknown).max())
        if max(self.n_border, self.largest_block) > _MOST_TOGETHER:
            raise InputError(
                f"{listing(grouping.name for grouping in context.groupings)} have too many groups to be used "
                "side by side. Keep the column that matters most. If together they name a group, join them "
                "into one."
            )
        self.order = np.argsort(block, kind="stable")  # of the rows in the design
        self.design = Design(
            np.append(0, np.bincount(block).cumsum()),
            first_unknown,
            local[self.order].astype(np.uint32),
            np.column_stack(columns)[self.order].astype(np.uint32),
            np.column_stack([signs, fixed, *[signs] * len(shared)])[self.order],
        )

    def _number_blocks(self, blocked: list[int], block: Ints) -> tuple[Ints, Ints]:
        """Within a block the cells with the fewest results come first, which keeps its factor sparse."""
        sizes = [len(self.cells[k].item) for k in blocked]
        offsets = np.cumsum([0, *sizes])
        sides = [self.cells[k].of_sides + offset for k, offset in zip(blocked, offsets, strict=False)]
        cell = np.column_stack([np.zeros((len(block), 0), int), *sides])
        owner = np.zeros(offsets[-1], int)
        owner[cell] = block[:, None]
        place = np.argsort(np.lexsort((np.bincount(cell.ravel()), owner)))
        self.places |= dict(zip(blocked, np.split(self.n_border + place, offsets[1:-1]), strict=False))
        first_unknown = np.append(0, np.bincount(owner, minlength=block.max() + 1).cumsum())
        return first_unknown, place[cell] - first_unknown[block, None]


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
