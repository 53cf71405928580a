"""Large inputs, and the wait in a new process."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from measure import five_tiers, in_new_process, timed, warm_seconds

import ranktiers as rt
from ranktiers._mcmc.chain import Chain
from ranktiers._run.run import balanced_mix

_UNTIL_SHOWN = "import os, time\nwhile view._solved is None: time.sleep(0.01)\nos._exit(0)"


def sweeps() -> pd.DataFrame:
    """The cost of a sweep, with five tiers and 20 comparisons an item."""
    rows = {}
    for n in (2_000, 20_000):
        found = rt.fit(five_tiers(n, 20 * n))
        problem, mode = found._inner.analysis.problem, found._inner.found
        chain = Chain.starting(mode.tier, mode.score, mode.theta, np.random.SeedSequence(0))
        seconds = warm_seconds(chain.advance, problem, balanced_mix(problem, 5), 1, 200) / 200
        rows[f"{n:,} items"] = {
            "ms a sweep": 1e3 * seconds,
            "ns an item or pair": 1e9 * seconds / (n + len(problem.evidence.rows.first)),
        }
    return pd.DataFrame(rows).T.round(2)


def large_jobs() -> pd.DataFrame:
    """Each in a process of its own, with five planted tiers."""
    with TemporaryDirectory() as folder:
        rows = {}
        for n_rows in (1_000_000, 10_000_000):
            path = Path(folder, "results.csv")
            ("team " + five_tiers(1000, n_rows).astype(str)).to_csv(path, index=False)
            rows[f"read {n_rows:,} CSV rows"] = in_new_process(_read, path)
    rows["fit 100,000 items, 2,000,000 comparisons"] = in_new_process(_fit)
    rows["sample 20,000 items, 400,000 comparisons"] = in_new_process(_sample)
    return pd.DataFrame.from_dict(rows, orient="index").round(2)


def _read(path: Path) -> dict[str, Any]:
    seconds, data = timed(rt.read, path)
    return {"seconds": seconds, "result": f"{data.wins.sum():,} wins"}


def _fit() -> dict[str, Any]:
    seconds, found = timed(rt.fit, five_tiers(100_000, 2_000_000))
    return {"seconds": seconds, "result": f"{len(found.tiers)} tiers"}


def _sample() -> dict[str, Any]:
    seconds, post = timed(rt.sample, five_tiers(20_000, 400_000), seed=1, progress=False)
    post.summary()
    return {"seconds": seconds, "result": post._inner.convergence.in_words()}


def first_calls() -> pd.DataFrame:
    """Seconds for a new process, imports included, with an empty cache of kernels and then a full one."""
    load = "import ranktiers as rt; data = rt.datasets.load('premier_league')"
    programs = {
        "import": "import ranktiers",
        "fit": f"{load}; rt.fit(data)",
        "sample": f"{load}; rt.sample(data)",
        "first tiers in the explorer": f"{load}; view = rt.explore(data)\n{_UNTIL_SHOWN}",
    }
    rows = {}
    for name, program in programs.items():
        with TemporaryDirectory() as cache:
            options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "check": True, "capture_output": True}
            first, _, later = (
                timed(subprocess.run, [sys.executable, "-c", code], **options)[0]
                for code in (program, programs["sample"], program)
            )
            rows[name] = first, later
    return pd.DataFrame(rows, ["first ever", "later"]).T.round(1)
