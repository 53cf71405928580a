"""Whether the chains have run long enough, in figures and in words."""

from typing import NamedTuple

import numpy as np

from ranktiers._mcmc import mixing
from ranktiers._mcmc.draws import Draws
from ranktiers._model.problem import Problem
from ranktiers._types import Floats

# The usual limits (Vehtari and others, 2021).
MOST_R_HAT, LEAST_ESS = 1.01, 400
# Some of many items would pass 1.01 by chance, so theirs only catches chains that are stuck.
_MOST_ITEM_R_HAT = 1.05


def watched(draws: Draws, problem: Problem) -> tuple[list[str], Floats]:
    """The quantities that must converge: their names, and their values as (chain, draw, quantity)."""
    variables = {"n_tiers": draws.n_tiers, "lp": draws.lp, **problem.reported(draws.theta)}
    return list(variables), np.stack(list(variables.values()), axis=-1)


class Convergence(NamedTuple):
    """The stopping rule's figures, each at its worst."""

    r_hat: float
    ess: float
    item_r_hat: float

    @classmethod
    def of(cls, draws: Draws, problem: Problem) -> "Convergence":
        values = watched(draws, problem)[1]
        some = draws.at_most(min(400, 4e6 / draws.tier.shape[-1])).item_scores(slice(None))
        of_items = mixing.r_hat(draws.item_scores(mixing.most_disputed(some)))
        return cls(
            float(mixing.r_hat(values).max()), float(mixing.bulk_ess(values).min()), float(of_items.max())
        )

    @property
    def reached(self) -> bool:
        return self.r_hat <= MOST_R_HAT and self.ess >= LEAST_ESS and self.items_agree

    @property
    def items_agree(self) -> bool:
        return self.item_r_hat <= _MOST_ITEM_R_HAT

    def in_words(self) -> str:
        if np.isnan(self.r_hat + self.ess):
            return "There are too few draws to tell whether the chains have converged."
        figures = f"R-hat {self.r_hat:.3f}, {self.ess:,.0f} effective draws"
        if self.reached:
            return f"The chains have converged: they agree with each other ({figures})."
        if self.r_hat > MOST_R_HAT:
            reason = f"they do not agree yet ({figures}; R-hat should be at most {MOST_R_HAT})"
        elif self.ess < LEAST_ESS:
            reason = f"they hold too little information ({figures}; there should be {LEAST_ESS})"
        else:
            reason = f"they disagree on some items' scores (R-hat up to {self.item_r_hat:.2f})"
        return f"The chains have not converged: {reason}. The probabilities may be off."
