"""Twins: items that could swap names without changing the posterior, as with identical records.

Their figures differ only by Monte Carlo noise, which would read as a finding. So they share them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ranktiers._model.outcomes import LOSS, TIE, WIN, mirrored_kinds
from ranktiers._model.problem import Problem
from ranktiers._types import Floats, Ints

_DIGITS = 6  # a Gaussian fit keeps a symmetry only up to rounding


class Twins:
    """An item without a twin is a family of one."""

    def __init__(self, family: Ints) -> None:
        _, self._eldest, self.family, self._size = np.unique(family, True, True, True)
        members = np.argsort(self.family, kind="stable")
        self._youngest = members[self._size.cumsum() - 1]

    def but(self, item: int) -> "Twins":
        return Twins(np.where(np.arange(len(self.family)) == item, -1, self.family))

    def with_others(self, n: int) -> "Twins":
        """With n more items, which have no twins."""
        return Twins(np.append(self.family, len(self._size) + np.arange(n)))

    def eldest(self, items: Ints) -> Ints:
        return self._eldest[self.family[items]]

    def pooled(self, values: Any) -> Any:
        """An array whose rows are the items, with each family's mean in its members' rows."""
        if len(self._size) == len(self.family):
            return values
        total = np.zeros((len(self._size), *values.shape[1:]))
        np.add.at(total, self.family, values)
        means = (total.T / self._size).T[self.family]
        return means if values.dtype.kind == "f" else means.round().astype(values.dtype)

    def by_meeting(self, figures: Callable[[Ints, Ints], Floats], first: Ints, second: Ints) -> Floats:
        """`figures(first, second)`, whose last axis is the pairs, with the same figures for twins."""
        related = (self.family[first] == self.family[second]) & (first != second)
        a, b = self.eldest(first), np.where(related, self._youngest[self.family[second]], self.eldest(second))
        found = figures(a, b)
        return np.where(related, (found + figures(b, a)) / 2, found) if related.any() else found

    def by_pair(self, shares: Callable[[Ints], Floats], items: Ints) -> Floats:
        """`shares(items)`, which is as (item, item), with the same figures for twins."""
        table, family = shares(self.eldest(items)), self.family[items]
        for one in np.flatnonzero(np.bincount(family, minlength=len(self._size)).clip(max=self._size) > 1):
            two, at = (
                shares(np.array([self._eldest[one], self._youngest[one]])),
                np.flatnonzero(family == one),
            )
            table[np.ix_(at, at)] = np.where(
                items[at, None] == items[at], two[0, 0], (two[0, 1] + two[1, 0]) / 2
            )
        return table


def families_of_pairs(problem: Problem) -> Ints:
    """Twins have met every other item alike, and are even with each other. Hashes stand for the meetings."""
    n, pair_model, pairs = problem.n_items, problem.pair_model, problem.pairs(np.arange(problem.n_items))
    mirrored = mirrored_kinds(pair_model)
    item, opponent = np.append(pairs.first, pairs.second), np.append(pairs.second, pairs.first)
    counts = np.vstack([pairs.counts, pairs.counts[:, mirrored]]).reshape(
        -1, pair_model.n_venues, pair_model.n_outcomes
    )
    points = np.zeros(n)
    if problem.model.likelihood == "bradley-terry" and problem.model.ties != "rao-kupper":
        # Given the schedule, only an item's points matter, and not whom it took them from.
        ties = counts[..., TIE] if pair_model.n_outcomes == 3 else 0
        points = np.bincount(item, (counts[..., WIN] - counts[..., LOSS]).sum(axis=1), n)
        counts = counts[..., WIN] + counts[..., LOSS] + ties
    meeting = np.zeros(len(item), np.uint64)
    for column in counts.reshape(len(item), np.prod(counts.shape[1:])).T:
        meeting = _hashed(meeting + _hashed(column.round(9)))
    term, record = _hashed(meeting + _hashed(opponent.astype(np.int64) + 1)), _hashed(points.round(9) + 0.0)
    np.add.at(record, item, term)

    rest, sides = (record[item] - term).reshape(2, -1), meeting.reshape(2, -1)
    met = (rest[0] == rest[1]) & (sides[0] == sides[1])
    _, eldest, family = np.unique(record, return_index=True, return_inverse=True)
    ends = np.append(pairs.first[met], np.arange(n)), np.append(pairs.second[met], eldest[family])
    return connected_components(sparse.coo_array((np.ones(len(ends[0])), ends), (n, n)), directed=False)[1]


def _hashed(values: Floats | Ints) -> Any:
    return pd.util.hash_array(values, categorize=False)


def families_of_gaussian(mean: Floats, covariance: Floats) -> Ints:
    variance = covariance if covariance.ndim == 1 else covariance.diagonal()
    usual = np.median(variance[variance > 0])  # a baseline has none
    marginals = (np.column_stack([mean, np.sqrt(variance.clip(0))]) / np.sqrt(usual)).round(_DIGITS)
    family = np.unique(marginals + 0.0, axis=0, return_inverse=True)[1].ravel()

    def alike(swap: Ints) -> bool:
        item = np.flatnonzero(swap != np.arange(len(swap)))[0]
        gap = covariance[item] - covariance[swap[item], swap]
        return bool(np.abs(gap).max() < 10.0**-_DIGITS * usual)

    return family if covariance.ndim == 1 else confirmed_families(family, alike)


def confirmed_families(suspected: Ints, alike: Callable[[Ints], bool]) -> Ints:
    """Split families, by a test of the permutation that swaps two members."""
    family = np.arange(len(suspected))
    elders: dict[int, list[int]] = {}
    for item in np.flatnonzero(np.bincount(suspected)[suspected] > 1).tolist():
        for elder in elders.setdefault(suspected[item], []):
            swap = np.arange(len(family))
            swap[[elder, item]] = item, elder
            if alike(swap):
                family[item] = elder
                break
        else:
            elders[suspected[item]].append(item)
    return family
