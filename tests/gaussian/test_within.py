"""Tiers and scores within one group."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._gaussian.within import WithinGroups
from ranktiers._model.design import Design
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores

from support.votes import in_categories, part_of, rankings, votes

QUICK = {"seed": 0, "draws": 200, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


@cache
def sampled():
    return rt.sample(in_categories(0)[0].drop(columns="prompt"), group="category", **QUICK)


@pytest.mark.parametrize(("by_prompt", "group"), [(0, "category"), (0.5, ["category", "prompt"])])
def test_intervals_within_large_and_small_categories_cover_the_truth(by_prompt, group):
    covered = []
    for seed in range(15):
        table, truth = in_categories(seed, by_prompt=by_prompt)
        whole = analyse(rt.read(table, group=group))
        found = [OwnScores.of(part_of(whole, f"c{k}")).columns(0.9) for k in (0, 4)]
        covered.append(
            [(one["low"] < t) & (t < one["high"]) for one, t in zip(found, truth[::4], strict=True)]
        )
    assert np.mean(covered, axis=(0, 2)) == pytest.approx([0.9, 0.9], abs=0.05)


def test_a_small_category_gains_by_borrowing():
    errors = []
    for seed in range(5):
        table, truth = in_categories(seed)
        whole = analyse(rt.read(table, group="category"))
        alone = rt.bradley_terry(table[table["category"] == "c3"]).sort_index()
        found = [part_of(whole, "c3").gaussian_fit.mean, whole.gaussian_fit.mean, alone]
        errors.append([np.std(score - truth[3]) for score in found])
    within, overall, alone = np.mean(errors, axis=0)
    assert within < min(overall, alone)


@pytest.mark.filterwarnings("ignore:With only")
@pytest.mark.parametrize(("label", "by"), [(1, "prompt"), (1, "panel"), ("c0", None)])
def test_the_covariance_is_that_of_the_whole_gaussian(label, by):
    """Against one dense inverse, with nested and crossed groups, in the border and in the blocks."""
    table = in_categories(0, 6, (150, 80, 8))[0].assign(panel=lambda table: table.index % 2)
    whole = analyse(rt.read(table, group=["category", "prompt", "panel"]))
    groups = WithinGroups(whole.observations, whole.gaussian_fit)
    unknowns, fit, (rows, _) = groups._unknowns, groups._fit, whole.observations.rows()
    sides = [Design.of_sides(rows.first, rows.second)]
    sides += [
        c.design._replace(column=unknowns.places[k][c.design.column]) for k, c in enumerate(unknowns.cells)
    ]
    x = sides[0].beside(*sides[1:]).matrix(unknowns.size).toarray()[unknowns.order]
    covariance = np.linalg.inv(x.T * fit.best.sites.precision @ x + np.diag(fit.best.gaussian.prior))
    covariance += fit.moves.T @ fit.moves

    ours, total, unmet = (table[by or "category"] == label).to_numpy(), np.eye(6, unknowns.size), np.zeros(6)
    for k, cells in enumerate(unknowns.cells):
        if len(code := np.unique(cells.grouping.code[ours])) == 1:
            here = cells.group == code
            total[cells.item[here], unknowns.places[k][here]] = 1
            unmet += ~np.isin(np.arange(6), cells.item[here]) / fit.best.gaussian.prior[unknowns.places[k][0]]
    part = part_of(whole, label, by)
    assert part.gaussian_fit.covariance == pytest.approx(total @ covariance @ total.T + np.diag(unmet))
    assert np.linalg.eigvalsh(part.gaussian_fit.precision).min() > -1e-8
    assert len(part.group_effects) == len(part.context_effects.spreads) > 0


def test_the_table_agrees_with_within_and_with_the_effects():
    post = sampled()
    table, board = post.tiers_by_group(), post.within("c1").leaderboard()
    assert table.index.levshape == (5, 20)
    columns = ["tier", "in_tier", "rank", "score", "score_low"]
    pd.testing.assert_frame_equal(table.loc["c1", columns], board[columns], check_like=True)
    effects = post.group_effects()
    assert {*table.index[table["unusual"]]} == {*effects.index[effects["unusual"]]} != set()
    gap = table.loc["c1", "score"] - post.scores()["score"] - table.loc["c1", "effect"]
    assert np.ptp(gap) < 1e-3


def test_an_item_without_results_in_the_group_borrows_and_is_not_set_apart():
    small = sampled().within("c4")
    board = small.leaderboard()
    assert len(board) == 20
    assert (board["wins"] + board["losses"] == 0).any()
    assert not board["few_results"].any()
    assert f"placed by the others: {(board['wins'] + board['losses'] < 5).sum()} items" in repr(small)
    assert "sets" not in repr(small)
    assert repr(small).startswith("Posterior of 20 items within category 'c4'.")


CASES = {
    "nested": lambda: (in_categories(0, 8, by_prompt=0.5)[0], "c1", {"group": ["category", "prompt"]}),
    "rankings": lambda: (rankings(0, 8, 5, 200)[0], 2, {"group": "panel"}),
    "ties, home, covariates and weighing": lambda: (
        votes(0, 8, 5, 1500, effects=[0.5], home=0.3, tie=0.5)[0].assign(who=lambda table: table.index // 50),
        "3",
        {
            "group": "prompt",
            "covariates": "x0",
            "judge": "who",
            "at_home": "first",
            "model": rt.Model(ties="davidson", home=True, weigh_judges=True, prior="flat"),
        },
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_within_gives_all_that_a_posterior_gives_and_is_saved(case, tmp_path):
    table, label, options = CASES[case]()
    part = rt.sample(table, **options, **QUICK).within(label, progress=False)
    part.save(tmp_path / "part.nc")
    loaded, (a, b) = rt.load(tmp_path / "part.nc"), part.data.items[:2]
    assert repr(loaded) == repr(part)
    for name in [
        "leaderboard",
        "summary",
        "matchups",
        "parameters",
        "predictive_check",
        "stability",
        "membership",
    ]:
        pd.testing.assert_frame_equal(getattr(loaded, name)(), getattr(part, name)())
    assert part.predict(a, b).sum() == pytest.approx(1)
    assert part.predictive_check()["p_value"].between(0.005, 0.995).all()
    assert part.extend(10, progress=False).to_arviz().posterior.sizes["draw"] == 210
    assert list(part.reliability().index) == ["reliability", "low", "high"]
    with pytest.raises(rt.InputError, match="within a group already"):
        loaded.within(label)


def test_a_wrong_group_lists_the_right_ones():
    with pytest.raises(rt.InputError, match="no group 'code': 'category' has 'c0', 'c1'"):
        sampled().within("code")
    with pytest.raises(rt.InputError, match="by must be one of 'category'"):
        sampled().within("c0", by="prompt")


def test_prompts_within_the_categories_are_pointed_out():
    """Or else what one prompt does would pass for a real difference between categories."""
    table = in_categories(0)[0]
    assert "pass group=['category', 'prompt']" in repr(rt.read(table, group="category"))
    assert "pass group" not in repr(rt.read(table, group=["category", "prompt"]))


def test_a_group_of_ties_is_not_left_out_in_silence():
    table = in_categories(0, 5, [60] * 6)[0]
    table.loc[table["category"] == "c5", "winner"] = "tie"
    with pytest.warns(rt.DataWarning, match="all their results are ties: 'c5'"):
        assert len(rt.sample(table, group="category", **QUICK).tiers_by_group()) == 25
