"""Whether the chains have run long enough, in figures and in words."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._mcmc import mixing
from ranktiers._mcmc.draws import Draws
from ranktiers._model.problem import Problem
from ranktiers._types import Ints

# The usual limits (Vehtari and others, 2021).
MOST_R_HAT, LEAST_ESS = 1.01, 400
# Some of many items would pass 1.01 by chance, so theirs only catches chains that are stuck.
_MOST_ITEM_R_HAT, _ITEMS_WATCHED = 1.05, 24


class Convergence(NamedTuple):
    table: pd.DataFrame
    item_r_hat: float

    @classmethod
    def of(cls, draws: Draws, problem: Problem) -> "Convergence":
        variables = {"n_tiers": draws.n_tiers, "lp": draws.lp, **problem.reported(draws.theta)}
        values = np.stack(list(variables.values()), axis=-1)
        figures = {"r_hat": mixing.r_hat, "ess_bulk": mixing.bulk_ess, "ess_tail": mixing.tail_ess}
        columns = {name: figure(values) for name, figure in figures.items()}
        table = pd.DataFrame(columns, index=pd.Index(list(variables), name="variable"))
        return cls(table, float(mixing.r_hat(draws.item_scores(_most_disputed(draws))).max()))

    @property
    def r_hat(self) -> float:
        return float(self.table["r_hat"].max(skipna=False))

    @property
    def ess(self) -> float:
        return float(self.table["ess_bulk"].min(skipna=False))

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


def _most_disputed(draws: Draws) -> Ints:
    """The items whose mean scores differ most between chains, for their spread."""
    scores = draws.at_most(min(400, 4e6 / draws.tier.shape[-1])).item_scores(slice(None))
    dispute = scores.mean(axis=1).var(axis=0) / (scores.var(axis=(0, 1)) + 1e-300)
    return np.argsort(-dispute, kind="stable")[:_ITEMS_WATCHED]
