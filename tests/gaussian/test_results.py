"""What users get from groups, covariates and estimates."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from scipy.special import expit

import ranktiers as rt

from support import exact, reference, short_run
from support.votes import rankings, votes

SCHOOLS = pd.DataFrame(
    {"school": [*"abcdef"], "mean": [520.0, 518, 490, 489, 488, 450], "se": [3, 2, 3, 0, 4, 3]}
)


def sample(data, **options):
    return rt.sample(data, seed=0, progress=False, **options)


@pytest.fixture(scope="module")
def table():
    found = votes(0, 6, 30, 4000, effects=[0.5], home=0.3, tie=0.4)[0]
    found.loc[(found["prompt"] == 7) & (found["left"] == 3), "winner"] = "left"
    found.loc[(found["prompt"] == 7) & (found["right"] == 3), "winner"] = "right"
    return found


@pytest.fixture(scope="module")
def grouped(table):
    model = rt.Model(ties="davidson", home=True)
    return sample(table, group="prompt", covariates={"score": "x0"}, at_home="first", model=model)


@pytest.fixture(scope="module")
def schools():
    return sample(SCHOOLS, estimate="mean", se="se")


def test_the_result_says_what_it_rests_on(grouped, schools, table):
    for words in [
        "Gaussian approximation",
        "'prompt' (30 groups)",
        "spread by prompt = 0.",
        "3 does well in prompt 7",
    ]:
        assert words in repr(grouped)
    assert all(
        "Gaussian approximation" in repr(result) for result in (grouped.mode(), schools, schools.mode())
    )
    assert "pass group='prompt'" in repr(plain := short_run(table))
    assert "Gaussian" not in repr(plain)


def test_group_effects_find_the_planted_one(grouped, table):
    effects = grouped.group_effects()
    assert (effects.index[0], effects["unusual"].iloc[0], effects["by"].iloc[0]) == ((7, 3), True, "prompt")
    assert effects.loc[(7, 3), "results"] == len(table.query("prompt == 7 and (left == 3 or right == 3)"))
    assert grouped.group_effects(0.999)["unusual"].sum() < effects["unusual"].sum()


def test_predictions_are_for_a_new_group(grouped):
    rng, (tie, home, _, spread) = np.random.default_rng(0), grouped.parameters()["mean"]
    drawn = grouped.to_arviz().posterior["score"]
    d = np.tile((drawn.sel(item=0) - drawn.sel(item=1)).values.ravel(), 100) + home
    d += np.sqrt(2) * spread * rng.standard_normal(len(d))
    tied = tie / (2 * np.cosh(d / 2) + tie)
    expected = {"win": np.mean((1 - tied) * expit(d)), "tie": tied.mean()}
    assert grouped.predict(0, 1, at_home=True)[["win", "tie"]].to_dict() == pytest.approx(expected, abs=0.002)


def test_parameters_reach_arviz_and_the_mode(grouped):
    drawn, table = grouped.to_arviz().posterior, grouped.parameters()
    assert drawn["score_effect"].mean().item() == pytest.approx(table.loc["score", "mean"], abs=0.005)
    assert grouped.mode().parameters == pytest.approx(table["mean"].to_dict())


def test_the_predictive_check_passes_the_true_model_and_fails_others(grouped, table):
    assert grouped.predictive_check()["p_value"].between(0.01, 0.99).all()
    no_venue = short_run(table, covariates=["x0"], at_home="first")
    assert no_venue.predictive_check().loc["home_wins", "p_value"] < 0.01
    ballots = rankings(0, 8, 10, 600, spread=1.0)[0]
    assert short_run(ballots, group="panel").predictive_check()["p_value"].between(0.01, 0.99).all()
    cycle = pd.DataFrame({"winner": [*"abc"] * 60, "loser": [*"bca"] * 60, "prompt": np.arange(180) // 18})
    assert short_run(cycle, group="prompt").predictive_check().loc["pair_misfit", "p_value"] < 0.01


def test_the_other_functions_heed_a_covariate():
    """The wordier item wins more, but is the weaker."""
    rng = np.random.default_rng(0)
    lead = rng.normal(2, 1, 2000)
    won = rng.random(2000) < expit(lead - 1)
    table = pd.DataFrame(
        {"left": "wordy", "right": "terse", "winner": np.where(won, "left", "right"), "x": lead}
    )
    data, tiers = rt.read(table, covariates=["x"]), [["terse"], ["wordy"]]
    assert rt.fit(table).tiers == tiers[::-1]
    assert rt.fit(data).tiers == rt.evaluate(data, tiers[::-1]).tiers == rt.mean_shift(data).tiers == tiers
    assert rt.bradley_terry(data).index[0] == "terse"
    gap = rt.sample_scores(data, tiers, seed=0, progress=False).posterior["score"].diff("tier")
    assert gap.mean().item() == pytest.approx(-1, abs=3 * gap.std().item())


def test_estimates_match_enumeration():
    value, error = np.array([31.0, 24, 22, 10]), np.array([5, 6, 4, 5])
    post = sample(pd.DataFrame({"x": value, "e": error}, [*"abcd"]), estimate="x", se="e", draws=5000)
    origin, size = post._inner.problem.unit.origin, post._inner.problem.unit.size

    def likelihood(s):
        return np.exp(-sum(((origin + size * s[i] - value[i]) / error[i]) ** 2 for i in range(4)) / 2)

    assert exact.worst_error(post._inner.draws, exact.expectations(4, exact.weights(4, likelihood))) < 4.5


@pytest.mark.parametrize(("factor", "offset"), [(1e-6, 0), (1000, 1e9), (-1, 600)])
def test_tiers_do_not_depend_on_the_unit_and_scores_are_in_it(schools, factor, offset):
    changed = SCHOOLS.assign(mean=SCHOOLS["mean"] * factor + offset, se=SCHOOLS["se"] * abs(factor))
    post = sample(changed, estimate="mean", se="se", lower_wins=factor < 0)
    pd.testing.assert_frame_equal(post.coclustering(), schools.coclustering())
    for ours, theirs, names in [
        (post.summary(), schools.summary(), ["score_low", "score", "score_high"]),
        (post.scores(), schools.scores(), ["low", "score", "high"]),
        (post.mode().to_frame(), schools.mode().to_frame(), ["score"]),
    ]:
        pd.testing.assert_frame_equal(ours.filter(like="rank"), theirs.filter(like="rank"))
        np.testing.assert_allclose((ours[names[:: int(np.sign(factor))]] - offset) / factor, theirs[names])
    assert len({line.split()[1] for line in repr(post).splitlines()[-3:]}) == 3


def test_own_scores_are_the_estimates_and_a_baseline_stays_put(schools):
    own, given = schools.scores(0.95), SCHOOLS.set_index("school")
    np.testing.assert_allclose(
        own[["score", "high"]].T, [given["mean"], given["mean"] + 1.96 * given["se"]], atol=0.02
    )
    assert schools.consensus().tiers == [["a", "b"], ["c", "d", "e"], ["f"]]
    assert schools.summary().loc["d", "score"] == pytest.approx(489, abs=0.05)
    assert schools.to_arviz().posterior["score"].sel(item="f").mean().item() == pytest.approx(450, abs=1)
    assert schools.scores(anchor=("d", 0)).loc["a", "score"] == pytest.approx(31)


def test_correlated_errors_part_what_independent_ones_cannot():
    table, shared = pd.DataFrame({"x": [10, 8, 6], "e": 3}, [*"abc"]), 8.99 + 0.01 * np.eye(3)
    assert len(rt.fit(table, estimate="x", se="e").tiers) == 1
    assert len(rt.fit(table, estimate="x", se="e", covariance=shared).tiers) == 3


@pytest.mark.parametrize("contrast", [np.eye(6) - 1 / 6, np.eye(6) - np.eye(6)[[2]]])
def test_scores_that_are_centred_or_measured_from_a_baseline(contrast):
    value, variance = SCHOOLS["mean"].to_numpy(), np.diag(np.full(6, 9.0))
    table = SCHOOLS.assign(mean=contrast @ value)
    post = sample(table, estimate="mean", covariance=contrast @ variance @ contrast.T)
    whole = sample(SCHOOLS, estimate="mean", covariance=variance).coclustering()
    assert (post.coclustering(whole.index) - whole).abs().max(axis=None) < 0.06


@pytest.mark.parametrize("shared", [100.0, 1e5])
def test_an_error_that_all_share_leaves_their_differences_alone(shared):
    own = np.diag(np.full(6, 9.0))
    post = sample(SCHOOLS, estimate="mean", covariance=own + shared**2)
    whole = sample(SCHOOLS, estimate="mean", covariance=own).coclustering()
    assert (post.coclustering(whole.index) - whole).abs().max(axis=None) < 0.06
    # From 4,000 draws, an interval's width has a relative error of 1.4%.
    for scores, variance in [(post.scores(anchor=("a", 0)), 18), (post.scores(), 9 + shared**2)]:
        width = scores.loc["f", "high"] - scores.loc["f", "low"]
        assert width == pytest.approx(2 * 1.645 * variance**0.5, rel=0.06)


def test_a_wild_estimate_that_says_so_changes_little(schools):
    table = pd.concat([SCHOOLS, pd.DataFrame({"school": ["z"], "mean": 9e4, "se": 1e5})], ignore_index=True)
    assert (
        sample(table, estimate="mean", se="se")._inner.problem.unit.size
        < 1.2 * schools._inner.problem.unit.size
    )


def test_estimates_have_no_wins(schools):
    assert schools.pair("a", "f").index.tolist() == ["above", "same_tier", "below", "stronger"]
    assert schools.summary().columns[-2:].tolist() == ["estimate", "se"]
    assert schools.predictive_check().index.tolist() == ["item_misfit"]
    for call in [
        lambda: schools.predict("a", "b"),
        lambda: schools.scores(scale="elo"),
        lambda: schools.data.wins,
        lambda: rt.plot.flows(schools),
        lambda: rt.plot.calibration(schools),
        lambda: rt.compare({"one": schools}),
        lambda: rt.bradley_terry(schools.data),
        lambda: rt.fit(schools.data, model=rt.Model(ties="davidson")),
    ]:
        with pytest.raises(rt.InputError, match=r"[Ee]stimates have no"):
            call()


def test_what_groups_cannot_do_is_refused_by_name(grouped, schools):
    for call, message in [
        (lambda: rt.compare({"one": grouped}), "has groups or covariates"),
        (lambda: rt.bradley_terry(grouped.data, method="mle"), "need a prior"),
        (
            lambda: rt.fit(grouped.data, model=rt.Model("luck-depth")),
            "'luck-depth' does not work with group=",
        ),
        (schools.group_effects, "There are no groups"),
    ]:
        with pytest.raises(rt.InputError, match=message):
            call()


@pytest.mark.parametrize("name", ["grouped", "schools"])
def test_the_other_summaries_and_plots_work(name, request):
    post = request.getfixturevalue(name)
    assert post.membership().sum(axis=1).tolist() == pytest.approx([1] * 6)
    assert post.stability()["size"].sum() == len(post.credible_ball().finest.to_frame()) == 6
    assert len(post.consensus(2).tiers) == len(rt.fit(post.data, n_tiers=2).tiers) == 2
    refused = {"history", "camps", *["flows", "calibration", "tiers_by_group"] * (name == "schools")}
    for plot in set(rt.plot.__all__) - refused:
        ax = getattr(rt.plot, plot)(post)
        if name == "schools" and plot in ("leaderboard", "tiers", "score_densities"):
            assert "(mean)" in ax.get_xlabel()
            assert 400 < ax.get_xlim()[0] < 450 < 520 < ax.get_xlim()[1]
        pyplot.close(ax.figure)


def test_published_tables():
    pisa = sample(
        reference("data/wild/pisa_2018.csv"), item="jurisdiction", estimate="math_score", se="math_se"
    )
    assert (pisa.consensus().tiers[0][0], pisa.consensus().tiers[-1]) == ("Japan", ["Colombia"])
    board = reference("data/wild/arena_hard_leaderboard.csv")
    post = sample(board, item="model", estimate="score", interval=("rating_q025", "rating_q975"), level=0.95)
    assert post.scores().loc["gpt-4-0314", ["low", "high"]].tolist() == pytest.approx([50, 50])
