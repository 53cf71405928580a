"""The sampler against independent truth."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, factorial

import ranktiers as rt
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.sweep import Mix

from support import exact, paper_posterior, reference, z_scores
from support.calibration import calibration_ranks
from support.moves import MOVES, draws_of, from_matrix, problem_of

WINS = {
    "close": [[0, 4, 5, 3], [2, 0, 3, 4], [0, 1, 0, 2], [1, 0, 2, 0]],
    "undefeated": [[0, 6, 0, 0], [0, 0, 3, 1], [0, 2, 0, 5], [0, 1, 0, 0]],
    "disconnected": [[0, 5, 0, 0], [1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 3, 0]],
    "no data": np.zeros((4, 4)),
}


@pytest.fixture(scope="module", params=WINS)
def case(request):
    wins = WINS[request.param]
    return wins, exact.expectations(4, exact.weights(4, exact.pairwise(wins)))


@pytest.mark.parametrize("moves", MOVES)
def test_each_move_matches_enumeration(case, moves):
    wins, truth = case
    assert exact.worst_error(draws_of(problem_of(wins), MOVES[moves]), truth) < 4.5


@pytest.mark.parametrize("name", WINS)
def test_insertions_alone_match_enumeration(name):
    """They cannot leave one tier, or reach it."""
    found = exact.weights(
        4, exact.pairwise(WINS[name]), lambda sizes: exact.published(sizes) * (len(sizes) > 1)
    )
    draws = draws_of(problem_of(WINS[name]), Mix(item_passes=0, jumps=0, insertions=4), n_tiers=2)
    assert exact.worst_error(draws, exact.expectations(4, found)) < 4.5


@pytest.mark.parametrize("moves", ["single items", "split-merge", "insertions, and a few splits"])
def test_without_data_the_number_of_tiers_falls_as_its_factorial(moves):
    r = np.arange(1, 13)
    truth = 1 / factorial(r) / (1 / factorial(r)).sum()
    n_tiers = draws_of(problem_of(np.zeros((12, 12))), MOVES[moves], thin=10).n_tiers
    assert np.abs(z_scores(n_tiers[..., None] == r[:5], truth[:5])).max() < 4.5


def test_five_items_match_the_reference_enumeration():
    expected = json.loads(reference("expected/exact_five_items.json").read_text())
    draws = rt.sample(from_matrix(expected["wins"]), draws=10_000, seed=0, progress=False)._inner.draws
    truth = [
        *expected["published"]["n_tiers"],
        *np.array(expected["published"]["coclustering"])[np.triu_indices(5, 1)],
    ]
    assert np.abs(z_scores(np.stack(exact.events(np.moveaxis(draws.tier, -1, 0)), -1), truth)).max() < 4.5


def test_many_tiers_outgrow_their_slots_and_keep_the_right_density():
    rows = [(i, j, 3000 if i < j else 1000 // (i - j)) for i in range(40) for j in range(40) if i != j]
    wins = rt.read(rows).wins.toarray()
    draws = draws_of(problem_of(wins), Mix(), draws=3, thin=1).pooled()
    assert draws.n_tiers.min() > 16
    problem = problem_of(wins)
    chain = Chain.starting(np.zeros(40, int), np.zeros(1), problem.theta, np.random.SeedSequence(0))
    chain, kept, _ = chain.advance(problem, MOVES["all"], 1, 300)
    s = chain.score[chain.tier]
    expected = (
        np.log(exact.published(np.bincount(chain.tier).tolist())) + np.log(exact.logistic(chain.score)).sum()
    )
    assert kept.lp[0] == pytest.approx(expected - (wins * np.logaddexp(0, s - s[:, None])).sum(), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "their_error"),
    [("wolf", 0.02), ("dogs", 0.02), ("nba", 0.02), ("cs_depts", 0.02), ("chess", 0.04), ("tennis", 0.04)],
)
def test_number_of_tiers_matches_long_reference_runs(name, their_error):
    expected = json.loads(reference("expected/n_tiers.json").read_text())[name]["n_tiers"]
    post = paper_posterior(name)
    ess = post.diagnostics().loc["n_tiers", "ess_bulk"]
    for r, p in expected.items():
        assert post.n_tiers().get(int(r), 0) == pytest.approx(
            p, abs=their_error + 3 * np.sqrt(p * (1 - p) / ess)
        )


@pytest.mark.parametrize("name", ["wolf", "dogs", "nba", "cs_depts"])
def test_coclustering_matches_long_reference_runs(name):
    expected = pd.read_csv(reference(f"expected/coclustering_{name}.csv"), index_col=0)
    post, p = paper_posterior(name), expected.to_numpy()
    error = np.sqrt(p * (1 - p) / post.diagnostics()["ess_bulk"].min())
    assert np.all(np.abs(post.coclustering(expected.columns).to_numpy() - p) < 0.02 + 4 * error)


def test_simulation_based_calibration():
    for quantity, ranks in calibration_ranks(replicates=300, seed=0).items():
        assert stats.kstest(ranks, "uniform").pvalue > 0.001, quantity


def test_a_million_wins_to_none():
    post = rt.sample([("a", "b", 1_000_000)], draws=4000, seed=0, progress=False)
    grid = np.arange(-30, 30, 0.05)
    a, b = grid[:, None], grid[None]
    density = exact.logistic(a) * exact.logistic(b) * np.exp(-1e6 * np.logaddexp(0, b - a))
    gap = post._inner.draws.score[..., :1] - post._inner.draws.score[..., 1:]
    assert post.n_tiers().to_dict() == {2: 1.0}
    assert abs(z_scores(gap, [(density * (a - b)).sum() / density.sum()])) < 4


def test_a_long_chain_of_single_wins():
    """Along a chain a transfer matrix sums over all divisions into two tiers exactly."""
    n, s = 100, np.arange(-10, 10.01, 0.1)
    u, u_weight = np.polynomial.legendre.leggauss(60)
    u, u_weight = (u[:, None] + 1) / 2, u_weight[:, None] / 2
    gap = np.arange(-200, 201) * 0.1
    gap_weight = np.convolve(exact.logistic(s), exact.logistic(s)) * 0.01
    upper, lower = u + 0 * gap, 1 - u + 0 * gap
    for _ in range(n - 1):
        upper, lower = u * (upper + 2 * expit(-gap) * lower), (1 - u) * (lower + 2 * expit(gap) * upper)
    two_to_one = (n + 1) / (n - 1) / 2 * (((upper + lower) * u_weight * gap_weight).sum() - 2 / (n + 1))

    drawn = rt.sample(
        [(i, i + 1) for i in range(n - 1)], draws=10_000, seed=0, progress=False
    )._inner.draws.n_tiers
    assert abs(z_scores(((drawn == 2) - two_to_one * (drawn == 1))[..., None], [0])) < 4
