"""Own scores: whether their intervals hold, how they predict, what they cost; and the test for gaps."""

import warnings

import numpy as np
import pandas as pd
from prediction import folds
from scipy.special import expit

import ranktiers as rt

from support import PAPER_SETS, ladders, paper_set, reference, short_run


def own_coverage() -> pd.DataFrame:
    """Percent of true scores, and of true ranks, inside the 90% intervals; 40 truths a cell."""
    rows = {}
    for name in ladders.SCHEDULES:
        data = ladders.schedule(name)
        for shape in ladders.SHAPES:
            shares = [ladders.coverage(*ladders.replayed(data, shape, seed)) for seed in range(40)]
            rows[f"{name}, {shape}"] = 100 * np.mean(shares, axis=0)
    return pd.DataFrame(rows, ["scores", "ranks"]).T.round(1)


def own_held_out() -> pd.DataFrame:
    """Five-fold log loss of own scores, of the tiers, and of plain Bradley-Terry's mode."""
    rows = {}
    for name, data in _real_sets().items():
        total = np.zeros(3)
        for training, test in folds(data):
            a, b = (data._inner.index[side] for side in (test.first, test.second))
            post, plain = short_run(training, draws=250, thin=10), rt.bradley_terry(training)
            chances = [post.predict(a, b, tiers=tiers)["win"].to_numpy() for tiers in (False, True)]
            total -= np.log([*chances, expit(plain[a].to_numpy() - plain[b].to_numpy())]) @ test.times
        rows[name] = total / data.wins.sum()
    table = pd.DataFrame(rows, ["own scores", "tiers", "plain"]).T
    return table.assign(behind=table["own scores"] - table[["tiers", "plain"]].min(axis=1))


def gaps() -> pd.DataFrame:
    """How far `compare(plain=True)` puts tiers ahead, in standard errors."""
    truths = {
        f"smooth, on {name}": [
            ladders.replayed(ladders.schedule(name), ladders.SHAPES[seed % 3], seed)[0] for seed in range(30)
        ]
        for name in ladders.SCHEDULES
    }
    for name, truth in [("smooth", {"n_tiers": None}), ("three tiers 1.5 apart", {"separation": 1.5})]:
        truths[f"{name}, 60 items"] = [rt.simulate(60, 3000, seed=seed, **truth).data for seed in range(50)]
    rows = {}
    for name, sets in truths.items():
        with warnings.catch_warnings(action="ignore", category=rt.ConvergenceWarning):
            z = np.array([ladders.lead_of_tiers(rt.sample(data, seed=1, progress=False)) for data in sets])
        rows[name] = [len(z), (z > 2).sum(), z.min(), np.median(z), z.max()]
    return pd.DataFrame(rows, ["runs", "ahead by two", "least", "median", "most"]).T.round(1)


def _real_sets() -> dict[str, rt.Comparisons]:
    sets = {name: paper_set(name) for name in PAPER_SETS}
    sets |= {name: rt.datasets.load(name) for name in ["premier_league", "arena"]}
    return sets | {"international football": rt.read(reference("data/wild/results.csv"))}
