"""`Inference`: what `Posterior` holds."""

from collections.abc import Callable, Generator, Hashable
from copy import copy
from functools import cached_property

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._errors import ConvergenceWarning, InputError, warn, whole_number
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._model.tiers import mean_by_tier
from ranktiers._results.reported import A_BAND, AS_MANY_AS_ASKED, ReportedTiers
from ranktiers._routes.analysis import Analysis
from ranktiers._run.run import Run, Sample, Settings
from ranktiers._solve.tiers import score_in_order
from ranktiers._summaries.bands import Bands
from ranktiers._summaries.convergence import Convergence
from ranktiers._summaries.membership import membership
from ranktiers._summaries.misfit import Misfit
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

Waiting = Callable[[Run, Generator[None, None, None]], Sample]  # sees a run's steps through


class Inference:
    """A sample, and the summaries of it that are worth working out only once."""

    def __init__(self, analysis: Analysis, sample: Sample, own: OwnScores | None = None) -> None:
        self.analysis, self.sample, self.known_own = analysis, sample, own
        self.data, self.problem, self.draws = analysis.data, analysis.problem, sample.draws
        self.asked_tiers: ReportedTiers | None = None
        self.parts: dict[Hashable, Inference] = {}  # of groups and camps, once they have been sampled

    def with_sample(self, sample: Sample) -> "Inference":
        return Inference(self.analysis, sample, self.known_own)  # own scores depend on the data alone

    def part(self, key: Hashable, analysis: Callable[[], Analysis], wait: Waiting) -> "Inference":
        """Of some of the data, sampled once, with the same seed and as many draws."""
        if key not in self.parts:
            made, (chains, draws) = analysis(), self.draws.lp.shape
            run, settings = Run(made.problem), Settings(draws, chains, self.sample.seed, None)
            self.parts[key] = Inference(made, wait(run, run.starting(made.solver.start, settings)))
        return self.parts[key]

    def cut_into(self, n_tiers: int) -> "Inference":
        """The same draws, with every table and picture built on this many tiers."""
        n_tiers = checked_n_tiers(n_tiers, self.data)
        [tier], cut = self.bands.exactly([n_tiers]), copy(self)
        cut.asked_tiers = self._reported(tier, AS_MANY_AS_ASKED)
        return cut

    @property
    def mean_theta(self) -> Floats:
        return self.problem.whole_theta(self.draws.theta.mean(axis=(0, 1)))

    @property
    def consensus(self) -> ReportedTiers:
        return self.asked_tiers or self.free_consensus

    @cached_property
    def free_consensus(self) -> ReportedTiers:
        return self._reported(self.bands.free(), A_BAND)

    @cached_property
    def bands(self) -> Bands:
        return Bands(self.draws, self.own, self.problem.model.likelihood)

    @cached_property
    def convergence(self) -> Convergence:
        return Convergence.of(self.draws, self.problem)

    @property
    def own(self) -> OwnScores:
        self.known_own = self.known_own or OwnScores.of(self.analysis)
        return self.known_own

    def checked_own(self) -> OwnScores:
        return self.own.checked()

    @cached_property
    def misfit(self) -> Misfit:
        return Misfit.of(self.analysis, self.own)

    @property
    def in_tier(self) -> Floats:
        """How sure each item's listed tier is."""
        return self.membership()[np.arange(self.data.n_items), self.consensus.found.tier]

    def membership(self) -> Floats:
        return self.free_membership if self.asked_tiers is None else self._membership(self.asked_tiers, True)

    @cached_property
    def free_membership(self) -> Floats:
        return self._membership(self.free_consensus, False)

    def warn_unless_converged(self) -> None:
        if not self.convergence.reached:
            more = max(1000, self.draws.per_chain)
            advice = f"Run them longer with post.extend({more}), or sample again with a larger thin."
            warn(f"{self.convergence.in_words()} {advice}", ConvergenceWarning)

    def _membership(self, reported: ReportedTiers, classes: bool) -> Floats:
        return self.analysis.twins.pooled(membership(self.draws, reported.found.tier, classes))

    def _reported(self, tier: Ints, meaning: str) -> ReportedTiers:
        found = score_in_order(self.problem, tier, mean_by_tier(tier, self.own.mean), self.mean_theta)
        return ReportedTiers.of(self.analysis, found, "Consensus tiers", meaning, self.own.mean)


def checked_n_tiers(n_tiers: int, data: Dataset) -> int:
    most = min(data.n_items, MOST_TIERS)
    if whole_number("n_tiers", n_tiers) > most:
        raise InputError(
            f"n_tiers={n_tiers} is too many for {amount(data.n_items, 'item')}: at most {most:,}."
        )
    return int(n_tiers)
