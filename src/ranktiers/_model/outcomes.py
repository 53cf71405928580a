"""The probability of each kind of result, given a score difference.

A *kind* is an outcome (win, loss, tie) at a venue (home, away, neutral), seen from one side.
Its number is `venue * n_outcomes + outcome`. Models without ties or venues have fewer kinds.
"""

from math import exp, log
from typing import NamedTuple

import numpy as np

from ranktiers._jit import helper, kernel
from ranktiers._model.link import call_link
from ranktiers._types import Floats, Ints

WIN, LOSS, TIE = 0, 1, 2
AT_HOME, AWAY, ON_NEUTRAL_GROUND = 0, 1, 2
ANY_VENUE = AT_HOME  # the only one of a model without home advantage, which holds that at 0
NO_TIES, DAVIDSON, RAO_KUPPER = 0, 1, 2
# Places in `theta`, the model's global numbers. A link's own follow these.
HOME_ADVANTAGE, TIE_STRENGTH, LINK_NUMBERS = 0, 1, 2


class PairModel(NamedTuple):
    """A pairwise likelihood, as kernels see it."""

    link: int  # an address
    logistic: bool  # plain Bradley-Terry, whose derivatives are known
    tie_rule: int
    n_outcomes: int
    n_venues: int


@helper
def n_kinds(pair_model: PairModel) -> int:
    return pair_model.n_outcomes * pair_model.n_venues


@helper
def opposite_venue(pair_model: PairModel, venue: int) -> int:
    return venue if pair_model.n_venues == 1 or venue == ON_NEUTRAL_GROUND else 1 - venue


@helper
def mirror(pair_model: PairModel, kind: int) -> int:
    """The same result, seen from the other side."""
    venue = kind // pair_model.n_outcomes
    outcome = kind - venue * pair_model.n_outcomes
    return opposite_venue(pair_model, venue) * pair_model.n_outcomes + (
        TIE if outcome == TIE else 1 - outcome
    )


def mirrored_kinds(pair_model: PairModel) -> Ints:
    return np.array([mirror(pair_model, kind) for kind in range(n_kinds(pair_model))])


@helper
def log_outcomes(pair_model: PairModel, theta: Floats, d: float, venue: int) -> tuple[float, float, float]:
    """Log probabilities of a win, a loss and a tie. With F the link:

    Davidson: win : loss : tie = F(d) : F(-d) : nu sqrt(F(d) F(-d)).
    Rao-Kupper: P(win) = F(d - t), P(loss) = F(-d - t), and a tie takes the rest.
    `theta` holds log nu or log t.
    """
    if venue != ON_NEUTRAL_GROUND:
        d += theta[HOME_ADVANTAGE] if venue == AT_HOME else -theta[HOME_ADVANTAGE]
    if pair_model.tie_rule == RAO_KUPPER:
        t = exp(theta[TIE_STRENGTH])
        favourite, not_favourite = call_link(pair_model.link, abs(d) - t, theta)
        underdog, _ = call_link(pair_model.link, -abs(d) - t, theta)
        tie = not_favourite + log(max(1.0 - exp(underdog - not_favourite), 1e-16))
        return (favourite, underdog, tie) if d > 0 else (underdog, favourite, tie)
    win, loss = call_link(pair_model.link, d, theta)
    if pair_model.tie_rule == NO_TIES:
        return win, loss, 0.0
    tie = theta[TIE_STRENGTH] + 0.5 * (win + loss)
    total = log(1.0 + exp(tie))
    return win - total, loss - total, tie - total


@helper
def log_likelihood(
    pair_model: PairModel, theta: Floats, d: float, counts: Floats, row: int, start: int
) -> float:
    """Of all results between two sides; their counts by kind begin at `counts[row, start]`."""
    total = 0.0
    for venue in range(pair_model.n_venues):
        at = start + venue * pair_model.n_outcomes
        wins, losses = counts[row, at + WIN], counts[row, at + LOSS]
        ties = counts[row, at + TIE] if pair_model.n_outcomes == 3 else 0.0
        if wins + losses + ties > 0:
            win, loss, tie = log_outcomes(pair_model, theta, d, venue)
            total += wins * win + losses * loss + ties * tie
    return total


@kernel
def tabulate(pair_model: PairModel, theta: Floats, d: Floats, venue: int, out: Floats) -> None:
    """`log_outcomes` of many differences, into the three rows of `out`."""
    for k in range(len(d)):
        out[WIN, k], out[LOSS, k], out[TIE, k] = log_outcomes(pair_model, theta, d[k], venue)


def log_weights(pair_model: PairModel, theta: Floats, d: Floats, venue: int) -> Floats:
    """The log likelihood of each outcome, along a new first axis."""
    out = np.empty((3, d.size))
    tabulate(pair_model, theta, np.ascontiguousarray(d, float).ravel(), venue, out)
    if pair_model.n_outcomes == 2:
        out[TIE] = -np.inf
    return out.reshape(3, *d.shape)
