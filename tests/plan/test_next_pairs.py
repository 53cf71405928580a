"""The plan: its arithmetic, its promises, and what it saves."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ranktiers as rt
from ranktiers._facade import inner
from ranktiers._plan import pairs
from ranktiers._plan.outlook import Outlook, Vote, look_up
from ranktiers._plan.sides import with_sides_balanced

from support import planted, results_of, short_run
from support.crowds import crowd, panel, survey
from support.studies import study


@pytest.fixture(scope="module")
def post():
    return short_run(planted(np.linspace(2, -2, 30), 900))


def appearances(plan):
    return pd.concat([plan["a"], plan["b"]]).value_counts()


def test_each_pick_is_the_best_by_a_plain_calculation(monkeypatch):
    """With the matrix inverted anew after each pair, and the weighted variances summed gap by gap."""
    monkeypatch.setattr(pairs, "_RANDOM_SHARE", 0)
    monkeypatch.setattr(pairs, "_REPEAT", 1)
    monkeypatch.setattr(Vote, "information", lambda _: np.full(4001, 0.25))
    rng, n = np.random.default_rng(0), 6
    mean = rng.normal(size=n)
    score = mean + rng.normal(size=(4000, n)) @ rng.normal(size=(n, n)) / 2
    outlook = Outlook([*range(n)], score, mean, np.zeros(n, int), np.zeros(n, bool), Vote.plain())
    plan = pairs.plan_pairs(outlook, pairs.Goal(), 25, rng)

    gaps = {(i, j): np.eye(n)[i] - np.eye(n)[j] for i in range(n) for j in range(i + 1, n)}
    covariance = pairs._covariance(score)
    weights = [np.exp(-((g @ mean) ** 2) / (2 * (v := g @ covariance @ g))) / v for g in gaps.values()]

    def after(pair):
        return np.linalg.inv(np.linalg.inv(covariance) + 0.25 * np.outer(gaps[pair], gaps[pair]))

    for picked in np.sort(np.column_stack(plan[:2])).tolist():
        best = min(gaps, key=lambda pair: np.dot(weights, [g @ after(pair) @ g for g in gaps.values()]))
        assert tuple(picked) == best
        covariance = after(best)


def test_a_vote_informs_as_the_formulas_say(league):
    leads = np.array([0.0, 1.0, -3.0])
    p = 1 / (1 + np.exp(-leads))
    np.testing.assert_allclose(look_up(Vote.plain().information(), leads), p * (1 - p), rtol=1e-3)
    assert Vote.plain().lead_for(0.55) == pytest.approx(np.log(0.55 / 0.45))
    inference = inner(short_run(league, model=rt.Model(ties="davidson")))
    vote = Outlook.of(inference.analysis, inference.own).vote
    decided = 1 - np.exp(vote.log_chances(leads)[2, 0])
    assert 0.6 < decided < 0.85
    assert look_up(vote.information(), leads)[0] == pytest.approx(decided / 4, rel=1e-3)


def test_a_plan_spreads_out_repeats_with_its_seed_and_agrees_with_predict(post):
    plan = post.next_pairs(100)
    assert (list(plan), len(plan), (plan["a"] == plan["b"]).any()) == (
        ["a", "b", "chance", "settles"],
        100,
        False,
    )
    assert len({frozenset(pair) for pair in zip(plan["a"], plan["b"], strict=True)}) > 70
    assert len(appearances(plan)) > 24
    assert plan.equals(post.next_pairs(100))
    assert not plan.equals(post.next_pairs(100, seed=1))
    np.testing.assert_allclose(plan["chance"], post.predict(plan["a"], plan["b"], tiers=False)["win"])
    assert (2 * plan["a"].value_counts()).sub(appearances(plan), fill_value=0).abs().max() <= 1
    assert len(post.next_pairs(450)) == 450  # several rounds


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(1, 6)), min_size=1, max_size=40))
def test_sides_are_balanced_for_any_pairs(drawn):
    first, step = np.array(drawn).T
    plan = pairs.Plan(first, (first + step) % 7, 0 * first)
    turned = with_sides_balanced(plan, np.random.default_rng(0))
    np.testing.assert_equal(np.sort(turned[:2], axis=0), np.sort(plan[:2], axis=0))
    assert np.abs(np.bincount(turned.first, minlength=7) - np.bincount(turned.second, minlength=7)).max() <= 1


def test_the_best_few_get_the_votes(post):
    seen, order = appearances(post.next_pairs(200, top=5)), post.scores().index
    assert seen.reindex(order[:10]).sum() > 0.75 * 400


def test_sets_are_joined_first_and_more_than_once():
    names = [[f"{part}{k}" for k in range(6)] for part in "xyz"]
    split = short_run([pair for some in names for pair in planted(np.linspace(1, -1, 6), 600, names=some)])
    plan = split.next_pairs(30)
    crossing = plan["a"].str[0] != plan["b"].str[0]
    assert {*plan["a"][:2].str[0], *plan["b"][:2].str[0]} == {*"xyz"}
    assert plan["settles"][:2].str.contains("never met").all()
    assert crossing.sum() > 15


def test_a_new_item_meets_opponents_of_all_strengths(post):
    with warnings.catch_warnings(action="error"):
        plan = post.next_pairs(50, among=["new-model"])
    assert ((plan["a"] == "new-model").sum(), (plan["b"] == "new-model").sum()) == (25, 25)
    opponents = post.scores()["score"][appearances(plan).index.drop("new-model")]
    assert (opponents.min() < -1, opponents.max() > 1, len(opponents) > 15) == (True, True, True)
    with pytest.warns(rt.DataWarning, match="'I07' has no results.*did you mean 'i07'"):
        post.next_pairs(5, among=["I07"])


def test_the_filled_plan_reads_back_beside_the_data(post):
    plan = post.next_pairs(20).assign(winner="b")
    assert results_of(rt.read(plan)) == results_of(rt.read(list(zip(plan["b"], plan["a"], strict=True))))
    assert rt.read([post.data, plan]).wins.sum() == 920


@pytest.mark.parametrize(("prompts", "votes", "used_up"), [(5, 8000, True), (400, 1200, False)])
def test_it_says_when_new_groups_are_needed(prompts, votes, used_up):
    table = crowd(0, np.ones(prompts), votes // prompts, items=8, taste=0.7)[0].rename(
        columns={"worker": "prompt"}
    )
    grouped = short_run(table, group="prompt")
    with warnings.catch_warnings(record=True, action="always") as caught:
        plan = grouped.next_pairs(20)
    flagged = plan["settles"].str.contains("needs a new group in 'prompt'")
    assert flagged.mean() > 0.5 if used_up else not flagged.any()
    assert ["the same 5 groups of 'prompt'" in str(one.message) for one in caught] == [True] * used_up
    said = [
        "new ones are what is needed" in repr(grouped.votes_needed(a, b))
        for a, b in plan[["a", "b"]].to_numpy()
    ]
    assert said == flagged.tolist()


def test_a_gap_that_is_too_small_to_matter_gets_no_votes():
    close = short_run(
        [("a", "b", 3000), ("b", "a", 3000), ("b", "c", 30), ("c", "b", 5), ("c", "d", 30), ("d", "c", 5)]
    )
    plan = close.next_pairs(40)
    assert close.votes_needed("a", "b").high == 0
    assert {"a", "b"} not in [{a, b} for a, b, _, why in plan.to_numpy() if "random" not in why]


KINDS = {
    "ballots": lambda league: short_run(panel(0, np.ones(8))[0]),
    "best-worst": lambda league: short_run(survey(0, 100)[0]),
    "teams": lambda league: short_run([("a+b", "c+d"), ("a+c", "b+d"), ("b+c", "a+d")] * 4, members="+"),
    "ties at home": lambda league: short_run(league, model=rt.Model(ties="rao-kupper", home=True)),
    "margins": lambda league: short_run(league, model=rt.Model(margins=True)),
    "thurstone": lambda league: short_run(league, model=rt.Model("thurstone")),
    "drift": lambda league: short_run(league, model=rt.Model(drift=0.3)),
    "weighed": lambda league: short_run(
        crowd(0, np.ones(9))[0], judge="worker", model=rt.Model(weigh_judges=True)
    ),
    "within": lambda league: short_run(crowd(0, np.ones(6), taste=1)[0], group="worker").within(
        0, progress=False
    ),
    "two items": lambda league: short_run([("a", "b"), ("b", "a")]),
}


@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_data_has_a_plan_and_a_forecast(kind, league):
    found = KINDS[kind](league)
    plan = found.next_pairs(12, top=1)
    np.testing.assert_allclose(plan["chance"], found.predict(plan["a"], plan["b"], tiers=False)["win"])
    a, b = found.scores().index[:2]
    needed, stronger = found.votes_needed(a, b), found.pair(a, b).loc["stronger", "probability"]
    assert needed.low <= needed.median <= needed.high
    assert (needed.high == 0) == (stronger >= 0.95)
    for item in [*{*found.data.items} - {*found.scores().index}][:1]:  # it is inactive
        assert appearances(found.next_pairs(6, among=[item]))[item] == 6


def test_of_too_many_items_the_doubtful_are_planned_for(post, monkeypatch):
    monkeypatch.setattr(pairs, "MOST_DENSE_ITEMS", 12)
    assert {*appearances(post.next_pairs(30, top=5)).index} <= {*post.scores().index[:15]}
    assert appearances(post.next_pairs(30, among=["i29"]))["i29"] == 30
    assert len(appearances(post.next_pairs(60))) <= 12


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 0}, "whole number"),
        ({"n": 10**6}, "above its limit"),
        ({"top": 30}, "leaves nothing to find"),
        ({"among": "i01"}, "must be a list"),
        ({"among": []}, "one or more items"),
        ({"among": [None]}, "one or more items"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments(post, options, message):
    with pytest.raises(rt.InputError, match=message):
        post.next_pairs(**options)


@pytest.mark.slow
def test_chosen_pairs_find_the_best_five_sooner_and_the_intervals_hold():
    def last(way, totals, seed):
        truth = np.random.default_rng(seed).standard_normal(40)
        return [*study(way, truth, totals, np.random.default_rng([seed, 1]))][-1]

    chosen, random = (
        pd.DataFrame([last(way, totals, seed) for seed in range(80)])
        for way, totals in [("best five", range(160, 801, 160)), ("random", [800])]
    )
    saved = random["best five"] - chosen["best five"]
    assert saved.mean() > 3 * saved.sem()
    assert abs(chosen["covered"].mean() - 0.9) < 3 * chosen["covered"].sem()
