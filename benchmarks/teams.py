"""Teams of players."""

import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd
from measure import in_new_process, timed, warm_seconds

import ranktiers as rt

from support import reference, short_run
from support.games import club, covered

SEATS = ["w_player1", "w_player2", "l_player1", "l_player2"]


def ours(past, later):
    post = short_run(past[SEATS])
    winners, losers = ([rt.Team(*row) for row in later[seats].to_numpy()] for seats in (SEATS[:2], SEATS[2:]))
    return post.predict(winners, losers, tiers=False)["win"]


def trueskill(past, later):
    import trueskill

    model = trueskill.TrueSkill(draw_probability=0)
    ratings = _rated(past, model.create_rating, model.rate)
    return [
        NormalDist(0, np.sqrt(sum(one.sigma**2 + model.beta**2 for one in four))).cdf(
            np.dot([one.mu for one in four], [1, 1, -1, -1])
        )
        for four in later[SEATS].map(ratings.get).to_numpy()
    ]


def openskill(past, later):
    from openskill.models import PlackettLuce

    model = PlackettLuce()
    ratings = _rated(past, model.rating, model.rate)
    return [model.predict_win([[a, b], [c, d]])[0] for a, b, c, d in later[SEATS].map(ratings.get).to_numpy()]


def _rated(games, new_rating, rate):
    ratings = defaultdict(new_rating)
    for a, b, c, d in games[SEATS].to_numpy():
        winners, losers = rate([[ratings[a], ratings[b]], [ratings[c], ratings[d]]])
        ratings.update(zip((a, b, c, d), [*winners, *losers], strict=True))
    return ratings


def beach_volleyball():
    """Log loss after 1 July 2019, between known players. `error` is that of the gap to ranktiers."""
    games = pd.concat(pd.read_csv(reference(f"data/wild/beach_{year}.csv")) for year in (2018, 2019))
    rows = {}
    for gender, tour in games.sort_values("date", kind="stable").groupby("gender"):
        past, later = tour[tour["date"] < "2019-07-01"], tour[tour["date"] >= "2019-07-01"]
        later = later[later[SEATS].isin(past[SEATS].to_numpy().ravel()).all(axis=1)]
        losses = {f.__name__: -np.log(np.array(f(past, later))) for f in (ours, trueskill, openskill)}
        for name, loss in losses.items():
            error = (loss - losses["ours"]).std() / np.sqrt(len(loss))
            rows[f"{gender}, {name}"] = {"games": len(loss), "log loss": loss.mean(), "error": error}
    return pd.DataFrame(rows).T


def team_coverage():
    """How often 90% intervals hold the players' scores, over 40 simulations each."""
    settings = {
        "doubles, 40 players, 100 games": (40, 100, 2),
        "doubles, 40 players, 1,000 games": (40, 1000, 2),
        "five-a-side, 60 players, 200 games": (60, 200, 5),
        "five-a-side, 60 players, 2,000 games": (60, 2000, 5),
    }
    rows = {}
    for name, setting in settings.items():
        clubs = (club(*setting, seed=seed) for seed in range(40))
        rows[name] = np.mean(
            [covered(short_run(games, draws=4).scores(), truth).mean() for games, truth in clubs]
        )
    return pd.Series(rows, name="covered").to_frame()


def _answer(file):
    return repr(rt.sample(file, seed=0, progress=False))


def _beach():
    return {"seconds": warm_seconds(_answer, reference("data/wild/beach_2019.csv"))}


def _five_a_side(file):
    return {"seconds": timed(_answer, file)[0]}


def team_cost():
    """From a file to the printed posterior."""
    with tempfile.TemporaryDirectory() as folder:
        club(1500, 100_000, 5)[0].to_csv(file := Path(folder, "games.csv"), index=False)
        return pd.DataFrame(
            {
                "beach_2019.csv": in_new_process(_beach),
                "100,000 five-a-side games, 1,500 players": in_new_process(_five_a_side, file),
            }
        ).T
