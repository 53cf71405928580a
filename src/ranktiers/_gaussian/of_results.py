"""Results with groups or covariates: fit them without tiers, and integrate out all but the items' scores."""

from itertools import repeat

import numpy as np

from ranktiers._data.context import Context
from ranktiers._data.results import FIRST, SECOND
from ranktiers._errors import ConvergenceWarning, warn
from ranktiers._gaussian.fixed import EFFECT_DEVIATION, FixedEffects, designed
from ranktiers._gaussian.gaussian_fit import Effects, FittedParameter, GaussianFit
from ranktiers._gaussian.steady import BlockSolver, SteadyFit, fit_steady
from ranktiers._gaussian.threads import threads_for
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._observations.observations import Observations
from ranktiers._observations.sites import Moments, Sites
from ranktiers._text import amount
from ranktiers._types import Floats

_UNSETTLED = "The fit of the groups and covariates did not settle, so the tiers and intervals may be off."


def of_results(observations: Observations) -> GaussianFit:
    data, n = observations.data, observations.data.n_items
    rows, line, design, fixed = designed(
        observations, (_spread_name(one.name) for one in data.context.groupings)
    )
    context = data.context.where(line)
    unknowns = Unknowns(rows, context, design, n + len(fixed.names), n)
    del design  # it is large, and the unknowns have their own

    rows, prior = rows.where(unknowns.order), np.full(len(fixed.names), EFFECT_DEVIATION**-2)
    solver = BlockSolver(unknowns, n, prior, rows.times, observations.likelihood(rows, line[unknowns.order]))
    won = np.select([rows.outcome == FIRST, rows.outcome == SECOND], [0.5, -0.5])
    with threads_for(unknowns.n_border):
        fit = fit_steady(solver, Sites(rows.times / 4, rows.times * won))
    if not fit.converged:
        warn(_UNSETTLED, ConvergenceWarning)
    return GaussianFit(
        *_evidence_about_items(fit, n),
        fit.best.unknowns.mean[:n].copy(),
        fit.covariance[:n, :n].copy(),
        (*_notes(context), *[_UNSETTLED] * (not fit.converged)),
        _parameters(fit, solver, fixed),
        _effects(fit, unknowns),
    )


def _evidence_about_items(fit: SteadyFit, n: int) -> tuple[Floats, Floats]:
    """The rest of the border is integrated out under its prior."""
    evidence = fit.evidence
    rest = evidence[n:, n:-1] + np.diag(fit.best.prior[n : len(evidence)])
    left = evidence[:n] - evidence[:n, n:-1] @ np.linalg.solve(rest, evidence[n:])
    return (left[:, :n] + left[:, :n].T) / 2, left[:, -1].copy()


def _parameters(fit: SteadyFit, solver: BlockSolver, fixed: FixedEffects) -> tuple[FittedParameter, ...]:
    n_items, own = solver.n_items, [guess.name for guess in solver.guesses]
    effects, found, errors = slice(n_items, n_items + len(fixed.names)), fit.hyperparameters, fit.errors
    spreads = [_spread_name(cells.grouping.name) for cells in solver.unknowns.cells]
    return (
        *map(FittedParameter, own, own, found.of_likelihood.tolist(), errors.of_likelihood.tolist()),
        *fixed.fitted(Moments(fit.best.unknowns.mean[effects], fit.covariance.diagonal()[effects])),
        *map(
            FittedParameter,
            spreads,
            repeat("spread"),
            found.group_spreads.tolist(),
            errors.group_spreads.tolist(),
        ),
    )


def _spread_name(grouping: str) -> str:
    return f"spread by {grouping}"


def _effects(fit: SteadyFit, unknowns: Unknowns) -> tuple[Effects, ...]:
    mean, variance = fit.best.unknowns.mean, fit.variance
    return tuple(
        Effects(*grouping[:2], group, item, results, mean[places], np.sqrt(variance[places]))
        for k, (grouping, group, item, results, _) in enumerate(unknowns.cells)
        for places in [unknowns.places[k]]
    )


def _notes(context: Context) -> list[str]:
    groups = " and ".join(f"{one.name!r} ({amount(len(one.labels), 'group')})" for one in context.groupings)
    claims = [f"speak of new groups like those in {groups}"] * bool(groups)
    claims += [f"are free of the effects of {', '.join(map(repr, context.names))}"] * bool(context.names)
    return [
        f"The tiers {', and '.join(claims)}. They rest on a Gaussian approximation.",
        *(warning for grouping in context.groupings for warning in grouping.warnings()),
    ]
