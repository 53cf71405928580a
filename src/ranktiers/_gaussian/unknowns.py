"""The unknowns of the model without tiers, and how each row's score difference d is made of them.

    d = s[first] - s[second] + home x venue + covariates . effects + u[first, group] - u[second, group]

A team has the sum of its players' s and u. Each grouping has its own u, by cell. The grouping with the most
cells gives the blocks, with any combination of groupings. All other unknowns are the border.
"""

import numpy as np

from ranktiers._data.context import Context
from ranktiers._errors import InputError, listing
from ranktiers._gaussian.blocks import BlockDesign
from ranktiers._model.cells import Cells
from ranktiers._model.design import Design
from ranktiers._types import Ints

_MOST_TOGETHER = 4000  # unknowns; the work grows with the cube of this


class Unknowns:
    """They are numbered: items, fixed effects, the rest of the border, and then block after block."""

    def __init__(self, cells: list[Cells], context: Context, design: Design, n_unknowns: int) -> None:
        """`design` has the items and the fixed effects, which together are `n_unknowns`."""
        self.cells = cells
        by_size = sorted(range(len(context.groupings)), key=lambda k: len(self.cells[k].item))
        shared, blocked = by_size[:-1], [*by_size[-1:], *range(len(by_size), len(self.cells))]

        self.places: dict[int, Ints] = {}  # of each grouping's cells
        self.n_border = n_unknowns
        for k in shared:
            self.places[k] = self.n_border + np.arange(len(self.cells[k].item))
            self.n_border += len(self.cells[k].item)
            design = design.beside(cells[k].design._replace(column=self.places[k][cells[k].design.column]))

        block = self.cells[blocked[0]].grouping.code if blocked else np.zeros(len(design.column), int)
        first_unknown, local = self._number_blocks(blocked, block)
        self.size, self.largest_block = self.n_border + first_unknown[-1], int(np.diff(first_unknown).max())
        if cells and max(self.n_border, self.largest_block) > _MOST_TOGETHER:
            raise InputError(
                f"{listing(grouping.name for grouping in context.groupings)} have too many groups to be used "
                "side by side. Keep the column that matters most. If together they name a group, join them "
                "into one."
            )
        self.order = np.argsort(block, kind="stable")  # of the rows in the design
        self.design = BlockDesign(
            np.append(0, np.bincount(block).cumsum()),
            first_unknown,
            local[self.order].astype(np.uint32),
            np.column_stack([local[:, :0], *(cells[k].design.value for k in blocked)]).astype(np.int8)[
                self.order
            ],
            design.column[self.order].astype(np.uint32),
            design.value[self.order],
        )

    def _number_blocks(self, blocked: list[int], block: Ints) -> tuple[Ints, Ints]:
        """Within a block the cells with the fewest results come first, which keeps its factor sparse."""
        sizes = [len(self.cells[k].item) for k in blocked]
        offsets = np.cumsum([0, *sizes])
        sides = [self.cells[k].design.column + offset for k, offset in zip(blocked, offsets, strict=False)]
        cell = np.column_stack([np.zeros((len(block), 0), int), *sides])
        owner = np.zeros(offsets[-1], int)
        owner[cell] = block[:, None]
        place = np.argsort(np.lexsort((np.bincount(cell.ravel()), owner)))
        self.places |= dict(zip(blocked, np.split(self.n_border + place, offsets[1:-1]), strict=False))
        first_unknown = np.append(0, np.bincount(owner, minlength=block.max() + 1).cumsum())
        return first_unknown, place[cell] - first_unknown[block, None]
