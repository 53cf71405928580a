"""Gaussian evidence about the items' scores s: a log likelihood of h's - s'Ls/2, less a constant."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ranktiers._types import Floats, Ints


class Quadratic(NamedTuple):
    """Off its diagonal, row i of L lies from `start[i]` to `start[i + 1]`."""

    pull: Floats  # h
    diagonal: Floats
    start: Ints
    other: Ints
    coupling: Floats
    constant: float

    @classmethod
    def of(cls, precision: Floats | sparse.csr_array, pull: Floats, best: Floats) -> "Quadratic":
        """`precision` is L, or its diagonal if that is all. The log likelihood is 0 at the scores `best`."""
        diagonal = precision if precision.ndim == 1 else precision.diagonal()
        rest = sparse.csr_array((len(pull),) * 2)
        if precision.ndim == 2:
            rest = sparse.csr_array(precision) - sparse.csr_array(sparse.diags(diagonal))
        start, other, coupling, n = rest.indptr, rest.indices, rest.data, len(pull)
        if 2 * rest.nnz > n * n:  # whole rows are several times as quick to go through
            off = ~np.eye(n, dtype=bool)
            start, other, coupling = (n - 1) * np.arange(n + 1), np.nonzero(off)[1], rest.toarray()[off]
        start, other = start.astype(np.uint32), other.astype(np.uint32)
        found = cls(np.array(pull, float), np.array(diagonal, float), start, other, coupling, 0.0)
        return found._replace(constant=found.expand(best)[0])

    def expand(self, score: Floats) -> tuple[float, Floats]:
        """The log likelihood and its slopes."""
        # SciPy would copy unsigned indices.
        parts = self.coupling, self.other.view(np.int32), self.start.view(np.int32)
        slope = self.pull - self.diagonal * score - sparse.csr_array(parts, (len(score),) * 2) @ score
        return float((self.pull + slope) @ score / 2 - self.constant), slope
