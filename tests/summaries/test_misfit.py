"""Results that fit no ladder are announced, and those from a ladder are not."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

import ranktiers as rt

from support import misfits, published, short_run
from support.votes import votes

NO_LADDER = "The results do not fit one ladder"


def test_decks_are_announced_with_their_worst_pairs():
    post = published.posterior("decks.csv")
    worst = post.matchups()
    (a, b), first = worst.index[0], worst.iloc[0]
    for text in (repr(post), post._repr_html_()):
        assert NO_LADDER in text
        assert f"{a} won {first['observed']:.0f} of {first['comparisons']:.0f} against {b}" in text
        assert "matchups()" in text
    assert NO_LADDER in post.table()
    assert worst.loc[("Raging Bolt Ogerpon", "Mega Absol Box"), ["comparisons", "observed"]].tolist() == [
        183,
        129,
    ]


@pytest.mark.parametrize("case", ["nba", "tennis", "premier_league", "arena", "essays_bisson2019.csv"])
def test_ladders_of_real_results_are_not(case):
    assert not misfits.announced(*published.data_and_model(case))


@pytest.mark.parametrize(("n_items", "n_results"), [(3, 300), (10, 500), (30, 3000), (150, 10_000)])
def test_cycles_are_announced(n_items, n_results):
    assert NO_LADDER in misfits.announced(misfits.cycle(n_items, n_results, seed=0))


@pytest.mark.parametrize(
    ("n_items", "n_voters", "length", "minority"), [(10, 50, 10, 0.5), (10, 200, 10, 0.15), (30, 500, 5, 0.3)]
)
def test_opposed_camps_are_announced_with_items_from_opposite_ends(n_items, n_voters, length, minority):
    post = short_run(misfits.camps(n_items, n_voters, length, 0, minority))
    assert NO_LADDER in repr(post)
    a, b = repr(post).partition("divided over ")[2].split(";")[0].split(":")[0].split(" and ")
    assert abs(int(a[1:]) - int(b[1:])) >= n_items / 2
    worst = post.matchups().iloc[0]
    assert worst["swing"] > worst["expected_swing"]


@pytest.mark.parametrize("n_sets", [15, pytest.param(150, marks=pytest.mark.slow)])
@pytest.mark.parametrize("ladder", [misfits.ladder_of_pairs, misfits.ladder_of_rankings])
def test_false_alarms_are_rare(ladder, n_sets):
    alarms = sum(bool(misfits.announced(ladder(seed))) for seed in range(n_sets))
    assert alarms <= binom.ppf(0.95, n_sets, 0.02)


def test_a_perfect_cycle_of_equals_is_announced():
    assert misfits.announced(rt.read(np.array([[0, 75, 25], [25, 0, 75], [75, 25, 0]])))
    assert misfits.announced(rt.read([[*"abc"], [*"bca"], [*"cab"]] * 100, layout="ballots"))


def test_a_real_but_small_misfit_is_not_announced():
    wins = 1e6 * np.array([[0, 0.51, 0.49], [0.49, 0, 0.51], [0.51, 0.49, 0]])
    post = short_run(wins)
    assert post.matchups()["surprise"].min() > 10
    assert NO_LADDER not in repr(post)


def test_expected_wins_are_those_of_the_own_scores():
    post = short_run(
        [("a", "b", 70), ("b", "a", 30), ("b", "c", 60), ("c", "b", 40), ("c", "a", 55), ("a", "c", 45)]
    )
    found = post.matchups()
    assert found["surprise"].is_monotonic_decreasing
    assert found["observed"].to_dict() == {("a", "b"): 70, ("b", "c"): 60, ("c", "a"): 55}
    predicted = post.predict(*(found.index.get_level_values(side) for side in "ab"), tiers=False)["win"]
    # Averaging the curve over the draws moves it by at most a twentieth of their variance, 0.03.
    np.testing.assert_allclose(found["expected"], 100 * predicted, atol=0.15)
    deviation = np.sqrt(found["expected"] * (1 - found["expected"] / 100))
    np.testing.assert_allclose(
        found["surprise"], (found["observed"] - found["expected"]) / deviation, rtol=0.05
    )


def test_what_the_model_explains_is_no_misfit():
    """Three equal teams. Each hosts the next, and the home side wins three games in four."""
    games = [
        (home, away, *goals) for home, away in ["ab", "bc", "ca"] for goals in [(1, 0)] * 150 + [(0, 1)] * 50
    ]
    data = rt.read(pd.DataFrame(games, columns=["home_team", "away_team", "home_score", "away_score"]))
    assert misfits.announced(data)
    assert not misfits.announced(data, rt.Model(home=True))

    table = votes(0, items=8, groups=2, spread=1.5)[0]
    table = table[(table["left"] + table["right"]) % 2 == table["prompt"]]
    assert misfits.announced(misfits.read(table, group=False))
    assert not misfits.announced(misfits.read(table, group="prompt"))


def test_estimates_have_no_matchups():
    post = short_run(pd.DataFrame({"x": [1.0, 2, 3], "e": 0.3}, [*"abc"]), estimate="x", se="e")
    with pytest.raises(rt.InputError, match="matchups"):
        post.matchups()
