"""The reported tiers: they are the best bands, and how surely each item belongs to them."""

import re
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure

import ranktiers as rt
from ranktiers._mcmc.draws import Draws
from ranktiers._observations.twins import Twins
from ranktiers._routes.routes import analyse
from ranktiers._solve.tiers import score_in_order
from ranktiers._summaries import bands
from ranktiers._summaries.membership import membership
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._untiered.hmc import OwnDraws

from support import PAPER_SETS, paper_posterior, planted, reference, short_run


@cache
def real_posterior(name):
    if name in PAPER_SETS:
        return paper_posterior(name)
    if name in ("arena", "premier_league"):
        return rt.sample(rt.datasets.load(name), seed=1, progress=False)
    return rt.sample(reference(f"data/wild/{name}"), seed=1, progress=False)


def random_posterior(seed, most_items=50):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(4, most_items + 1))
    truth = {"n_tiers": [None, 2, 3, 4][seed % 4], "separation": rng.uniform(0.3, 2), "seed": seed}
    return short_run(rt.simulate(n, int(n * np.exp(rng.uniform(0.5, 4.5))), **truth).data, draws=200, thin=4)


def draws_of(rows):
    """From each draw's item scores."""
    tier = np.array([np.unique(-np.array(row), return_inverse=True)[1] for row in rows])
    size, score = np.zeros((2, len(tier), tier.max() + 1))
    for k, row in enumerate(rows):
        np.add.at(size[k], tier[k], 1)
        score[k, tier[k]] = row
    columns = (
        tier,
        size.astype(int),
        score,
        np.zeros((len(tier), 2)),
        tier.max(axis=1) + 1,
        np.zeros(len(tier)),
    )
    return Draws(*(column[None] for column in columns))


@pytest.mark.parametrize("seed", range(8))
def test_cuts_match_brute_force(seed):
    post = random_posterior(seed, most_items=9)
    own, drawn = post.scores()["score"], post.score_draws()
    position = ((own + post.summary()["score"]) / 2)[own.index].to_numpy()
    weight, n = 1 / drawn.var(ddof=0).groupby(own).transform("mean")[own.index].to_numpy(), len(own)

    def loss(band):
        means = np.bincount(band, weight * position) / np.bincount(band, weight)
        return weight @ (position - means[band]) ** 2

    places = np.flatnonzero(own.diff() < 0)
    for k in range(1, len(places) + 2):
        least = min(
            loss(np.searchsorted(cuts, range(n), side="right")) for cuts in combinations(places, k - 1)
        )
        found = post.leaderboard(n_tiers=k)["tier"].to_numpy() - 1
        assert (found.max() + 1, loss(found)) == (k, pytest.approx(least, abs=1e-9))


def test_a_coarse_grid_of_places_still_finds_sharp_borders(monkeypatch):
    truth = np.repeat(np.arange(5), [3, 1201, 777, 1, 3018])
    score = -truth + np.random.default_rng(0).normal(0, 0.01, len(truth))
    problem = analyse(rt.read([("a", "b")])).problem
    drawn = score + np.linspace(-0.1, 0.1, 8)[:, None] * (-1) ** np.arange(len(truth))
    own = OwnScores(OwnDraws(problem, drawn, None, None, True), Twins(np.arange(len(truth))))
    monkeypatch.setattr(bands, "_PLACES", 40)
    cutter = bands.Bands(draws_of([-truth]), own, "bradley-terry")
    assert cutter.free().tolist() == cutter.exactly([5])[0].tolist() == truth.tolist()


def test_number_of_tiers_follows_the_posterior_where_no_border_is_clear():
    six = rt.Model(prior=rt.Prior.belief({6: 1}))
    assert len(short_run(planted(np.zeros(12), 60), model=six).consensus().tiers) == 6


def test_more_tiers_than_the_median_are_explained():
    post = short_run(planted([2, 0, -2], 600), model=rt.Model(prior=rt.Prior.belief({2: 1})))
    assert len(post.consensus().tiers) == 2  # the draws keep two of them together, however far apart
    decks = real_posterior("decks.csv")
    assert len(decks.consensus().tiers) > (decks.n_tiers().cumsum() >= 0.5).idxmax()
    assert "so that none holds two items that are surely apart" in repr(decks)


def test_membership_shares_an_item_between_the_nearest_bands():
    draws = draws_of([[4, 4, 3, 0, 0], [4, 4, 4, 0, 0], [1, 1, 1, 1, 1]])
    found = membership(draws, np.array([0, 0, 0, 1, 1]))
    np.testing.assert_allclose(found[:, 0], np.array([2.5, 2.5, 2.25, 0.5, 0.5]) / 3)


def test_items_that_the_draws_part_are_not_both_sure_of_a_remote_band():
    draws = draws_of([[9, 8, 0], [8, 9, 0], [9, 9, 0]])
    np.testing.assert_allclose(membership(draws, np.array([0, 0, 1]))[:, 0], [5 / 6, 5 / 6, 0])


@pytest.mark.parametrize("name", ["tennis", "results.csv"])
def test_an_item_with_a_result_or_two_is_unsure_of_its_tier(name):
    post = real_posterior(name)
    summary, shares = post.summary().query("wins + losses <= 2"), post.membership()
    assert np.mean([shares.loc[item, tier] for item, tier in summary["tier"].items()]) < 0.5


def test_bands_keep_their_order_when_their_best_scores_would_swap():
    problem = analyse(rt.read([("a", "c", 30), ("c", "a", 10), ("b", "a", 25), ("a", "b", 15)])).problem
    found = score_in_order(problem, np.arange(3), np.zeros(3), problem.theta)
    assert found.tier.tolist() == [0, 1, 2]
    assert found.score[0] > found.score[1] == pytest.approx(found.score[0])
    assert found.score[0] - found.score[2] == pytest.approx(np.log(3), abs=0.1)  # less the prior's pull


def test_consensus_with_a_given_number_of_tiers():
    post = real_posterior("arena")
    five = post.consensus(n_tiers=5)
    assert len(five.tiers) == 5 < len(post.consensus().tiers)
    assert five.tiers[0][0] == post.summary().index[0]
    assert "You chose the number" in repr(five)
    shares = rt.Posterior(post._inner.cut_into(5)).membership()
    assert shares.loc[five.tiers[0][:10], 1].min() > 0.9  # though they are surely apart
    for wrong in (0, 2.5, 130):
        with pytest.raises(rt.InputError, match="n_tiers"):
            post.consensus(n_tiers=wrong)


def printed_scores(result):
    return [float(score) for score in re.findall(r"(?m)^ +\d+ +(-?\d+\.\d\d) +\d+ ", repr(result))]


@pytest.mark.parametrize("name", ["premier_league", "soccer", "skaters.toc"])
def test_one_tier_shows_one_score(name):
    post = real_posterior(name)
    means = post.leaderboard().groupby("tier")["score"].mean().tolist()
    assert printed_scores(post) == printed_scores(post.consensus()) == pytest.approx(means, abs=0.0051)
    assert post.consensus().to_frame()["score"].unique() == pytest.approx(means)
    mode = post.mode()
    level = np.average(mode.scores, weights=list(map(len, mode.tiers)))
    assert printed_scores(mode) == pytest.approx(mode.scores - level, abs=0.0051)


@pytest.mark.parametrize(
    "likelihood", ["bradley-terry", "thurstone", "luck-depth", "springrank", "plackett-luce"]
)
def test_scores_fall_however_many_tiers_are_asked_for(likelihood):
    rng = np.random.default_rng(0)
    ballots = [
        sorted(rng.choice(12, 3, replace=False).tolist(), key=lambda i: i + 4 * rng.gumbel())
        for _ in range(25)
    ]
    post = short_run(ballots, layout="ballots", model=rt.Model(likelihood), draws=100)
    for k in range(1, len(post.data.items) + 1):
        found = post.consensus(n_tiers=k)
        assert np.all(np.diff(found.scores) < 0)
        assert found.to_frame()["score"].is_monotonic_decreasing


def test_items_with_few_results_are_marked_wherever_their_tier_is_shown():
    post = short_run([("a", "b", 40), ("b", "a", 5), ("a", "four", 4), ("five", "b", 5)])
    for frame in (post.summary(), post.consensus().to_frame(), post.mode().to_frame()):
        assert frame.index[frame["few_results"]].tolist() == ["four"]
    for result in (post, post.consensus(), post.mode()):
        assert re.findall(r"\w+\*", repr(result)) == re.findall(r"\w+\*", result._repr_html_()) == ["four*"]
        assert "* Too few results" in repr(result)
    for name in ("leaderboard", "tiers", "coclustering", "rank_intervals", "score_densities", "membership"):
        ax = getattr(rt.plot, name)(post, ax=Figure().add_subplot())
        assert {label.get_text() for label in ax.get_yticklabels()} == {"a", "b", "five", "four*"}


def test_a_long_ballot_counts_for_more_than_one_result():
    few = rt.fit([[*"abcdefgh"], [*"abcd"]], model=rt.Model("plackett-luce")).to_frame()["few_results"]
    assert sorted(few.index[few]) == [*"efgh"]


def test_printed_result_names_the_top_and_makes_no_claim_of_gaps():
    post = real_posterior("premier_league")
    line = re.search(r"At the top: (.*) \(each at least (\d+)%", repr(post))
    assert line[1].split(", ") == post.consensus().tiers[0]
    assert int(line[2]) == round(100 * post.membership()[1].iloc[:6].min())
    for result in (post, post.mode()):
        assert "A tier is a band of similar strength" in repr(result)
        assert "odds" not in repr(result)
