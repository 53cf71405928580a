"""Results without exact evidence: fit them without tiers, and integrate out all but the items' scores."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import repeat

import numpy as np

from ranktiers._data.context import Context
from ranktiers._data.dataset import Dataset
from ranktiers._data.results import FIRST, SECOND, Rows
from ranktiers._errors import ConvergenceWarning, warn
from ranktiers._gaussian.dense import dense_gaussian
from ranktiers._gaussian.fixed import EFFECT_DEVIATION, FixedEffects, designed
from ranktiers._gaussian.gaussian_fit import Effects, FittedParameter, GaussianFit
from ranktiers._gaussian.sparse import SparseAlgebra
from ranktiers._gaussian.steady import Gaussian, SteadyFit, SteadySolver, fit_steady
from ranktiers._gaussian.threads import threads_for
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._model.cells import Cells
from ranktiers._model.design import Design
from ranktiers._model.judges import weighing_in_words
from ranktiers._model.score_prior import LOGISTIC_DEVIATION
from ranktiers._observations.observations import Observations
from ranktiers._observations.pairs import RowObservations
from ranktiers._observations.sites import RowLikelihood, Sites
from ranktiers._observations.weighed import JudgingLikelihood, WeighedLikelihood
from ranktiers._refusals import MOST_DENSE_ITEMS
from ranktiers._text import amount
from ranktiers._types import Floats, Ints
from ranktiers._waiting import staged

_FEW_GAMES = 3  # times the number of players
_UNSETTLED = "The fit of the own scores did not settle, so the tiers and intervals may be off."


def of_results(observations: Observations) -> GaussianFit:
    n, (fit, solver, fixed) = observations.data.n_items, steady_fit_of(observations)
    if not fit.converged:
        warn(_UNSETTLED, ConvergenceWarning)
    judging, data = fit.best.matched.judging, observations.data
    weighing = weighing_in_words(judging, data.lines.noun) if judging else []
    cells = solver.unknowns.cells
    too_few = [note for one in cells[: len(data.context.groupings)] for note in one.grouping.warnings()]
    return GaussianFit(
        **fit.best.gaussian.of_items(n, fit.moves[:, :n], fit.for_tiers.gaussian),
        mean=fit.best.mean[:n].copy(),
        notes=(
            *weighing,
            claims_in_words(data.context, cells),
            *too_few,
            *[_UNSETTLED] * (not fit.converged),
        ),
        parameters=_parameters(fit, solver, fixed),
        effects=_effects(fit, solver.unknowns),
        judging=judging,
    )


def least_spread(observations: Observations) -> float:
    """Where the evidence understates the scores' spread, what steady scores get instead. Otherwise 0."""
    if not _usual_spread(observations.data) or observations.data.n_items > MOST_DENSE_ITEMS:
        return 0.0
    fit = steady_fit_of(observations)[0]
    return fit.is_held * float(np.exp(fit.hyperparameters.score_spread[0]))


@staged("Fitting the scores")
def steady_fit_of(observations: Observations) -> tuple[SteadyFit, SteadySolver, FixedEffects]:
    data, n = observations.data, observations.data.n_items
    rows, line, design, fixed = designed(
        observations, (spread_name(one.name) for one in data.context.groupings)
    )
    unknowns = Unknowns(observations.cells(rows, line), data.context, design, n + len(fixed.names))
    del design  # it is large, and the unknowns have their own

    rows, prior = rows.where(unknowns.order), np.full(len(fixed.names), EFFECT_DEVIATION**-2)
    solver = SteadySolver(
        unknowns,
        _algebra(unknowns, n),
        n,
        prior,
        rows.times,
        _likelihood(observations, rows, line[unknowns.order]),
    )
    won = np.select([rows.outcome == FIRST, rows.outcome == SECOND], [0.5, -0.5])
    with threads_for(unknowns.n_border if n <= MOST_DENSE_ITEMS else 0):
        fit = fit_steady(solver, Sites(rows.times / 4, rows.times * won), _usual_spread(data))
        # The mirror image fits as well. The most votes set the start, but the most judges are to be right.
        if (judging := fit.best.matched.judging) and judging.is_mirrored:
            fit = fit_steady(solver, fit.best.sites._replace(pull=-fit.best.sites.pull), _usual_spread(data))
    return fit, solver, fixed


def _algebra(unknowns: Unknowns, n_items: int) -> Callable[[Sites, Floats], Gaussian]:
    """Groups are refused where the items are too many."""
    if n_items <= MOST_DENSE_ITEMS:
        return partial(dense_gaussian, unknowns)
    return SparseAlgebra(Design(unknowns.design.column, unknowns.design.value))


def _likelihood(observations: Observations, rows: Rows, line: Ints) -> RowLikelihood:
    """Judges are judged by who won. Ties and margins would set another scale, on which all seem blunt."""
    model = observations.model
    if not model.weigh_judges:
        return observations.likelihood(rows, line)
    if (by_winners := replace(model, ties="drop", margins=False)) == model:
        return JudgingLikelihood(observations, rows, line)
    judging = of_results(RowObservations(observations.data, by_winners)).judging
    assert judging
    return WeighedLikelihood(observations, rows, line, judging)


def _usual_spread(data: Dataset) -> float:
    """Teams then differ as items do under the tiers' prior. 0 where the evidence needs no check."""
    is_sparse = data.has_teams and data.results.times.sum() < _FEW_GAMES * data.n_items
    return is_sparse * LOGISTIC_DEVIATION / data.lineups.most_players**0.5


def _parameters(fit: SteadyFit, solver: SteadySolver, fixed: FixedEffects) -> tuple[FittedParameter, ...]:
    n_items, own = solver.n_items, [guess.name for guess in solver.guesses if guess.name]
    effects, found, errors = n_items + np.arange(len(fixed.names)), fit.hyperparameters, fit.errors
    spreads = [spread_name(cells.grouping.name) for cells in solver.unknowns.cells]
    return (
        *map(FittedParameter, own, own, found.of_likelihood.tolist(), errors.of_likelihood.tolist()),
        *fixed.fitted(fit.best.mean[: n_items + len(effects)], fit.variance_of, effects, np.arange(n_items)),
        *map(
            FittedParameter,
            spreads,
            repeat("spread"),
            found.group_spreads.tolist(),
            errors.group_spreads.tolist(),
        ),
    )


def spread_name(grouping: str) -> str:
    return f"spread by {grouping}"


def _effects(fit: SteadyFit, unknowns: Unknowns) -> tuple[Effects, ...]:
    mean, variance = fit.best.mean, fit.variance
    return tuple(
        Effects(*grouping[:2], group, item, results, mean[places], np.sqrt(variance[places]))
        for k, (grouping, group, item, results, _) in enumerate(unknowns.cells)
        for places in [unknowns.places[k]]
    )


def claims_in_words(context: Context, fitted: list[Cells]) -> str:
    groupings = [cells.grouping for cells in fitted[: len(context.groupings)]]  # as they were fitted
    groups = " and ".join(f"{one.name!r} ({amount(len(one.labels), 'group')})" for one in groupings)
    claims = [f"speak of new groups like those in {groups}"] * bool(groups)
    claims += [f"are free of the effects of {', '.join(map(repr, context.names))}"] * bool(context.names)
    return f"The tiers {', and '.join(claims) + '. They ' if claims else ''}rest on a Gaussian approximation."
