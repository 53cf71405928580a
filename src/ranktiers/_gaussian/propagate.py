"""Fit the model without tiers: the sites, and the *settings* at which the evidence is greatest.

The settings are logarithms: of the scores' spread, of each grouping's, and of the tie parameter.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from ranktiers._gaussian.blocks import Moments, Sites, Workspace, collapse, spread_out
from ranktiers._gaussian.mixer import Mixer
from ranktiers._gaussian.sites import Matched, held_back
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._model.parameters import DAVIDSON_TIE
from ranktiers._model.score_prior import LOGISTIC_DEVIATION
from ranktiers._types import Floats

_MOST_ROUNDS = 150
_SETTLED = 0.01  # in standard errors
_LONGEST_STEP = 0.7  # of a setting
# Gamma priors on the spreads. That of groups has the mean 1, but allows that they hardly matter.
_SCORES_PRIOR, _GROUPS_PRIOR = (2.0, 1.0), (0.5, 0.5)
_LEAST_CURVATURE = 0.5
_PARTS, _LEAST_PARTED = 4, 20_000  # fixed, so that the sums are the same on any machine

Matcher = Callable[[float, Sites, Moments], Matched]  # from the tie setting, the sites and the rows' d


class State(NamedTuple):
    """The Gaussian that some sites and settings give."""

    sites: Sites
    settings: Floats
    evidence: Floats  # about the border, without its prior: the precision, and in a last column the pull
    prior: Floats  # precisions, by unknown
    covariance: Floats  # of the border
    unknowns: Moments
    d: Moments
    better_sites: Sites
    slopes: Floats  # of the settings' log posterior
    information: Floats  # about the settings; more than the truth, so that steps fall short


class Propagated(NamedTuple):
    state: State
    converged: bool
    of_settings: Floats  # their covariance
    covariance: Floats  # of the border, with what the settings' uncertainty adds
    variance: Floats  # of every unknown, with the same
    evidence: Floats  # as in `State`, for the tiers


class Propagation:
    def __init__(
        self, unknowns: Unknowns, n_items: int, fixed_prior: Floats, times: Floats, match: Matcher, ties: bool
    ) -> None:
        """`fixed_prior` holds the fixed effects' precisions, and `times` follows the design's rows."""
        self._unknowns, self._times, self._match, self._ties = unknowns, times, match, ties
        self._families = [np.arange(n_items), *(unknowns.places[k] for k in range(len(unknowns.cells)))]
        self._prior = np.zeros(unknowns.size)
        self._prior[n_items : n_items + len(fixed_prior)] = fixed_prior
        first_row = unknowns.design.first_row
        parts = _PARTS if len(times) > _LEAST_PARTED else 1
        self._cuts = np.unique(np.searchsorted(first_row, np.linspace(0, len(times), parts + 1))).tolist()

    def fit(self, sites: Sites, tie: float) -> Propagated:
        """From first guesses."""
        settings = np.log([1.0, *[0.5] * (len(self._families) - 1), *[tie] * self._ties])
        best, converged = self._settled(sites, settings, learning=True)
        n, curvature, response = self._unknowns.n_border, [], []
        for k, step in enumerate(np.minimum(5 / np.sqrt(best.information), 0.25)):
            nudge = step * np.eye(len(settings))[k]
            nudged = self._settled(best.sites, best.settings + nudge, learning=False)[0]
            curvature.append((best.slopes - nudged.slopes) / step)
            response.append((nudged.unknowns.mean - best.unknowns.mean) / step)
        values, vectors = np.linalg.eigh((np.array(curvature) + np.array(curvature).T) / 2)
        root = vectors / np.sqrt(np.maximum(values, _LEAST_CURVATURE))
        of_settings, moves = root @ root.T, root.T @ np.array(response)
        covariance = best.covariance + moves[:, :n].T @ moves[:, :n]
        variance = best.unknowns.variance + np.square(moves).sum(axis=0)
        return Propagated(best, converged, of_settings, covariance, variance, self._for_tiers(best).evidence)

    def _for_tiers(self, best: State) -> State:
        """Sites are true near the scores that they were fitted at, and the tiers' prior keeps those closer.

        With lopsided records, the best spread is far wider, and its sites would merge too much.
        """
        if np.exp(best.settings[0]) <= LOGISTIC_DEVIATION:
            return best
        settings = np.append(np.log(LOGISTIC_DEVIATION), best.settings[1:])
        return self._settled(best.sites, settings, learning=False)[0]

    def _settled(self, sites: Sites, settings: Floats, learning: bool) -> tuple[State, bool]:
        """Update the sites, and the settings if `learning`, until nothing moves."""
        state, n_items, n = self._state(sites, settings), len(self._families[0]), self._unknowns.n_border
        mixer = Mixer(np.concatenate([np.sqrt(state.information), np.tile(self._times**-0.5, 2)]))
        for _ in range(_MOST_ROUNDS):
            old, state = state, self._state(*_improved(state, mixer, learning))
            changes = [
                (state.unknowns.mean[:n] - old.unknowns.mean[:n]) / _errors(state.covariance, n_items),
                (state.settings - old.settings) * np.sqrt(state.information),
                (state.slopes if learning else state.slopes - old.slopes) / np.sqrt(state.information),
            ]
            if np.abs(np.concatenate(changes)).max() < (_SETTLED if learning else 5 * _SETTLED):
                return state, True
        return state, False

    def _state(self, sites: Sites, settings: Floats) -> State:
        design, n, prior = self._unknowns.design, self._unknowns.n_border, self._prior.copy()
        for family, setting in zip(self._families, settings, strict=False):
            prior[family] = np.exp(-2 * setting)

        def collapsed(low: int, high: int) -> Floats:
            border = np.zeros((n, n + 1))
            collapse(design, sites, prior[n:], low, high, self._workspace(), border)
            return border

        evidence = np.sum(self._in_parts(collapsed), axis=0)
        factor = linalg.cho_factor(evidence[:, :n] + np.diag(prior[:n]))
        covariance = np.ascontiguousarray(linalg.cho_solve(factor, np.eye(n)))
        mean, variance = np.empty((2, len(prior)))
        mean[:n], variance[:n] = linalg.cho_solve(factor, evidence[:, n]), covariance.diagonal()
        d, blocks = Moments(*np.empty((2, len(self._times)))), Moments(mean[n:], variance[n:])
        self._in_parts(
            lambda low, high: spread_out(
                design, sites, prior[n:], low, high, self._workspace(), mean[:n], covariance, d, blocks
            )
        )
        unknowns, matched = Moments(mean, variance), self._match(settings[-1], sites, d)
        slopes, information = self._learn(settings, unknowns, matched.tie_slopes)
        return State(
            sites, settings, evidence, prior, covariance, unknowns, d, matched.sites, slopes, information
        )

    def _learn(self, settings: Floats, unknowns: Moments, tie_slopes: Floats) -> Floats:
        """The settings' slopes, and their information."""
        found = []
        for k, (family, spread) in enumerate(zip(self._families, np.exp(settings), strict=False)):
            shape, rate = _GROUPS_PRIOR if k else _SCORES_PRIOR
            known = 1 - unknowns.variance[family] / spread**2
            slope = ((unknowns.mean[family] / spread) ** 2 - known).sum() + shape - rate * spread
            found.append([slope, 3 * known @ known + 2 * shape + rate * spread])
        if self._ties:
            precision = 1 / DAVIDSON_TIE.prior.a
            slope = self._times @ tie_slopes - precision * settings[-1]
            found.append([slope, self._times @ tie_slopes**2 + 1 + precision])
        return np.array(found).T

    def _workspace(self) -> Workspace:
        size = self._unknowns.largest_block
        width = 2 * self._unknowns.n_border + 1 + size
        return Workspace(np.empty((size, size)), np.empty((size, width)), np.empty(width))

    def _in_parts(self, work: Callable[[int, int], Any]) -> list[Any]:
        with ThreadPoolExecutor(len(self._cuts) - 1, "ranktiers") as threads:
            return list(threads.map(work, self._cuts[:-1], self._cuts[1:]))


def _improved(state: State, mixer: Mixer, learning: bool) -> tuple[Sites, Floats]:
    step = learning * (state.slopes / state.information).clip(-_LONGEST_STEP, _LONGEST_STEP)
    updated = np.concatenate([state.settings + step, *state.better_sites])
    mixed = mixer.next(np.concatenate([state.settings, *state.sites]), updated)
    move = learning * (mixed[: len(step)] - state.settings).clip(-_LONGEST_STEP, _LONGEST_STEP)
    if move @ state.slopes < 0 and move**2 @ state.information > _SETTLED:  # the mixture leads downhill
        mixer.forget()
        move, mixed = step, updated
    return held_back(Sites(*mixed[len(step) :].reshape(2, -1)), state.sites, state.d), state.settings + move


def _errors(covariance: Floats, n_items: int) -> Floats:
    """The items' are from their mean, since the common level is barely known."""
    variance, items = covariance.diagonal().copy(), covariance[:n_items, :n_items]
    variance[:n_items] += items.mean() - 2 * items.mean(axis=1)
    return np.sqrt(np.maximum(variance, 1e-14))
