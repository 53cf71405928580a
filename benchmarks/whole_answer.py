"""From a file to the saved page, in a new process. It uses only the public names, so any release can run it.

python benchmarks/whole_answer.py tennis
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import ranktiers as rt

# As in the tests, whose helpers need the present release.
REFERENCE = Path(os.environ.get("RANKTIERS_REFERENCE", Path(__file__).parents[2] / "shared"))
CASES = ["premier_league", "tennis", "soccer", "football_with_drift", "tour_with_drift"]


def simulated_tour(years: int = 8, players: int = 900, matches: int = 3000) -> pd.DataFrame:
    """Like a tennis tour: careers begin and end, scores wander, and the better play more."""
    rng, seasons = np.random.default_rng(0), []
    start, score = rng.uniform(-6, years, players), rng.normal(size=players)
    for week in range(50 * years):
        score += rng.normal(0, 0.3 / 50**0.5, players)
        weight = np.exp(score) * (np.abs(week / 50 - start - 3) < 3)
        a, b = rng.choice(players, (2, matches // 50), replace=False, p=weight / weight.sum())
        won = rng.logistic(size=len(a)) < score[a] - score[b]
        date = pd.Timestamp("2010-01-01") + pd.Timedelta(days=week * 7.3).floor("D")
        seasons.append(
            pd.DataFrame({"date": date, "winner": np.where(won, a, b), "loser": np.where(won, b, a)})
        )
    return pd.concat(seasons)


def _file(case: str, folder: Path) -> Path:
    if case == "tour_with_drift":
        simulated_tour().to_csv(folder / "tour.csv", index=False)
        return folder / "tour.csv"
    if case == "premier_league":
        return rt.datasets.path(case)
    return REFERENCE / (
        "data/wild/results.csv" if case == "football_with_drift" else f"data/paper/{case}.txt"
    )


def stages(case: str) -> dict[str, float]:
    """Seconds; and the least effective sample size."""
    with (
        tempfile.TemporaryDirectory() as name,
        warnings.catch_warnings(action="ignore", category=rt.DataWarning),
    ):
        path, clock = _file(case, Path(name)), [time.perf_counter()]
        data = rt.read(path)
        clock.append(time.perf_counter())
        post = rt.sample(data, model=rt.Model(drift=case.endswith("drift")), seed=1, progress=False)
        clock.append(time.perf_counter())
        printed = repr(post)
        post.leaderboard() if hasattr(post, "leaderboard") else (post.summary(), post.scores())
        clock.append(time.perf_counter())
        rt.explore(post).save_html(Path(name, "page.html"))
        clock.append(time.perf_counter())
    found = dict(
        zip(["read", "sample", "print and leaderboard", "page"], np.diff(clock).tolist(), strict=True)
    )
    ess = re.findall(r"([\d,]+) effective draws", printed)[0]  # diagnostics() would import ArviZ
    return found | {"all": clock[-1] - clock[0], "ESS": float(ess.replace(",", ""))}


def whole_answer() -> pd.DataFrame:
    """Seconds, each the median of three processes. One more goes first, to compile."""

    def run(case: str) -> dict[str, float]:
        return json.loads(
            subprocess.run([sys.executable, __file__, case], capture_output=True, check=True).stdout
        )

    return pd.DataFrame({case: pd.DataFrame([run(case) for _ in range(4)][1:]).median() for case in CASES}).T


if __name__ == "__main__":
    print(json.dumps(stages(sys.argv[1])))
