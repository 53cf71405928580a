"""The moves and the solver under a quadratic likelihood, against enumeration."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.sparse import csr_array

from ranktiers._evidence.gaussian import GaussianEvidence, RowEvidence
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.quadratic import Quadratic
from ranktiers._solve.solver import Solver

from support import exact
from support.moves import MOVES, draws_of, problem_of

SCORES = np.array([1.6, 0.4, 0.1, -1.5])
GAMES = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [1, 0, 0, -1], [0, 1, -1, -1]]) * [
    [0.6],
    [0.4],
    [0.9],
    [0.5],
]
PRECISIONS = {
    "independent": np.array([1.5, 0.4, 2.0, 1.0]),
    "correlated": np.linalg.inv([[1, 0.5, 0, -0.3], [0.5, 2, 0.6, 0], [0, 0.6, 1, 0.2], [-0.3, 0, 0.2, 1.2]]),
    "free level": np.array([[5, -3, -1, -1], [-3, 4, -1, 0], [-1, -1, 5, -3], [-1, 0, -3, 4]]) / 4,
    "by rows": GAMES.T @ GAMES,
}


@pytest.fixture(scope="module", params=PRECISIONS)
def case(request):
    precision = PRECISIONS[request.param]
    full = np.diag(precision) if precision.ndim == 1 else precision

    def likelihood(s):
        cost = sum(w * (s[i] - SCORES[i]) * (s[j] - SCORES[j]) for (i, j), w in np.ndenumerate(full))
        return np.exp(-cost / 2)

    quadratic = Quadratic.of(precision, full @ SCORES, SCORES)
    by_rows = request.param == "by rows"
    evidence = RowEvidence(quadratic, csr_array(GAMES)) if by_rows else GaussianEvidence(quadratic)
    problem = replace(problem_of(np.zeros((4, 4))), evidence=evidence)
    return problem, likelihood, exact.expectations(4, exact.weights(4, likelihood))


def length(likelihood, tier, score):
    prior = exact.published(np.bincount(tier).tolist()) * exact.logistic(score).prod()
    return -np.log(prior * likelihood(score[tier]))


@pytest.mark.parametrize("moves", MOVES)
def test_each_move_matches_enumeration(case, moves):
    problem, _, truth = case
    assert exact.worst_error(draws_of(problem, MOVES[moves]), truth) < 4.5


def test_the_chain_reports_the_right_density(case):
    problem, likelihood, _ = case
    chain = Chain.starting(np.arange(4), SCORES, problem.theta, np.random.SeedSequence(0))
    for _ in range(20):
        chain, kept, _ = chain.advance(problem, Mix(), 1, 1)
        assert -kept.lp[0] == pytest.approx(length(likelihood, chain.tier, chain.score))


def test_the_solver_finds_the_best_of_all_partitions(case):
    problem, likelihood, _ = case
    best = min(
        minimize(lambda score, tier=tier: length(likelihood, tier, score), np.zeros(max(tier) + 1)).fun
        for tier in exact.partitions(4)
    )
    assert Solver(problem).mode.description_length == pytest.approx(best, abs=1e-5)
