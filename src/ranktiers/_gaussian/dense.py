"""The Gaussian that some sites give, with every covariance of the border."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from ranktiers._gaussian.blocks import Workspace, collapse, spread_out
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._observations.sites import Moments, Sites
from ranktiers._parallel import in_parallel
from ranktiers._types import Floats

_PARTS, _LEAST_PARTED = 4, 20_000  # fixed, so that the sums are the same on any machine


class DenseGaussian(NamedTuple):
    unknowns: Moments
    leads: Moments
    covariance: Floats  # of the border
    evidence: Floats  # about the border, without its prior: the precision, and in a last column the pull
    prior: Floats  # precisions, by unknown

    @property
    def is_solved(self) -> bool:
        return True

    def errors(self, n_items: int) -> Floats:
        variance, items = self.covariance.diagonal().copy(), self.covariance[:n_items, :n_items]
        variance[:n_items] += items.mean() - 2 * items.mean(axis=1)
        return np.sqrt(np.maximum(variance, 1e-14))

    def covariance_times(self, weights: Floats) -> Floats:
        return self.covariance[: len(weights), : len(weights)] @ weights

    def of_items(self, n: int, moves: Floats, for_tiers: "DenseGaussian") -> dict[str, Any]:
        """The rest of the border is integrated out under its prior."""
        evidence = for_tiers.evidence
        rest = evidence[n:, n:-1] + np.diag(self.prior[n : len(evidence)])
        left = evidence[:n] - evidence[:n, n:-1] @ np.linalg.solve(rest, evidence[n:])
        return {
            "precision": (left[:, :n] + left[:, :n].T) / 2,
            "pull": left[:, -1].copy(),
            "covariance": self.covariance[:n, :n] + moves.T @ moves,
        }


def dense_gaussian(unknowns: Unknowns, sites: Sites, prior: Floats) -> DenseGaussian:
    design, n = unknowns.design, unknowns.n_border

    def collapsed(low: int, high: int) -> Floats:
        border = np.zeros((n, n + 1))
        collapse(design, sites, prior[n:], low, high, _workspace(unknowns), border)
        return border

    evidence = np.sum(_in_parts(unknowns, collapsed), axis=0)
    cholesky = linalg.cho_factor(evidence[:, :n] + np.diag(prior[:n]))
    covariance = np.ascontiguousarray(linalg.cho_solve(cholesky, np.eye(n)))
    mean, variance = np.empty((2, len(prior)))
    mean[:n], variance[:n] = linalg.cho_solve(cholesky, evidence[:, n]), covariance.diagonal()
    leads, blocks = Moments(*np.empty((2, len(sites.pull)))), Moments(mean[n:], variance[n:])
    _in_parts(
        unknowns,
        lambda low, high: spread_out(
            design, sites, prior[n:], low, high, _workspace(unknowns), mean[:n], covariance, leads, blocks
        ),
    )
    return DenseGaussian(Moments(mean, variance), leads, covariance, evidence, prior)


def _workspace(unknowns: Unknowns) -> Workspace:
    size = unknowns.largest_block
    width = 2 * unknowns.n_border + 1 + size
    return Workspace(np.empty((size, size)), np.empty((size, width)), np.empty(width))


def _in_parts(unknowns: Unknowns, work: Callable[[int, int], Any]) -> list[Any]:
    """`work` takes a range of blocks."""
    n_rows = len(unknowns.order)
    rows = np.linspace(0, n_rows, (_PARTS if n_rows > _LEAST_PARTED else 1) + 1)
    cuts = np.unique(np.searchsorted(unknowns.design.first_row, rows)).tolist()
    return list(in_parallel(lambda blocks: work(*blocks), pairwise(cuts)))
