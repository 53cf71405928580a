"""The sampler: effective draws per second, default runs, threads, and calibration."""

import runpy
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import geometric_mean, median

import numpy as np
import pandas as pd
from measure import timed
from scipy import stats
from scipy.special import expit

import ranktiers as rt
from ranktiers._arviz import arviz

from support import PAPER_SETS, paper_set, reference, short_run
from support.calibration import calibration_ranks


def efficiency() -> pd.DataFrame:
    """Effective draws per CPU second after warm-up: ours, the yardstick's, and ours without split-merge."""
    yardstick, rows = runpy.run_path(str(reference("yardstick.py"))), {}
    for name in ["dogs", "cs_depts", "chess", "tennis", "soccer"]:
        wins = yardstick["load"](reference(f"data/paper/{name}.txt"))[1]
        theirs = np.array(yardstick["efficiency"](wins, 15_000))
        post = rt.sample(paper_set(name), seed=1, progress=False)
        ours, single = _efficiency(post), _efficiency(post, jumps=0)
        rows[name] = [ours[0], theirs[0], ours[1], theirs[1], *ours / theirs, *ours / single]
    columns = ["tiers", "yardstick", "lp", "yardstick", "ratio, tiers", "ratio, lp"]
    table = pd.DataFrame(rows, [*columns, "split-merge gain, tiers", "split-merge gain, lp"]).T
    table.loc["geometric mean"] = table.apply(geometric_mean)
    return table.round(1)


def _efficiency(post: rt.Posterior, **changes: int) -> np.ndarray:
    problem, mix = post._inner.problem, post._inner.sample.mix._replace(**changes)
    start = time.process_time()
    runs = [chain.advance(problem, mix, 3000, 5)[1] for chain in post._inner.sample.chains]
    seconds = time.process_time() - start
    traces = np.array([[run.n_tiers for run in runs], [run.lp for run in runs]], float)
    return np.array([float(arviz().ess(trace)) for trace in traces]) / seconds


def default_runs() -> pd.DataFrame:
    """`sample` with a seed and nothing else, the search for the mode included."""
    rows = {}
    for name in [*PAPER_SETS, "arena"]:
        data = rt.datasets.load(name) if name == "arena" else paper_set(name)
        seconds, post = timed(rt.sample, data, seed=1, progress=False)
        found = post.diagnostics()
        rows[name] = {
            "seconds": round(seconds, 1),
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
            own_scores = timed(post.scores)[0]  # the explorer works them out before it samples
            start, explorer = time.perf_counter(), rt.explore(data, **options)
            while explorer._session.posterior is None:
                time.sleep(0.02)
            runs.append([alone, both, time.perf_counter() - start - own_scores, timed(rt.fit, data)[0]])
            explorer.wait()
        *times, search = map(median, zip(*runs, strict=True))
        alone, both, watched = (seconds - search for seconds in times)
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
