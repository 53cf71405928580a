"""Mixtures of ladders over the judges. Each judge holds one *position*, which mixes a few ladders' scores.

Camps are positions with a ladder each. A continuum is a row of positions along one ladder of differences.
In any of them a judge may be sharp, blunt or random, so that mere carelessness makes no camp.
Nor should personal tastes, so camps are compared as if each judge also had a normal taste for each item.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import log_softmax, logsumexp, softmax

from ranktiers._model.judges import ODDS_DEVIATION, REVERSED, SHARPNESS, USUAL_ODDS
from ranktiers._observations.votes import Expansion, Votes
from ranktiers._types import Floats, Ints

_SHARPNESS, _USUAL = SHARPNESS[:REVERSED], np.log([1, *USUAL_ODDS[: REVERSED - 1]])
_STEPS = np.linspace(-2.25, 2.25, 7)  # in standard deviations
_TASTES = np.array([0, 0.1, 0.2, 0.3, 0.45, 0.65, 0.9, 1.3, 2])  # standard deviations to try
_SHARES_DEVIATION = 2.0  # of the camps' log shares, a priori. That of the scores is 1.


class Panel(NamedTuple):
    """Some judges' votes, row by row."""

    votes: Votes
    design: sparse.csr_array
    offset: Floats  # what the context adds to a lead
    judge: Ints  # from 0, with none left out
    n_judges: int

    def by_judge(self, by_row: Floats) -> Floats:
        return np.bincount(self.judge, by_row, self.n_judges)


class Mixture(NamedTuple):
    ladders: Floats  # [ladder, item]
    chance: Floats  # [judge, position]
    log_shares: Floats  # of the positions, and then of the kinds of judge
    log_likelihood: float
    cost: float  # of the ladders: the log evidence is less by this, after Laplace, with items independent


def camps_from(panel: Panel, ladders: Floats) -> Mixture:
    """Fitted from these first scores."""
    return _Fit.of_camps(panel, len(ladders)).best(ladders)


def continuum_from(panel: Panel, two: Floats) -> Mixture:
    """The middle and the differences, fitted from two camps' scores. It has as many unknowns as they have."""
    positions = np.column_stack([np.ones(len(_STEPS)), _STEPS])
    start = np.array([two[0] + two[1], two[0] - two[1]]) / 2
    return _Fit(panel, positions, -(_STEPS**2) / 2, learnt=False).best(start)


def placed(panel: Panel, camps: Mixture) -> Floats:
    """The chances of other judges than it was fitted to."""
    return _Fit.of_camps(panel, len(camps.ladders)).at(camps.ladders, camps.log_shares)[0].chance


def log_evidence(panel: Panel, camps: Mixture) -> float:
    """With personal tastes of the size that suits it best."""
    return _Fit.of_camps(panel, len(camps.ladders)).with_tastes(camps) - camps.cost


class _Fit:
    def __init__(self, panel: Panel, positions: Floats, log_shares: Floats, learnt: bool) -> None:
        self._panel, self._positions = panel, positions
        self._usual = np.append(log_shares, _USUAL)
        self._deviation = np.repeat(
            [learnt * _SHARES_DEVIATION, ODDS_DEVIATION], [len(positions), len(_USUAL)]
        )
        self._takes_part = abs(panel.design).T
        self._at_random = panel.by_judge(panel.votes.at(0 * panel.offset).log_chance)

    @classmethod
    def of_camps(cls, panel: Panel, n: int) -> "_Fit":
        return cls(panel, np.eye(n), np.zeros(n), learnt=True)

    def best(self, start: Floats) -> Mixture:
        from scipy.optimize import minimize

        information = self._takes_part @ np.abs(self._panel.votes.sign) / (6 * len(start))
        of_scores = np.tile((1 + information) ** -0.5, len(start))
        of_shares = self._deviation / np.sqrt(1 + self._deviation**2 * self._panel.n_judges / 10)

        def unknowns(steps: Floats) -> tuple[Floats, Floats]:
            scores, shares = np.split(steps * np.append(of_scores, of_shares), [start.size])
            return start + scores.reshape(start.shape), self._usual + shares

        def objective(steps: Floats) -> tuple[float, Floats]:
            ladders, log_shares = unknowns(steps)
            found, slopes, surplus = self.at(ladders, log_shares)
            shares_precision = np.where(self._deviation, self._deviation, 1) ** -2.0
            pull = shares_precision * (log_shares - self._usual)
            value = (np.sum(ladders**2) + pull @ (log_shares - self._usual)) / 2 - found.log_likelihood
            return value, np.append(of_scores * (ladders - slopes).ravel(), of_shares * (pull - surplus))

        zero, limits = np.zeros(start.size + len(self._usual)), {"gtol": 0.02, "maxiter": 100}
        steps = minimize(objective, zero, jac=True, method="L-BFGS-B", options=limits).x
        return self.at(*unknowns(steps))[0]

    def at(self, ladders: Floats, log_shares: Floats) -> tuple[Mixture, Floats, Floats]:
        """And the log likelihood's slopes in both."""
        panel, n = self._panel, len(self._positions)
        logs, expansions = self._expanded(ladders, log_shares)
        chance, log_likelihood = softmax(logs, axis=(0, 1)), float(logsumexp(logs, axis=(0, 1)).sum())

        slopes, information = np.zeros((2, *ladders.shape))
        for (position, kind), found in expansions.items():
            mix, share = _SHARPNESS[kind] * self._positions[position], chance[position, kind][panel.judge]
            slopes += np.outer(mix, panel.design.T @ (share * found.slope))
            information += np.outer(mix**2, self._takes_part @ (share * found.curvature))
        held = np.append(chance.sum(axis=(1, 2)), chance.sum(axis=(0, 2)))
        surplus = held - panel.n_judges * np.append(softmax(log_shares[:n]), softmax(log_shares[n:]))
        cost = float(np.sum(ladders**2 + np.log1p(information))) / 2
        return (
            Mixture(ladders, chance.sum(axis=1).T, log_shares, log_likelihood, cost),
            slopes,
            surplus,
        )

    def _expanded(
        self, ladders: Floats, log_shares: Floats
    ) -> tuple[Floats, dict[tuple[int, int], Expansion]]:
        """The joint log chances, as [position, kind, judge]; and the rows of all but the random kind."""
        panel, n = self._panel, len(self._positions)
        logs, expansions = np.tile(self._at_random, (n, len(_SHARPNESS), 1)), {}
        for position, score in enumerate(self._positions @ ladders):
            leads = panel.design @ score + panel.offset
            for kind in np.flatnonzero(_SHARPNESS).tolist():
                expansions[position, kind] = found = panel.votes.at(_SHARPNESS[kind] * leads)
                logs[position, kind] = panel.by_judge(found.log_chance)
        return logs + log_softmax(log_shares[:n])[:, None, None] + log_softmax(log_shares[n:])[
            :, None
        ], expansions

    def with_tastes(self, mixture: Mixture) -> float:
        """The log likelihood, with each taste integrated out by itself under a quadratic approximation."""
        panel, entries = self._panel, self._panel.design.tocoo()
        n_items, judge = entries.shape[1], panel.judge[entries.row].astype(np.int64)
        keys, cell = np.unique(judge * n_items + entries.col, return_inverse=True)
        logs, expansions = self._expanded(mixture.ladders, mixture.log_shares)
        by_taste = np.tile(logs, (len(_TASTES), 1, 1, 1))
        for (position, kind), found in expansions.items():
            slope = np.bincount(cell, entries.data * found.slope[entries.row], len(keys))
            curvature = np.bincount(cell, entries.data**2 * found.curvature[entries.row], len(keys))
            for tasted, variance in zip(by_taste, (_SHARPNESS[kind] * _TASTES) ** 2, strict=True):
                gain = variance * slope**2 / (1 + variance * curvature) - np.log1p(variance * curvature)
                tasted[position, kind] += np.bincount(keys // n_items, gain / 2, panel.n_judges)
        return float(logsumexp(by_taste, axis=(1, 2)).sum(axis=1).max())
