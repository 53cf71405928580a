"""What several test files share."""

import os
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._summaries.diagnostics import monte_carlo_error

ROOT = Path(__file__).parents[2]
# Published data and reference values, which may not be redistributed.
REFERENCE = Path(os.environ.get("RANKTIERS_REFERENCE", ROOT.parent / "shared"))
PAPER_SETS = [
    "wolf", "dogs", "sparrows", "mice", "hyenas", "monkeys", "baboons", "business_depts", "history_depts",
    "cs_depts", "chess", "tennis", "soccer", "nba",
]  # fmt: skip
HOSTILE_NAMES = [
    "<img src=x onerror=alert(1)>",
    "</script><!--",
    "$x$ and $\\y{$",
    "東京 ヴェルディ",
    "=1+1",
    "n" * 300,
]


def lacking(message):
    """A user may lack a browser or the reference data, but CI must not pass without them."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(message)


def reference(path):
    if not (REFERENCE / path).exists():
        lacking(f"needs {path} in the folder named by RANKTIERS_REFERENCE")
    return REFERENCE / path


@cache
def paper_set(name):
    if name != "nba":
        with warnings.catch_warnings(action="ignore", category=rt.DataWarning):
            return rt.read(reference(f"data/paper/{name}.txt"))
    games = pd.read_csv(reference("data/paper/nba_games.csv")).query("season == 2023")
    sides = games[["home_team", "away_team"]].to_numpy()
    return rt.read(np.where((games["winner"] == "home").to_numpy()[:, None], sides, sides[:, ::-1]).tolist())


@cache
def paper_posterior(name):
    return rt.sample(paper_set(name), seed=1, progress=False)


def planted(scores, comparisons, seed=0, names=None):
    """Pairs of winner and loser, under Bradley-Terry."""
    rng, scores = np.random.default_rng(seed), np.asarray(scores, float)
    a = rng.integers(len(scores), size=comparisons)
    b = (a + rng.integers(1, len(scores), size=comparisons)) % len(scores)
    won = rng.logistic(size=comparisons) < scores[a] - scores[b]
    names = np.array(names or [f"i{k:02}" for k in range(len(scores))])
    return list(zip(names[np.where(won, a, b)].tolist(), names[np.where(won, b, a)].tolist(), strict=True))


def short_run(data, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rt.ConvergenceWarning)
        return rt.sample(data, **{"draws": 50, "thin": 1, "seed": 0, "progress": False} | options)


def z_scores(values, truth):
    """How many Monte Carlo errors each column's mean lies from the truth."""
    values = np.asarray(values, float)
    # A rare event may not be seen at all, which would hide its error.
    truth = np.asarray(truth, float)
    at_least = np.sqrt(np.clip(truth * (1 - truth), 0, None) / values[..., 0].size)
    return (values.mean(axis=(0, 1)) - truth) / np.maximum(monte_carlo_error(values), at_least)


def results_of(data):
    """Such as {("a", ">", "b"): 2, ("a", "=", "c"): 1}."""
    items = data.items
    found = {(items[i], ">", items[j]): n for (i, j), n in data.wins.todok().items()}
    return found | {(items[i], "=", items[j]): n for (i, j), n in data.ties.todok().items() if i < j}
