"""What the solver and the sampler work on: priors, and `TierEvidence` about the items' scores."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gammaln

from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL
from ranktiers._facade import inner
from ranktiers._model.model import Model, Terms
from ranktiers._model.outcomes import (
    ANY_VENUE,
    AT_HOME,
    AWAY,
    LINK_NUMBERS,
    ON_NEUTRAL_GROUND,
    PairModel,
    mirrored_kinds,
    n_kinds,
)
from ranktiers._model.prior_terms import PartitionPrior
from ranktiers._model.score_prior import ScorePrior
from ranktiers._model.tiers import Tiers
from ranktiers._model.unit import LOG_ODDS, Unit
from ranktiers._types import Flags, Floats, Ints

FEWEST_RESULTS = 5  # with fewer, even a perfect record is within chance at 90%

Merges = list[tuple[int, int]]  # each is the tier that is kept, and the one that it absorbs
# From a point for each chain, and whether the value is wanted, to the log likelihoods and their slopes.
ChainExpansion = Callable[[Floats, bool], tuple[Floats, Floats]]


class Pairs(NamedTuple):
    """Each pair of items, or of tiers, that met: `counts[pair, kind]`, seen from `first`."""

    first: Ints
    second: Ints
    counts: Floats


def collect_pairs(pair_model: PairModel, first: Ints, second: Ints, kind: Ints, times: Floats) -> Pairs:
    """Add up results by pair, the lower number first. A side may meet itself."""
    kinds, mirrored = n_kinds(pair_model), mirrored_kinds(pair_model)
    kind = np.where(first > second, mirrored[kind], kind)
    low, high = np.minimum(first, second).astype(np.int64), np.maximum(first, second)
    pair, keys = pd.factorize(low << 32 | high, sort=True)
    counts = np.bincount(pair * kinds + kind, times, len(keys) * kinds).astype(float)
    return Pairs((keys >> 32).astype(np.uint32), keys.astype(np.uint32), counts.reshape(-1, kinds))


class Tally(NamedTuple):
    """Distinct results: `times` results of one `kind`, seen from `first`."""

    first: Ints
    second: Ints
    kind: Ints
    times: Floats


class TierEvidence(ABC):
    """A log likelihood of the items' scores. It is a sum over `rows`, plus a `rest`; either may be empty."""

    name: str  # as the explorer knows it
    rows = Tally(np.zeros(0, np.uint32), np.zeros(0, np.uint32), np.zeros(0, np.uint32), np.zeros(0))
    has_parameters = True  # whether the model's parameters are still in it, or were integrated out
    quick_without_compiling = True  # for small data
    fits_a_page = True  # whether the explorer may be sent its `arrays`
    # For planning the effort: terms that join two items, from both sides; nanoseconds with which a sweep
    # begins; and the work of a gradient, in rows.
    n_links = refresh_cost = gradient_work = 0

    @property
    @abstractmethod
    def played(self) -> Floats:
        """By item, about how many results the evidence is worth."""

    def rest(self, score: Floats, tier: Ints) -> tuple[float, Floats | float, Floats | float]:
        """At these scores of the tiers: its value, its slopes, and about minus its curvatures."""
        return 0.0, 0.0, 0.0

    def best_scores(
        self, problem: "Problem", pairs: Pairs, start: Floats, theta: Floats
    ) -> tuple[Floats, float | None]:
        """Of the tiers, for a fixed theta, and their cost. Without a method of its own: `start`, and None."""
        return start, None

    @property
    def merge_guide(self) -> "TierEvidence":
        """The evidence that chooses the greedy merges."""
        return self

    def merges(self, problem: "Problem", start: Tiers) -> tuple[Merges, Floats | None]:
        """Of a guide: from `start` down to one tier, and L after each if that comes with them."""
        raise NotImplementedError

    @abstractmethod
    def compiled(self, problem: "Problem", width: int) -> Any:
        """The sampler's `CompiledEvidence`, with room for this many slots."""

    def for_chains(self, problem: "Problem") -> ChainExpansion:
        """The log likelihood as the sampler of own scores takes it. Gaussian scores are drawn directly."""
        raise NotImplementedError

    @abstractmethod
    def arrays(self) -> dict[str, Floats | Ints]:
        """All that defines it, for the explorer."""


@dataclass(frozen=True, eq=False)
class Problem:
    """A posterior over partitions and scores."""

    model: Model
    evidence: TierEvidence
    partition_prior: PartitionPrior
    notes: tuple[str, ...]
    theta: Floats  # the model's constants, and first values of its parameters
    few_results: Flags  # items with too few results to place
    group_noise: float = 0.0  # the deviation that a new group adds to a score difference
    unit: Unit = LOG_ODDS

    @property
    def n_items(self) -> int:
        return len(self.partition_prior.log_v) - 1

    @cached_property
    def log_factorial(self) -> Floats:
        return gammaln(np.arange(self.n_items + 1) + 1.0)

    @cached_property
    def terms(self) -> Terms:
        terms: Terms = inner(self.model)
        return terms if self.evidence.has_parameters else terms._replace(parameters=())

    @property
    def pair_model(self) -> PairModel:
        return inner(self.model).pair_model

    @property
    def score_prior(self) -> ScorePrior:
        return self.terms.prior.on_scores() or self.terms.likelihood.score_prior

    @property
    def n_varying(self) -> int:
        """How many leading slots of theta can change."""
        return LINK_NUMBERS + len(self.terms.likelihood.parameters)

    def noise_among(self, players: Any) -> Any:
        """The `group_noise` of a game with so many players, each of whom has an effect in the group."""
        return self.group_noise * np.sqrt(players / 2)

    def whole_theta(self, varying: Floats) -> Floats:
        return np.concatenate([varying, self.theta[len(varying) :]])

    def reported(self, theta: Floats) -> dict[str, Floats]:
        """The parameters by name, on the scale that users know."""
        return {p.name: p.reported(theta[..., p.slot]) for p in self.terms.parameters}

    def pairs(self, tier: Ints) -> Pairs:
        """The results between tiers: the paper's omega."""
        first, second, kind, times = self.evidence.rows
        return collect_pairs(self.pair_model, tier[first], tier[second], kind, times)


def venue_kinds(home_sign: Ints, model: Model) -> Ints:
    """The model's venue for each of the data's home signs."""
    if not model.home:
        return np.full(len(home_sign), ANY_VENUE)
    return np.select([home_sign == FIRST_AT_HOME, home_sign == NEUTRAL], [AT_HOME, ON_NEUTRAL_GROUND], AWAY)
