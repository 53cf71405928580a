"""Beyond 2,000 items the precision stays sparse. Here small data goes that way, to meet the dense answer."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._gaussian import conjugate, of_results
from ranktiers._gaussian.sparse import SparseAlgebra
from ranktiers._gaussian.steady import SteadySolver
from ranktiers._model import confounding
from ranktiers._model.design import Design
from ranktiers._observations.sites import Sites

from support import short_run
from support.games import club, covered, scored
from support.votes import votes


@pytest.fixture
def sparsely(monkeypatch):
    def switch():
        for module in of_results, confounding:
            monkeypatch.setattr(module, "MOST_DENSE_ITEMS", 0)

    return switch


def with_covariates(items, size):
    return votes(0, items, 1, size, spread=0, effects=[0.3, -0.2], home=0.3, tie=0.4)[0]


CASES = {
    "covariates": lambda: (
        rt.read(with_covariates(150, 1500), covariates=["x0", "x1"], at_home="first"),
        rt.Model(ties="davidson", home=True),
    ),
    "five-a-side": lambda: (rt.read(club(150, 500, 5, sizes=[4, 5])[0]), None),
    "margins": lambda: (rt.read(scored(150, 300, points=30)[0]), rt.Model(margins=True)),
}


def test_means_are_exact_and_variances_are_unbiased():
    rng, n, rows = np.random.default_rng(0), 300, 900
    design = Design(rng.integers(n, size=(rows, 4)), rng.normal(size=(rows, 4)))
    sites, prior = Sites(rng.lognormal(-1, 2, rows), rng.normal(size=rows)), rng.uniform(0.5, 2, n)
    found, x = SparseAlgebra(design)(sites, prior), design.matrix(n).toarray()
    covariance = np.linalg.inv(x.T * sites.precision @ x + np.diag(prior))
    errors = (found.unknowns.mean - covariance @ x.T @ sites.pull) / np.sqrt(covariance.diagonal())
    assert np.abs(errors).max() < 0.002
    assert np.all(found.leads.variance * sites.precision < 1)
    # Each of 64 probes' variances is off by at most sqrt(2 / 64); neighbours share their errors.
    for ours, true in [
        (found.unknowns, covariance.diagonal()),
        (found.leads, (x @ covariance * x).sum(axis=1)),
    ]:
        assert np.mean(ours.variance / true) == pytest.approx(1, abs=4 * np.sqrt(2 / 64 / (n / 4)))


@pytest.mark.parametrize("case", CASES)
def test_it_agrees_with_the_dense_route(case, sparsely):
    data, model = CASES[case]()
    dense = rt.sample(data, model=model, seed=0, progress=False)
    sparsely()
    sparse = rt.sample(data, model=model, seed=1, progress=False)
    assert sparse._inner.analysis.gaussian_fit.sparse
    for ours, theirs in [(one(sparse), one(dense)) for one in (rt.Posterior.scores, rt.Posterior.parameters)]:
        ours, error = ours.reindex(theirs.index), (theirs["high"] - theirs["low"]) / 3.29
        for end in "low", "high":  # a site's noise of a sixth moves it by about this
            assert ((ours[end] - theirs[end]).abs() <= error / 6).all()
    ess = min(post.diagnostics()["ess_bulk"].min() for post in (sparse, dense))
    gaps = (sparse.coclustering(data.items) - dense.coclustering(data.items)).abs()
    assert gaps.to_numpy().max() < 4.5 * np.sqrt(2 * 0.25 / ess)


def test_a_covariate_that_follows_from_the_items_is_still_refused(sparsely):
    sparsely()
    table = with_covariates(80, 600)
    table["price"] = np.sqrt(table["left"]) - np.sqrt(table["right"])
    with pytest.raises(rt.InputError, match="'price' cannot be told from the items"):
        rt.fit(table, covariates=["x0", "price"])


def test_partners_who_only_play_together_share_their_figures(sparsely):
    sparsely()
    games = club(30, 200)[0]
    games.loc[:9, ["a_player1", "a_player2"]] = 30, 31
    table = short_run(games).leaderboard()
    pd.testing.assert_series_equal(table.loc[30], table.loc[31], check_names=False)


def test_draws_that_were_not_solved_for_are_warned_of(sparsely, monkeypatch):
    sparsely()
    post = short_run(club(30, 200)[0])
    monkeypatch.setattr(conjugate, "_MOST_STEPS", 1)
    with pytest.warns(rt.ConvergenceWarning, match="own scores have not converged"):
        post.scores()


def test_a_fit_that_was_not_solved_for_is_warned_of(sparsely, monkeypatch):
    sparsely()
    monkeypatch.setattr(conjugate, "_MOST_STEPS", 1)
    monkeypatch.setattr(SteadySolver, "is_settled", lambda *_: True)
    with pytest.warns(rt.ConvergenceWarning, match="did not settle"):
        rt.fit(club(30, 200)[0], refine=False)


def test_it_is_saved_and_explored(sparsely, tmp_path):
    sparsely()
    post = rt.sample(club(40, 100, 5)[0], seed=0, progress=False)
    post.save(tmp_path / "post.nc")
    loaded = rt.load(tmp_path / "post.nc")
    assert repr(loaded) == repr(post)
    assert loaded.scores().equals(post.scores())
    assert rt.explore(loaded).wait() is loaded


def test_groups_among_so_many_items_are_refused():
    with pytest.raises(rt.InputError, match="group= takes at most 2,000 items"):
        rt.fit(votes(0, 2100, 5, 20_000)[0], group="prompt")


@pytest.mark.slow
def test_intervals_cover_the_truth_beyond_the_dense_limit():
    games, truth = club(2400, 12_000)
    inside = covered(short_run(games).scores(), truth)
    assert inside.mean() == pytest.approx(0.9, abs=4 * np.sqrt(0.09 / len(inside)))
