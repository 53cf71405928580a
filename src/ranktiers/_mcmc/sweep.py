"""One sweep of all the moves, and the loop that keeps draws."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ranktiers._jit import announce, helper, kernel, reference
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.jump import jump
from ranktiers._mcmc.move_items import move_items
from ranktiers._mcmc.move_parameters import Parameters, log_parameter_prior, move_parameters
from ranktiers._mcmc.move_scores import move_scores, try_shift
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
    insertions: int = 0  # tries to insert or remove a tier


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
    all_evidence: CompiledEvidence,
    all_slots: Slots,
    n_tiers: int,
    whole_mix: Mix,
    thin: int,
    all_kept: Kept,
    parameters: Parameters | None,
    rng: Generator,
) -> tuple[bool, float]:
    """Fill `kept`. Returns whether the slots sufficed, and the share of score moves accepted.

    Without `parameters`, their moves are never compiled.
    """
    target, evidence, slots = reference(whole_target), reference(all_evidence), reference(all_slots)
    mix, kept, accepted = reference(whole_mix), reference(all_kept), 0.0
    for a in range(n_tiers):
        evidence.prepare(slots, a, a + 1)
    for draw in range(len(kept.lp)):
        for _ in range(thin):
            evidence.refresh(slots, n_tiers, target.power, rng)
            n_tiers = _move_partition(target, evidence, slots, n_tiers, mix, rng)
            if is_full(slots, n_tiers):
                return False, 0.0
            evidence.sum_by_tier(slots, n_tiers)
            for _ in range(mix.score_rounds):
                accepted += move_scores(target, evidence, slots, n_tiers, mix.step, rng)
            if parameters is not None:
                move_parameters(
                    target, evidence, slots, n_tiers, reference(parameters), mix.parameter_steps, rng
                )
            if mix.score_rounds:
                try_shift(target, evidence, slots, n_tiers, 0, n_tiers, mix.step, rng)
        _keep(target, slots, n_tiers, kept, draw)
        kept.lp[draw] += evidence.log_likelihood(slots, n_tiers)
        if parameters is not None:
            kept.lp[draw] += log_parameter_prior(reference(parameters), slots.theta)
    return True, accepted / max(1, len(kept.lp) * thin * mix.score_rounds)


def _in_words(_target: Any, evidence: Any, *others: Any) -> str:
    fixed = not hasattr(others[-2], "fields")
    return f"the sampler for {evidence.instance_class.subject()}" + " with model parameters" * (not fixed)


announce(run_sweeps, _in_words)


@helper
def _move_partition(
    target: Target, evidence: CompiledEvidence, slots: Slots, n_tiers: int, mix: Mix, rng: Generator
) -> int:
    """Jumps go on adding tiers, or taking them away, until one is refused: a lifted walk."""
    growing = rng.random() < 0.5
    for move in range(mix.jumps + mix.insertions + mix.item_passes):
        if move < mix.jumps + mix.insertions:
            fewer, before = 1 if move < mix.jumps else 2, n_tiers
            n_tiers = jump(
                target, evidence, slots, n_tiers, fewer + 1 - growing, fewer + growing, mix.reach, rng
            )
            growing ^= n_tiers == before
        else:
            n_tiers = move_items(target, evidence, slots, n_tiers, rng)
        if is_full(slots, n_tiers):
            break
    return n_tiers


@helper
def _keep(target: Target, slots: Slots, n_tiers: int, kept: Kept, draw: int) -> None:
    """Write the position into `kept`. Its `lp` is the log prior; the caller adds the rest."""
    sort_best_first(slots, n_tiers)
    lp, place = target.partition_prior.log_v[n_tiers], slots.place
    for at in range(n_tiers):
        a = slots.order[at]
        place[a] = at
        kept.size[draw, at], kept.score[draw, at] = slots.size[a], slots.score[a]
        lp += target.partition_prior.log_size[slots.size[a]] + log_density(target.score_prior, slots.score[a])
    for item in range(len(slots.tier)):
        kept.tier[draw, item] = place[slots.tier[item]]
    for k in range(target.n_varying):
        kept.theta[draw, k] = slots.theta[k]
    kept.n_tiers[draw], kept.lp[draw] = n_tiers, lp
