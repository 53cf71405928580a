"""Draw the ballots' waiting times. Given those, the other moves see each item on its own."""

from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._data.results import Ballots
from ranktiers._jit import helper
from ranktiers._mcmc.state import Slots, Target
from ranktiers._model.ballots import add_exposure, find_offers
from ranktiers._model.problem import Problem
from ranktiers._model.score_prior import log_density
from ranktiers._types import Floats


class Poll(NamedTuple):
    """Ballots, with room to work."""

    ballots: Ballots
    choices: Floats
    waiting: Floats
    strength: Floats  # by item

    @classmethod
    def of(cls, problem: Problem) -> "Poll":
        return cls(
            problem.ballots, problem.choices, np.empty(len(problem.choices)), np.empty(len(problem.chosen))
        )


@helper
def log_poll_likelihood(slots: Slots, poll: Poll) -> float:
    """It leaves the strengths on offer in `poll.waiting`."""
    for item in range(len(poll.strength)):
        poll.strength[item] = exp(max(slots.score[slots.tier[item]], -600.0))
    total = 0.0
    for b in range(len(poll.ballots.times)):
        total += poll.ballots.times[b] * find_offers(poll.ballots, b, poll.strength, poll.waiting)
    return total


@helper
def move_waiting_times(target: Target, slots: Slots, n_tiers: int, poll: Poll, rng: Generator) -> None:
    # The old times pin the level of the scores, though the ballots do not: move it in between.
    prior, shift, change = (
        target.score_prior,
        2.0 * rng.standard_normal() / sqrt(n_tiers * target.prior_power),
        0.0,
    )
    for a in range(n_tiers):
        change += log_density(prior, slots.score[a] + shift) - log_density(prior, slots.score[a])
    if target.prior_power * change > log(rng.random()):
        for a in range(n_tiers):
            slots.score[a] += shift

    log_poll_likelihood(slots, poll)
    for e in range(len(poll.waiting)):
        poll.waiting[e] = rng.standard_gamma(target.power * poll.choices[e]) / (
            target.power * poll.waiting[e]
        )
    for item in range(len(poll.strength)):
        slots.exposure[item] = 0.0
    for b in range(len(poll.ballots.times)):
        add_exposure(poll.ballots, b, poll.waiting, slots.exposure)
