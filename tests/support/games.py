"""Simulated games of teams, and games with scores, with their truth."""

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


def scored(teams, games, luck="logistic", points=7.0, seed=0, spread=0.7, home=0.0):
    """Games with scores, and each team's true strength in points. `luck` is a key of `LUCK`."""
    rng = np.random.default_rng(seed)
    truth = points * rng.normal(0, spread, teams)
    a = rng.integers(teams, size=games)
    b = (a + rng.integers(1, teams, size=games)) % teams
    margin = np.round(truth[a] - truth[b] + points * (home + LUCK[luck](rng, games)))
    scores = {"home_score": 10 + margin.clip(0), "away_score": 10 - margin.clip(max=0)}
    return pd.DataFrame({"home": a, "away": b, **scores}), pd.Series(truth - truth.mean())


LUCK = {
    "normal": lambda rng, n: rng.normal(0, 1.7, n),
    "logistic": lambda rng, n: rng.logistic(size=n),
    "Student's t, 3 degrees": lambda rng, n: 1.4 * rng.standard_t(3, n),
    "Student's t, 2 degrees": lambda rng, n: 1.4 * rng.standard_t(2, n),
    "one rout in twenty": lambda rng, n: rng.normal(0, 1.6, n) * np.where(rng.random(n) < 0.05, 5, 1),
}
