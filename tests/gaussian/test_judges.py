"""Weighing the judges, and the verdicts on them, against simulated truth."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._routes.routes import analyse
from ranktiers._summaries.judges import judges_table

from support.crowds import crowd, mixed, panel, trials, verdicts, wrongly_ordered
from support.votes import llmfao, own_scores, votes

WEIGHED = rt.Model(weigh_judges=True)
QUICK = {"seed": 0, "draws": 200, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


def test_weighing_mends_the_order_and_finds_the_bad_judges():
    found = trials(crowd, mixed(), 20)
    assert found["weighed"] < 0.7 * found["plain"]
    assert found["found"] > 0.85
    assert found["accused"] < 0.03
    assert 0.85 < found["covered"] < 0.95


def test_weighing_costs_little_when_all_are_careful():
    found = trials(crowd, np.ones(40), 20)
    assert found["weighed"] < 1.1 * found["plain"]
    assert found["accused"] < 0.03
    assert 0.85 < found["covered"] < 0.95


def test_rankings_are_weighed_whole():
    found = trials(lambda *given: panel(*given, each=20), mixed(), 4)
    assert found["weighed"] < 0.7 * found["plain"]
    assert found["found"] > 0.85
    assert found["accused"] < 0.03


def test_judge_alone_changes_no_draw():
    table = crowd(0, mixed(10), 30, 8)[0]
    plain, judged = rt.sample(table, **QUICK), rt.sample(table, judge="worker", **QUICK)
    pd.testing.assert_frame_equal(plain.leaderboard(), judged.leaderboard())


def test_the_verdicts_are_the_same_with_and_without_weighing():
    table = crowd(1, mixed())[0]
    pd.testing.assert_frame_equal(verdicts(table), verdicts(table, WEIGHED))


def test_a_judge_cannot_vouch_for_their_own_votes():
    """Each of these items has one vote, so it seems to agree with the scores that it made."""
    table = crowd(0, np.ones(10))[0]
    rare = pd.DataFrame({"left": range(100, 160), "right": np.arange(60) % 30, "worker": 10})
    rare["winner"] = np.random.default_rng(0).choice(["left", "right"], 60)
    found = verdicts(pd.concat([table, rare], ignore_index=True)).loc[10]
    assert found["verdict"] != "careful"
    assert abs(found["agreement"] - 0.5) < 3 * 0.5 / np.sqrt(60)


def test_a_judge_who_is_only_less_sure_is_not_accused():
    found = verdicts(crowd(0, [0.4, 0.5, *np.ones(8)], 1000)[0])
    assert (found["verdict"] == "careful").all()
    assert found["weight"].tolist() == pytest.approx([0.5, 0.5, *np.ones(8)], abs=0.01)


@pytest.mark.parametrize("sorted_share", [0, 0.6])
def test_always_picking_the_left_is_shown_even_if_the_left_is_mostly_better(sorted_share):
    table, truth = crowd(0, np.ones(12))
    swap = (truth[table["left"]] < truth[table["right"]]) & (np.arange(len(table)) % 10 < 10 * sorted_share)
    table.loc[swap, ["left", "right"]] = table.loc[swap, ["right", "left"]].to_numpy()
    table.loc[swap, "winner"] = table.loc[swap, "winner"].map({"left": "right", "right": "left"})
    table.loc[table["worker"] == 0, "winner"] = "left"
    found = verdicts(table)
    assert found.loc[0, ["verdict", "favours"]].tolist() == ["random", "first"]
    assert found.loc[0, "bias"] == pytest.approx(1, abs=0.01)
    assert (found["favours"][1:] != "neither").sum() <= 1  # each is flagged by chance about once in 200


def test_a_bias_that_all_share_accuses_nobody():
    table = votes(0, 20, 10, 2000, spread=0, home=1.0)[0].rename(columns={"prompt": "worker"})
    found = verdicts(table)
    assert (set(found["verdict"]), set(found["favours"])) == ({"careful"}, {"first"})


def test_winners_first_have_no_sides():
    table = crowd(0, mixed(10))[0]
    won, sides = table["winner"] == "left", table[["left", "right"]].to_numpy()
    table[["winner", "loser"]] = np.where(won.to_numpy()[:, None], sides, sides[:, ::-1])
    found = verdicts(table[["winner", "loser", "worker"]])
    assert found["bias"].isna().all()
    assert found["verdict"].isin(["random", "reversed"]).tolist()[2:] == [True] * 2 + [False] * 6


@pytest.mark.parametrize("ties", ["drop", "half", "davidson"])
def test_calling_ties_is_not_carelessness(ties):
    table = crowd(0, np.ones(10), 200)[0]
    table.loc[(table["worker"] == 0) & (table.index % 4 > 0), "winner"] = "tie"
    table.loc[table["worker"] == 1, "winner"] = "tie"
    found = verdicts(table, rt.Model(ties=ties, weigh_judges=True))
    assert found["verdict"].tolist() == ["careful", "too few votes", *["careful"] * 8]
    assert found["ties"].tolist() == [150, 200, *[0] * 8]


def test_with_equal_items_nobody_is_judged():
    assert set(verdicts(crowd(0, np.ones(20), spread=0)[0])["verdict"]) == {"too few votes"}


def test_counts_give_what_rows_give():
    table = crowd(0, mixed(10), 200, 5)[0]
    counted = table.value_counts().reset_index()
    pd.testing.assert_frame_equal(verdicts(counted), verdicts(table), atol=0.01)


def test_the_checks_of_a_weighed_posterior_do_not_blame_the_model_for_bad_judges():
    table = crowd(0, mixed(), 300, 10)[0].assign(prompt=lambda table: table.index % 7)
    post = rt.sample(table, judge="worker", group="prompt", model=WEIGHED, **QUICK)
    assert 0.01 < post.predictive_check().loc["upsets", "p_value"] < 0.99
    assert post.matchups()["surprise"].max() < 4
    assert "Of 40 judges: 24 careful, 10 random, 6 reversed. A minority opinion" in repr(post)
    assert "discounted, in all, 3,0" in repr(post)


def test_weighing_and_verdicts_are_saved(tmp_path):
    table = crowd(0, mixed(10), 40, 8)[0].assign(worker=lambda table: "w" + table["worker"].astype(str))
    post = rt.sample(table, judge="worker", model=WEIGHED, **QUICK)
    post.save(tmp_path / "post.nc")
    loaded = rt.load(tmp_path / "post.nc")
    pd.testing.assert_frame_equal(loaded.judges(), post.judges())
    assert repr(loaded) == repr(post)


@pytest.mark.parametrize(
    ("cell", "message"),
    [("", "missing in 1 row: row 4"), ("N/A", "Row 4, .* no judge's name"), ("#REF!", "Row 4")],
)
def test_a_bad_judge_names_its_row(cell, message, tmp_path):
    (path := tmp_path / "votes.csv").write_text(f"winner,loser,who\na,b,x\nb,c,y\na,c,{cell}\n")
    with pytest.raises(rt.InputError, match=message):
        rt.read(path, judge="who")


def test_the_printed_data_points_to_a_column_of_judges():
    table = crowd(0, np.ones(5))[0]
    assert "pass judge='worker'" in repr(rt.read(table))
    assert "pass judge='worker'" in repr(rt.read(panel(0, np.ones(5))[0]))
    assert "judge=" not in repr(rt.read(table, judge=False)) + repr(rt.read(table, judge="worker"))


def test_earlier_results_keep_their_judges():
    table = crowd(0, np.ones(5))[0].assign(year=lambda table: 2000 + table["worker"])
    early = rt.read(rt.read(table, judge="worker", date="year"), as_of=2002)
    assert judges_table(analyse(early))["votes"].to_dict() == {0: 60, 1: 60, 2: 60}


def test_a_model_of_ties_changes_no_verdict_and_leaves_most_judges_their_full_weight():
    """On these votes the ties speak for a wider scale than the wins do."""
    table = llmfao("crowd")
    found = verdicts(table, rt.Model(ties="davidson", weigh_judges=True), group="prompt")
    pd.testing.assert_frame_equal(found, verdicts(table, group="prompt"))
    assert found.loc[found["verdict"] == "careful", "weight"].median() > 0.8


@pytest.mark.parametrize("ties", ["drop", "half"])
def test_one_busy_judge_does_not_outvote_ten(ties):
    table, truth = crowd(0, [-1, *np.ones(10)], np.array([600, *[40] * 10]), 8, spread=1.5)
    model = rt.Model(ties=ties, weigh_judges=True)
    assert wrongly_ordered(own_scores(table, model, judge="worker")["score"], truth) < 0.2
    assert verdicts(table, model)["verdict"].tolist() == ["reversed", *["careful"] * 10]
