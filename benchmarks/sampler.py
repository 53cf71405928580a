"""The sampler: effective draws per second, default runs, threads, and calibration."""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from statistics import geometric_mean, median
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd
from measure import ballots_of_three, timed
from scipy import stats
from scipy.special import expit

import ranktiers as rt
from ranktiers._arviz import arviz

from support import PAPER_SETS, paper_set, reference, short_run
from support.calibration import calibration_ranks

_SWEEPS = 15_000


def efficiency() -> pd.DataFrame:
    """Effective draws per CPU second. Each sampler keeps every sweep or every fifth, as suits it."""
    sys.path.append(str(reference("yardstick.py").parent))
    yardstick, rows = import_module("yardstick"), {}
    for name in ["dogs", "cs_depts", "chess", "tennis", "soccer"]:
        graph = yardstick.graph(yardstick.load(reference(f"data/paper/{name}.txt"))[1])
        post = rt.sample(paper_set(name), seed=1, progress=False)
        (_, their_all), (_, their_fifth) = (
            _measure(_theirs, yardstick, graph, post, thin) for thin in (1, 5)
        )
        (ess, our_all), (_, our_fifth) = (_measure(_ours, post, thin) for thin in (1, 5))
        _, alone = _measure(_ours, post, 5, jumps=0, insertions=0)
        ours, theirs = np.maximum(our_all, our_fifth), np.maximum(their_all, their_fifth)
        pairs = {
            "ranktiers": ours,
            "yardstick": theirs,
            "ratio": ours / theirs,
            "both keeping a fifth": our_fifth / their_fifth,
            "jumps' gain": ours / alone,
        }
        rows[name] = {
            f"{column}, {of}": value
            for column, pair in pairs.items()
            for of, value in zip(["tiers", "lp"], pair, strict=True)
        } | {"passes a draw": 4 * _SWEEPS * _passes_per_sweep(post) / ess.min()}
    table = pd.DataFrame(rows).T
    table.loc["geometric mean"] = table.apply(geometric_mean)
    return table.round(1)


def _measure(sampler: Callable[..., Any], *arguments: Any, **changes: int) -> tuple[np.ndarray, np.ndarray]:
    """The effective draws of the number of tiers and of lp: in all, and per CPU second."""
    runs = [sampler(*arguments, **changes, chain=chain) for chain in range(4)]
    traces = np.array([traces for traces, _ in runs], float).swapaxes(0, 1)
    ess = np.array([float(arviz().ess(trace)) for trace in traces])
    return ess, ess / sum(seconds for _, seconds in runs)


def _ours(post: rt.Posterior, thin: int, chain: int, **changes: int) -> tuple[Any, float]:
    sample, start = post._inner.sample, time.process_time()
    kept = sample.chains[chain].advance(
        post._inner.problem, sample.mix._replace(**changes), _SWEEPS // thin, thin
    )[1]
    return (kept.n_tiers, kept.lp), time.process_time() - start


def _theirs(
    yardstick: ModuleType, graph: Any, post: rt.Posterior, thin: int, chain: int
) -> tuple[Any, float]:
    warm = post._inner.sample.chains[chain]
    run = partial(yardstick.chain, graph, warm.tier.astype(np.int64), warm.score)
    run(1, 1, 2, False, chain)  # compiles
    start = time.process_time()
    return run(_SWEEPS // thin, thin, 2, False, chain)[2:4], time.process_time() - start


def _passes_per_sweep(post: rt.Posterior) -> float:
    """Over each result from both sides. A split deals 1.5 tiers on average, and an insertion 2.5."""
    mix, n_tiers = post._inner.sample.mix, post._inner.draws.n_tiers.mean()
    return mix.item_passes + 0.5 + (1.5 * mix.jumps + 2.5 * mix.insertions) / n_tiers


def default_runs() -> pd.DataFrame:
    """`sample` with a seed and nothing else, and then the first `summary`."""
    jobs = {name: (paper_set(name), None) for name in PAPER_SETS} | {
        "arena": (rt.datasets.load("arena"), None),
        "cs_depts, flat prior": (paper_set("cs_depts"), rt.Model(prior="flat")),
        "60,000 ballots of 3 among 36": (rt.read(ballots_of_three(36, 60_000), layout="ballots"), None),
    }
    rows = {}
    for name, (data, model) in jobs.items():
        short_run(data, model=model, draws=4)
        seconds, post = timed(rt.sample, data, model=model, seed=1, progress=False)
        found = post.diagnostics()
        rows[name] = {
            "seconds": round(seconds, 1),
            "summary s": round(timed(post.summary)[0], 2),
            "R-hat": found["r_hat"].max(),
            "bulk ESS": round(found["ess_bulk"].min()),
            "co-clustering s": round(timed(post.coclustering, data.items)[0], 2),
        }
    return pd.DataFrame(rows).T


def threads_and_watching() -> pd.DataFrame:
    """Seconds for the same draws: on one thread, on two, and on two while an explorer makes frames."""
    rows = {}
    for name, thin in [("cs_depts", 100), ("soccer", 20)]:
        data, options = paper_set(name), {"seed": 1, "thin": thin}
        runs = []
        for _ in range(3):
            with ThreadPoolExecutor(1) as one:
                alone = timed(rt.sample, data, executor=one, progress=False, **options)[0]
            both, post = timed(rt.sample, data, progress=False, **options)
            own_scores = timed(post.scores)[0]  # the explorer works out these and the mode first
            start, explorer = time.perf_counter(), rt.explore(data, **options)
            while explorer._session.posterior is None:
                time.sleep(0.02)
            runs.append([alone, both, time.perf_counter() - start - own_scores - timed(rt.fit, data)[0]])
            explorer.wait()
        alone, both, watched = map(median, zip(*runs, strict=True))
        rows[name] = [alone, both, alone / both, watched, 100 * (watched / both - 1)]
    return pd.DataFrame(rows, ["one thread", "two", "speed-up", "watched", "slower by %"]).T.round(2)


def models() -> pd.DataFrame:
    """Microseconds a sweep on international football (337 teams), and the ratio to the default model."""
    data, rows = rt.read(reference("data/wild/results.csv")), {}
    for model in [
        rt.Model(),
        *(rt.Model(ties=rule) for rule in ["half", "davidson", "rao-kupper"]),
        rt.Model(home=True),
        *(rt.Model(ties=rule, home=True) for rule in ["davidson", "rao-kupper"]),
        *map(rt.Model, ["thurstone", "luck-depth", "springrank", expit]),
    ]:
        post = short_run(data, model=model, draws=300)
        rows[repr(model)] = partial(
            post._inner.sample.chains[0].advance, post._inner.problem, post._inner.sample.mix, 1, 200
        )
    # The models take turns, so that a slow spell of the machine falls on all of them.
    rounds = pd.DataFrame([{name: timed(sweeps)[0] for name, sweeps in rows.items()} for _ in range(11)])
    times = rounds.median() / 200 * 1e6
    return pd.DataFrame({"microseconds": times.round(), "ratio": (times / times.iloc[0]).round(2)})


def calibration() -> pd.DataFrame:
    """Simulation-based calibration, 10,000 truths of 30 items: are the truths' ranks uniform?"""
    rows = {
        quantity: {
            "Kolmogorov-Smirnov p": stats.kstest(ranks, "uniform").pvalue,
            "inside the 90% interval": np.mean(np.abs(np.array(ranks) - 0.5) < 0.45),
        }
        for quantity, ranks in calibration_ranks(replicates=10_000, seed=1).items()
    }
    return pd.DataFrame(rows).T
