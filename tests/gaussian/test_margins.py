"""Games that are won by much or by little."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import log_expit

import ranktiers as rt
from ranktiers._cli.main import main
from ranktiers._model.margins import MarginScale, Points

from support import planted, reference, short_run
from support.games import club, covered, scored
from support.votes import rankings

MARGINS = rt.Model(margins=True)


def run(games, model=MARGINS, **options):
    return short_run(games, model=model, **options)


@pytest.fixture(scope="module")
def post():
    return run(scored(12, 600, home=0.3)[0], rt.Model(margins=True, home=True))


def test_two_teams_match_quadrature():
    """Over the gap, the noise and the spread, under the priors that the manual gives."""
    margin = np.ceil(5 * (0.8 + np.random.default_rng(0).logistic(size=80)))
    margin -= margin <= 0
    games = pd.DataFrame(
        {"home": "a", "away": "b", "home_score": margin.clip(0), "away_score": (-margin).clip(0)}
    )
    gap, noise, spread = np.linspace(-1, 3, 201), np.geomspace(2, 12, 101), np.linspace(0.01, 12, 400)
    upper = (margin + (margin < 0))[:, None, None]
    below = [stats.logistic.cdf(end / noise - gap[:, None]) for end in (upper, upper - 1)]
    prior = stats.norm.pdf(gap[:, None], 0, 2**0.5 * spread) @ stats.gamma.pdf(spread, 2)
    weight = (np.prod(below[0] - below[1], axis=0) * stats.norm.pdf(np.log(noise / 5))).sum(axis=1) * prior
    mean = np.average(gap, weights=weight)
    deviation = np.sqrt(np.average((gap - mean) ** 2, weights=weight))
    draws = run(games).score_draws()
    assert (draws["a"] - draws["b"]).mean() == pytest.approx(mean, abs=0.2 * deviation)
    assert (draws["a"] - draws["b"]).std() == pytest.approx(deviation, rel=0.1)


@pytest.mark.parametrize("luck", ["normal", "Student's t, 3 degrees", "one rout in twenty"])
def test_nine_intervals_in_ten_cover(luck):
    leagues = [scored(20, 300, luck, seed=seed) for seed in range(15)]
    hits = np.concatenate(
        [covered(run(games, draws=4).scores(scale="points"), truth) for games, truth in leagues]
    )
    assert abs(hits.mean() - 0.9) < 3 * np.sqrt(0.09 / len(hits))


def test_a_typing_error_moves_a_team_by_less_than_its_error():
    games = scored(12, 100)[0]
    games.loc[0, ["home_score", "away_score"]] = 21, 14
    right = run(games).scores(0.683, scale="points")
    games.loc[0, "home_score"] = 210
    post = run(games)
    moved = (post.scores(scale="points")["score"] - right["score"]) / (right["high"] - right["score"])
    assert moved.abs().max() < 1
    assert "1 game, up to 196" in repr(post)


def test_neither_the_unit_nor_the_direction_matters():
    games, columns = scored(8, 100)[0], ["home_score", "away_score"]
    plain = run(games).scores()
    games[columns] = 500 - games[columns] / 10
    other = run(games, lower_wins=True).scores()
    assert other["score"].to_dict() == pytest.approx(plain["score"].to_dict(), abs=1e-4)
    assert other["points"].to_dict() == pytest.approx((plain["points"] / 10).to_dict(), abs=1e-4)


def test_wide_wins_count_for_more():
    games = pd.DataFrame({"home": [*"ab"] * 8, "away": "c", "home_score": [30, 12] * 8, "away_score": 10})
    assert run(games).pair("a", "b").loc["stronger", "probability"] > 0.99


def test_a_forecast_has_the_moments_and_quantiles_of_simulated_games():
    rng, n = np.random.default_rng(0), 200_000
    leads = rng.normal(0.7, 0.5, n)
    luck = leads + rng.logistic(size=n)
    for ceiling in (np.inf, 3):
        margins = np.sign(luck) * np.minimum(np.ceil(4 * np.abs(luck)), ceiling)
        points = Points(MarginScale(1, 50, ceiling), 4, lambda d: log_expit([d, -d, d - np.inf]))
        mean, *ends = points.forecast(leads[:, None], 0.8)[:, 0]
        assert mean == pytest.approx(margins.mean(), abs=4 * stats.sem(margins))
        for end, share in zip(ends, (0.1, 0.9), strict=True):
            assert (
                (margins < end).mean() - 4 * 0.3 / n**0.5 < share < (margins <= end).mean() + 4 * 0.3 / n**0.5
            )


def test_predictions_add_the_margin(post):
    best, worst = post.scores().index[[0, -1]]
    points, even = post.scores()["points"], post.predict(best, worst, tiers=False)
    assert even["margin"] == pytest.approx(points[best] - points[worst], rel=0.05)
    assert post.predict(worst, best, tiers=False)["margin_high"] == -even["margin_low"]
    at_home = post.predict(best, worst, tiers=False, at_home=True)["margin"] - even["margin"]
    assert at_home == pytest.approx(7 * 0.3, abs=3 * 12.7 / np.sqrt(600))
    assert post.predict(best, worst, tiers=False, prob=0.5)["margin_low"] > even["margin_low"]


def test_points_are_the_same_everywhere(post):
    points = post.scores(scale="points")["score"]
    for table in (post.scores(scale="elo"), post.leaderboard()):
        assert table["points"].to_dict() == pytest.approx(points.to_dict())
    assert post.consensus().to_frame()["points"].mean() == pytest.approx(0, abs=1e-6)
    assert f"worth {points.iloc[0] / post.scores()['score'].iloc[0]:.3g} points" in repr(post)
    assert "in points of margin" in post.table(scale="points")
    assert "(points)" in rt.plot.leaderboard(post, scale="points").get_xlabel()


@pytest.mark.parametrize("ties", ["drop", "davidson", "rao-kupper"])
def test_ties_are_margins_of_nought(ties):
    games = scored(10, 1500, points=0.8)[0]
    post = run(games, rt.Model(margins=True, ties=ties))
    found, margin = (
        post.predict(games["home"], games["away"], tiers=False),
        games.eval("home_score - away_score"),
    )
    assert "Left out" not in repr(post)
    assert found["tie"].mean() == pytest.approx((margin == 0).mean() * (ties != "drop"), abs=0.02)
    slope = stats.linregress(found["margin"], margin)
    assert slope.slope == pytest.approx(1, abs=3 * slope.stderr)


def test_a_match_of_three_sets_is_won_by_two_at_most():
    games = scored(8, 200)[0].query("home_score != away_score").copy()
    games[["home_score", "away_score"]] = np.ceil((games[["home_score", "away_score"]] - 10) / 9).clip(0, 2)
    assert run(games).predict(0, 1, prob=0.999)[["margin_low", "margin_high"]].tolist() == [-2, 2]


def test_margins_work_with_teams_home_a_covariate_and_groups():
    games, rng = club(12, 3000, home=0.4)[0], np.random.default_rng(1)
    games = games.assign(rest=rng.normal(size=3000), court=rng.integers(30, size=3000)).drop(columns="winner")
    seats = games.iloc[:, :4].to_numpy(int)
    in_court = rng.normal(0, 0.5, (30, 12))[games["court"].to_numpy()[:, None], seats] @ [1, 1, -1, -1]
    margin = np.round(6 * (games["lead"] - 0.3 * games["rest"] + in_court + rng.logistic(size=3000)))
    games = games.assign(score_a=margin.clip(0), score_b=(-margin).clip(0))
    post = run(games, rt.Model(margins=True, home=True), at_home="first", covariates=["rest"], group="court")
    found = post.parameters(0.997)
    for name, value in {"home": 0.4, "rest": -0.3, "spread by court": 0.5}.items():
        assert found.loc[name, "low"] < value < found.loc[name, "high"]
    sides = ([rt.Team(*side) for side in half.tolist()] for half in np.split(seats, 2, axis=1))
    ranges = post.predict(*sides, at_home=True, tiers=False).set_axis(games.index)
    assert margin.between(ranges["margin_low"], ranges["margin_high"]).mean() == pytest.approx(0.9, abs=0.03)
    assert "do not fit one ladder" not in repr(post)
    assert post.predictive_check().notna().all(axis=None)


def test_drift_follows_margins_even_if_the_winner_never_changes():
    games = scored(6, 1200, spread=0.1)[0].assign(round=np.arange(1200) // 40)
    for side in ("home", "away"):
        games[f"{side}_score"] += (games[side] == 0) * (40 + games["round"])
    history = run(games, rt.Model(margins=True, drift=True), date="round").history(3, progress=False)
    assert history.xs(0, level="item")["points"].is_monotonic_increasing


def test_a_circle_is_still_a_misfit():
    games = scored(9, 900, spread=0.01)[0]
    games["home_score"] += 12 * np.array([0, 1, -1])[(games["home"] - games["away"]) % 3]
    assert "do not fit one ladder" in repr(run(games))


def test_simulated_margins_give_back_their_tiers_and_their_noise():
    data, truth = rt.simulate(12, 800, margins=5, seed=0)
    assert rt.fit(data, model=MARGINS).to_frame()["tier"].sort_index().tolist() == truth["tier"].tolist()
    noise = rt.evaluate(data, truth["tier"], model=MARGINS).parameters["noise"]
    assert noise == pytest.approx(5, rel=3 / np.sqrt(1.43 * 800))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: run(planted([1, 0], 9)), "needs two sides' scores"),
        (lambda: run(rankings(0)[0]), "margins=True"),
        (lambda: rt.Model("thurstone", margins=True), "default likelihood"),
        (lambda: rt.Model(margins=("a", "b")), r"read\(scores="),
        (lambda: short_run(planted([1, 0], 9)).scores(scale="points"), "margins=True"),
        (lambda: run(scored(4, 30)[0].assign(noise=range(30)), covariates=["noise"]), "another name"),
        (lambda: rt.compare({"a": run(scored(4, 30)[0]), "b": short_run(scored(4, 30)[0])}), "as_of="),
    ],
)
def test_what_margins_cannot_do_is_refused(call, message):
    with pytest.raises(rt.InputError, match=message):
        call()


def test_the_command_line_takes_margins(tmp_path, capsys):
    games = scored(6, 80)[0]
    games.to_csv(tmp_path / "games.csv", index=False)
    assert main(["fit", str(tmp_path / "games.csv"), "--margins", "--json"]) == 0
    found = [item["points"] for item in json.loads(capsys.readouterr().out)["items"]]
    assert found == pytest.approx(rt.fit(games, model=MARGINS).to_frame()["points"].tolist())


def test_a_slow_start_does_not_lead_the_noise_astray():
    """The first years of international football have one or two games each."""
    games = pd.read_csv(reference("data/wild/results.csv"))[:1500]
    model = rt.Model(margins=True, ties="davidson", home=True)
    steady, drifting = (
        rt.fit(games, model=one) for one in (model, replace(model, drift=0.25, period="3 months"))
    )
    assert drifting.parameters["noise"] == pytest.approx(steady.parameters["noise"], rel=0.15)


def test_margins_that_say_nothing_of_strength_are_called_out(post):
    games = scored(20, 2000)[0]
    size = np.random.default_rng(1).geometric(0.1, len(games))
    won = np.sign(games["home_score"] - games["away_score"])
    assert "may not suit" in repr(run(games.assign(home_score=won * size, away_score=0)))
    assert "may not suit" not in repr(run(games)) + repr(post)
