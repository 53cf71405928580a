"""What a chain is made of, and the bookkeeping that its moves share.

Tiers live in slots 0 to R - 1, in no particular order. The next slots are scratch space.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._jit import helper, lanes
from ranktiers._jit.lanes import HALF, LANES
from ranktiers._model.prior_terms import PartitionPrior
from ranktiers._model.problem import Problem
from ranktiers._model.score_prior import ScorePrior
from ranktiers._types import Floats, Ints

SCRATCH_SLOTS = LANES


class Target(NamedTuple):
    """With the evidence, the distribution to sample: prior^prior_power x likelihood^power.

    New tiers take their scores from the prior itself, so a `prior_power` other than 1 serves only to anneal.
    """

    partition_prior: PartitionPrior
    score_prior: ScorePrior
    log_factorial: Floats
    played: Floats  # by item
    n_varying: int  # leading slots of theta
    power: float
    prior_power: float

    @classmethod
    def of(cls, problem: Problem, power: float, prior_power: float) -> "Target":
        priors = problem.partition_prior, problem.score_prior, problem.log_factorial
        return cls(*priors, problem.evidence.played, problem.n_varying, float(power), float(prior_power))


class Slots(NamedTuple):
    """A chain's position, with room to move."""

    tier: Ints  # by item
    size: Ints
    score: Floats
    theta: Floats
    order: Ints  # the tiers; best first after `sort_best_first`
    # Room for the moves to work.
    weight: Floats
    joining: Floats
    still: Floats  # 0 for a tier whose score is being shifted, else 1
    precision: Floats  # roughly that of the tiers' scores, wherever they are
    place: Ints
    share: Floats
    ahead: Ints  # with `behind`, the slots of each contrast; see `deal`
    behind: Ints
    members: Ints
    was: Ints

    @classmethod
    def holding(cls, tier: Ints, score: Floats, theta: Floats, room: int) -> "Slots":
        """Copy a position into fresh slots that can hold `room` tiers."""
        width = -(-(room + SCRATCH_SLOTS) // (2 * LANES)) * 2 * LANES
        return cls(
            tier=tier.astype(np.uint16),
            size=np.bincount(tier, minlength=width),
            score=np.concatenate([score, np.zeros(width - len(score))]),
            theta=theta.copy(),
            order=np.arange(width),
            weight=lanes.zeros(width),
            joining=lanes.zeros(width),
            still=np.ones(width),
            precision=np.zeros((width, width)),
            place=np.zeros(width, np.int64),
            share=np.zeros(LANES),
            ahead=np.zeros(HALF, np.int64),
            behind=np.zeros(HALF, np.int64),
            members=np.zeros(len(tier), np.uint32),
            was=np.zeros(len(tier), np.uint16),
        )


@helper
def is_full(slots: Slots, n_tiers: int) -> bool:
    return n_tiers + SCRATCH_SLOTS > len(slots.score)


@helper
def close_slot(slots: Slots, empty: int, n_tiers: int) -> int:
    """Move the last tier into an empty slot, which must then be prepared. Returns the new number of tiers."""
    last, tier, order = n_tiers - 1, slots.tier, slots.order
    for item in range(len(tier)):
        tier[item] = empty if tier[item] == last else tier[item]
    slots.size[empty], slots.score[empty] = slots.size[last], slots.score[last]
    slots.size[last] = kept = 0
    for at in range(n_tiers):
        order[kept] = order[at]
        kept += order[at] != last
    order[last] = last
    return last


@helper
def sort_best_first(slots: Slots, n_tiers: int) -> None:
    """By insertion, since little changes between two calls."""
    score, order = slots.score, slots.order
    for start in range(1, n_tiers):
        at, a = start, order[start]
        while at > 0 and score[order[at - 1]] < score[a]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = a
