"""Improve on the greedy search, which never moves an item once it is merged.

The sampler's own moves are cooled from the posterior down to a mode, from several starts. The
best mode is then warmed a little and cooled again, several times. Each result lends the best
few whatever parts of it are better. Two chains anneal side by side, on any number of cores.
"""

from collections.abc import Iterator

import numpy as np

from ranktiers._mcmc.chain import Chain, sweep_cost
from ranktiers._mcmc.move_parameters import parameter_steps
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._parallel import in_parallel
from ranktiers._solve.borrow import borrowed
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Floats

_SECONDS, _FEWEST_SWEEPS, _MOST_SWEEPS = 2.5, 500, 5000
_STAGES, _LEADERS = 12, 3
_BETWEEN_PAUSES = 0.1  # seconds
# Powers of the posterior: inverse temperatures.
_REHEATS, _COLDEST, _FROZEN = (2.5, 1.5, 3.0, 2.0), 20.0, 1e6


def improvements(problem: Problem, start: Tiers, seed: int) -> Iterator[Tiers]:
    """The best tiers so far, after each short stage. The last is the answer."""
    mix = Mix(parameter_steps=parameter_steps(problem, start.tier, start.score, start.theta))
    first_seed, second_seed = np.random.SeedSequence(seed).spawn(2)
    chain = Chain.starting(start.tier, start.score, start.theta, first_seed)
    chain, _, _ = chain.advance(problem, mix, 1, 30)
    cost = sweep_cost(problem, len(chain.score), mix)
    sweeps = min(max(_SECONDS / cost, _FEWEST_SWEEPS), _MOST_SWEEPS)
    starts = min(12, max(1, int(sweeps / 500)))
    reheats = max(1, 2 * starts // 3)
    leaders, chains = [start], [chain, Chain.starting(chain.tier, chain.score, chain.theta, second_seed)]
    if starts < _LEADERS:  # too few annealings to be sure of passing through the greedy number of tiers
        polished = _descend(problem, chain.moved_to(start.tier, start.score, start.theta))
        leaders = _with_rival(problem, leaders, polished, chain)

    def anneal(hot: list[Chain], hottest: list[float], per_stage: int) -> Iterator[Tiers]:
        """The chains keep their places, and go on with the random numbers that the cooling left."""
        nonlocal leaders
        powers, at_once = (
            np.geomspace(hottest, _COLDEST, _STAGES),
            max(1, int(_BETWEEN_PAUSES / per_stage / cost)),
        )
        for done in range(0, _STAGES, at_once):
            hot = _advanced(problem, mix, hot, powers[done : done + at_once], per_stage)
            yield leaders[0]
        for k, cold in enumerate(hot):
            leaders = _with_rival(problem, leaders, _descend(problem, cold), cold)
            chains[k] = cold.moved_to(chains[k].tier, chains[k].score, chains[k].theta)

    per_stage = int(0.3 * sweeps / starts / _STAGES)
    for first in range(0, starts, len(chains)):
        n = min(len(chains), starts - first)
        chains[:n] = _advanced(problem, mix, chains[:n], np.ones((1, n)), 4 * per_stage)
        yield from anneal(chains[:n], [1.0] * n, per_stage)
    per_stage = int(0.6 * sweeps / reheats / _STAGES)
    for first in range(0, reheats, len(chains)):
        turns = range(first, reheats)[: len(chains)]
        bests = [_worth_reheating(leaders, turn) for turn in turns]
        warmed = [chains[k].moved_to(best.tier, best.score, best.theta) for k, best in enumerate(bests)]
        yield from anneal(warmed, [_REHEATS[turn % len(_REHEATS)] for turn in turns], per_stage)
    yield leaders[0]


def _advanced(problem: Problem, mix: Mix, chains: list[Chain], powers: Floats, sweeps: int) -> list[Chain]:
    """Side by side, by so many sweeps at each power. `powers` is as (stage, chain)."""

    def one(k: int) -> Chain:
        chain = chains[k]
        for power in powers[:, k]:
            chain = chain.advance(problem, mix, 1, sweeps, power, power)[0]
        return chain

    return list(in_parallel(one, range(len(chains))))


def _with_rival(problem: Problem, leaders: list[Tiers], found: Tiers, chain: Chain) -> list[Tiers]:
    """The best few answers, one for each number of tiers, once they have borrowed from each other."""
    candidates = [*leaders, found]
    peers = [leader for leader in leaders if len(leader.score) == len(found.score)]
    for ours, other in [*((leader, found) for leader in leaders), *((found, peer) for peer in peers)]:
        tier = borrowed(problem, ours, other)
        if np.any(tier != ours.tier):
            candidates.append(_descend(problem, chain.moved_to(tier, ours.score, ours.theta)))
    by_number: dict[int, Tiers] = {}
    for tiers in sorted(candidates, key=lambda tiers: round(tiers.description_length, 8)):
        by_number.setdefault(len(tiers.score), tiers)
    return list(by_number.values())[:_LEADERS]


def _worth_reheating(leaders: list[Tiers], turn: int) -> Tiers:
    """The best, but once the runner-up, which may only be less polished."""
    return leaders[turn == 1 and len(leaders) > 1]


def _descend(problem: Problem, chain: Chain) -> Tiers:
    """Move single items and refit the scores, until that no longer helps."""
    best = score_tiers(problem, chain.tier, chain.score, chain.theta)
    while True:
        chain = chain.moved_to(best.tier, best.score, best.theta)
        chain, _, _ = chain.advance(problem, Mix(jumps=0, score_rounds=0), 1, 2, _FROZEN, _FROZEN)
        new = score_tiers(problem, chain.tier, chain.score, chain.theta)
        if not new.description_length < best.description_length - 1e-6:
            return best
        best = new
