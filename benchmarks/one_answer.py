"""Whether the tiers agree with the own scores and with each other; and the check for misfit."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd
from measure import timed

import ranktiers as rt
from ranktiers._results.verdict import misfit_in_words
from ranktiers._summaries.misfit import Misfit

from support import misfits, published
from support.agreement import Contradictions, is_a_toss_up, moved, simulated


def consensus() -> pd.DataFrame:
    """Contradictions in the worst of three default runs, and the most items that move between two of them."""
    rows = {}
    for case in published.CASES:
        posts = [published.posterior(case, seed) for seed in (1, 2, 3)]
        worst = np.max([Contradictions.of(post) for post in posts], axis=0)
        rows[case] = {
            "items": len(posts[0].leaderboard()),
            "tiers": ", ".join(str(len(post.consensus().tiers)) for post in posts),
            **dict(zip(Contradictions._fields, worst, strict=True)),
            "moved": max(moved(posts[k - 1], posts[k]) for k in range(3)),
            "toss-up": is_a_toss_up(*posts),
            "misfit": posts[0]._inner.misfit.matters,
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def seeds() -> pd.DataFrame:
    """The share of items that move between two default runs, on 200 simulated sets."""
    runs = ([rt.sample(**simulated(k), seed=seed, progress=False) for seed in (1, 2)] for k in range(200))
    share, toss_up = np.transpose([(moved(*posts), is_a_toss_up(*posts)) for posts in runs])
    row = {
        "mean": share.mean(),
        "sets with none": np.sum(share == 0),
        "over 5%": np.sum(share > 0.05),
        "of those, called a toss-up": toss_up[share > 0.05].sum(),
    }
    return pd.DataFrame([row])


def misfit_alarms() -> pd.DataFrame:
    """How often misfit is announced."""
    rows = {}

    def count(name: str, n_sets: int, make: Callable[..., rt.Comparisons], **options: object) -> None:
        alarms = sum(bool(misfits.announced(make(seed=seed, **options))) for seed in range(n_sets))
        rows[name] = {"sets": n_sets, "announced": alarms}

    for noise in misfits.PAIR_NOISE:
        count(f"ladder of pairs, {noise} noise", 300, misfits.ladder_of_pairs, noise=noise)
    for noise in misfits.RANKING_NOISE:
        count(f"ladder of rankings, {noise} noise", 200, misfits.ladder_of_rankings, noise=noise)
    for n, size in [(3, 100), (10, 500), (150, 10_000)]:
        count(f"cycle of {n} items, {size} results", 20, misfits.cycle, n_items=n, n_results=size)
    for (n, voters, length), minority in product([(5, 30, 5), (10, 50, 10), (30, 500, 5)], [0.5, 0.15]):
        shape = {"n_items": n, "n_voters": voters, "length": length, "minority": minority}
        count(f"{voters} voters rank {length} of {n}, {minority:.0%} reversed", 20, misfits.camps, **shape)
    return pd.DataFrame.from_dict(rows, orient="index")


def misfit_cost() -> pd.DataFrame:
    """Seconds for `sample` and the first printing; and for the check that is part of it."""
    rows = {}
    for case in published.CASES:
        data, model = published.data_and_model(case)
        repr(rt.sample(data, model=model, seed=0, progress=False))  # loads the kernels
        sampling, post = timed(rt.sample, data, model=model, seed=1, progress=False)
        whole = sampling + timed(repr, post)[0]
        check = timed(_check, post)[0]
        rows[case] = {"answer": whole, "check": check, "share": check / (whole - check)}
    return pd.DataFrame.from_dict(rows, orient="index").sort_values("share", ascending=False)


def _check(post: rt.Posterior) -> None:
    inference = post._inner
    misfit_in_words(Misfit.of(inference.analysis, inference.own), inference.data.index)
