"""Held-out prediction, beside plain Bradley-Terry."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktiers as rt
from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._data.results import Results
from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._model.predict import mean_chances
from ranktiers._model.problem import venue_kinds

from support import paper_set, reference, short_run

FOLDS = 5
MODELS = {
    "default": rt.Model(),
    "Thurstone": rt.Model("thurstone"),
    "luck and depth": rt.Model("luck-depth"),
    "SpringRank": rt.Model("springrank"),
    "RC-BTL": rt.Model(prior="rc-btl"),
    "home": rt.Model(home=True),
    "Davidson, home": rt.Model(ties="davidson", home=True),
}


def held_out() -> pd.DataFrame:
    """Five-fold log loss for each comparison that had a winner. Lower is better."""
    sets = {"premier_league": rt.datasets.load("premier_league")}
    sets["nba"] = rt.read(reference("data/paper/nba-gamelog-2023-24.csv"))
    sets |= {name: paper_set(name) for name in ["dogs", "cs_depts"]}
    return pd.DataFrame({name: _losses(data) for name, data in sets.items()}).round(3)


def folds(data: Comparisons) -> Iterator[tuple[Comparisons, Results]]:
    """The training data, and the held-out results that had a winner."""
    results = data._inner.results
    for left_out in np.random.default_rng(0).multinomial(results.times.astype(int), [1 / FOLDS] * FOLDS).T:
        kept = results._replace(times=results.times - left_out)
        test = results._replace(times=left_out).where(~results.tied & (left_out > 0))
        yield Comparisons(Dataset(data._inner.index, kept.where(kept.times > 0))), test


def _losses(data: Comparisons) -> dict[str, float]:
    losses = dict[str, float]()
    for training, test in folds(data):
        for name, p in _predictions(training, test).items():
            losses[name] = losses.get(name, 0.0) - test.times @ np.log(p) / data.wins.sum()
    return losses


def _predictions(training: Comparisons, test: Results) -> dict[str, np.ndarray]:
    score = rt.bradley_terry(training)[training.items].to_numpy()
    found = {"plain Bradley-Terry": expit(score[test.first] - score[test.second])}
    for name, model in MODELS.items():
        suited = (not model.home or training._inner.results.home_sign.any()) and (
            model.ties == "drop" or training.ties.nnz
        )
        if suited:
            post = short_run(training, model=model, draws=250, thin=10)
            venue = venue_kinds(test.home_sign, model)
            p = mean_chances(post._inner.problem, post._inner.draws.pooled(), test.first, test.second, venue)
            found[name] = p[WIN] / (p[WIN] + p[LOSS])
            if name in ("default", "Davidson, home"):
                own = post._inner.own.draws
                p = mean_chances(own.problem, own, test.first, test.second, venue)
                found[f"own scores, {name}"] = p[WIN] / (p[WIN] + p[LOSS])
    return found
