"""Metropolis moves on the model's parameters. Like the scores' moves, they need only sums by tier."""

from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._jit.random import draw_normal
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.state import Slots, Target
from ranktiers._model.objective import Objective
from ranktiers._model.outcomes import HOME_ADVANTAGE
from ranktiers._model.problem import Problem
from ranktiers._model.score_prior import ScorePrior, log_density
from ranktiers._types import Floats, Ints


class Parameters(NamedTuple):
    """The model's `Parameter`s as arrays."""

    slot: Ints
    family: Ints
    a: Floats
    scaling: Floats
    previous: Floats
    rescales: bool  # a parameter and the scale of the scores can offset each other

    @classmethod
    def of(cls, problem: Problem) -> "Parameters":
        rows = [(p.slot, p.prior.family, p.prior.a, p.scaling) for p in problem.terms.parameters]
        slot, family, a, scaling = np.array(rows, float).reshape(-1, 4).T.copy()
        return cls(
            slot.astype(np.int64), family.astype(np.int64), a, scaling, a.copy(), bool(np.any(scaling < 0))
        )


def parameter_steps(problem: Problem, tier: Ints, score: Floats, theta: Floats) -> Floats:
    """Good sizes of step near this position."""
    if not problem.terms.parameters:
        return np.zeros(0)
    objective = Objective(problem, tier)
    return 2.0 / np.sqrt(objective.expand(objective.point(score, theta))[2][len(score) :])


@helper
def log_parameter_prior(parameters: Parameters, theta: Floats) -> float:
    total = 0.0
    for k in range(len(parameters.slot)):
        total += log_density(
            ScorePrior(parameters.family[k], parameters.a[k], 0.0), theta[parameters.slot[k]]
        )
    return total


@helper
def move_parameters(
    target: Target,
    evidence: CompiledEvidence,
    slots: Slots,
    n_tiers: int,
    parameters: Parameters,
    steps: Floats,
    rng: Generator,
) -> None:
    """Move each parameter, and then all of them with the scale of the scores, where that is a ridge."""
    theta, score, slot, n = slots.theta, slots.score, parameters.slot, len(parameters.slot)
    fit, unscaled = evidence.log_likelihood(slots, n_tiers), slots.weight
    for move in range(n + parameters.rescales if len(steps) else 0):
        # Steps vary widely, since the best size changes with the tiers.
        shift = draw_normal(rng) * exp(0.7 * draw_normal(rng)) / sqrt(target.power)
        change, factor = -target.prior_power * log_parameter_prior(parameters, theta), 1.0
        for k in range(n):
            parameters.previous[k] = theta[slot[k]]
        if move < n:
            theta[slot[move]] += shift * steps[move]
        else:
            shift *= 1.5 / sqrt(n_tiers)
            factor = exp(shift)
            for k in range(n):
                theta[slot[k]] += shift * parameters.scaling[k]
                if slot[k] == HOME_ADVANTAGE:
                    theta[slot[k]] *= factor
                    change += shift
            change += n_tiers * shift  # the Jacobian
        change += target.prior_power * log_parameter_prior(parameters, theta)
        for a in range(n_tiers):
            prior, unscaled[a], score[a] = target.score_prior, score[a], factor * score[a]
            change += target.prior_power * (log_density(prior, score[a]) - log_density(prior, unscaled[a]))
            evidence.prepare(slots, a, a + 1)
        new_fit = evidence.log_likelihood(slots, n_tiers)
        if change + target.power * (new_fit - fit) > log(rng.random()):
            fit = new_fit
        else:
            for a in range(n_tiers):
                score[a] = unscaled[a]
            for k in range(n):
                theta[slot[k]] = parameters.previous[k]
    for a in range(n_tiers):
        evidence.prepare(slots, a, a + 1)
