"""A chain as a value: advancing it gives a new one, so it can be stopped, sent and saved."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ranktiers._errors import InputError
from ranktiers._mcmc.move_parameters import Parameters
from ranktiers._mcmc.state import Slots, Target
from ranktiers._mcmc.sweep import Kept, Mix, run_sweeps
from ranktiers._model.outcomes import n_kinds
from ranktiers._model.problem import Problem
from ranktiers._types import Floats, Ints

MOST_TIERS = 2000  # the tables grow with the square of this


@dataclass(frozen=True, eq=False)
class Chain:
    tier: Ints
    score: Floats
    theta: Floats
    random_state: dict[str, Any]

    @classmethod
    def starting(cls, tier: Ints, score: Floats, theta: Floats, seed: np.random.SeedSequence) -> "Chain":
        return cls(tier, score, theta, dict(np.random.PCG64(seed).state))

    def advance(
        self, problem: Problem, mix: Mix, draws: int, thin: int, power: float = 1.0, prior_power: float = 1.0
    ) -> tuple["Chain", Kept, float]:
        """Make `draws * thin` sweeps. Returns the chain, its draws and the score moves' acceptance."""
        target = Target.of(problem, power, prior_power)
        parameters = Parameters.of(problem) if problem.terms.parameters else None
        room = len(self.score) + 6
        while room <= 2 * MOST_TIERS:
            slots = Slots.holding(self.tier, self.score, self.theta, room)
            evidence = problem.evidence.compiled(problem, len(slots.score))
            kept = Kept(
                tier=np.empty((draws, problem.n_items), np.uint16),
                size=np.zeros((draws, len(slots.score)), np.int32),
                score=np.zeros((draws, len(slots.score))),
                theta=np.empty((draws, problem.n_varying)),
                n_tiers=np.empty(draws, np.int64),
                lp=np.empty(draws),
            )
            generator = np.random.PCG64(0)
            generator.state = self.random_state  # type: ignore[assignment]
            sufficed, acceptance = run_sweeps(
                target,
                evidence,
                slots,
                len(self.score),
                mix,
                thin,
                kept,
                parameters,
                np.random.Generator(generator),
            )
            if sufficed:
                position = kept.tier[-1].copy(), kept.score[-1, : kept.n_tiers[-1]].copy(), slots.theta
                return Chain(*position, dict(generator.state)), kept, acceptance
            room *= 2  # and repeat the same sweeps, which is exact
        raise InputError(
            f"This model gives the data more than {MOST_TIERS:,} tiers, which is too many to sample. "
            "Use the published prior, or rt.bradley_terry for a ranking without tiers."
        )

    def moved_to(self, tier: Ints, score: Floats, theta: Floats) -> "Chain":
        return replace(self, tier=tier, score=score, theta=theta)


def sweep_cost(problem: Problem, n_tiers: float, mix: Mix) -> float:
    """About how many seconds a sweep takes.

    Effort is planned from this and never from a clock, so that results repeat on any machine.
    """
    n, pair_model, tiers = problem.n_items, problem.pair_model, max(n_tiers, 2.0)
    links, n_rows = problem.evidence.n_links, len(problem.evidence.rows.first)
    entry = 3 if pair_model.logistic or not n_rows else 30 * pair_model.n_venues  # of a table
    items = n * (50 + 5 * tiers) + 1.5 * links + min(links, n * tiers * n_kinds(pair_model)) * tiers / 8
    jump = 700 + n + 10 * tiers * entry + (42 * n + 1.3 * links) * 2 / tiers
    scores = 300 * tiers + 3.5 * tiers**2 * entry
    sums = 1.5 * links + 5 * tiers**2 + 0.25 * scores * len(problem.terms.parameters)
    moves = mix.item_passes * items + (mix.jumps + mix.insertions) * jump + mix.score_rounds * scores
    return 1e-9 * (sums + problem.evidence.refresh_cost + moves)
