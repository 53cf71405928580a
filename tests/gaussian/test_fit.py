"""The fit of groups and covariates, against dense algebra, quadrature, simulation and real votes."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import ranktiers as rt
from ranktiers._gaussian import dense
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._model.design import Design
from ranktiers._observations.pairs import RowObservations
from ranktiers._observations.sites import Sites
from ranktiers._routes.routes import analyse

from support import paper_posterior, paper_set
from support.votes import llmfao, own_scores, rankings, share_that_differs, through_the_approximation, votes


def fitted(data, model=None, **options):
    """Each parameter's value and standard error."""
    intervals = {p.name: p.interval(0.6827) for p in analyse(rt.read(data, **options), model).integrated}
    return {name: (value, (high - low) / 2) for name, (value, low, high) in intervals.items()}


def covered(scores, truth):
    return np.mean((scores["low"] < truth) & (truth < scores["high"]))


@pytest.mark.parametrize("group", [[], ["prompt"], ["prompt", "judge"]])
def test_the_blocks_give_the_dense_answer(group, monkeypatch):
    monkeypatch.setattr(dense, "_LEAST_PARTED", 0)
    rng, table = np.random.default_rng(0), votes(0, 6, 7, 90, effects=[0.3])[0]
    table["judge"] = rng.integers(3, size=90)
    data = rt.read(table, group=group or None, covariates=["x0"])._inner
    observations = RowObservations(data, rt.Model())
    rows, line = observations.rows()
    design = observations.design(rows).beside(Design.of_columns(data.context.covariates, 6))
    unknowns, sites = (
        Unknowns(observations.cells(rows, line), data.context, design, 7),
        Sites(*rng.random((2, 90))),
    )
    state = dense.dense_gaussian(unknowns, sites, np.ones(unknowns.size))

    table, columns = table.iloc[unknowns.order], []
    for keys in [[], *([name] for name in group), *[group] * (len(group) > 1)]:
        sides = [
            pd.get_dummies(table[[*keys, side]].apply(tuple, axis=1)) * 1.0 for side in ("left", "right")
        ]
        columns.append(sides[0].sub(sides[1], fill_value=0).sort_index(axis=1))
    x = np.column_stack([table["x0"], *columns])
    covariance = np.linalg.inv(x.T * sites.precision @ x + np.eye(x.shape[1]))
    mean = covariance @ x.T @ sites.pull
    order = np.concatenate([[6], np.arange(6), *(unknowns.places[k] for k in range(len(unknowns.cells)))])
    np.testing.assert_allclose(np.array(state.unknowns)[:, order], [mean, covariance.diagonal()], atol=1e-10)
    np.testing.assert_allclose(state.leads, [x @ mean, (x @ covariance * x).sum(axis=1)], atol=1e-10)


def test_two_items_match_quadrature_when_cells_hold_few_votes():
    table = votes(1, items=2, groups=300, size=900)[0]
    gaussian_fit = analyse(rt.read(table, group="prompt")).gaussian_fit
    won = ((table["winner"] == "left") == (table["left"] == 0)).groupby(table["prompt"]).agg(["sum", "size"])
    gap, (z, weight) = np.linspace(-4, 4, 801), np.polynomial.hermite_e.hermegauss(40)
    p = expit(gap[:, None] + np.sqrt(2) * gaussian_fit.parameters[0].value * z)
    logs = sum(np.log((p**k * (1 - p) ** (n - k)) @ weight) for k, n in won.to_numpy())
    likelihood = np.exp(logs - logs.max())
    mean = np.average(gap, weights=likelihood)
    error = np.sqrt(np.average((gap - mean) ** 2, weights=likelihood))
    assert gaussian_fit.pull[0] / gaussian_fit.precision[0, 0] == pytest.approx(mean, abs=0.1 * error)
    assert gaussian_fit.precision[0, 0] ** -0.5 == pytest.approx(error, rel=0.05)


@pytest.mark.parametrize("balanced", [True, False])
@pytest.mark.parametrize("groups", [8, 200])
def test_own_scores_cover_the_truth(groups, balanced):
    """600 intervals: the share that covers has a standard error of 1.2%."""
    trials = [votes(seed, 40, groups, 2000, balanced=balanced) for seed in range(15)]
    assert (
        0.85 < np.mean([covered(own_scores(table, group="prompt"), truth) for table, truth in trials]) < 0.95
    )


@pytest.mark.parametrize(("groups", "length"), [(12, 4), (200, 3)])
def test_own_scores_from_rankings_cover_the_truth(groups, length):
    trials = [rankings(seed, 40, groups, 800, length) for seed in range(10)]
    assert (
        0.85 < np.mean([covered(own_scores(table, group="panel"), truth) for table, truth in trials]) < 0.95
    )


def test_intervals_hardly_grow_where_groups_do_not_matter():
    table = votes(0, spread=0.0, balanced=False)[0]
    plain, grouped = own_scores(table), own_scores(table, group="prompt")
    assert 0.97 < (grouped["high"] - grouped["low"]).mean() / (plain["high"] - plain["low"]).mean() < 1.15


def test_every_parameter_is_found_in_the_users_unit():
    table = votes(0, 20, 60, 12_000, effects=[0.5, -0.2], home=0.3, tie=0.6)[0].eval("x1 = 1000 * x1")
    model = rt.Model(ties="davidson", home=True)
    found = fitted(table, model, group="prompt", covariates=["x0", "x1"], at_home="first")
    truth = {"tie": 0.6, "home": 0.3, "x0": 0.5, "x1": -0.0002, "spread by prompt": 0.8}
    assert list(found) == list(truth)
    assert all(
        abs(value - truth[name]) < 3 * error < abs(value) / 2 for name, (value, error) in found.items()
    )


@pytest.mark.parametrize("ties", ["drop", "half", "davidson", "rao-kupper"])
def test_ties_and_venues_agree_with_the_exact_route(league, ties):
    model = rt.Model(ties=ties, home=True)
    exact, ours = own_scores(league, model), own_scores(through_the_approximation(league), model)
    error = (exact["high"] - exact["low"]) / 3.29
    # The exact route's interval ends have a Monte Carlo error of about 0.05 standard errors.
    assert (ours - exact)[["score", "low", "high"]].abs().div(error, axis=0).max(axis=None) < 0.25


def test_each_of_two_groupings_gets_its_spread():
    table = votes(0, 10, 30, 4000)[0].assign(judge=np.arange(4000) % 6)
    found = fitted(table, group=["judge", "prompt"])
    assert abs(found["spread by prompt"][0] - 0.8) < 3 * found["spread by prompt"][1]
    assert found["spread by judge"][0] < 0.2
    assert found["spread by judge and prompt"][0] < 0.4


def test_counts_are_repeated_rows():
    table = votes(0, 5, 6, 900)[0]
    counted = table.value_counts().reset_index()
    pd.testing.assert_frame_equal(
        own_scores(counted, group="prompt").iloc[:, :3],
        own_scores(table, group="prompt").iloc[:, :3],
        atol=0.005,
    )


@pytest.mark.parametrize("case", ["no upsets", "one group", "huge counts", "apart", "four votes"])
def test_hard_cases_settle(case):
    table = votes(0, 6, 1 if case == "one group" else 8, 4 if case == "four votes" else 300)[0].assign(
        count=2
    )
    if case == "no upsets":
        table["winner"] = np.where(table["left"] < table["right"], "left", "right")
    if case == "huge counts":
        table["count"] = 100_000
    if case == "apart":
        table = table[table["left"] % 2 == table["right"] % 2]
    assert np.isfinite(own_scores(table, group="prompt")).all(axis=None)


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        (["price"], "'price' cannot be told from the items"),
        (["x0", "x1", "double"], "'double' cannot be told from 'x0'. Leave one"),
        ({"home": "x0"}, "has a parameter 'home' already"),
    ],
)
def test_covariates_that_say_nothing_new_are_refused(covariates, message):
    table = votes(0, 6, 8, 200, effects=[0, 0])[0].eval("price = left ** 2 - right ** 2\ndouble = 2 * x0")
    with pytest.raises(rt.InputError, match=message):
        rt.fit(table, covariates=covariates, at_home="first", model=rt.Model(home=True))


def test_halves_of_the_real_prompts_agree():
    crowd = llmfao("crowd")
    assert np.mean([share_that_differs(crowd, seed, group="prompt") for seed in range(4)]) < 0.15
    assert np.mean([share_that_differs(crowd, seed) for seed in range(2)]) > 0.15


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gpt3-crowd", {"home": (1.00, 0.06), "length": (0.15, 0.03)}),
        ("crowd", {"home": (0.18, 0.03), "length": (0.06, 0.02)}),
    ],
)
def test_real_effects_match_the_reference(name, expected):
    covariates = {"length": ("left_log_len", "right_log_len")}
    found = fitted(llmfao(name), rt.Model(home=True), covariates=covariates, at_home="first")
    for parameter, (value, error) in expected.items():
        assert found[parameter] == (pytest.approx(value, abs=error), pytest.approx(error, abs=0.005))


@pytest.mark.parametrize("name", ["wolf", "dogs", "sparrows", "hyenas", "nba", "cs_depts"])
def test_plain_data_gets_nearly_the_exact_tiers(name):
    exact = paper_posterior(name).coclustering()
    post = rt.sample(through_the_approximation(paper_set(name)), seed=1, progress=False)
    assert (post.coclustering(exact.index) - exact).abs().mean(axis=None) < 0.02
