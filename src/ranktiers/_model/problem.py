"""Data and model together, as the arrays that the solver and the sampler work on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gammaln

from ranktiers._data.comparisons import Comparisons
from ranktiers._model.likelihoods import bradley_terry
from ranktiers._model.link import compiled
from ranktiers._model.outcomes import NO_TIES, WIN, Law, mirror, n_kinds
from ranktiers._model.score_prior import ScorePrior
from ranktiers._types import Floats, Ints


class Pairs(NamedTuple):
    """Each pair of items, or of tiers, that met: `counts[pair, kind]`, seen from `first`."""

    first: Ints
    second: Ints
    counts: Floats


def collect_pairs(law: Law, first: Ints, second: Ints, kind: Ints, times: Floats) -> Pairs:
    """Add up results by pair, the lower number first. A side may meet itself."""
    kinds = n_kinds(law)
    mirrored = np.array([mirror(law, k) for k in range(kinds)])
    kind = np.where(first > second, mirrored[kind], kind)
    low, high = np.minimum(first, second).astype(np.int64), np.maximum(first, second)
    pair, keys = pd.factorize(low << 32 | high, sort=True)
    counts = np.bincount(pair * kinds + kind, times, len(keys) * kinds).astype(float)
    return Pairs((keys >> 32).astype(np.uint32), keys.astype(np.uint32), counts.reshape(-1, kinds))


class Rows(NamedTuple):
    """Distinct results: `times` results of one `kind`, seen from `first`."""

    first: Ints
    second: Ints
    kind: Ints
    times: Floats


class Opponents(NamedTuple):
    """Every result from both sides, by item: item i's lie from `start[i]` to `start[i + 1]`."""

    start: Ints
    opponent: Ints
    kind: Ints
    times: Floats
    played: Floats  # by item


class PartitionPrior(NamedTuple):
    """A partition into R tiers of sizes n has log prior `log_v[R] + sum(log_size[n])`."""

    log_v: Floats
    log_size: Floats

    def log_probability(self, sizes: Ints) -> float:
        return float(self.log_v[len(sizes)] + self.log_size[sizes].sum())


@dataclass(frozen=True, eq=False)
class Problem:
    """A posterior over partitions and scores."""

    rows: Rows
    partition_prior: PartitionPrior
    score_prior: ScorePrior
    theta: Floats

    @classmethod
    def of(cls, data: Comparisons) -> "Problem":
        first, second, _, _, times = data._results.where(~data._results.tied)
        kind = np.full(len(first), WIN, np.uint32)
        rows = Rows(first.astype(np.uint32), second.astype(np.uint32), kind, times)
        n = len(data._index)
        r = np.arange(n + 1)
        log_v = gammaln(r) + gammaln(n - r + 1) - gammaln(n) - np.log(n) - gammaln(n + 1)
        return cls(rows, PartitionPrior(log_v, gammaln(r + 1)), ScorePrior(), np.zeros(2))

    @property
    def n_items(self) -> int:
        return len(self.partition_prior.log_v) - 1

    @property
    def law(self) -> Law:
        # Not stored: an address means nothing in another process.
        return Law(compiled(bradley_terry.link).address, True, NO_TIES, 2, 1)

    @cached_property
    def opponents(self) -> Opponents:
        law = self.law
        first, second, kind, times = self.rows
        mirrored = np.array([mirror(law, k) for k in range(n_kinds(law))], np.uint32)
        owner = np.concatenate([first, second])
        order = np.argsort(owner, kind="stable")
        return Opponents(
            np.searchsorted(owner[order], np.arange(self.n_items + 1)).astype(np.uint32),
            np.concatenate([second, first])[order],
            np.concatenate([kind, mirrored[kind]])[order],
            np.concatenate([times, times])[order],
            np.bincount(owner, np.concatenate([times, times]), self.n_items).astype(float),
        )

    def pairs(self, tier: Ints) -> Pairs:
        """The results between tiers: the paper's omega."""
        first, second, kind, times = self.rows
        return collect_pairs(self.law, tier[first], tier[second], kind, times)

    @property
    def n_parameters(self) -> int:
        return 2

    @property
    def notes(self) -> list[str]:
        return []
