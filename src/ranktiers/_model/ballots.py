"""Plackett-Luce: a ballot picks its items one by one, each in proportion to its strength exp(s).

An item is *chosen* against everything in lower places, so tied items say nothing of each other.
Give each choice a waiting time, Gamma(voters) / (sum of the strengths on offer). An item's
*exposure* is the sum of the times for which it was on offer. Given the times, the likelihood is
a product over items, strength^chosen x exp(-strength x exposure) (Caron and Doucet 2012).
"""

from math import log

import numpy as np

from ranktiers._data.results import Ballots
from ranktiers._jit import helper, kernel
from ranktiers._types import Floats

NO_BALLOTS = Ballots(np.zeros(1, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


def choices(ballots: Ballots) -> Floats:
    """For each entry, how many voters chose it. Nobody chooses what is left for last."""
    lengths = ballots.lengths
    last_place = np.repeat(ballots.place[ballots.start[1:] - 1], lengths)
    return np.repeat(ballots.times, lengths) * (ballots.place < last_place)


@helper
def find_offers(ballots: Ballots, b: int, strength: Floats, on_offer: Floats) -> float:
    """Fill in the strength on offer at each entry of ballot b. Returns the ballot's log probability."""
    start, item, place, _ = ballots
    below = with_ties = total = 0.0
    for e in range(start[b + 1] - 1, start[b] - 1, -1):
        if e + 1 < start[b + 1] and place[e] < place[e + 1]:
            below = with_ties
        on_offer[e] = below + strength[item[e]]
        with_ties += strength[item[e]]
        total += log(strength[item[e]] / on_offer[e])
    return total


@helper
def add_exposure(ballots: Ballots, b: int, waiting: Floats, exposure: Floats) -> None:
    start, item, place, _ = ballots
    above = with_ties = 0.0
    for e in range(start[b], start[b + 1]):
        if e > start[b] and place[e] > place[e - 1]:
            above = with_ties
        exposure[item[e]] += above + waiting[e]
        with_ties += waiting[e]


@kernel
def expect_exposure(
    ballots: Ballots, choices: Floats, strength: Floats, waiting: Floats, exposure: Floats, log_p: Floats
) -> None:
    """Add up the mean exposures, and fill in each ballot's log probability."""
    for b in range(len(log_p)):
        log_p[b] = find_offers(ballots, b, strength, waiting)
        for e in range(ballots.start[b], ballots.start[b + 1]):
            waiting[e] = choices[e] / waiting[e]
        add_exposure(ballots, b, waiting, exposure)
