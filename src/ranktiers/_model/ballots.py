"""Plackett-Luce: a ballot picks its items one by one, each in proportion to its strength exp(s).

An item is *chosen* against everything in lower places, so tied items say nothing of each other.
Give each choice a waiting time, Gamma(voters) / (sum of the strengths on offer). An item's
*exposure* is the sum of the times for which it was on offer. Given the times, the likelihood is
a product over items, strength^chosen x exp(-strength x exposure) (Caron and Doucet 2012).
All choices from one set of items share one time, whichever ballots they come from.
"""

from math import log
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.results import Ballots
from ranktiers._jit import helper, kernel, lanes, reference
from ranktiers._jit.lanes import LANES
from ranktiers._types import Floats, Ints

LOWEST_SCORE = -600.0  # whose strength is still above 0


def choices(ballots: Ballots) -> Floats:
    """For each entry, how many voters chose it. Nobody chooses what is left for last."""
    lengths = ballots.lengths
    last_place = np.repeat(ballots.place[ballots.start[1:] - 1], lengths)
    return np.repeat(ballots.times, lengths) * (ballots.place < last_place)


class Offers(NamedTuple):
    """The distinct sets that were chosen from. Set 0 is empty; any other is an earlier one and an item."""

    rest: Ints
    item: Ints
    choices: Floats

    @classmethod
    def of(cls, ballots: Ballots) -> "Offers":
        """An entry offers its item and all in lower places. Its *tail* also has later tied items."""
        n, end = len(ballots.item), np.repeat(ballots.start[1:], ballots.lengths)
        entry, owner = np.arange(n), ballots.owner
        place_starts = np.flatnonzero(np.diff(ballots.place, prepend=-1) | np.diff(owner, prepend=-1))
        below = np.append(place_starts, n)[np.searchsorted(place_starts, entry, side="right")]
        tied = np.flatnonzero(below > entry + 1)
        # First come the tails, and then the offers that differ from them.
        head, rest = np.concatenate([entry, tied]), np.concatenate([entry + 1, below[tied]])
        item, end, times = ballots.item[head], end[head], np.append(choices(ballots), np.zeros(len(tied)))
        times[n:], times[tied] = times[tied], 0.0
        by_size = np.argsort(end - rest, kind="stable")
        number = np.empty(len(head), np.int64)
        number[by_size] = 1 + pd.factorize(_set_keys(ballots.item, item, rest, end)[by_size])[0]
        example = np.empty(number.max(), np.int64)
        example[number - 1] = np.arange(len(head))
        rest_number = np.where(rest < end, number[np.minimum(rest, n - 1)], 0)
        rest, item = (np.append(0, column[example]).astype(np.uint32) for column in (rest_number, item))
        return cls(rest, item, np.bincount(number, times))


def _set_keys(entries: Ints, item: Ints, start: Ints, stop: Ints) -> Ints:
    """Of the sets of an item and `entries[start:stop]`. Each member adds its own 128 random bits."""
    keys = np.zeros(len(item), np.int64)
    for bits in np.random.default_rng(0).integers(2**64, size=(2, entries.max() + 1), dtype=np.uint64):
        before = np.concatenate([np.zeros(1, np.uint64), bits[entries].cumsum()])
        keys = keys << 32 | pd.factorize(bits[item] + before[stop] - before[start])[0]
    return keys


@helper
def add_up_offers(offers: Offers, strength: Floats, on_offer: Floats) -> None:
    rest, item = offers.rest, offers.item
    on_offer[0] = 0.0
    for k in range(1, len(item)):
        on_offer[k] = on_offer[rest[k]] + strength[item[k]]


@helper
def find_exposure(offers: Offers, waiting: Floats, exposure: Floats) -> None:
    """Fill in each item's exposure from the offers' waiting times, which are overwritten on the way."""
    rest, item = offers.rest, offers.item
    for i in range(len(exposure)):
        exposure[i] = 0.0
    for k in range(len(item) - 1, 0, -1):
        exposure[item[k]] += waiting[k]
        waiting[rest[k]] += waiting[k]


@kernel
def expect_exposure(all_offers: Offers, strength: Floats, waiting: Floats, exposure: Floats) -> float:
    """Fill in the mean exposures. Returns the sum over all choices of the log strength on offer."""
    offers, total = reference(all_offers), 0.0
    add_up_offers(offers, strength, waiting)
    for k in range(1, len(waiting)):
        total += offers.choices[k] * log(waiting[k])
        waiting[k] = offers.choices[k] / waiting[k]
    find_exposure(offers, waiting, exposure)
    return total


@kernel
def expect_exposure_in_lanes(
    offers: Offers, strength: Floats, waiting: Floats, exposure: Floats, total: Floats, with_total: bool
) -> None:
    """As `expect_exposure`, with a last axis of lanes on each array. `exposure` comes in as zeros."""
    rest, item, logs = offers.rest, offers.item, lanes.full(0.0)
    lanes.store(logs, waiting, 0)
    for k in range(1, len(item)):
        on_offer = lanes.load(waiting, rest[k] * LANES) + lanes.load(strength, item[k] * LANES)
        lanes.store(on_offer, waiting, k * LANES)
    for k in range(1, len(item)):
        on_offer = lanes.load(waiting, k * LANES)
        if with_total:
            logs = logs + offers.choices[k] * lanes.logarithm(on_offer)
        lanes.store(offers.choices[k] / on_offer, waiting, k * LANES)
    for k in range(len(item) - 1, 0, -1):
        time, of_item, of_rest = lanes.load(waiting, k * LANES), item[k] * LANES, rest[k] * LANES
        lanes.store(lanes.load(exposure, of_item) + time, exposure, of_item)
        lanes.store(lanes.load(waiting, of_rest) + time, waiting, of_rest)
    lanes.store(logs, total, 0)


@kernel
def _weigh_ballots(ballots: Ballots, strength: Floats, log_p: Floats) -> None:
    """Fill in each ballot's log probability."""
    start, item, place, _ = ballots
    for b in range(len(log_p)):
        below = with_ties = log_p[b] = 0.0
        for e in range(start[b + 1] - 1, start[b] - 1, -1):
            if e + 1 < start[b + 1] and place[e] < place[e + 1]:
                below = with_ties
            with_ties += strength[item[e]]
            log_p[b] += log(strength[item[e]] / (below + strength[item[e]]))


def log_probabilities(ballots: Ballots, score: Floats) -> Floats:
    """Of each ballot, from the items' scores."""
    log_p = np.empty(len(ballots.times))
    _weigh_ballots(ballots, np.exp(np.maximum(score - score.max(), LOWEST_SCORE)), log_p)
    return log_p
