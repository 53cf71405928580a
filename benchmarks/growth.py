"""Ten times the items and the results, for each kind of evidence; and the sparse route beside the dense."""

import warnings
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd
from measure import five_tiers, in_new_process, timed

import ranktiers as rt
from ranktiers._gaussian import of_results

from support import reference
from support.crowds import crowd, survey
from support.games import club, scored
from support.seasons import seasons
from support.votes import votes

Job = tuple[rt.Comparisons, rt.Model | None]


def _covariates(items: int) -> rt.Comparisons:
    table = votes(0, items, 1, 20 * items, spread=0, effects=[0.3, -0.2])[0]
    return rt.read(table, covariates=["x0", "x1"])


def _ballots(items: int) -> rt.Comparisons:
    rng = np.random.default_rng(0)
    offered = np.array([rng.choice(items, 4, replace=False) for _ in range(5 * items)])
    order = np.argsort(-rng.normal(size=items)[offered] - rng.gumbel(size=offered.shape))
    return rt.read(np.take_along_axis(offered, order, axis=1).tolist(), layout="ballots")


def _estimates(items: int) -> rt.Comparisons:
    values = np.random.default_rng(0).normal(size=items)
    return rt.read(pd.DataFrame({"name": [f"i{k}" for k in range(items)], "score": values, "se": 0.4}))


# The usual number of items, and a job for any number. The results grow in step with it.
KINDS: dict[str, tuple[int, Callable[[int], Job]]] = {
    "pairs": (1000, lambda n: (rt.read(five_tiers(n, 20 * n)), None)),
    "rankings": (300, lambda n: (_ballots(n), None)),
    "covariates": (1000, lambda n: (_covariates(n), None)),
    "five-a-side": (1000, lambda n: (rt.read(club(n, 5 * n, 5)[0]), None)),
    "margins": (300, lambda n: (rt.read(scored(n, 20 * n)[0]), rt.Model(margins=True))),
    "estimates": (300, lambda n: (_estimates(n), None)),
    "groups": (50, lambda n: (rt.read(votes(0, n, 2 * n, 200 * n)[0], group="prompt"), None)),
    "weighed judges": (
        50,
        lambda n: (rt.read(crowd(0, np.ones(2 * n), 60, n)[0], judge="worker"), rt.Model(weigh_judges=True)),
    ),
    "best-worst": (20, lambda n: (rt.read(survey(0, 100 * n, n)[0]), None)),
    "drift": (50, lambda n: (rt.read(seasons(0, n, 200 * n)[0]), rt.Model(drift=True))),
}


def _answer(kind: str, items: int) -> dict[str, Any]:
    with warnings.catch_warnings(action="ignore", category=rt.DataWarning):
        data, model = KINDS[kind][1](items)
        sampling, post = timed(rt.sample, data, model=model, seed=1, progress=False)
        return {
            "seconds": sampling + timed(lambda: (repr(post), post.leaderboard()))[0],
            "converged": post.converged,
        }


def growth() -> pd.DataFrame:
    """From the data to the printed posterior and its leaderboard, each in a process of its own."""
    rows = {}
    for kind, (items, _) in KINDS.items():
        _, usual, large = (in_new_process(_answer, kind, n) for n in (items, items, 10 * items))
        rows[kind] = {"items": items, "converged": usual["converged"] and large["converged"]}
        for name in ("seconds", "peak GB"):
            rows[kind] |= {
                name: usual[name],
                f"{name}, tenfold": large[name],
                f"{name}, ratio": large[name] / usual[name],
            }
    return pd.DataFrame.from_dict(rows, orient="index")


def sparse_route() -> pd.DataFrame:
    """Data that the dense route can take, sent through both. Another seed shows the Monte Carlo error."""
    jobs: dict[str, Job] = {
        "covariates, 1,000 items": KINDS["covariates"][1](1000),
        "doubles, 800 players in 1,500 games": (rt.read(club(800, 1500)[0]), None),
        "beach volleyball": (rt.datasets.load("beach_volleyball"), None),
        "football, with margins": (
            rt.read(reference("data/wild/results.csv")),
            rt.Model(margins=True, home=True),
        ),
    }
    rows = {}
    for name, (data, model) in jobs.items():
        dense, again = (rt.sample(data, model=model, seed=seed, progress=False) for seed in (0, 1))
        with patch.object(of_results, "MOST_DENSE_ITEMS", 0):
            sparse = rt.sample(data, model=model, seed=2, progress=False)
        ours, theirs = sparse.scores().sort_index(), dense.scores().sort_index()
        width, together = theirs["high"] - theirs["low"], dense.coclustering(theirs.index)
        rows[name] = {
            "worst score, in standard errors": ((ours["score"] - theirs["score"]).abs() / width * 3.29).max(),
            "worst width": ((ours["high"] - ours["low"]) / width - 1).abs().max(),
            "co-clustering": (sparse.coclustering(theirs.index) - together).abs().to_numpy().mean(),
            "with another seed": (again.coclustering(theirs.index) - together).abs().to_numpy().mean(),
        }
    return pd.DataFrame(rows).T
