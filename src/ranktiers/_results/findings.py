"""`Findings`: what `Posterior` holds."""

from copy import copy
from functools import cached_property

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._errors import ConvergenceWarning, InputError, warn, whole_number
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._results.division import AS_MANY_AS_ASKED, NOT_TOLD_APART, Division
from ranktiers._run.run import Sample
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import mean_by_tier, score_in_order
from ranktiers._summaries.bands import bands
from ranktiers._summaries.convergence import Convergence
from ranktiers._summaries.items import mean_scores
from ranktiers._summaries.membership import membership
from ranktiers._summaries.predict import mean_chances
from ranktiers._text import amount
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._untiered.own import own_draws, with_inactive


class Findings:
    """A sample, and the summaries of it that are worth working out only once."""

    def __init__(self, search: Search, sample: Sample) -> None:
        self.search, self.sample = search, sample
        self.data, self.problem, self.draws = search.data, search.problem, sample.draws
        self.asked_tiers: Division | None = None
        self.own_draws: OwnDraws | None = None

    def with_sample(self, sample: Sample) -> "Findings":
        later = Findings(self.search, sample)
        later.own_draws = self.own_draws  # they depend on the data alone
        return later

    def cut_into(self, n_tiers: int) -> "Findings":
        """The same draws, with every table and picture built on this many tiers."""
        twin = copy(self)
        twin.asked_tiers = self._bands(checked_n_tiers(n_tiers, self.data))
        return twin

    @property
    def mean_theta(self) -> Floats:
        return self.problem.whole_theta(self.draws.theta.mean(axis=(0, 1)))

    @property
    def consensus(self) -> Division:
        return self.asked_tiers or self.free_consensus

    @cached_property
    def free_consensus(self) -> Division:
        return self._bands(None)

    @cached_property
    def convergence(self) -> Convergence:
        return Convergence.of(self.draws, self.problem)

    def membership(self) -> Floats:
        return membership(self.draws, self.consensus.found.tier, classes=self.asked_tiers is not None)

    def own(self) -> OwnDraws:
        """Warns if they have not converged."""
        self.own_draws = self.own_draws or own_draws(self.search)
        if not self.own_draws.converged:
            warn(
                "The own scores have not converged, so they and their intervals may be off. That happens "
                "when very many items are linked only through long chains of results, or upsets never occur.",
                ConvergenceWarning,
            )
        return self.own_draws

    def chances(self, first: Ints, second: Ints, venue: Ints, tiers: bool) -> Floats:
        """As (outcome, pair), for items of the whole data. An inactive item has only its own score."""
        drift, means = self.search.drift, np.empty((3, len(first)))
        active = drift.active if drift else np.arange(self.data.n_items)
        tiered = np.isin(first, active) & np.isin(second, active) & tiers
        if tiered.any():
            a, b = np.searchsorted(active, [first[tiered], second[tiered]])
            means[:, tiered] = mean_chances(self.problem, self.draws.pooled(), a, b, venue[tiered])
        if not tiered.all():
            own, sides = self.own(), np.array([first[~tiered], second[~tiered]])
            if drift:
                own, sides = (
                    with_inactive(own, drift, np.unique(sides)),
                    np.searchsorted(np.unique(sides), sides),
                )
            means[:, ~tiered] = mean_chances(own.problem, own, sides[0], sides[1], venue[~tiered])
        return means

    def warn_unless_converged(self) -> None:
        if not self.convergence.reached:
            more = max(1000, self.draws.per_chain)
            advice = f"Run them longer with post.extend({more}), or sample again with a larger thin."
            warn(f"{self.convergence.in_words()} {advice}", ConvergenceWarning)

    def _bands(self, n_tiers: int | None) -> Division:
        tier, means = bands(self.draws, n_tiers), mean_scores(self.draws)
        found = score_in_order(self.problem, tier, mean_by_tier(tier, means), self.mean_theta)
        meaning = NOT_TOLD_APART if n_tiers is None else AS_MANY_AS_ASKED
        return Division.of(self.search, found, "Consensus tiers", meaning, means)


def checked_n_tiers(n_tiers: int, data: Dataset) -> int:
    most = min(data.n_items, MOST_TIERS)
    if whole_number("n_tiers", n_tiers) > most:
        raise InputError(
            f"n_tiers={n_tiers} is too many for {amount(data.n_items, 'item')}: at most {most:,}."
        )
    return int(n_tiers)
