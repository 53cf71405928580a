"""Chances of winning, losing and tying the next comparison."""

import numpy as np

from ranktiers._model.outcomes import ON_NEUTRAL_GROUND, Law, tabulate
from ranktiers._posterior.draws import Draws
from ranktiers._types import Floats, Ints


def log_chances(law: Law, draws: Draws, first: Ints, second: Ints, venue: int = ON_NEUTRAL_GROUND) -> Floats:
    """Log probabilities as (chain, draw, outcome, pair)."""
    d = draws.item_scores(first) - draws.item_scores(second)
    out = np.empty((*d.shape[:2], 3, d.shape[2]))
    for at in np.ndindex(d.shape[:2]):
        tabulate(law, draws.theta[at], np.ascontiguousarray(d[at]), venue, out[at])
    return out
