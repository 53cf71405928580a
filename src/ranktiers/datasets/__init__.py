"""Real results to try ranktiers on."""

from pathlib import Path

import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.read import read
from ranktiers._errors import one_of


def load(name: str) -> Comparisons:
    one_of("name", name, ["premier_league", "arena"])
    t = pd.read_csv(Path(__file__).with_name(f"{name}.csv"))
    if name == "arena":
        sides = t[["model_a", "model_b", "wins_a"]], t[["model_b", "model_a", "wins_b"]]
    else:
        sides = (
            t[t.home_score > t.away_score][["home_team", "away_team"]],
            t[t.home_score < t.away_score][["away_team", "home_team"]],
        )
    return read([row for side in sides for row in side.itertuples(index=False)])
