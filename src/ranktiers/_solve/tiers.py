"""Find the best scores for a partition."""

import numpy as np

from ranktiers._model.objective import Objective
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._types import Floats, Ints

_FARTHEST = 200.0  # keeps trial steps from overflowing
_LEAST_STEP = 1e-9
_SEARCH = {"ftol": 1e-12, "gtol": 1e-3, "maxiter": 1000, "maxcor": 20}


def best_first(tier: Ints, score: Floats) -> tuple[Ints, Floats]:
    order = np.argsort(-score, kind="stable")
    return np.argsort(order)[tier], score[order]


def score_tiers(
    problem: Problem, tier: Ints, start: Floats | None = None, theta: Floats | None = None
) -> Tiers:
    """Find the best scores for a partition, whose tiers are numbered without gaps."""
    sizes = np.bincount(tier)
    start = np.zeros(len(sizes)) if start is None else start
    theta = problem.theta if theta is None else theta
    score, theta, cost = _best_scores(problem, tier, start, theta)
    return Tiers(*best_first(tier, score), theta, cost - problem.partition_prior.log_probability(sizes))


def score_in_order(problem: Problem, tier: Ints, start: Floats, theta: Floats) -> Tiers:
    """The best scores that keep the tiers in their order. Tiers that would swap come out level."""
    score, theta, cost = _best_scores(problem, tier, start, theta)
    if np.any(np.diff(score) > 0):
        score, theta, cost = _best_falling_scores(Objective(problem, tier), score, theta)
    return Tiers(tier, score, theta, cost - problem.partition_prior.log_probability(np.bincount(tier)))


def _best_falling_scores(objective: Objective, score: Floats, theta: Floats) -> tuple[Floats, Floats, float]:
    """The unknowns are the first score, the steps down from it, and the parameters."""
    from scipy.optimize import minimize

    n = len(score)

    def point(x: Floats) -> Floats:
        return np.concatenate([x[:n].cumsum(), x[n:]])

    def cost_and_gradient(x: Floats) -> tuple[float, Floats]:
        cost, gradient, _ = objective.expand(point(x))
        return cost, np.concatenate([gradient[:n][::-1].cumsum()[::-1], gradient[n:]])

    start = objective.point(np.diff(np.sort(score)[::-1], prepend=0), theta)
    bounds = [(-_FARTHEST, -_LEAST_STEP if 0 < k < n else _FARTHEST) for k in range(len(start))]
    found = minimize(cost_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds, options=_SEARCH)
    return *objective.split(point(found.x)), float(found.fun)


def _best_scores(problem: Problem, tier: Ints, score: Floats, theta: Floats) -> tuple[Floats, Floats, float]:
    """With the best theta, and their cost. L-BFGS does what the evidence's own method leaves undone."""
    pairs = problem.pairs(tier)
    score, least_cost = problem.evidence.best_scores(problem, pairs, score, theta)
    if least_cost is not None and not problem.terms.parameters:
        return score, theta, least_cost
    from scipy.optimize import minimize

    objective = Objective(problem, tier, pairs)
    start = objective.point(score, theta)
    unit = objective.expand(start)[2] ** -0.5

    def scaled(x: Floats) -> tuple[float, Floats]:
        cost, gradient, _ = objective.expand(start + unit * x)
        return cost, unit * gradient

    bounds = np.column_stack([-_FARTHEST - start, _FARTHEST - start]) / unit[:, None]
    found = minimize(
        scaled, np.zeros(len(start)), jac=True, method="L-BFGS-B", bounds=bounds, options=_SEARCH
    )
    return *objective.split(start + unit * found.x), float(found.fun)
