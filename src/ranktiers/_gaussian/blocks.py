"""Linear algebra for a Gaussian whose unknowns are a shared *border* and many separate *blocks*.

Each row has a number d = x'border + z'block, and adds `pull d - w d^2 / 2` to the log density.
With w its site's precision, A = sum(w z z') + prior and B = sum(w z x'), a block is integrated
out by solving with A. A block's rows link few of its unknowns, so the elimination skips zeros.
"""

from typing import NamedTuple

from ranktiers._jit import helper, inlined, kernel
from ranktiers._observations.sites import Moments, Sites
from ranktiers._types import Floats, Ints


class BlockDesign(NamedTuple):
    """Rows lie block after block, and so do the blocks' unknowns."""

    first_row: Ints  # by block, and one more
    first_unknown: Ints
    local: Ints  # [row, k]: unknowns of its block, for which z is `sign`
    sign: Ints
    column: Ints  # [row, k]: unknowns of the border, for which x is `value`
    value: Floats


class Workspace(NamedTuple):
    """Scratch arrays for solving one block, since kernels do not allocate."""

    matrix: Floats  # A, and then its factor
    sides: Floats  # right-hand sides, and then the solutions
    line: Floats


@kernel
def collapse(
    design: BlockDesign,
    sites: Sites,
    prior: Floats,
    low: int,
    high: int,
    workspace: Workspace,
    border: Floats,
) -> None:
    """Add what the blocks `low:high` say of the border: its precision, and in one more column its pull."""
    n, column, value = len(border), design.column, design.value
    for block in range(low, high):
        size = _load(design, sites, prior, block, workspace, n + 1)
        rows = range(design.first_row[block], design.first_row[block + 1])
        if size:
            for row in rows:
                _spread(design, row, workspace.sides, n, sites.pull[row])
            _solve(workspace, size, n + 1)
        for row in rows:
            if size:
                _gather(design, row, workspace, n + 1)
            for k in range(column.shape[1]):
                weight = sites.precision[row] * value[row, k]
                border[column[row, k], n] += sites.pull[row] * value[row, k]
                for other in range(column.shape[1]):
                    border[column[row, k], column[row, other]] += weight * value[row, other]
                if size:
                    _add(border[column[row, k]], -weight, workspace.line, n + 1)


@kernel
def spread_out(
    design: BlockDesign,
    sites: Sites,
    prior: Floats,
    low: int,
    high: int,
    workspace: Workspace,
    mean: Floats,
    covariance: Floats,
    of_rows: Moments,
    of_unknowns: Moments,
) -> None:
    """From the border's moments to those of each row's d, and of the blocks' unknowns.

    The sides to solve are B, B times the covariance, what is left of the pull, and the identity.
    """
    n, column, value, sides, line = len(mean), design.column, design.value, workspace.sides, workspace.line
    for block in range(low, high):
        first = design.first_unknown[block]
        width = 2 * n + 1 + design.first_unknown[block + 1] - first
        size = _load(design, sites, prior, block, workspace, width)
        rows = range(design.first_row[block], design.first_row[block + 1])
        for row in rows:
            centre = variance = 0.0
            for k in range(column.shape[1]):
                centre += value[row, k] * mean[column[row, k]]
                for other in range(column.shape[1]):
                    variance += (
                        value[row, k] * value[row, other] * covariance[column[row, k], column[row, other]]
                    )
            of_rows.mean[row], of_rows.variance[row] = centre, variance
            if size:
                _spread(design, row, sides, 2 * n, sites.pull[row] - sites.precision[row] * centre)
        if not size:
            continue
        for j in range(size):
            sides[j, 2 * n + 1 + j] = 1.0
            for k in range(n):
                if sides[j, k] != 0.0:
                    _add(sides[j, n:], sides[j, k], covariance[k], n)
        _solve(workspace, size, width)
        for j in range(size):
            of_unknowns.mean[first + j] = sides[j, 2 * n]
            of_unknowns.variance[first + j] = sides[j, 2 * n + 1 + j] + _halves_product(sides[j], n)
        for row in rows:
            _gather(design, row, workspace, width)
            variance = _halves_product(line, n)
            for k in range(column.shape[1]):
                variance -= 2 * value[row, k] * line[n + column[row, k]]
            for k in range(design.local.shape[1]):
                variance += design.sign[row, k] * line[2 * n + 1 + design.local[row, k]]
            of_rows.mean[row] += line[2 * n]
            of_rows.variance[row] += variance


@helper
def _load(
    design: BlockDesign, sites: Sites, prior: Floats, block: int, workspace: Workspace, width: int
) -> int:
    """Put A into the matrix, and B into the first sides. Returns the size of the block."""
    first, matrix, local = design.first_unknown[block], workspace.matrix, design.local
    size = design.first_unknown[block + 1] - first
    for j in range(size):
        for k in range(size):
            matrix[j, k] = 0.0
        for k in range(width):
            workspace.sides[j, k] = 0.0
        matrix[j, j] = prior[first + j]
    for row in range(design.first_row[block], design.first_row[block + 1]):
        for k in range(local.shape[1]):
            _spread(design, row, matrix, local[row, k], design.sign[row, k] * sites.precision[row])
        for k in range(design.column.shape[1]):
            _spread(
                design,
                row,
                workspace.sides,
                design.column[row, k],
                design.value[row, k] * sites.precision[row],
            )
    return size


@helper
def _solve(workspace: Workspace, size: int, width: int) -> None:
    """Gaussian elimination, which needs no pivoting since A is positive definite."""
    matrix, sides = workspace.matrix, workspace.sides
    for j in range(size):
        for k in range(j + 1, size):
            if matrix[j, k] != 0.0:
                factor = -matrix[j, k] / matrix[j, j]
                _add(matrix[k, k:], factor, matrix[j, k:], size - k)
                _add(sides[k], factor, sides[j], width)
    for j in range(size - 1, -1, -1):
        for k in range(j + 1, size):
            if matrix[j, k] != 0.0:
                _add(sides[j], -matrix[j, k], sides[k], width)
        scale = 1 / matrix[j, j]
        for k in range(width):
            sides[j, k] *= scale


@inlined
def _spread(design: BlockDesign, row: int, array: Floats, column: int, amount: float) -> None:
    """Add z times the amount to a column."""
    for k in range(design.local.shape[1]):
        array[design.local[row, k], column] += design.sign[row, k] * amount


@helper
def _gather(design: BlockDesign, row: int, workspace: Workspace, width: int) -> None:
    """Put z' times the sides into the line."""
    for k in range(width):
        workspace.line[k] = 0.0
    for k in range(design.local.shape[1]):
        _add(workspace.line, 1.0 * design.sign[row, k], workspace.sides[design.local[row, k]], width)


@inlined
def _add(target: Floats, factor: float, source: Floats, width: int) -> None:
    for k in range(width):
        target[k] += factor * source[k]


@inlined
def _halves_product(line: Floats, n: int) -> float:
    total, second = 0.0, line[n:]
    for k in range(n):
        total += line[k] * second[k]
    return total
