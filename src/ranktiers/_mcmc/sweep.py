"""One sweep of all the moves, and the loop that keeps draws."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import helper, kernel
from ranktiers._jit.reference import reference
from ranktiers._mcmc import evidence
from ranktiers._mcmc.move_ballots import Poll, log_poll_likelihood, move_waiting_times
from ranktiers._mcmc.move_items import move_items
from ranktiers._mcmc.move_parameters import Parameters, log_parameter_prior, move_parameters
from ranktiers._mcmc.move_scores import move_scores
from ranktiers._mcmc.split_merge import split_or_merge
from ranktiers._mcmc.state import Slots, Target, is_full, sort_best_first
from ranktiers._model.score_prior import log_density
from ranktiers._types import Floats, Ints


class Mix(NamedTuple):
    """What a sweep does. It may not depend on the current state, so it is fixed in warm-up."""

    item_passes: int = 1
    jumps: int = 2  # split-merge tries
    score_rounds: int = 1
    step: float = 2.0  # of score moves, in estimated standard deviations
    reach: float = 3.5  # of a split's gap
    parameter_steps: Floats = np.zeros(0)  # none: the parameters stay


class Extras(NamedTuple):
    """What only some models have. For the others it is None, and its moves are never compiled."""

    parameters: Parameters
    poll: Poll


class Kept(NamedTuple):
    """Where a chain writes its draws. Tiers are numbered from 0, best first."""

    tier: Ints  # [draw, item]
    size: Ints  # [draw, tier]
    score: Floats  # [draw, tier]
    theta: Floats
    n_tiers: Ints
    lp: Floats


@kernel
def run_sweeps(
    whole_target: Target,
    all_slots: Slots,
    n_tiers: int,
    mix: Mix,
    thin: int,
    kept: Kept,
    extras: Extras | None,
    rng: Generator,
) -> tuple[bool, float]:
    """Fill `kept`. Returns whether the slots sufficed, and the share of score moves accepted."""
    target, slots, accepted = reference(whole_target), reference(all_slots), 0.0
    for draw in range(len(kept.lp)):
        for _ in range(thin):
            if extras is not None:  # noqa: SIM102 (Numba prunes only a plain test)
                if len(target.chosen):
                    move_waiting_times(target, slots, n_tiers, extras.poll, rng)
            for a in range(n_tiers):
                evidence.prepare(target, slots, a, a + 1)
            for move in range(mix.jumps + mix.item_passes):
                if move < mix.jumps:
                    n_tiers = split_or_merge(target, slots, n_tiers, mix.reach, rng)
                else:
                    n_tiers = move_items(target, slots, n_tiers, rng)
                if is_full(slots, n_tiers):
                    return False, 0.0
            evidence.sum_by_tier(target, slots, n_tiers)
            for _ in range(mix.score_rounds):
                accepted += move_scores(target, slots, n_tiers, mix.step, rng)
            if extras is not None:  # noqa: SIM102
                if len(mix.parameter_steps):
                    move_parameters(target, slots, n_tiers, extras.parameters, mix.parameter_steps, rng)
        _keep(target, slots, n_tiers, reference(kept), draw)
        if extras is not None:
            kept.lp[draw] += log_parameter_prior(extras.parameters, slots.theta)
            kept.lp[draw] += log_poll_likelihood(slots, extras.poll)
    return True, accepted / max(1, len(kept.lp) * thin * mix.score_rounds)


@helper
def _keep(target: Target, slots: Slots, n_tiers: int, kept: Kept, draw: int) -> None:
    log_v, log_size = target.partition_prior
    sort_best_first(slots.score, slots.order, n_tiers)
    lp, place = log_v[n_tiers], slots.place
    for at in range(n_tiers):
        a = slots.order[at]
        place[a] = at
        kept.size[draw, at], kept.score[draw, at] = slots.size[a], slots.score[a]
        lp += log_size[slots.size[a]] + log_density(target.score_prior, slots.score[a])
        lp = evidence.add_fit(target, slots, n_tiers, a, lp)
    for item in range(len(slots.tier)):
        kept.tier[draw, item] = place[slots.tier[item]]
    for k in range(kept.theta.shape[1]):
        kept.theta[draw, k] = slots.theta[k]
    kept.n_tiers[draw], kept.lp[draw] = n_tiers, lp
