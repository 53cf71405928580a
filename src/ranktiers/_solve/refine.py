"""Improve on the greedy search, which never moves an item once it is merged.

The sampler's own moves are cooled from the posterior down to a mode, from several starts. The
best mode is then warmed a little and cooled again, several times. Each result lends the best
few whatever parts of it are better.
"""

from collections.abc import Iterator

import numpy as np

from ranktiers._mcmc.chain import Chain, sweep_cost
from ranktiers._mcmc.move_parameters import parameter_steps
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._solve.borrow import borrowed
from ranktiers._solve.tiers import score_tiers

_SECONDS, _FEWEST_SWEEPS, _MOST_SWEEPS = 2.5, 500, 5000
_STAGES, _LEADERS = 12, 3
# Powers of the posterior: inverse temperatures.
_REHEATS, _COLDEST, _FROZEN = (2.5, 1.5, 3.0, 2.0), 20.0, 1e6


def improvements(problem: Problem, start: Tiers, seed: int) -> Iterator[Tiers]:
    """The best tiers so far, after each short stage. The last is the answer."""
    mix = Mix(parameter_steps=parameter_steps(problem, start.tier, start.score, start.theta))
    chain = Chain.starting(start.tier, start.score, start.theta, np.random.SeedSequence(seed))
    chain, _, _ = chain.advance(problem, mix, 1, 30)
    affordable = _SECONDS / sweep_cost(problem, len(chain.score), mix)
    sweeps = min(max(affordable, _FEWEST_SWEEPS), _MOST_SWEEPS)
    starts = min(12, max(1, int(sweeps / 500)))
    reheats = max(1, 2 * starts // 3)
    leaders = [start]
    if starts < _LEADERS:  # too few annealings to be sure of passing through the greedy number of tiers
        polished = _descend(problem, chain.moved_to(start.tier, start.score, start.theta))
        leaders = _with_rival(problem, leaders, polished, chain)
    for attempt in range(starts + reheats):
        if attempt < starts:
            hottest, per_stage = 1.0, int(0.3 * sweeps / starts / _STAGES)
            chain, _, _ = chain.advance(problem, mix, 1, 4 * per_stage)
            cooling = chain
        else:
            hottest = _REHEATS[(attempt - starts) % len(_REHEATS)]
            per_stage = int(0.6 * sweeps / reheats / _STAGES)
            best = _worth_reheating(leaders, attempt - starts)
            cooling = chain.moved_to(best.tier, best.score, best.theta)
        for power in np.geomspace(hottest, _COLDEST, _STAGES):
            cooling, _, _ = cooling.advance(problem, mix, 1, per_stage, power, power)
            yield leaders[0]
        leaders = _with_rival(problem, leaders, _descend(problem, cooling), cooling)
        chain = cooling.moved_to(chain.tier, chain.score, chain.theta)
    yield leaders[0]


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
