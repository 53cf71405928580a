"""Expectation propagation: the one loop that fits the model without tiers, for steady or drifting scores.

Each row's likelihood has a Gaussian *site* standing in for it. A round solves for the Gaussian that the
sites give. Then, row by row, it takes the site out (which leaves the *cavity*), puts the likelihood in, and
finds the site with the same moments. *Hyperparameters*, the spreads and the likelihood's own parameters,
are learnt on the way.
"""

from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from ranktiers._gaussian.mixer import Mixer
from ranktiers._observations.sites import Matched, Moments, Sites
from ranktiers._types import Floats

LONGEST_STEP = 0.7  # of a hyperparameter, which is a logarithm
_FARTHEST = 2.0  # that one round may move a row's lead
_CERTAIN = 20.0  # beyond this lead the log likelihood is straight, so a step may go farther
_NEGLIGIBLE_MOVE = 0.01  # its square, in standard errors


@dataclass(frozen=True)
class Round:
    """What some sites and hyperparameters give, and where to go from there."""

    sites: Sites
    hyperparameters: Floats
    leads: Moments
    matched: Matched
    step: Floats  # for the hyperparameters
    slopes: Floats  # of their log posterior; 0 where any mixture of steps may be trusted
    information: Floats  # about them


Solved = TypeVar("Solved", bound=Round)


class LinearSolver(Protocol[Solved]):
    most_rounds: int

    def solve(self, sites: Sites, hyperparameters: Floats) -> Solved: ...

    def is_settled(self, latest: Solved, before: Solved | None) -> bool: ...


def propagate(
    solver: LinearSolver[Solved], sites: Sites, hyperparameters: Floats, times: Floats
) -> tuple[Solved, bool]:
    """From first guesses to the last round, and whether that has settled. `times` are the rows' weights."""
    latest, before = solver.solve(sites, hyperparameters), None
    mixer = Mixer(np.concatenate([np.sqrt(latest.information), np.tile(times**-0.5, 2)]))
    for _ in range(solver.most_rounds):
        if solver.is_settled(latest, before):
            return latest, True
        latest, before = solver.solve(*_next_guesses(latest, mixer)), latest
    return latest, solver.is_settled(latest, before)


def pushes(new: Sites, old: Sites, leads: Moments) -> Floats:
    """What the new sites add to each row's slope."""
    return new.pull - old.pull - (new.precision - old.precision) * leads.mean


def _next_guesses(latest: Round, mixer: Mixer) -> tuple[Sites, Floats]:
    now, n = latest.hyperparameters, len(latest.hyperparameters)
    updated = np.concatenate([now + latest.step, *latest.matched.sites])
    mixed = mixer.next(np.concatenate([now, *latest.sites]), updated)
    move = (mixed[:n] - now).clip(-LONGEST_STEP, LONGEST_STEP) * latest.step.any()
    if move @ latest.slopes < 0 and move**2 @ latest.information > _NEGLIGIBLE_MOVE:  # it leads downhill
        mixer.forget()
        move, mixed = latest.step, updated
    return _held_back(Sites(*mixed[n:].reshape(2, -1)), latest.sites, latest.leads), now + move


def _held_back(new: Sites, old: Sites, leads: Moments) -> Sites:
    """With the same slopes, but precisions that keep each lead from moving far: steps can overshoot."""
    farthest = np.maximum(_FARTHEST, np.abs(leads.mean) - _CERTAIN)
    precision = np.maximum(new.precision, np.abs(pushes(new, old, leads)) / farthest)
    return Sites(precision, new.pull + (precision - new.precision) * leads.mean)
