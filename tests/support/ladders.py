"""Truths with no tiers, played on real schedules."""

import numpy as np
from scipy.special import expit

import ranktiers as rt

from support import paper_set, short_run

SCHEDULES = ["premier_league", "nba", "dogs", "cs_depts"]
SHAPES = ["ladder", "normal", "fitted"]


def schedule(name):
    return rt.datasets.load(name) if name == "premier_league" else paper_set(name)


def replayed(data, shape, seed):
    """The same meetings with new winners, and the centred truth. It spreads as the real scores do.

    A "ladder" has even steps, and "fitted" is the real Bradley-Terry scores. Both keep the real order.
    """
    rng, fitted = np.random.default_rng(seed), rt.bradley_terry(data)[data.items].to_numpy()
    truth = {"ladder": fitted.argsort().argsort(), "normal": rng.normal(size=len(fitted)), "fitted": fitted}[
        shape
    ]
    truth = (truth - truth.mean()) / truth.std() * fitted.std()
    met = np.triu((data.wins + data.wins.T).toarray())
    won = rng.binomial(met, expit(truth[:, None] - truth))
    return rt.read(won + (met - won).T), truth


def coverage(data, truth):
    """The shares of true scores and true ranks inside their 90% intervals."""
    found = short_run(data, draws=1).scores().sort_index()
    rank = (-truth).argsort().argsort() + 1
    return [
        np.mean((found["low"] <= truth) & (truth <= found["high"])),
        np.mean((found["rank_low"] <= rank) & (rank <= found["rank_high"])),
    ]


def lead_of_tiers(post):
    """Over plain Bradley-Terry in `compare`, in standard errors."""
    table = rt.compare({"tiers": post}, plain=True)
    return (table.loc["tiers", "elpd"] - table.loc["plain Bradley-Terry", "elpd"]) / table["diff_se"].max()
