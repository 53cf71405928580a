"""The model of best-worst tasks, against its definition."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime
from scipy.special import log_softmax

import ranktiers as rt
from ranktiers._routes.routes import observations_of

from support.crowds import survey
from support.votes import own_scores

QUICK = {"seed": 0, "draws": 300, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


def test_the_likelihood_and_its_derivatives_are_those_of_the_definition():
    table = survey(0, 30, 6)[0]
    table.loc[:4, "worst"], table.loc[5:9, "best"] = "", ""

    def log_likelihood(score):
        total = 0
        for *shown, best, worst, _ in table.to_numpy():
            for pick, sign, offered in [(best, 1, shown), (worst, -1, [x for x in shown if x != best])]:
                if pick:
                    total += log_softmax([sign * score[int(x[1:])] for x in offered])[offered.index(pick)]
        return total

    observations = observations_of(rt.read(table)._inner, None)
    rows, line = observations.rows()
    design, votes = observations.design(rows).matrix(6).toarray(), observations.votes(rows, line)
    score = np.random.default_rng(0).standard_normal(6)
    found = votes.at(design @ score)
    assert found.log_chance.sum() == pytest.approx(log_likelihood(score))
    assert design.T @ found.slope == pytest.approx(approx_fprime(score, log_likelihood), abs=1e-4)
    curvature = -approx_fprime(score, lambda x: design.T @ votes.at(design @ x).slope)
    assert design.T * found.curvature @ design == pytest.approx(curvature, abs=1e-4)


def test_intervals_cover_the_truth():
    covered = []
    for seed in range(25):
        table, truth = survey(seed, 200)
        found = own_scores(table)
        covered.append((found["low"] < truth) & (truth < found["high"]))
    assert np.mean(covered) == pytest.approx(0.9, abs=0.05)  # three errors of 300 intervals


def test_true_tasks_pass_every_check_and_are_saved(tmp_path):
    post = rt.sample(survey(0, 3000, 8)[0], judge="respondent", **QUICK)
    assert post.model == rt.Model("best-worst")
    assert "one ladder" not in repr(post)
    pairs = post.matchups()
    assert np.sqrt(np.mean((pairs["observed"] - pairs["expected"]) ** 2 / pairs["comparisons"])) < 0.5
    assert (pairs["swing"] / pairs["expected_swing"]).mean() == pytest.approx(1, abs=0.04)
    assert post.predictive_check()["p_value"].between(0.01, 0.99).all()
    assert post.judges()["verdict"].isin(["random", "reversed"]).mean() < 0.03
    post.save(tmp_path / "post.nc")
    pd.testing.assert_frame_equal(rt.load(tmp_path / "post.nc").matchups(), pairs)


@pytest.mark.parametrize("likelihood", ["plackett-luce", "bradley-terry"])
def test_tasks_are_not_taken_for_ballots_or_pairs(likelihood):
    with pytest.raises(rt.InputError, match="neither a ballot nor"):
        rt.fit(survey(0, 20)[0], model=rt.Model(likelihood))
