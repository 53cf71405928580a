"""Analyses in which a Gaussian fit without tiers stands in for the observations."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.results import sets_in_words
from ranktiers._data.subset import subset
from ranktiers._evidence.gaussian import GaussianEvidence, RowEvidence
from ranktiers._gaussian.gaussian_fit import GaussianFit, SparseRows
from ranktiers._gaussian.sparse import centred_draws, root_of_evidence
from ranktiers._gaussian.threads import threads_for
from ranktiers._model.outcomes import HOME_ADVANTAGE, TIE_STRENGTH
from ranktiers._model.problem import Problem
from ranktiers._model.quadratic import Quadratic
from ranktiers._observations.meetings import ContextEffects
from ranktiers._observations.observations import Observations
from ranktiers._observations.twins import families_of_gaussian
from ranktiers._routes.analysis import Analysis
from ranktiers._text import amount
from ranktiers._types import Ints
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._untiered.normal import how_many_draws, in_order_of, normal_draws

_RECENT_PERIODS = 5


class GaussianAnalysis(Analysis):
    gaussian_fit: GaussianFit

    def __init__(self, comparisons: Comparisons, observations: Observations, fit: GaussianFit) -> None:
        self.gaussian_fit, self.integrated, self.group_effects = fit, fit.parameters, fit.effects
        self.context_effects = ContextEffects(
            np.array(fit.values_of("covariate")),
            fit.values_of("spread"),
            [cells.mean for cells in fit.effects],
            sum(fit.values_of("size")),
            fit.mean,
        )
        super().__init__(comparisons, observations, self._problem_of(observations))

    def _problem_of(self, observations: Observations) -> Problem:
        fit = self.gaussian_fit
        problem = observations.problem(self._evidence())
        theta = problem.theta.copy()
        for kind, slot in [("home", HOME_ADVANTAGE), ("tie", TIE_STRENGTH)]:
            theta[slot] = sum(parameter.centre for parameter in fit.parameters if parameter.kind == kind)
        group_noise = float(np.sqrt(2 * np.sum(np.square(self.context_effects.spreads))))
        return replace(
            problem, notes=problem.notes + fit.notes, theta=theta, group_noise=group_noise, unit=fit.unit
        )

    def _evidence(self) -> GaussianEvidence:
        fit = self.gaussian_fit
        return GaussianEvidence(Quadratic.of(fit.precision, fit.pull, fit.unit.squeeze.applied(fit.mean)))

    @cached_property
    def current(self) -> Observations:
        if not (judging := self.gaussian_fit.judging):
            return self.observations
        # The other lines stay, with a count of 0, so that the groups' effects keep their numbers.
        lines, judge = self.data.lines, self.data.need_judges().code
        lines = lines.counted(lines.times * judging.drawn_sharp()[judge])
        data = replace(self.data, listed=lines, results=lines.as_pairs()[0].summed())
        return type(self.observations)(data, self.observations.model)

    def twin_families(self) -> Ints:
        return families_of_gaussian(self.gaussian_fit.mean, self.gaussian_fit.covariance)

    def draw_untiered(self, checkpoint: Callable[[], None]) -> OwnDraws:
        return normal_draws(self.problem, self.gaussian_fit.mean, self.gaussian_fit.covariance)

    def spreads_in_words(self) -> list[str]:
        if not self.group_effects:
            return []
        mean, covariance = self.gaussian_fit.mean, self.gaussian_fit.covariance
        spread = np.sqrt(mean.var() + covariance.diagonal().mean() - covariance.mean())
        return [
            "A spread is how far an item's score typically moves in one group. For scale, the items' own "
            f"scores have a spread of {spread:.2g}."
        ]


class SparseAnalysis(GaussianAnalysis):
    """Of too many items for all their covariances."""

    @property
    def _rows(self) -> SparseRows:
        assert self.gaussian_fit.sparse
        return self.gaussian_fit.sparse

    def _evidence(self) -> GaussianEvidence:
        fit = self.gaussian_fit
        root = root_of_evidence(self._rows, len(fit.mean))
        quadratic = Quadratic.of(root.T @ root, fit.pull, fit.mean)
        by_rows = RowEvidence.WORK_PER_ENTRY * root.nnz < len(quadratic.other)
        return RowEvidence(quadratic, root) if by_rows else GaussianEvidence(quadratic)

    def twin_families(self) -> Ints:
        """Only those who share every row come out alike, since the probes' noise goes by row."""
        return families_of_gaussian(self.gaussian_fit.mean, 1 / (1 + self.gaussian_fit.precision))

    def draw_untiered(self, checkpoint: Callable[[], None]) -> OwnDraws:
        with threads_for(0):
            noise, variance, solved = centred_draws(self._rows, how_many_draws(self.problem), checkpoint)
        return in_order_of(noise, self.problem, self.gaussian_fit.mean, variance)._replace(converged=solved)


class ScopedAnalysis(GaussianAnalysis):
    """Within one group. Its data is the group's, but its scores also draw on the other groups."""

    def __init__(self, comparisons: Comparisons, observations: Observations, fit: GaussianFit) -> None:
        assert fit.scope
        self.scope, self._all_sets, self._few_results = fit.scope
        super().__init__(comparisons, observations, fit)

    def _problem_of(self, observations: Observations) -> Problem:
        return replace(super()._problem_of(observations), few_results=self._few_results)

    @property
    def features(self) -> frozenset[str]:
        return super().features | {"a posterior within a group"}

    @property
    def all_sets(self) -> Ints:
        return self._all_sets

    def apart_in_words(self) -> list[str]:
        return sets_in_words(self.all_sets, self.data.items)

    def items_in_words(self) -> list[str]:
        return [f"Within {self.scope}", *super().items_in_words()]


class DriftingAnalysis(GaussianAnalysis):
    """As of one date, and of the items that are active then."""

    def __init__(self, comparisons: Comparisons, observations: Observations, fit: GaussianFit) -> None:
        super().__init__(comparisons, observations, fit)
        self.active, self.only_recent = self.drift.active, bool(self.drift.rate)
        so_far = self.whole.need_dates().time <= self.drift.date
        self.data = replace(subset(self.whole, so_far, self.active), whole=self.whole)

    def _problem_of(self, observations: Observations) -> Problem:
        assert self.gaussian_fit.drift
        problem, active = super()._problem_of(observations), self.gaussian_fit.drift.active
        prior = observations.terms.prior.on_partitions(len(active))
        return replace(problem, partition_prior=prior, few_results=problem.few_results[active])

    @cached_property
    def current(self) -> Observations:
        data, time = self.data, self.data.need_dates().time
        if self.only_recent:
            # Where results come by the season, one period may hold more drift than the scores' errors.
            drift = self.drift
            blurred_after = np.median(drift.variance[self.active]) / drift.rate**2
            recent = time > time.max() - np.clip(blurred_after, drift.period, _RECENT_PERIODS * drift.period)
            data = subset(data, recent, np.arange(data.n_items))
        return type(self.observations)(data, self.observations.model)

    def items_in_words(self) -> list[str]:
        date = self.whole.need_dates().in_words(self.drift.date)
        return [f"As of {date}", amount(self.data.n_items, "active item")]
