"""What a `Posterior` says, against plain computations on its ArviZ draws."""

import warnings

import numpy as np
import pytest
from scipy.special import expit

import ranktiers as rt
from ranktiers import _arviz
from ranktiers import _arviz as arviz
from ranktiers._results.words import headline
from ranktiers._summaries import pairwise

from support import planted, short_run

DATA = planted([1.5, 1.5, 0.7, 0, 0, -1], 150)


@pytest.fixture(scope="module")
def post():
    return rt.sample(DATA, seed=0, progress=False)


@pytest.fixture(scope="module")
def drawn(post):
    posterior = post.to_arviz().posterior
    assert posterior["item"].values.tolist() == post.summary().index.tolist()
    return posterior["tier"].values.reshape(-1, 6), posterior["score"].values.reshape(-1, 6)


def test_item_by_item_tables(post, drawn):
    tier, _ = drawn
    np.testing.assert_allclose(post.coclustering(), (tier[:, :, None] == tier[:, None]).mean(axis=0))
    np.testing.assert_allclose(post.ranked_above(), (tier[:, :, None] < tier[:, None]).mean(axis=0))
    chosen = ["i05", "i00"]
    assert post.ranked_above(chosen).equals(post.ranked_above().loc[chosen, chosen])
    assert post.n_tiers()[3] == np.mean(tier.max(axis=1) == 3)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("draws", [1, 3, 256, 70_001])
def test_counts_add_up_over_any_number_of_draws(draws, dtype):
    standing = np.random.default_rng(0).integers(1, 4, (draws, 5)).astype(dtype)
    standing[:, 0] = 0  # always ahead, which fills the counters
    signs = np.sign(standing[:, None].astype(int) - standing[:, :, None])
    np.testing.assert_allclose(pairwise.stronger(standing, np.arange(5)), (1 + signs.mean(axis=0)) / 2)


def test_summary(post, drawn):
    tier, score = drawn
    summary = post.summary()
    np.testing.assert_allclose(score.mean(axis=1), 0, atol=1e-12)
    np.testing.assert_allclose(summary["score"], score.mean(axis=0))
    np.testing.assert_allclose(summary["p_top_tier"], (tier == 1).mean(axis=0))
    held = (score >= summary["score_low"].to_numpy()) & (score <= summary["score_high"].to_numpy())
    np.testing.assert_allclose(held.mean(axis=0), 0.9, atol=0.002)
    assert summary["wins"]["i00"] == sum(winner == "i00" for winner, _ in DATA)
    assert summary["losses"]["i00"] == sum(loser == "i00" for _, loser in DATA)


def test_rank_intervals_spread_items_over_their_tier(post, drawn):
    tier, _ = drawn
    same_tier_as_place = tier[:, :, None] == np.sort(tier)[:, None]
    below = (same_tier_as_place / same_tier_as_place.sum(axis=2, keepdims=True)).mean(axis=0).cumsum(axis=1)
    summary = post.summary(0.8)
    assert summary["rank_low"].tolist() == ((below > 0.1).argmax(axis=1) + 1).tolist()
    assert summary["rank_high"].tolist() == ((below >= 0.9).argmax(axis=1) + 1).tolist()


def test_membership_follows_overlap_not_tier_number():
    """A top item that is sometimes alone shifts every other tier's number."""
    post = rt.sample(planted([4.2] + [3] * 4 + [0] * 6 + [-3] * 6, 1200), seed=0, progress=False)
    assert (post.to_arviz().posterior["tier"].sel(item="i16") == len(post.consensus().tiers)).mean() < 0.8
    membership = post.membership()
    np.testing.assert_allclose(membership.sum(axis=1), 1)
    assert membership.loc["i16"].iloc[-1] > 0.95


def test_pair(post, drawn):
    tier, score = drawn
    a, b = post.summary().index[[1, 2]]
    found = post.pair(a, b)
    truth = [
        tier[:, 1] < tier[:, 2],
        tier[:, 1] == tier[:, 2],
        tier[:, 1] > tier[:, 2],
        expit(score[:, 1] - score[:, 2]),
    ]
    np.testing.assert_allclose(found["probability"].drop("stronger"), np.mean(truth, axis=1))
    assert found["mcse"].between(1e-4, 0.02).all()


def test_arviz_summarises_the_coclustering(post):
    a, b, c = items = post.summary().index[[1, 2, 3]]
    found = _arviz.arviz().summary(
        post.to_arviz(coclustering=items), var_names=["same_tier"], round_to="none"
    )
    assert found.index.tolist() == [f"same_tier[{x} & {y}]" for x, y in [(a, b), (a, c), (b, c)]]
    np.testing.assert_allclose(
        found["mean"].astype(float), post.coclustering(items).to_numpy()[np.triu_indices(3, 1)]
    )
    assert float(found["mcse_mean"].iloc[0]) == pytest.approx(post.pair(a, b).loc["same_tier", "mcse"])
    for wrong in (a, [a, a], True, [a, "nobody"]):
        with pytest.raises(rt.InputError, match="coclustering must|no item"):
            post.to_arviz(coclustering=wrong)


def test_arviz_gets_the_own_scores(post):
    score = post.to_arviz().own_scores["score"]
    drawn = score.stack(sample=["draw", "chain"]).T.to_pandas()
    assert drawn.columns.tolist() == post.score_draws().columns.tolist()
    np.testing.assert_array_equal(drawn, post.score_draws())


@pytest.mark.parametrize(("chains", "draws"), [(4, 300), (1, 300), (2, 3)])
def test_the_stopping_rule_has_the_figures_that_arviz_reports(post, chains, draws):
    run = short_run(post.data, chains=chains, draws=draws)
    with warnings.catch_warnings(action="ignore", category=rt.ConvergenceWarning):
        table, rule = run.diagnostics(), run._inner.convergence
    found = table["r_hat"].max(skipna=False), table["ess_bulk"].min(skipna=False)
    np.testing.assert_allclose(found, (rule.r_hat, rule.ess))


def test_unknown_item_gets_a_hint(post):
    with pytest.raises(rt.InputError, match="Did you mean 'i00'"):
        post.pair("I00", "i01")


def test_too_large_a_table_is_refused(post, monkeypatch):
    monkeypatch.setattr(pairwise, "MOST_ITEMS", 5)
    with pytest.raises(rt.InputError, match="items="):
        post.coclustering()
    assert post.coclustering(["i00", "i01"]).shape == (2, 2)


@pytest.mark.filterwarnings("ignore:Passing a dict or None as alias_mapping")  # ArviZ 0.23, to matplotlib
def test_arviz_takes_the_draws_unchanged(post):
    az, draws = arviz.arviz(), post.to_arviz()
    assert type(draws).__name__ == ("InferenceData" if arviz.is_legacy() else "DataTree")
    assert draws.posterior["tier"].dims == ("chain", "draw", "item")
    assert draws.sample_stats["lp"].shape == (4, 1000)
    assert "score[i00]" in az.summary(draws).index
    assert az.plot_trace(draws, var_names=["n_tiers", "score"]) is not None
    assert post.diagnostics().loc["n_tiers", "ess_bulk"] == pytest.approx(float(az.ess(draws)["n_tiers"]))


@pytest.mark.filterwarnings("ignore:Estimated shape parameter")
@pytest.mark.parametrize(
    "data",
    [
        DATA,
        [("a", "b", 9), ("b", "a", 2), ("b", "c", 4), ("c", "b", 3)],
        [["a", "b", "c"]] * 6 + [["b", "a", "c"], ["c", "a", "b"]] * 2,
    ],
    ids=["results", "counts", "ballots"],
)
def test_arviz_leaves_one_out_as_compare_does(data):
    post = short_run(data, draws=500, thin=5)
    found = arviz.arviz().loo(post.to_arviz(), reff=1.0)
    ours = rt.compare({"one": post}).iloc[0]
    assert (found.elpd_loo if arviz.is_legacy() else found.elpd) == pytest.approx(ours["elpd"], abs=1e-5)
    assert found.n_data_points == round(-ours["elpd"] / ours["log_loss"])
    assert not hasattr(post.to_arviz(log_likelihood=False), "log_likelihood")


def test_a_log_likelihood_that_is_large_or_missing_is_left_out_unless_asked_for():
    large, vast = (short_run([("a", "b", n), ("b", "a", n)]) for n in (30_000, 10**8))
    assert large.to_arviz(log_likelihood=True).log_likelihood["result"].shape == (4, 50, 60_000)
    energy, weighted = (
        short_run(DATA, model=rt.Model("springrank")),
        short_run([("a", "b", 2.5), ("b", "a", 1)]),
    )
    for post in large, vast, energy, weighted:
        assert not hasattr(post.to_arviz(), "log_likelihood")
    for post, cause in (vast, "GB"), (energy, "an energy"), (weighted, "fractional"):
        with pytest.raises(rt.InputError, match=cause):
            post.to_arviz(log_likelihood=True)


def test_no_draw_beats_the_mode(post):
    assert -post.to_arviz().sample_stats["lp"].max() >= post.mode().description_length - 1e-6


@pytest.mark.parametrize("draws", [1, 3, 50])
def test_short_runs_still_print_and_summarise(draws):
    post = short_run(DATA, draws=draws, chains=1)
    assert "converged" in repr(post)
    assert "<table>" in post._repr_html_()
    assert post.summary().notna().all(axis=None)


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ({6: 6, 7: 35, 8: 36, 9: 17, 10: 6}, "Probably 7 or 8 tiers (90% credible interval: 6 to 10)"),
        ({1: 99, 2: 1}, "Almost certainly 1 tier"),
        ({1: 70, 2: 30}, "Probably 1 tier (90% credible interval: 1 or 2)"),
    ],
)
def test_headline(counts, words):
    assert headline(np.repeat(list(counts), list(counts.values()))) == words
