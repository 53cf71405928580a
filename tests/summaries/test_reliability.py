"""Reliability, against the true scores and published figures."""

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._summaries.reliability import familiar_figures, reliability

from support import reference
from support.crowds import adaptive


@pytest.mark.parametrize("by_score", [False, True], ids=["random", "adaptive"])
def test_reliability_is_the_squared_correlation_with_the_truth(by_score):
    errors, covered = [], []
    for seed in range(8):
        table, truth = adaptive(seed, by_score=by_score)
        own = OwnScores.of(analyse(rt.read(table)))
        found, true = reliability(own, 0.9), np.corrcoef(own.mean, truth)[0, 1] ** 2
        errors.append(found["reliability"] - true)
        covered.append(found["low"] < true < found["high"])
    assert abs(np.mean(errors)) < 0.1
    assert sum(covered) >= 5  # fewer of 8 happens once in 200


def test_adaptive_pairs_inflate_only_the_separation():
    table, truth = adaptive(0)
    post = rt.sample(table, seed=0, progress=False)
    true = np.corrcoef(post.scores()["score"].sort_index(), truth)[0, 1] ** 2
    assert post.reliability()["separation"] > max(0.9, true + 0.2, post.reliability()["high"])


def test_the_familiar_figures_are_the_published_ones():
    """Of Bisson and others (2019), as the meta-analysis of Kinnear and others gives them."""
    found = familiar_figures(analyse(rt.read(reference("data/wild/essays_bisson2019.csv"), judge="judge")))
    assert found["separation"] == pytest.approx(0.833, abs=0.001)
    assert found["split_half"] == pytest.approx(0.686, abs=0.015)  # both are medians of 100 random splits


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("rows", [[("a", "b")], [("a", "b"), ("b", "a")], [["a", "b", "c", "d"]] * 3])
def test_tiny_data_gives_figures_or_none(rows):
    found = rt.sample(rows, draws=50, seed=0, progress=False).reliability()
    assert found.dropna().between(-1, 1).all()
    assert found["low"] <= found["high"]
