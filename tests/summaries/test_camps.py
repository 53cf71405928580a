"""Camps of judges, against simulated truth and a real survey."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._routes.routes import analyse
from ranktiers._summaries import camps as search

from support import reference
from support.crowds import crowd, panel
from support.votes import votes

QUICK = {"seed": 0, "draws": 200, "progress": False}
CAREFUL, TWO = np.ones(40), 1 * (np.arange(40) % 5 < 2)
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


def opinion(table, judge="worker", **options):
    return search.opinion_of(analyse(rt.read(table, judge=judge, **options)), None, lambda: None)


def share_placed(found, truth):
    return pd.crosstab(truth, found.camp).max().sum() / len(truth)


@cache
def divided():
    table = crowd(0, CAREFUL, 100, 12, spread=1.5, camps=TWO)[0]
    rare = pd.DataFrame({"left": [99], "right": [0], "winner": ["left"], "worker": [2]})
    return rt.sample(pd.concat([table, rare], ignore_index=True), judge="worker", **QUICK)


@pytest.mark.parametrize(
    ("sharpness", "each", "taste"),
    [(CAREFUL, 60, 0), (CAREFUL, 60, 1), (CAREFUL, 300, 0.5), (np.linspace(0, 2, 40), 200, 0)],
    ids=["one crowd", "strong tastes", "tastes and many votes", "more and less careful"],
)
def test_one_order_gives_one_camp(sharpness, each, taste):
    found = [opinion(crowd(seed, sharpness, each, taste=taste)[0]) for seed in range(4)]
    assert [one.chance.shape[1] for one in found] == [1] * 4


@pytest.mark.parametrize("taste", [0, 0.5])
def test_two_camps_give_two(taste):
    for seed in range(4):
        found = opinion(crowd(seed, CAREFUL, camps=TWO, taste=taste)[0])
        assert (found.chance.shape[1], found.divisive) == (2, None)
        assert share_placed(found, TWO) > 0.85


def test_three_camps_give_three():
    found = opinion(crowd(0, np.ones(60), 80, camps=np.arange(60) % 3)[0])
    assert found.chance.shape[1] == 3
    assert share_placed(found, np.arange(60) % 3) > 0.85


def test_one_ballot_each_is_enough_and_the_chances_are_honest():
    truth = np.arange(500) % 2
    found = opinion(panel(0, np.ones(500), 1, 8, 8, camps=truth)[0])
    assert found.chance.shape[1] == 2
    assert share_placed(found, truth) == pytest.approx(found.chance.max(axis=1).mean(), abs=0.05)


def test_judges_left_out_of_the_search_are_placed(monkeypatch):
    monkeypatch.setattr(search, "_MOST_ROWS", 100)
    truth = np.arange(200) % 2
    assert share_placed(opinion(crowd(0, np.ones(200), camps=truth)[0]), truth) > 0.85


def test_judges_who_saw_different_prompts_are_no_camps_once_the_prompts_are_known():
    table = votes(0, 15, 2, 4000, spread=1.5)[0]
    table["worker"] = 20 * table["prompt"] + table.index % 20
    assert opinion(table).chance.shape[1] == 2
    with pytest.warns(rt.DataWarning, match="only 2 groups"):
        assert opinion(table, group="prompt").chance.shape[1] == 1


def test_the_real_survey_is_a_continuum_that_can_be_cut():
    post = rt.sample(reference("data/wild/maxdiff_issues.csv"), judge="id", **QUICK)
    found, cut = post.camps(progress=False), post.camps(2, progress=False)
    assert (len(found), found.continuum, len(cut), cut.continuum) == (1, True, 2, True)
    assert "continuum" in repr(found)
    assert "do not show so many camps" in repr(cut)
    assert (cut.judges == 1).mean() == pytest.approx(0.65, abs=0.05)


def test_each_camp_has_the_posterior_of_its_judges(tmp_path):
    post = divided()
    found = post.camps(progress=False)
    assert found.judges.tolist() == (TWO + 1).tolist()
    assert (found.n_camps, list(found), found.continuum) == (2, [1, 2], False)
    assert found.membership().sum(axis=1).tolist() == pytest.approx(CAREFUL)
    table = found.differences()
    for camp, part in found.posteriors.items():
        board = part.leaderboard()
        assert board["wins"].sum() == 100 * (found.judges == camp).sum() + (camp == 1)
        assert table.loc[board.index, f"tier_{camp}"].tolist() == board["tier"].tolist()
        assert table.loc[board.index, f"score_{camp}"].tolist() == board["score"].tolist()
    assert table.index[-1] == 99
    assert np.isnan(table.loc[99, "gap"])
    assert f"They differ most over {table.index[0]} (ranks" in repr(found)
    assert set(found[2].judges()["verdict"]) == {"careful"}
    found[2].save(tmp_path / "camp.nc")
    assert repr(rt.load(tmp_path / "camp.nc")) == repr(found[2])
    with pytest.raises(KeyError, match="numbered from 1 to 2"):
        found[0]


def test_the_misfit_warning_points_to_camps_when_the_judges_are_known():
    table = panel(0, np.repeat([2, -2], 150), 1, 6, 6)[0]
    assert "camps() looks for those" in repr(rt.sample(table, judge="worker", **QUICK))
    unknown = repr(rt.sample(table, **QUICK))
    assert "one ladder" in unknown
    assert "camps()" not in unknown


def test_what_cannot_be_asked():
    with pytest.raises(rt.InputError, match="at most 8"):
        divided().camps(9)
    with pytest.raises(rt.InputError, match="needs to know who judged"):
        rt.sample([("a", "b")], **QUICK).camps()
    alone = rt.sample(crowd(0, [1])[0], judge="worker", **QUICK)
    assert alone.camps().judges.to_dict() == {0: 1}
