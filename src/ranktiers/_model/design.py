"""The design matrix: how each row's *lead*, its linear predictor, is made of the unknowns."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ranktiers._data.lineups import EMPTY, SINGLES, Lineups
from ranktiers._types import Floats, Ints


class Design(NamedTuple):
    """A sparse matrix with equally many entries in each row: lead[r] = value[r] . unknowns[column[r]]."""

    column: Ints
    value: Floats

    @classmethod
    def of_sides(cls, first: Ints, second: Ints, lineups: Lineups = SINGLES) -> "Design":
        """The first side's unknowns, less the second's. An empty seat has the value 0."""
        column = np.column_stack([lineups.seats(first), lineups.seats(second)])
        value = np.broadcast_to(np.repeat([1.0, -1.0], lineups.most_players), column.shape)
        if (empty := column == EMPTY).any():
            return cls(np.where(empty, column[:, :1], column), value * ~empty)
        return cls(column, value)

    @classmethod
    def of_columns(cls, values: Floats, start: int) -> "Design":
        """Every row has all of these unknowns, which are numbered from `start`."""
        return cls(np.broadcast_to(start + np.arange(values.shape[1], dtype=np.int32), values.shape), values)

    def beside(self, *others: "Design") -> "Design":
        """Its leads are the sums of all of theirs."""
        return Design(*map(np.column_stack, zip(self, *others, strict=True)))

    def where(self, rows: Ints | slice) -> "Design":
        return Design(self.column[rows], self.value[rows])

    def leads(self, unknowns: Callable[[Ints], Floats]) -> Floats:
        """`unknowns` looks up some columns, along its last axis: `array.take`, or the scores of draws."""
        first, *others = (
            value * unknowns(column) for column, value in zip(self.column.T, self.value.T, strict=True)
        )
        for term in others:
            first += term
        return first

    def summed(self, by_row: Floats) -> Floats:
        """By unknown: the transposed matrix times a vector."""
        return np.bincount(self.column.ravel(), (self.value * by_row[:, None]).ravel())

    def matrix(self, n_unknowns: int) -> sparse.csr_array:
        starts = self.column.shape[1] * np.arange(len(self.column) + 1)
        return sparse.csr_array(
            (self.value.flatten(), self.column.flatten(), starts), (len(self.column), n_unknowns)
        )
