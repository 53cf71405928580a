"""A chain as a value: advancing it gives a new one, so it can be stopped, sent and saved."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ranktiers._errors import InputError
from ranktiers._mcmc.move_ballots import Poll
from ranktiers._mcmc.move_parameters import Parameters
from ranktiers._mcmc.state import Slots, Target
from ranktiers._mcmc.sweep import Extras, Kept, Mix, run_sweeps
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
        simple = not (problem.terms.parameters or problem.has_ballots)
        extras = None if simple else Extras(Parameters.of(problem), Poll.of(problem))
        room = len(self.score) + 6
        while room <= 2 * MOST_TIERS:
            slots = Slots.holding(target.law, self.tier, self.score, self.theta, room)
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
                target, slots, len(self.score), mix, thin, kept, extras, np.random.Generator(generator)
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
    n, results, kinds = problem.n_items, 2 * len(problem.rows.first), n_kinds(problem.law)
    items = n * (45 + 6 * n_tiers) + 2.5 * results + min(results, n * n_tiers * kinds) * n_tiers / 16
    jump = 600 + n + 100 * n_tiers + (25 * n + 3 * results) * 1.5 / max(n_tiers, 1.5)
    couplings = len(problem.quadratic.other)
    items, jump = items + 2.5 * couplings, jump + 1.5 * couplings / max(n_tiers, 1.5)
    scores = (400 * n_tiers + 25 * n_tiers**2) * kinds / 2
    extras = 45 * len(problem.ballots.item) + 0.3 * scores * len(problem.terms.parameters)
    return 1e-9 * (extras + mix.item_passes * items + mix.jumps * jump + (mix.score_rounds + 0.5) * scores)
