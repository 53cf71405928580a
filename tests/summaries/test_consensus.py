"""The reported tiers: they are the best bands, and every summary agrees with the posterior."""

import re
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure

import ranktiers as rt
from ranktiers._mcmc.draws import Draws
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import score_in_order
from ranktiers._summaries import bands
from ranktiers._summaries.membership import membership

from support import PAPER_SETS, paper_posterior, reference, short_run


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


def assert_summaries_agree(post):
    summary, consensus = post.summary(), post.consensus()
    tier, together = summary["tier"].to_numpy(), post.coclustering().to_numpy()
    assert [item for group in consensus.tiers for item in group] == summary.index.tolist()

    below = post.n_tiers().cumsum()
    assert (below >= 0.05).idxmax() - 1 <= tier.max() <= (below >= 0.95).idxmax() + 1

    mates = (tier[:, None] == tier) & ~np.eye(len(tier), dtype=bool)
    assert (post.ranked_above().to_numpy()[mates] >= 0.95).sum() <= 0.002 * mates.sum() / 2

    shares = post.membership()
    np.testing.assert_allclose(shares.sum(axis=1), 1)
    for sure in (shares >= 0.9).to_numpy().T if tier.max() > 1 else ():
        assert together[sure][:, sure].min(initial=1) > 0.5

    assert np.all(np.diff(consensus.scores) < 0)
    assert np.all(np.diff(summary.groupby("tier")["score"].mean()) < 0)


@pytest.mark.parametrize(
    "name", [*PAPER_SETS, "results.csv", "arena", "premier_league", "cities.soi", "shirt.soc", "skaters.toc"]
)
def test_summaries_agree_on_real_data(name):
    assert_summaries_agree(real_posterior(name))


@pytest.mark.parametrize("seed", range(24))
def test_summaries_agree_on_random_data(seed):
    assert_summaries_agree(random_posterior(seed))


@pytest.mark.parametrize("seed", range(8))
def test_cuts_match_brute_force(seed):
    post = random_posterior(seed, most_items=9)
    above = post.ranked_above(post.data.items).to_numpy()
    drawn = post._inner.draws.pooled().tier.astype(int)
    signs, n = np.sign(drawn[:, None] - drawn[:, :, None]), len(above)
    place = np.argsort(np.argsort(-(above - above.T).sum(axis=1).round(9), kind="stable"))

    def loss(band):
        return ((np.sign(band - band[:, None]) - signs) ** 2).mean()

    least = {
        k: min(loss(np.searchsorted(cuts, place, side="right")) for cuts in combinations(range(1, n), k - 1))
        for k in range(1, n + 1)
    }
    assert loss(bands.bands(post._inner.draws)) == pytest.approx(min(least.values()))
    for k in least:
        found = bands.bands(post._inner.draws, k)
        assert (found.max() + 1, loss(found)) == (k, pytest.approx(least[k]))


def test_a_coarse_grid_of_places_still_finds_sharp_borders(monkeypatch):
    truth = np.repeat(np.arange(5), [3, 1201, 777, 1, 3018])
    monkeypatch.setattr(bands, "_PLACES", 40)
    for n_bands in (None, 5):
        assert bands.bands(draws_of([-truth]), n_bands).tolist() == truth.tolist()


def test_number_of_tiers_follows_the_posterior_where_no_border_is_clear():
    post = short_run(rt.simulate(12, 0).data, model=rt.Model(prior=rt.Prior.belief({6: 1})), draws=500)
    assert len(post.consensus().tiers) == 6


def test_extra_borders_do_not_split_a_small_firm_tier():
    """Six items are always one tier. The rest fall into twelve, at borders that wander."""
    rng, rows = np.random.default_rng(0), []
    for _ in range(300):
        blurred = np.linspace(0, 1, 300) + 0.6 * rng.standard_normal(300)
        rows.append(np.append([99] * 6, blurred.argsort().argsort() // 25))
    found = bands.bands(draws_of(rows))
    assert (found.max() + 1, found[:6].tolist()) == (13, [0] * 6)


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
    problem = Search(rt.read([("a", "c", 30), ("c", "a", 10), ("b", "a", 25), ("a", "b", 15)])).problem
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
    assert shares.loc[five.tiers[0][:10], 1].min() > 0.9  # though they rank apart
    for wrong in (0, 2.5, 130):
        with pytest.raises(rt.InputError, match="n_tiers"):
            post.consensus(n_tiers=wrong)


def printed_scores(result):
    return [float(score) for score in re.findall(r"(?m)^ +\d+ +(-?\d+\.\d\d) +\d+ ", repr(result))]


@pytest.mark.parametrize("name", ["premier_league", "soccer", "skaters.toc"])
def test_one_tier_shows_one_score(name):
    post = real_posterior(name)
    means = post.summary().groupby("tier")["score"].mean().tolist()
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
    assert int(line[2]) == int(100 * post.summary()["p_top_tier"].iloc[:6].min())
    for result in (post, post.mode()):
        assert "Sharing a tier means" in repr(result)
        assert "odds" not in repr(result)
    assert "No item stands clear" in repr(short_run([("a", "b", 50), ("b", "a", 50)]))
