"""The posterior without tiers, by Hamiltonian Monte Carlo. The tier sampler would be quadratic here."""

import numpy as np

from ranktiers._errors import ConvergenceWarning, warn
from ranktiers._model.objective import Objective
from ranktiers._posterior import arviz
from ranktiers._solve.search import Search
from ranktiers._types import Floats

_CHAINS, _WARM_UP, _DRAWS, _MOST_LEAPS = 4, 100, 400, 14
_BEST_ACCEPTANCE, _MOST_R_HAT = 0.8, 1.05


def untiered_draws(search: Search) -> tuple[Floats, Floats]:
    """Scores as (draw, item), and theta."""
    problem, plain, rng = search.problem, search.plain, np.random.default_rng(0)
    objective = Objective(problem, np.arange(problem.n_items))
    start = objective.point(plain.score[plain.tier], plain.theta)
    unit = objective.expand(start)[2] ** -0.5
    points, costs = map(
        np.array, zip(*(_chain(objective, start, unit, rng) for _ in range(_CHAINS)), strict=True)
    )
    if not arviz.r_hat(np.dstack([costs, points[..., problem.n_items :]])).max() <= _MOST_R_HAT:
        warn(
            "The chains of the model without tiers have not converged. Its row may be off.",
            ConvergenceWarning,
        )
    return objective.split(points.reshape(-1, len(start)), constants=False)


def _chain(
    objective: Objective, point: Floats, unit: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    cost, gradient, _ = objective.expand(point)
    step, points, costs = len(point) ** -0.25, [], []
    for iteration in range(_WARM_UP + _DRAWS):
        momentum = rng.standard_normal(len(point))
        energy, trial, pull = cost + momentum @ momentum / 2, point, gradient
        for _ in range(rng.integers(_MOST_LEAPS // 3, _MOST_LEAPS + 1)):
            momentum = momentum - step / 2 * unit * pull
            trial = trial + step * unit * momentum
            trial_cost, pull, _ = objective.expand(trial)
            momentum = momentum - step / 2 * unit * pull
            gain = energy - trial_cost - momentum @ momentum / 2
            if not abs(gain) < 1000:  # it has diverged
                gain = -np.inf
                break
        acceptance = np.exp(min(0.0, gain))
        if rng.random() < acceptance:
            point, cost, gradient = trial, trial_cost, pull
        if iteration < _WARM_UP:
            step *= np.exp((acceptance - _BEST_ACCEPTANCE) / np.sqrt(1 + iteration))
        else:
            points.append(point)
            costs.append(cost)
    return np.array(points), np.array(costs)
