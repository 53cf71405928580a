"""Results with groups or covariates: fit them without tiers, and integrate out all but the items' scores."""

import numpy as np

from ranktiers._data.context import Context
from ranktiers._data.dataset import Dataset
from ranktiers._data.results import FIRST, SECOND
from ranktiers._errors import ConvergenceWarning, InputError, warn
from ranktiers._gaussian.blocks import Moments, Sites
from ranktiers._gaussian.gaussian_fit import Effects, FittedParameter, GaussianFit
from ranktiers._gaussian.propagate import Matcher, Propagated, Propagation
from ranktiers._gaussian.rows import EFFECT_DEVIATION, Fixed, first_tie, used_rows
from ranktiers._gaussian.sites import Matched, match_ballots, match_pairs
from ranktiers._gaussian.threads import threads_for
from ranktiers._gaussian.unknowns import MOST_ITEMS, Unknowns
from ranktiers._model.outcomes import TIE_STRENGTH
from ranktiers._model.problem import Problem
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

_UNSETTLED = "The fit of the groups and covariates did not settle, so the tiers and intervals may be off."


def of_results(data: Dataset, problem: Problem) -> GaussianFit:
    """`problem` holds the results as they are without their context."""
    _check_suited(data, problem)
    assert data.context
    rows, line = used_rows(data, problem.model)
    n, context = data.n_items, data.context.where(line)
    fixed, values = Fixed.of(data, problem.model, rows, line)
    unknowns = Unknowns(rows, context, values, n)
    del values

    outcome, times = rows.outcome[unknowns.order], rows.times[unknowns.order]
    match = _matcher(problem, outcome, times, unknowns.order)
    prior, ties = np.full(len(fixed.names), EFFECT_DEVIATION**-2), problem.terms.predicts_ties
    first_sites = Sites(times / 4, times * np.select([outcome == FIRST, outcome == SECOND], [0.5, -0.5]))
    with threads_for(unknowns.n_border):
        fit = Propagation(unknowns, n, prior, times, match, ties).fit(
            first_sites, first_tie(rows, problem.model)
        )
    if not fit.converged:
        warn(_UNSETTLED, ConvergenceWarning)
    return GaussianFit(
        *_evidence_about_items(fit, n),
        fit.state.unknowns.mean[:n].copy(),
        fit.covariance[:n, :n].copy(),
        (*_notes(context), *[_UNSETTLED] * (not fit.converged)),
        _parameters(fit, unknowns, problem, fixed),
        _effects(fit, unknowns),
    )


def _check_suited(data: Dataset, problem: Problem) -> None:
    assert data.context
    if problem.model.likelihood in ("luck-depth", "springrank"):
        raise InputError(
            f"The likelihood {problem.model.likelihood!r} does not work with group= or covariates=. Use the "
            "default, or 'thurstone'."
        )
    if data.n_items > MOST_ITEMS:
        raise InputError(
            f"group= and covariates= take at most {MOST_ITEMS:,} items, not {data.n_items:,}. Keep the items "
            "with the most results, or leave both options out."
        )
    taken = [parameter.name for parameter in problem.terms.parameters]
    for name in {*taken, *(_spread_name(one.name) for one in data.context.groupings)} & {*data.context.names}:
        raise InputError(f"The model has a parameter {name!r} already. Give the covariate another name.")


def _matcher(problem: Problem, outcome: Ints, times: Floats, order: Ints) -> Matcher:
    pair_model, back = problem.pair_model, np.argsort(order) if problem.has_ballots else order[:0]

    def of_pairs(tie: float, sites: Sites, d: Moments) -> Matched:
        theta = problem.theta.copy()
        theta[TIE_STRENGTH] = tie
        return match_pairs(pair_model, theta, outcome, times, sites, d)

    def of_ballots(_tie: float, _sites: Sites, d: Moments) -> Matched:
        weight, pull = match_ballots(problem.ballots, Moments(d.mean[back], d.variance[back])).sites
        return Matched(Sites(weight[order], pull[order]), np.zeros(0))

    return of_ballots if problem.has_ballots else of_pairs


def _evidence_about_items(fit: Propagated, n: int) -> tuple[Floats, Floats]:
    """The rest of the border is integrated out under its prior."""
    evidence = fit.evidence
    rest = evidence[n:, n:-1] + np.diag(fit.state.prior[n : len(evidence)])
    left = evidence[:n] - evidence[:n, n:-1] @ np.linalg.solve(rest, evidence[n:])
    return (left[:, :n] + left[:, :n].T) / 2, left[:, -1].copy()


def _parameters(
    fit: Propagated, unknowns: Unknowns, problem: Problem, fixed: Fixed
) -> tuple[FittedParameter, ...]:
    effects = slice(problem.n_items, problem.n_items + len(fixed.names))
    spreads = [(_spread_name(cells.grouping.name), "spread") for cells in unknowns.cells]
    settings = np.column_stack([fit.state.settings, np.sqrt(fit.of_settings.diagonal())]).tolist()
    return (
        *[FittedParameter("tie", "tie", *settings[-1])] * problem.terms.predicts_ties,
        *fixed.fitted(Moments(fit.state.unknowns.mean[effects], fit.covariance.diagonal()[effects])),
        *(FittedParameter(*spread, *setting) for spread, setting in zip(spreads, settings[1:], strict=False)),
    )


def _spread_name(grouping: str) -> str:
    return f"spread by {grouping}"


def _effects(fit: Propagated, unknowns: Unknowns) -> tuple[Effects, ...]:
    mean, variance = fit.state.unknowns.mean, fit.variance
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
