"""Margins of victory."""

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktiers as rt
from ranktiers._drift.learn import Learnt, Motion
from ranktiers._drift.snapshots import Snapshots
from ranktiers._routes.routes import analyse, observations_of

from support import reference, short_run
from support.games import LUCK, covered, scored


def _week_ahead(games, later, model):
    """The chances of the sides at home. The drift is learnt from the games before all of `later`."""
    drift = analyse(rt.read(games, as_of=later["date"].min() - pd.Timedelta(days=1)), model).drift
    data = rt.read(games)._inner
    tuesday = later["date"] - pd.to_timedelta((later["date"].dt.weekday - 2) % 7 + 1, "D")
    weeks = later.groupby((tuesday - pd.Timestamp(0)).dt.days.astype(float))
    fits = Snapshots(observations_of(data, model)).at(
        np.array([*weeks.groups]), Learnt(Motion(*drift[:3]), 0)
    )
    z, weight = np.polynomial.hermite_e.hermegauss(20)
    chances = []
    for (_, week), fit in zip(weeks, fits, strict=True):
        first, second = (
            data.positions(week[side])[:, None] == fit.drift.active for side in ("team1", "team2")
        )
        sides = 1.0 * first - second
        lead = sides @ fit.mean + fit.values_of("home")[0] * (1 - week["neutral"].to_numpy())
        error = np.sqrt((sides @ fit.covariance * sides).sum(axis=1))
        chances.append(
            pd.Series(expit(lead[:, None] + error[:, None] * z) @ weight / weight.sum(), week.index)
        )
    return pd.concat(chances)


def american_football():
    """Log loss of the NFL's winners, a week ahead. `error` is that of the gap to the model with margins."""
    games, rows = pd.read_csv(reference("data/wild/nfl_games.csv"), parse_dates=["date"]), {}
    for first in (1991, 2001, 2011):
        later = games[games["season"].between(first, first + 9) & (games["score1"] != games["score2"])]
        chances = {
            name: _week_ahead(games, later, rt.Model(margins=margins, home=True, drift=True))
            for name, margins in [("margins", True), ("results only", False)]
        } | {"FiveThirtyEight": later["elo_prob1"]}
        losses = -np.log(
            pd.DataFrame(chances).sub(later["score1"] < later["score2"], axis=0).abs().astype(float)
        )
        for name, loss in losses.items():
            error = (loss - losses["margins"]).sem()
            rows[f"{first} to {first + 9}, {name}"] = {
                "games": len(loss),
                "log loss": loss.mean(),
                "error": error,
            }
    return pd.DataFrame(rows).T.round(4)


def margin_coverage():
    """How often 90% intervals hold the strengths in points, and later margins, over 40 simulations each."""
    rows = {}
    for luck in LUCK:
        for n in (100, 1000):
            found = []
            for seed in range(40):
                games, truth = scored(20, n + 200, luck, seed=seed)
                post, later = short_run(games[:n], model=rt.Model(margins=True), draws=4), games[n:]
                ranges = post.predict(later["home"], later["away"], tiers=False).set_axis(later.index)
                inside = (later["home_score"] - later["away_score"]).between(
                    ranges.margin_low, ranges.margin_high
                )
                found.append([covered(post.scores(scale="points"), truth).mean(), inside.mean()])
            rows[f"{luck}, {n:,} games"] = np.mean(found, axis=0)
    return pd.DataFrame(rows, ["strengths", "margins"]).T
