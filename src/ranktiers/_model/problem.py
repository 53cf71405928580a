"""Data and model together, as the arrays that the solver and the sampler work on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gammaln

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import FIRST_AT_HOME, NEUTRAL, Ballots, Results
from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._model.ballots import LOWEST_SCORE, NO_BALLOTS, Offers, choices, expect_exposure, weigh_ballots
from ranktiers._model.likelihoods import bradley_terry
from ranktiers._model.link import link_address
from ranktiers._model.model import Model, Terms, model_for, model_in_words
from ranktiers._model.outcomes import (
    AT_HOME,
    AWAY,
    DAVIDSON,
    LINK_NUMBERS,
    NO_TIES,
    ON_NEUTRAL_GROUND,
    RAO_KUPPER,
    TIE,
    WIN,
    PairModel,
    mirror,
    n_kinds,
)
from ranktiers._model.prior_terms import PartitionPrior
from ranktiers._model.quadratic import NO_QUADRATIC, Quadratic
from ranktiers._model.score_prior import ScorePrior
from ranktiers._model.unit import LOG_ODDS, Unit
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

_MOST_CONFOUNDED = 30  # repeats of one result that chains can still mix over
FEWEST_RESULTS = 5  # with fewer, even a perfect record is within chance at 90%


class Pairs(NamedTuple):
    """Each pair of items, or of tiers, that met: `counts[pair, kind]`, seen from `first`."""

    first: Ints
    second: Ints
    counts: Floats


def collect_pairs(pair_model: PairModel, first: Ints, second: Ints, kind: Ints, times: Floats) -> Pairs:
    """Add up results by pair, the lower number first. A side may meet itself."""
    kinds = n_kinds(pair_model)
    mirrored = np.array([mirror(pair_model, k) for k in range(kinds)])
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


class Opponents(NamedTuple):
    """Every result from both sides, by item: item i's lie from `start[i]` to `start[i + 1]`."""

    start: Ints
    opponent: Ints
    kind: Ints
    times: Floats
    played: Floats  # by item


@dataclass(frozen=True, eq=False)
class Problem:
    """A posterior over partitions and scores. It has rows, ballots or a quadratic: one of the three."""

    model: Model
    rows: Tally
    ballots: Ballots
    partition_prior: PartitionPrior
    notes: tuple[str, ...]
    theta: Floats  # the model's constants, and first values of its parameters
    few_results: Flags  # items with too few results to place
    quadratic: Quadratic = NO_QUADRATIC
    group_noise: float = 0.0  # the deviation that a new group adds to a score difference
    unit: Unit = LOG_ODDS

    @classmethod
    def of(cls, data: Dataset, model: Model | None = None) -> "Problem":
        model = model_for(data, model)
        _check_suited(data, model)
        terms = inner(model)
        results, ballots = data.results, NO_BALLOTS
        if model.likelihood == "plackett-luce" and data.ballots:
            results, ballots = results.where(np.zeros(0, int)), data.ballots
        elif model.ties == "half":
            results = results.halving_ties(data.n_items)
        elif model.ties == "drop":
            results = results.where(~results.tied)
        kind = venue_kinds(results.venue, model) * (2 + terms.predicts_ties) + np.where(
            results.tied, TIE, WIN
        )
        rows = Tally(
            results.first.astype(np.uint32),
            results.second.astype(np.uint32),
            kind.astype(np.uint32),
            results.times,
        )
        prior, theta = (
            terms.prior.on_partitions(data.n_items),
            [0.0] * LINK_NUMBERS + [*terms.likelihood.numbers],
        )
        few = (_worth(rows, ballots, data.n_items) < FEWEST_RESULTS) & (data.estimates is None)
        return cls(model, rows, ballots, prior, _notes(data, model), np.array(theta), few)

    @property
    def n_items(self) -> int:
        return len(self.partition_prior.log_v) - 1

    @cached_property
    def log_factorial(self) -> Floats:
        return gammaln(np.arange(self.n_items + 1) + 1.0)

    @cached_property
    def terms(self) -> Terms:
        """A quadratic has the parameters integrated out."""
        terms: Terms = inner(self.model)
        return terms._replace(parameters=()) if self.has_quadratic else terms

    @property
    def pair_model(self) -> PairModel:
        # Not stored: an address means nothing in another process.
        model, (likelihood, _, predicts_ties, parameters) = self.model, inner(self.model)
        tie_rule = {"davidson": DAVIDSON, "rao-kupper": RAO_KUPPER}.get(model.ties, NO_TIES)
        logistic = likelihood.link is bradley_terry.link and not parameters
        address = link_address(likelihood.link)
        return PairModel(address, logistic, tie_rule, 2 + predicts_ties, 3 if model.home else 1)

    @property
    def score_prior(self) -> ScorePrior:
        return self.terms.prior.on_scores() or self.terms.likelihood.score_prior

    @property
    def n_varying(self) -> int:
        """How many leading slots of theta can change."""
        return LINK_NUMBERS + len(self.terms.likelihood.parameters)

    def whole_theta(self, varying: Floats) -> Floats:
        return np.concatenate([varying, self.theta[len(varying) :]])

    def reported(self, theta: Floats) -> dict[str, Floats]:
        """The parameters by name, on the scale that users know."""
        return {p.name: p.reported(theta[..., p.slot]) for p in self.terms.parameters}

    @cached_property
    def opponents(self) -> Opponents:
        pair_model = self.pair_model
        first, second, kind, times = self.rows
        mirrored = np.array([mirror(pair_model, k) for k in range(n_kinds(pair_model))], np.uint32)
        owner = np.concatenate([first, second])
        order = np.argsort(owner, kind="stable")
        played = 2 * self.chosen if self.has_ballots else np.bincount(owner, np.tile(times, 2), self.n_items)
        if self.has_quadratic:
            played = 5 * self.quadratic.diagonal  # a result has a precision of about 1/5
        return Opponents(
            np.searchsorted(owner[order], np.arange(self.n_items + 1)).astype(np.uint32),
            np.concatenate([second, first])[order],
            np.concatenate([kind, mirrored[kind]]).astype(np.uint8)[order],
            np.concatenate([times, times])[order],
            played.astype(float),
        )

    def pairs(self, tier: Ints) -> Pairs:
        """The results between tiers: the paper's omega."""
        first, second, kind, times = self.rows
        return collect_pairs(self.pair_model, tier[first], tier[second], kind, times)

    @property
    def has_ballots(self) -> bool:
        return len(self.ballots.times) > 0

    @property
    def has_quadratic(self) -> bool:
        return len(self.quadratic.pull) > 0

    @cached_property
    def offers(self) -> Offers:
        return Offers.of(self.ballots)

    @cached_property
    def chosen(self) -> Floats:
        """How often each item was chosen from a ballot."""
        return np.bincount(self.ballots.item, choices(self.ballots), self.n_items)

    def ballot_terms(self, score: Floats) -> tuple[float, Floats]:
        """From the items' scores: the ballots' log likelihood, and how often each item should be chosen."""
        score = np.maximum(score - score.max(), LOWEST_SCORE)
        strength, exposure = np.exp(score), np.empty(len(score))
        on_offer = expect_exposure(self.offers, strength, np.empty(len(self.offers.item)), exposure)
        return float(self.chosen @ score - on_offer), strength * exposure

    def by_ballot(self, score: Floats) -> Floats:
        """Each ballot's log probability."""
        log_p = np.empty(len(self.ballots.times))
        weigh_ballots(self.ballots, np.exp(np.maximum(score - score.max(), LOWEST_SCORE)), log_p)
        return log_p


def _worth(rows: Tally, ballots: Ballots, n_items: int) -> Floats:
    """Each item's results. Winning a ballot of m is as rare as log2(m) straight wins."""
    of_ballots = np.repeat(ballots.times * np.log2(ballots.lengths), ballots.lengths)
    items = np.concatenate([rows.first, rows.second, ballots.item])
    return np.bincount(items, np.concatenate([rows.times, rows.times, of_ballots]), n_items)


def venue_kinds(venue: Ints, model: Model) -> Ints:
    """The data's venues as the model's. A model without home advantage has just one."""
    return (
        np.select([venue == FIRST_AT_HOME, venue == NEUTRAL], [AT_HOME, ON_NEUTRAL_GROUND], AWAY) * model.home
    )


def _check_suited(data: Dataset, model: Model) -> None:
    results = data.results
    if model.likelihood == "plackett-luce" and not data.ballots:
        raise InputError(
            "Plackett-Luce needs ballots, or other rankings such as races. For pairs it is the default model."
        )
    if inner(model).predicts_ties and not results.tied.any():
        raise InputError(f"ties={model.ties!r} needs ties, but the data has none. Leave ties= out.")
    if model.home and not results.venue.any():
        raise InputError(
            "home=True needs to know who was at home. Read the data with at_home='first', "
            "at_home='second', or the column that tells."
        )
    if model.home and results.times.max() > _MOST_CONFOUNDED and _venues_follow_items(results):
        raise InputError(
            "Home advantage cannot be told from strength here, since each venue goes with its side. "
            "Leave out home=, or add games with the venues swapped."
        )


def _venues_follow_items(results: Results) -> bool:
    """Whether scores alone could mimic any home advantage. No move follows such a ridge."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import lsqr

    rows, sides = np.tile(np.arange(len(results.times)), 2), np.concatenate([results.first, results.second])
    incidence = coo_array((np.repeat([1.0, -1.0], len(results.times)), (rows, sides)))
    return bool(lsqr(incidence.tocsr(), results.venue.astype(float), atol=1e-10, btol=1e-10)[3] < 1e-4)


def _notes(data: Dataset, model: Model) -> tuple[str, ...]:
    results, notes = data.results, [model_in_words(model)] * (model != Model())
    if data.has_rankings and model.likelihood != "plackett-luce":
        notes.append(
            "The pairs from one ranking are not independent, so pairwise models overstate certainty. "
            "rt.Model('plackett-luce') takes each ranking whole."
        )
    if ties := results.times[results.tied].sum():
        if model.likelihood == "plackett-luce":
            notes.append(
                "Items that share a place count as above those below them, in no order among themselves."
            )
        elif model.ties == "drop" and results.tied.all():
            notes.append("All the results are ties, which this model leaves out: this is the prior alone.")
        elif model.ties == "drop":
            notes.append(
                f"Left out: {amount(ties, 'tie')}. To use them, pass model=rt.Model(ties='davidson')."
            )
            if not results.apart(data.items, ""):
                notes += results.where(~results.tied).apart(data.items, "meet only in ties")
    return tuple(notes)
