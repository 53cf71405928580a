"""Dated results, real and simulated from the definitions."""

import warnings

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktiers as rt
from ranktiers._routes.routes import analyse

from support import reference

START, DAYS = np.datetime64("2001-01-01"), 365.25


def paths(rng, items, steps, years, rate, kind="reverting", spread=1.0):
    """Scores as [step, item]. `rate` is for a year. Only "reverting" is what the model assumes."""
    step = rate * np.sqrt(years / steps)
    moves = step * rng.standard_normal((steps, items))
    if kind == "jumps":  # two on average, with the same variance
        moves *= (rng.random(moves.shape) < 2 / steps) * np.sqrt(steps / 2)
    if kind == "trends":
        moves = np.broadcast_to(moves[0] / np.sqrt(steps), moves.shape)
    kept = np.sqrt(1 - (step / spread) ** 2) if kind == "reverting" else 1.0
    score = np.empty((steps, items))
    score[0] = spread * rng.standard_normal(items)
    for k in range(1, steps):
        score[k] = kept * score[k - 1] + moves[k]
    return score


def seasons(seed, items=20, size=3000, years=10, rate=0.3, kind="reverting", home=0.0, tie=0.0, effect=0.0):
    """Games in no order, and the items' centred scores on the last day. The covariate is x."""
    rng, steps = np.random.default_rng(seed), int(years * DAYS)
    score = paths(rng, items, steps, years, rate, kind)
    day, first = np.append(rng.integers(steps, size=size - 1), steps - 1), rng.integers(items, size=size)
    second, x = (first + rng.integers(1, items, size)) % items, rng.standard_normal(size)
    d = score[day, first] - score[day, second] + home + effect * x
    tied = rng.random(size) < tie / (2 * np.cosh(d / 2) + tie)
    result = np.select([tied, rng.random(size) < expit(d)], ["D", "H"], "A")
    columns = {"date": START + day.astype("timedelta64[D]"), "home": first, "away": second}
    return pd.DataFrame(columns | {"result": result, "x": x}), score[-1] - score[-1].mean()


def races(seed, items=12, rounds=60, length=8, rate=0.15):
    """A row for each driver in each round, under Plackett-Luce; and the centred scores in the last."""
    rng = np.random.default_rng(seed)
    score = paths(rng, items, rounds, rounds, rate)
    entered = rng.random((rounds, items)).argsort(axis=1)[:, :length]
    place = np.argsort(np.argsort(-rng.gumbel(np.take_along_axis(score, entered, axis=1)))) + 1
    race = np.repeat(np.arange(rounds) + 1, length)
    columns = {"race": race, "round": race, "driver": entered.ravel(), "position": place.ravel()}
    return pd.DataFrame(columns), score[-1] - score[-1].mean()


def summary_of(table, model=None, **options):
    """Without the wait for tiers."""
    return analyse(
        rt.read(table, **options), model or rt.Model(drift=True, inactive_after="never")
    ).gaussian_fit


def errors(gaussian_fit, truth):
    """Of the own scores, in their standard errors."""
    return (gaussian_fit.drift.score - truth) / np.sqrt(gaussian_fit.drift.variance)


def decisive_games(name):
    """Their date, winner and loser, in order of date."""
    if name == "tennis":
        table = pd.read_excel(reference("data/wild/tennis-data_2015.xlsx")).query("Comment != 'Walkover'")
        return table.rename(columns=str.lower)[["date", "winner", "loser"]].sort_values("date", kind="stable")
    table = pd.read_csv(
        reference("data/wild/results.csv" if name == "football" else "data/paper/nba_games.csv")
    )
    table = (
        table.rename(columns={"game_date": "date"})
        .dropna(subset="home_score")
        .query("home_score != away_score")
    )
    sides, won = (
        table[["home_team", "away_team"]].to_numpy(),
        (table["home_score"] > table["away_score"]).to_numpy(),
    )
    games = pd.DataFrame(np.where(won[:, None], sides, sides[:, ::-1]), columns=["winner", "loser"])
    return games.assign(date=pd.to_datetime(table["date"]).to_numpy()).sort_values("date", kind="stable")


def forecast_loss(games, cuts, days, forecaster):
    """Fit before each cut, and score the next `days` between known sides. It also counts those games."""
    chances = []
    for cut in pd.to_datetime(cuts):
        past, ahead = (
            games[games["date"] < cut],
            games[games["date"].between(cut, cut + pd.Timedelta(days=days), "left")],
        )
        known = {*past["winner"], *past["loser"]}
        ahead = ahead[ahead["winner"].isin(known) & ahead["loser"].isin(known)]
        chances += (
            list(forecaster(past, ahead["winner"].tolist(), ahead["loser"].tolist())) if len(ahead) else []
        )
    return -np.log(chances).mean(), len(chances)


def elo(k):
    def forecaster(past, winners, losers):
        rating = dict.fromkeys([*past["winner"], *past["loser"]], 0.0)
        for winner, loser in zip(past["winner"].tolist(), past["loser"].tolist(), strict=True):
            gain = k / (1 + 10 ** ((rating[winner] - rating[loser]) / 400))
            rating[winner], rating[loser] = rating[winner] + gain, rating[loser] - gain
        return [1 / (1 + 10 ** ((rating[b] - rating[a]) / 400)) for a, b in zip(winners, losers, strict=True)]

    return forecaster


def own_forecaster(model):
    """Own scores do not depend on the tiers' chains, so those are short."""

    def forecaster(past, winners, losers):
        with warnings.catch_warnings(action="ignore"):
            post = rt.sample(past, model=model, draws=10, chains=1, thin=1, seed=0, progress=False)
            return post.predict(winners, losers, tiers=False)["win"]

    return forecaster


def eras():
    """Ten years of six sides. Two swap places in 2006, and one retires in 2004."""
    rng, names = (
        np.random.default_rng(0),
        np.array(["rising", "falling", "strong", "retired", "weak", "poor"]),
    )
    day, first = np.append(rng.integers(3652, size=2999), 3651), np.append(rng.integers(6, size=2999), 0)
    second = np.append((first[:-1] + rng.integers(1, 6, 2999)) % 6, 1)
    score = np.where(day[:, None] < 1826, [-1, 1, 1, 1, -1, -1], [1, -1, 1, 1, -1, -1])
    won = rng.logistic(size=3000) < score[np.arange(3000), first] - score[np.arange(3000), second]
    columns = {"date": START + day.astype("timedelta64[D]"), "home": names[first], "away": names[second]}
    table = pd.DataFrame(columns | {"result": np.where(won, "H", "A")})
    return table[(day < 1400) | ((first != 3) & (second != 3))]
