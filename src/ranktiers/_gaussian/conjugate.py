"""Solve with a precision that is never formed: X'WX + prior, for a design X and a precision for each row."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ranktiers._jit import kernel, lanes
from ranktiers._jit.lanes import LANES
from ranktiers._model.design import Design
from ranktiers._types import Floats, Ints

_MOST_STEPS = 3000


class Perturbation(NamedTuple):
    """Solved for, its `sides` are draws from the Gaussian about 0 (Papandreou and Yuille 2010)."""

    sides: Floats  # [unknown, lane]
    by_row: Floats  # the standard normal noise that each row put in


class SparsePrecision:
    """Right-hand sides come `LANES` at a time. `is_solved` turns false if any solution falls short."""

    def __init__(self, design: Design, by_row: Floats, prior: Floats) -> None:
        self.design, self.by_row, self.prior = design, np.ascontiguousarray(by_row), prior
        self.is_solved = True
        self.diagonal = prior + np.bincount(
            design.column.ravel(), (design.value**2 * by_row[:, None]).ravel(), len(prior)
        )
        self.matrix: sparse.csr_array = design.matrix(len(prior))

    def perturbation(self, seed: int) -> Perturbation:
        rng = np.random.default_rng(seed)
        by_row, own = (rng.standard_normal((len(part), LANES)) for part in (self.by_row, self.prior))
        sides = self.matrix.T @ (np.sqrt(self.by_row)[:, None] * by_row) + np.sqrt(self.prior)[:, None] * own
        return Perturbation(sides, by_row)

    def solved(self, sides: Floats, error: float, start: Floats | None = None) -> Floats:
        """By conjugate gradients, until no sum of the unknowns is off by more than `error` standard errors.

        The precision exceeds the prior's, so the residual under the prior bounds that.
        """
        found = np.zeros(sides.shape) if start is None else start.copy()
        residual, inverse, loose = sides - self._times(found), 1 / self.diagonal, 1 / self.prior
        direction, norm = np.zeros(sides.shape), np.ones(LANES)
        for _ in range(_MOST_STEPS):
            squares = residual**2
            if (loose @ squares).max() < error**2:
                return found
            norm, previous = inverse @ squares + 1e-300, norm
            direction = inverse[:, None] * residual + norm / previous * direction
            image = self._times(direction)
            length = norm / (np.einsum("ij,ij->j", direction, image) + 1e-300)
            found += length * direction
            residual -= length * image
        self.is_solved = False
        return found

    def solved_for(self, side: Floats, error: float, start: Floats | None = None) -> Floats:
        def tiled(column: Floats) -> Floats:
            return np.tile(column[:, None], LANES)

        return self.solved(tiled(side), error, None if start is None else tiled(start))[:, 0]

    def _times(self, columns: Floats) -> Floats:
        image = self.prior[:, None] * columns
        _add_rows(*self.design, self.by_row, columns, image)
        return image


@kernel
def _add_rows(column: Ints, value: Floats, weight: Floats, given: Floats, image: Floats) -> None:
    for row in range(len(weight)):
        lead = lanes.full(0.0)
        for k in range(column.shape[1]):
            lead = lead + value[row, k] * lanes.load(given, column[row, k] * LANES)
        lead = weight[row] * lead
        for k in range(column.shape[1]):
            at = column[row, k] * LANES
            lanes.store(lanes.load(image, at) + value[row, k] * lead, image, at)
