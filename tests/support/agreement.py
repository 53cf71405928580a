"""How far a posterior's figures contradict each other."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import ranktiers as rt

from support import misfits, planted
from support.votes import votes


class Contradictions(NamedTuple):
    crossings: int  # of tiers with the order of the own scores
    mates_surely_apart: int
    ranks_out_of_range: int
    likelier_elsewhere: float  # the share of items, by 0.3

    @classmethod
    def of(cls, post):
        board, shares = post.leaderboard(), post.membership()
        by_score = post.scores().join(board["tier"])
        surely_apart = 0
        for _, mates in board.groupby("tier"):
            stronger = post._inner.own.stronger(post._inner.data.positions(mates.index))
            surely_apart += np.sum((stronger >= 0.99) & (post.coclustering(mates.index).to_numpy() < 0.5))
        return cls(
            int((by_score["tier"].diff() < 0).sum()),
            int(surely_apart),
            int((~board["rank"].between(board["rank_low"], board["rank_high"])).sum()),
            float((shares.max(axis=1) - board["in_tier"] >= 0.3).mean()),
        )


def moved(one, other):
    """The share of items whose tier has another number."""
    return float((one.leaderboard()["tier"] != other.leaderboard()["tier"]).mean())


def is_a_toss_up(*posts):
    return any("toss-up" in repr(post) for post in posts)


def simulated(seed):
    """Any kind of evidence, with tiers or without. The arguments of `sample`."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(20, 80))
    size, score = int(n * np.exp(rng.uniform(1, 4.5))), rng.normal(0, rng.uniform(0.3, 1.5), n)
    if rng.random() < 0.5:
        score = 1.5 * np.round(score / 1.5)
    match seed % 6:
        case 0 | 1:
            return {"data": planted(score, size, seed)}
        case 2:
            return {"data": misfits.rankings(np.tile(score, (max(size // 6, n), 1)), 4, rng)}
        case 3:
            error = rng.uniform(0.05, 0.6, n)
            table = pd.DataFrame({"mean": rng.normal(score, error), "se": error}, [f"i{k}" for k in range(n)])
            return {"data": table, "estimate": "mean", "se": "se", "lower_wins": bool(seed % 4 == 1)}
        case 4:
            table = votes(seed, n, size=max(size, 15 * n), tie=0.5)[0]
            return {"data": table, "group": "prompt", "model": rt.Model(ties="davidson")}
    games = pd.DataFrame(
        planted(score, size, seed) + planted(score[::-1], size, seed), columns=["winner", "loser"]
    )
    days = pd.date_range("2020-01-01", "2024-01-01", len(games)).date
    return {"data": games.assign(date=days), "model": rt.Model(drift=True)}
