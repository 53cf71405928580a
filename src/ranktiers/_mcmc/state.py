"""What a chain is made of, and the bookkeeping that its moves share.

Tiers live in slots 0 to R - 1, in no particular order. The next slots are scratch space.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._jit import helper
from ranktiers._jit.lanes import LANES
from ranktiers._model.outcomes import Law, n_kinds
from ranktiers._model.prior_terms import PartitionPrior
from ranktiers._model.problem import Opponents, Problem, Tally
from ranktiers._model.quadratic import Quadratic
from ranktiers._model.score_prior import ScorePrior
from ranktiers._types import Floats, Ints

SCRATCH_SLOTS = 2


class Target(NamedTuple):
    """The distribution to sample: prior^prior_power x likelihood^power."""

    law: Law
    rows: Tally
    opponents: Opponents
    chosen: Floats  # from ballots, by item; empty without them
    quadratic: Quadratic
    partition_prior: PartitionPrior
    score_prior: ScorePrior
    power: float
    prior_power: float

    @classmethod
    def of(cls, problem: Problem, power: float = 1.0, prior_power: float = 1.0) -> "Target":
        evidence = problem.law, problem.rows, problem.opponents, problem.chosen, problem.quadratic
        priors = problem.partition_prior, problem.score_prior
        return cls(*evidence, *priors, power, prior_power)


class Slots(NamedTuple):
    """A chain's position, with room to move. K is the number of kinds of result."""

    tier: Ints  # by item
    size: Ints
    score: Floats
    theta: Floats
    # Room for the moves to work.
    order: Ints
    weight: Floats
    place: Ints
    members: Ints
    was_upper: Ints
    # What `evidence.pairs` keeps.
    table: Floats  # [b * K + kind, a]: log probability of that result for tier a against b
    flows: Floats  # [a, b * K + kind]: how many such results there are
    fit: Floats  # [a, b]: log likelihood of all results between two tiers
    proposed_fit: Floats
    tally: Floats
    # What `evidence.ballots` keeps.
    strength: Floats  # exp(score)
    exposure: Floats  # by item
    tier_chosen: Floats
    tier_exposure: Floats
    # What `evidence.quadratic` keeps.
    tier_pull: Floats
    tier_precision: Floats

    @classmethod
    def holding(cls, law: Law, tier: Ints, score: Floats, theta: Floats, room: int) -> "Slots":
        """Copy a position into fresh slots that can hold `room` tiers."""
        width = -(-(room + SCRATCH_SLOTS) // (2 * LANES)) * 2 * LANES
        rows = width * n_kinds(law)
        return cls(
            tier=tier.astype(np.uint32),
            size=np.bincount(tier, minlength=width),
            score=np.concatenate([score, np.zeros(width - len(score))]),
            theta=theta.copy(),
            strength=np.zeros(width),
            exposure=np.zeros(len(tier)),
            tier_chosen=np.zeros(width),
            tier_exposure=np.zeros(width),
            tier_pull=np.zeros(width),
            tier_precision=np.zeros((width, width)),
            table=np.zeros((rows, width)),
            flows=np.zeros((width, rows)),
            fit=np.zeros((width, width)),
            proposed_fit=np.zeros((width, width)),
            order=np.zeros(width, np.int64),
            weight=np.zeros(width),
            tally=np.zeros(rows),
            place=np.zeros(width, np.uint32),
            members=np.zeros(len(tier), np.uint32),
            was_upper=np.zeros(len(tier), np.uint8),
        )


@helper
def is_full(slots: Slots, n_tiers: int) -> bool:
    return n_tiers + SCRATCH_SLOTS > len(slots.score)


@helper
def close_slot(slots: Slots, empty: int, n_tiers: int) -> int:
    """Move the last tier into an empty slot, which must then be prepared. Returns the new number of tiers."""
    last, tier = n_tiers - 1, slots.tier
    if empty != last:
        for item in range(len(tier)):
            tier[item] = empty if tier[item] == last else tier[item]
        slots.size[empty], slots.size[last] = slots.size[last], 0
        slots.score[empty] = slots.score[last]
    return last


@helper
def sort_best_first(score: Floats, order: Ints, n_tiers: int) -> None:
    for a in range(n_tiers):
        at = a
        while at > 0 and score[order[at - 1]] < score[a]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = a
