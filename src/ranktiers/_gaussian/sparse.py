"""The Gaussian that some sites give, where the items are too many for all their covariances.

Means are solved for. Variances come from *probes*: draws from the Gaussian, with the same noise in every
round, so that the rounds settle. A row's variance is then off by about a sixth, but it only fine-tunes the
row's site, and those errors average out. What users see of the own scores comes from far more draws.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ranktiers._gaussian.conjugate import SparsePrecision
from ranktiers._gaussian.gaussian_fit import SparseRows
from ranktiers._jit.lanes import LANES
from ranktiers._model.design import Design
from ranktiers._observations.sites import Moments, Sites
from ranktiers._parallel import in_parallel
from ranktiers._types import Floats

_BATCHES = 8  # of probes
_MEAN_ERROR, _PROBE_ERROR, _DRAW_ERROR = 0.002, 0.03, 0.1  # in standard errors, at the very worst


class SparseGaussian(NamedTuple):
    unknowns: Moments
    leads: Moments
    precision: SparsePrecision
    pull: Floats  # by unknown
    probes: list[Floats]

    @property
    def is_solved(self) -> bool:
        return self.precision.is_solved

    def errors(self, n_items: int) -> Floats:
        probes = np.hstack(self.probes)
        probes[:n_items] -= probes[:n_items].mean(axis=0)
        return np.sqrt(np.square(probes).mean(axis=1))

    def covariance_times(self, weights: Floats) -> Floats:
        """There are no unknowns but the items and the effects."""
        return self.precision.solved_for(
            weights, _MEAN_ERROR * np.sqrt(weights**2 @ (1 / self.precision.diagonal))
        )

    def of_items(self, n: int, moves: Floats, for_tiers: "SparseGaussian") -> dict[str, Any]:
        """The effects are held at their means. To integrate them out would couple every two items."""
        own, tiers = self.precision, for_tiers.precision
        of_effects = tiers.matrix[:, n:] @ for_tiers.unknowns.mean[n:]
        return {
            "precision": (tiers.diagonal - tiers.prior)[:n],
            "pull": (for_tiers.pull - tiers.matrix.T @ (tiers.by_row * of_effects))[:n],
            "covariance": self.errors(n)[:n] ** 2,
            "sparse": SparseRows(*own.design, own.by_row, tiers.by_row, own.prior, moves.copy()),
        }


class SparseAlgebra:
    """Each solution starts from the last."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._last: SparseGaussian | None = None

    def __call__(self, sites: Sites, prior: Floats) -> SparseGaussian:
        precision, last = SparsePrecision(self._design, sites.precision, prior), self._last
        pull = precision.matrix.T @ sites.pull

        def probed(batch: int) -> tuple[Floats, Floats, Floats]:
            sides, noise = precision.perturbation(batch)
            probes = precision.solved(sides, _PROBE_ERROR, last.probes[batch] if last else None)
            leads = precision.matrix @ probes
            pairs = (leads, leads), (leads, noise), (noise, noise)
            return (
                probes,
                _expected_squares(precision, probes, sides),
                np.array([np.einsum("ij,ij->i", *pair) for pair in pairs]),
            )

        mean = precision.solved_for(pull, _MEAN_ERROR, last.unknowns.mean if last else None)
        probes, squares, sums = zip(*in_parallel(probed, range(_BATCHES)), strict=True)
        unknowns = Moments(mean, 1 / precision.diagonal + np.sum(squares, axis=0) / (_BATCHES * LANES))
        leads = Moments(precision.matrix @ mean, _lead_variances(np.sum(sums, axis=0), sites.precision))
        self._last = SparseGaussian(unknowns, leads, precision, pull, list(probes))
        return self._last


def _expected_squares(precision: SparsePrecision, draws: Floats, sides: Floats) -> Floats:
    """Of each unknown's mean given the others. The rest of its variance is known: 1 / diagonal."""
    return np.square(draws - sides / precision.diagonal[:, None]).sum(axis=1)


def _lead_variances(sums: Floats, by_row: Floats) -> Floats:
    """A noisy variance could exceed what the row's own site allows. So this goes by way of the cavity's.

    Of a lead's variance v, the row's own noise makes up the share w v, which a regression on it takes out.
    """
    (squares, products, of_noise), n = sums, _BATCHES * LANES
    of_others = np.maximum(squares - products**2 / of_noise, 1e-12 * squares) / (n - 1)
    return 1 / (of_others / (squares / n) ** 2 + by_row)


def root_of_evidence(rows: SparseRows, n_items: int) -> sparse.csr_array:
    """R, where R'R is the precision that the tiers get."""
    weighted = Design(rows.column, rows.value * np.sqrt(rows.for_tiers)[:, None])
    root = weighted.matrix(len(rows.prior))[:, :n_items]
    root.sum_duplicates()  # an empty seat repeats a player
    return root


def centred_draws(
    rows: SparseRows, n_draws: int, checkpoint: Callable[[], None]
) -> tuple[Floats, Floats, bool]:
    """As [item, draw], about 0; their variances; and whether all were solved for."""
    precision = SparsePrecision(Design(rows.column, rows.value), rows.precision, rows.prior)
    n = rows.moves.shape[1]
    moves = rows.moves - rows.moves.mean(axis=1, keepdims=True)

    def drawn(batch: int) -> tuple[Floats, Floats]:
        sides = precision.perturbation(batch).sides
        draws = precision.solved(sides, _DRAW_ERROR)
        draws[:n] -= draws[:n].mean(axis=0)
        moved = draws[:n] + moves.T @ np.random.default_rng([1, batch]).standard_normal((len(moves), LANES))
        return moved.astype(np.float32), _expected_squares(precision, draws, sides)[:n]

    batches, squares = [], np.zeros(n)
    for draws, more in in_parallel(drawn, range(n_draws // LANES)):
        batches.append(draws)
        squares += more
        checkpoint()
    given_others = (1 - 2 / n) / precision.diagonal[:n]  # centring takes a little away
    variance = given_others + squares / n_draws + np.square(moves).sum(axis=0)
    return np.hstack(batches), variance, precision.is_solved
