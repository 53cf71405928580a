"""Scores that drift."""

import time
from statistics import NormalDist

import numpy as np
import pandas as pd

import ranktiers as rt
from ranktiers._drift.learn import UNCLEAR
from ranktiers._routes.routes import analyse
from ranktiers._summaries.change import change_in_words

from support import reference
from support.seasons import (
    decisive_games,
    elo,
    errors,
    forecast_loss,
    own_forecaster,
    races,
    seasons,
    summary_of,
)

PROTOCOLS = {
    "football, next year": ("football", pd.date_range("2018", "2025", freq="YS"), 365),
    "NBA, next year": ("nba", pd.date_range("2022", "2025", freq="YS"), 365),
    "NBA, next month": ("nba", pd.date_range("2022-01", "2025-04", freq="MS"), 28),
    "tennis, next month": ("tennis", pd.date_range("2015-03", "2015-11", freq="MS"), 28),
}
ELO_STEPS = [4, 8, 12, 16, 24, 32, 40, 48, 64, 96]


def through_time(gamma):
    """TrueSkill Through Time, by weeks. `gamma` is its drift in a day."""
    import trueskillthroughtime as ttt

    def forecaster(past, winners, losers):
        games = [[[a], [b]] for a, b in zip(past["winner"], past["loser"], strict=True)]
        days = (7 * ((past["date"] - past["date"].min()).dt.days // 7)).tolist()
        history = ttt.History(games, times=days, sigma=1.6, gamma=gamma)
        history.convergence(epsilon=0.01, iterations=2, verbose=False)
        last = {name: curve[-1] for name, curve in history.learning_curves().items()}
        variance = {name: s.sigma**2 + gamma**2 * (days[-1] - day) + 1 for name, (day, s) in last.items()}
        return [
            NormalDist(0, (variance[a] + variance[b]) ** 0.5).cdf(last[a][1].mu - last[b][1].mu)
            for a, b in zip(winners, losers, strict=True)
        ]

    return forecaster


def forecasts():
    """Log loss of later games, and seconds for one fit. Each peer has its best setting in hindsight."""
    families = {
        "drift": [own_forecaster(rt.Model(drift=True))],
        "constant": [own_forecaster(rt.Model())],
        "Elo": list(map(elo, ELO_STEPS)),
        "TrueSkill Through Time": [through_time(gamma) for gamma in (0.008, 0.025)],
    }
    rows = {}
    for label, (name, cuts, days) in PROTOCOLS.items():
        games = decisive_games(name)
        for family, forecasters in families.items():
            started = time.perf_counter()
            loss, n = min(forecast_loss(games, cuts, days, forecaster) for forecaster in forecasters)
            seconds = (time.perf_counter() - started) / len(forecasters) / len(cuts)
            rows[label, family] = {"games": n, "log loss": loss, "seconds": seconds}
    return pd.DataFrame(rows).T.rename_axis(["data", "method"]).reset_index().set_index("data")


def drift_coverage():
    """How often 90% intervals hold the last day's scores, over 40 simulations each."""
    full = rt.Model(drift=True, ties="davidson", home=True, inactive_after="never")
    cases = {
        "no drift": lambda seed: (*seasons(seed, rate=0.0), {}),
        "faint: 0.07 a year": lambda seed: (*seasons(seed, rate=0.07), {}),
        "0.3 a year": lambda seed: (*seasons(seed), {}),
        "fast: 1.5 a year": lambda seed: (*seasons(seed, rate=1.5), {}),
        "6 items, 300 games": lambda seed: (*seasons(seed, items=6, size=300), {}),
        "150 items, 10 games each": lambda seed: (*seasons(seed, items=150, size=1500), {}),
        "ties, home and a covariate": lambda seed: (
            *seasons(seed, home=0.4, tie=0.7, effect=0.3),
            {"model": full, "covariates": ["x"]},
        ),
        "60 races of 8 among 12": lambda seed: (*races(seed), {"date": "round"}),
        "40 races of 10 among 20, fast": lambda seed: (*races(seed, 20, 40, 10, 0.4), {"date": "round"}),
        "100 races of 3 among 40": lambda seed: (*races(seed, 40, 100, 3), {"date": "round"}),
        **{
            kind: lambda seed, kind=kind: (*seasons(seed, kind=kind), {})
            for kind in ("walks", "jumps", "trends")
        },
    }
    rows = {}
    for name, case in cases.items():
        fits = [(summary_of(table, **options), truth) for table, truth, options in map(case, range(40))]
        rates = [p.value for fit, _ in fits for p in fit.parameters if p.kind == "drift"]
        rows[name] = {
            "covered": np.mean([np.abs(errors(*fit)) < 1.645 for fit in fits]),
            "drift is clear": np.mean([fit.drift.rate_error < UNCLEAR for fit, _ in fits]),
            "median drift": np.median(rates),
        }
    return pd.DataFrame(rows).T


def change_check():
    """How often a result without drift= says that strength changes, over 200 simulations each."""
    cases = {
        "20 items": lambda seed, rate: rt.read(seasons(seed, rate=rate)[0]),
        "3 items": lambda seed, rate: rt.read(seasons(seed, items=3, size=600, rate=rate)[0]),
        "150 items, 10 games each": lambda seed, rate: rt.read(seasons(seed, 150, 1500, rate=rate)[0]),
        "races": lambda seed, rate: rt.read(races(seed, rate=rate / 2)[0], date="round"),
    }
    return pd.DataFrame(
        {
            f"drift {rate}": {
                name: np.mean([bool(change_in_words(analyse(case(seed, rate)))) for seed in range(200)])
                for name, case in cases.items()
            }
            for rate in (0.0, 0.3)
        }
    )


def drift_cost():
    """Seconds for `sample` with the drift learnt, and then for `history` at 30 dates, or 4 of the largest."""
    sources = {"football": lambda: reference("data/wild/results.csv")} | {
        f"{items:,} items, {size:,} games": lambda items=items, size=size: seasons(0, items, size)[0]
        for items, size in [(100, 25_000), (100, 100_000), (100, 400_000), (500, 100_000), (2000, 100_000)]
    }
    rt.sample(seasons(0)[0], model=rt.Model(drift=True), progress=False)  # compiles
    rows = {}
    for name, source in sources.items():
        data, started = source(), time.perf_counter()
        post = rt.sample(data, model=rt.Model(drift=True), seed=0, progress=False)
        sampled = time.perf_counter()
        post.history(4 if len(post.data.items) > 500 else 30, progress=False)
        rows[name] = {"sample": sampled - started, "history": time.perf_counter() - sampled}
    return pd.DataFrame(rows).T
