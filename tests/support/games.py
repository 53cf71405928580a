"""Simulated games of teams, with their truth."""

import numpy as np
import pandas as pd


def club(players, games, size=2, spread=0.6, seed=0, home=0.0, sizes=None):
    """Random sides. `lead` is the first side's, without luck. `sizes` lets each side draw its own."""
    rng = np.random.default_rng(seed)
    truth = rng.normal(0, spread, players)
    seats = np.array([rng.choice(players, 2 * size, replace=False) for _ in range(games)]).reshape(
        -1, 2, size
    )
    taken = np.arange(size) < rng.choice(sizes or [size], (games, 2, 1))
    lead = (truth[seats] * taken).sum(axis=2) @ [1, -1] + home
    table = pd.DataFrame(np.where(taken, seats, np.nan).reshape(games, -1), columns=np.ravel(sides(size)))
    table = table.astype("Int64").assign(lead=lead, extra=taken.sum(axis=2) @ [1, -1])
    return decided(table, lead, rng), pd.Series(truth - truth.mean())


def sides(size):
    return tuple([f"{side}_player{seat + 1}" for seat in range(size)] for side in "ab")


def decided(table, lead, rng):
    return table.assign(winner=np.where(rng.logistic(size=len(table)) < lead, "a", "b"))


def covered(scores, truth):
    """By item, whether its interval holds the truth."""
    truth = truth[scores.index] - truth[scores.index].mean()
    return ((scores["low"] <= truth) & (truth <= scores["high"])).to_numpy()
