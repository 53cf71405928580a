"""A new kind of evidence needs only its class and a line in the table of routes."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._data.results import FIRST
from ranktiers._gaussian.of_results import of_results
from ranktiers._observations.pairs import RowObservations
from ranktiers._observations.sites import Matched, Sites
from ranktiers._routes import routes

from support import planted, short_run

MARGIN, NOISE = 1.5, 2.0


class NormalLikelihood:
    def __init__(self, sign, times):
        self.sign, self.times = sign, times

    def guesses(self):
        return []

    def where(self, rows):
        return NormalLikelihood(self.sign[rows], self.times[rows])

    def match(self, parameters, old, leads):
        precision, seen = self.times / NOISE**2, MARGIN * self.sign
        fit = -precision @ ((seen - leads.mean) ** 2 + leads.variance) / 2
        return Matched(Sites(precision, precision * seen), np.zeros(0), np.zeros(0), fit)


class EvenMargins(RowObservations):
    """Every win is by the same margin, measured with normal noise. The scores are then least squares."""

    def likelihood(self, rows, line):
        return NormalLikelihood(np.where(rows.outcome == FIRST, 1, -1), rows.times)


@pytest.mark.parametrize(
    "model", [None, rt.Model(drift=1e-4, inactive_after="never")], ids=["steady", "drift"]
)
def test_a_new_likelihood_reaches_the_scores_the_tiers_and_the_saved_file(model, monkeypatch, tmp_path):
    monkeypatch.setattr(routes, "ROUTES", [routes.Route(lambda *_: True, EvenMargins, of_results)])
    games = pd.DataFrame(planted([2, 2, 0, 0, -2, -2], 6000), columns=["winner", "loser"])
    post = short_run(games.assign(date=pd.date_range("2010-01-01", periods=len(games))), model=model)

    design = pd.get_dummies(games["winner"]) * 1.0 - pd.get_dummies(games["loser"])
    least_squares = np.linalg.lstsq(design, np.full(len(games), MARGIN))[0]
    # The prior shrinks each score by its share of the precision: about 1 in 500.
    np.testing.assert_allclose(post.scores()["score"][design.columns], least_squares, rtol=0.005, atol=1e-3)
    assert [set(tier) for tier in post.mode().tiers] == [{"i00", "i01"}, {"i02", "i03"}, {"i04", "i05"}]
    post.save(tmp_path / "post.nc")
    assert repr(rt.load(tmp_path / "post.nc")) == repr(post)
