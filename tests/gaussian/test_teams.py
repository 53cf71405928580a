"""Players who win and lose in teams."""

import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, log_expit

import ranktiers as rt
from ranktiers._cli.main import main
from ranktiers._routes.routes import analyse

from support import planted, reference, short_run
from support.games import club, covered, decided, sides


@pytest.fixture(scope="module")
def post():
    return short_run(club(12, 400)[0], draws=200)


def fitted(data, model=None, **options):
    return analyse(rt.read(data, **options), model).gaussian_fit


def test_the_own_scores_are_those_of_importance_sampling():
    """The truth integrates over the spread as well, under the prior that the manual gives."""
    games, rng = club(5, 60, spread=0.8, seed=1)[0], np.random.default_rng(0)
    score = rng.normal(size=(400_000, 5)) * rng.gamma(2, size=(400_000, 1))
    seats, won = games.iloc[:, :4].to_numpy(int), np.where(games["winner"] == "a", 1, -1)
    logs = sum(log_expit(sign * score[:, row] @ [1, 1, -1, -1]) for row, sign in zip(seats, won, strict=True))
    weight, score = np.exp(logs - logs.max()), score - score.mean(axis=1, keepdims=True)
    mean = np.average(score, axis=0, weights=weight)
    deviation = np.sqrt(np.average((score - mean) ** 2, axis=0, weights=weight))
    draws = short_run(games).score_draws().sort_index(axis=1)
    assert np.abs((draws.mean() - mean) / deviation).max() < 0.25
    assert draws.std().to_numpy() == pytest.approx(deviation, rel=0.1)


@pytest.mark.parametrize(("size", "players", "games"), [(2, 40, 400), (5, 60, 900)])
def test_nine_intervals_in_ten_cover(size, players, games):
    clubs = [club(players, games, size, seed=seed) for seed in range(12)]
    hits = np.concatenate([covered(short_run(table, draws=4).scores(), truth) for table, truth in clubs])
    assert abs(hits.mean() - 0.9) < 3 * np.sqrt(0.09 / len(hits))


def test_a_team_of_one_gives_what_the_pair_model_gives():
    pairs = planted([1, 1, 0, -1], 120)
    seated = pd.DataFrame(pairs, columns=["winner1", "loser1"]).assign(winner2=None, loser2=None)
    stated = rt.read(seated, winner=["winner1", "winner2"], loser=["loser1", "loser2"])
    for data in ([(rt.Team(a), rt.Team(b)) for a, b in pairs], stated):
        pd.testing.assert_frame_equal(short_run(data).leaderboard(), short_run(pairs).leaderboard())


def test_neither_seats_nor_rows_have_an_order():
    games = club(8, 100)[0]
    shuffled = games.rename(columns={"a_player1": "a_player2", "a_player2": "a_player1"}).sample(
        frac=1, random_state=0
    )
    assert fitted(shuffled).mean == pytest.approx(fitted(games).mean, abs=1e-9)


def test_home_a_covariate_and_an_extra_player_are_recovered_together():
    games, truth = club(30, 4000, 3, sizes=[2, 3], home=0.4)
    rng = np.random.default_rng(1)
    games["rest"] = rng.normal(size=len(games))
    games = decided(games, games["lead"] + 0.7 * games["extra"] - 0.3 * games["rest"], rng)
    post = short_run(games, sides=sides(3), at_home="first", covariates=["rest"], model=rt.Model(home=True))
    level = np.linalg.lstsq(games[["extra"]], games["lead"] - _leads(games, truth) - 0.4, rcond=None)[0][0]
    found = post.parameters(0.997)
    for name, value in {"home": 0.4, "rest": -0.3, "extra player": 0.7 + level}.items():
        assert found.loc[name, "low"] < value < found.loc[name, "high"]
    lead = truth[[0, 1, 2]].sum() - truth[[3, 4]].sum() + 0.7 + level
    assert post.predict(rt.Team(0, 1, 2), rt.Team(3, 4), tiers=False)["win"] == pytest.approx(
        expit(lead), abs=0.12
    )


def _leads(games, truth):
    scores = games.iloc[:, :6].apply(lambda seat: seat.map(truth)).astype(float).fillna(0)
    return scores @ np.repeat([1, -1], 3)


def test_ties_are_predicted():
    games = club(10, 1500, spread=0.2)[0]
    games.loc[::4, "winner"] = "tie"
    chances = short_run(games, model=rt.Model(ties="davidson")).predict(rt.Team(0, 1), rt.Team(2, 3))
    assert chances["tie"] == pytest.approx(0.25, abs=0.04)


def test_each_player_has_an_effect_in_each_group():
    games, rng = club(10, 3000)[0], np.random.default_rng(1)
    court, effect = rng.integers(20, size=len(games)), rng.normal(0, 0.6, (20, 10))
    added = effect[court[:, None], games.iloc[:, :4].to_numpy(int)] @ [1, 1, -1, -1]
    post = short_run(decided(games, games["lead"] + added, rng).assign(court=court), group="court")
    low, high = post.parameters(0.997).loc["spread by court", ["low", "high"]]
    assert low < 0.6 < high


def test_drift_follows_a_player_who_improves():
    games, truth = club(10, 3000, spread=0.4)
    games["round"] = np.arange(len(games)) // 100
    worst = truth.idxmin()
    plays = (games.iloc[:, :4] == worst).to_numpy(int) @ [1, 1, -1, -1]
    games = decided(games, games["lead"] + 3 * plays * games["round"] / 29, np.random.default_rng(1))
    post = short_run(games, date="round", model=rt.Model(drift=True))
    history = post.history(3, progress=False).xs(worst, level="item")["score"]
    assert post.scores().index[0] == worst
    assert history.is_monotonic_increasing


def test_players_who_only_play_together_are_named_and_kept_even():
    games = [(rt.Team("A", "B"), rt.Team(*rest)) for rest in combinations("CDEF", 2)] * 4
    games += [(rt.Team(*ours), rt.Team(*{*"CDEF"} - {*ours})) for ours in combinations("CDEF", 2)] * 4
    post = short_run(games)
    assert "only ever play together. Only the sum of their scores is known: A + B." in repr(post)
    board = post.leaderboard()
    pd.testing.assert_series_equal(board.loc["A"], board.loc["B"], check_names=False)
    assert post.pair("A", "B").loc["stronger", "probability"] == pytest.approx(0.5, abs=0.03)


def test_a_prediction_adds_up_the_players(post):
    draws = post.score_draws()
    expected = [expit(draws[0] + draws[1] - draws[a] - draws[b]).mean() for a, b in [(2, 3), (4, 5)]]
    found = post.predict(rt.Team(0, 1), [rt.Team(2, 3), rt.Team(4, 5)], tiers=False)
    assert found["win"].tolist() == pytest.approx(expected)
    assert post.predict(rt.Team(3, 2), rt.Team(1, 0))["loss"] == pytest.approx(
        post.predict(rt.Team(0, 1), rt.Team(2, 3))["win"]
    )
    with pytest.raises(rt.InputError, match="1 is on both sides"):
        post.predict(rt.Team(0, 1), rt.Team(1, 2))
    with pytest.warns(rt.DataWarning, match="differ in size"):
        post.predict(rt.Team(0, 1), 2)


def test_no_split_is_fairer_than_the_fair_one(post):
    players = list(range(8))
    splits = [(rt.Team(*some), rt.Team(*{*players} - {*some})) for some in combinations(players, 4)]
    gaps = (post.predict(*map(list, zip(*splits, strict=True)), tiers=False)["win"] - 0.5).abs()
    a, b = post.fair_teams(players)
    assert sorted([*a, *b]) == players
    assert abs(post.predict(a, b, tiers=False)["win"] - 0.5) == pytest.approx(gaps.min())


def test_a_crowd_is_split_evenly():
    post = short_run(club(31, 600)[0])
    a, b = post.fair_teams(range(30))
    assert len(a) == len(b) == 15
    assert post.predict(a, b, tiers=False)["win"] == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize(("players", "message"), [([0], "two players"), ([0, 1, 0], "twice"), ("ab", "list")])
def test_fair_teams_needs_different_players(post, players, message):
    with pytest.raises(rt.InputError, match=message):
        post.fair_teams(players)


def test_sides_from_sets_that_never_meet_are_not_called_fair():
    with pytest.warns(rt.DataWarning, match="never meet"):
        post = short_run([("A", "B"), ("C", "D")])
    with pytest.warns(rt.DataWarning, match="No chain of results"):
        post.fair_teams([*"ABCD"])


def test_a_circle_of_players_is_a_misfit_and_a_ladder_is_none(post):
    games = club(9, 3000, spread=0.1)[0]
    kind = games.iloc[:, :4].to_numpy(int) % 3
    edge = sum(np.array([0, 1, -1])[(kind[:, a] - kind[:, b]) % 3] for a in (0, 1) for b in (2, 3))
    assert "do not fit one ladder" in repr(short_run(decided(games, edge, np.random.default_rng(0))))
    assert "do not fit one ladder" not in repr(post)


def test_simulated_teams_give_back_their_tiers():
    data, truth = rt.simulate(20, 4000, team_size=3, seed=0)
    assert data._inner.record.to_numpy().sum() == 6 * 4000
    assert rt.fit(data).to_frame()["tier"].sort_index().tolist() == truth["tier"].tolist()
    assert rt.evaluate(data, truth["tier"]).description_length == pytest.approx(
        rt.fit(data).description_length,
        abs=0.005,  # as it is printed
    )


@pytest.mark.parametrize(
    "flags",
    [
        "--sides a_player1 b_player1 --sides a_player2 b_player2 --result winner",
        "--winner a_player1 --winner a_player2 --loser b_player1 --loser b_player2",
    ],
)
def test_the_command_line_takes_teams(flags, tmp_path, capsys):
    club(6, 50)[0].to_csv(tmp_path / "club.csv", index=False)
    assert main(["fit", str(tmp_path / "club.csv"), *flags.split(), "--json"]) == 0
    assert sum(item["wins"] for item in json.loads(capsys.readouterr().out)["items"]) == 100


def test_the_command_line_names_the_flags_that_read_teams(tmp_path, capsys):
    (file := tmp_path / "club.csv").write_text("p1,p2,p3,p4,score1,score2\nA,B,C,D,10,5")
    assert main(["fit", str(file)]) == 1
    assert "--sides p1 p3 --sides p2 p4" in capsys.readouterr().err


@pytest.mark.parametrize(("gender", "drift"), [("M", False), ("W", False), ("W", True)])
def test_a_few_seeded_knockouts_do_not_make_all_players_equal(gender, drift):
    """By the evidence alone the spread is near 0, and later games are predicted as by a coin."""
    games = pd.read_csv(reference("data/wild/beach_2018.csv")).query("gender == @gender")
    seats, early = games.filter(regex="_player"), games["date"] < "2018-07-15"
    post = short_run(games[early], model=rt.Model(drift=drift))
    later = seats[~early & seats.isin(post.data.items).all(axis=1)].to_numpy()
    winners, losers = ([rt.Team(*side) for side in half] for half in np.split(later, 2, axis=1))
    loss = -np.log(post.predict(winners, losers, tiers=False)["win"])
    assert loss.mean() + 3 * loss.sem() < np.log(2)
    assert post.scores()["score"].std() > 0.4


def test_an_earlier_date_keeps_whole_games():
    games = club(30, 60)[0].assign(round=np.arange(60) // 6)
    late, early = rt.read(rt.read(games, date="round"), as_of=1), rt.read(games, date="round", as_of=1)
    pd.testing.assert_frame_equal(late._inner.record, early._inner.record)
