"""The few directions in which the whitened posterior is still far wider than a standard normal.

Whitening item by item misses what many items can do together: where the strong meet the strong, the whole
ladder stretches easily. Paths must go farther along such directions, or every path must be long.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._types import Floats
from ranktiers._untiered.likelihood import CHAINS
from ranktiers._untiered.target import NUDGE, WhitenedPosterior

_ROUNDS = 8
_SOFT, _SOFTEST = 0.3, 0.01  # curvatures


class SoftDirections(NamedTuple):
    basis: Floats  # [coordinate, direction]
    extra: Floats  # by how much each is wider than 1

    @classmethod
    def of(cls, target: WhitenedPosterior, z: Floats) -> "SoftDirections":
        """By block Lanczos steps on the curvature at the point z, from differences of the slope."""
        here = np.tile(z[:, None], CHAINS)
        basis = images = np.zeros((len(z), 0))
        block, slope = np.random.default_rng(0).standard_normal(here.shape), target.at(here, False).slope
        for _ in range(min(_ROUNDS, len(z) // (2 * CHAINS))):
            block = np.linalg.qr(np.hstack([basis, block]))[0][:, -CHAINS:]
            image = np.nan_to_num(
                (slope - target.at(here + NUDGE * block, False).slope) / NUDGE, posinf=0, neginf=0
            )
            basis, images, block = np.hstack([basis, block]), np.hstack([images, image]), image
        curvature, vectors = np.linalg.eigh(basis.T @ images)
        soft = curvature < _SOFT
        return cls(basis @ vectors[:, soft], np.maximum(curvature[soft], _SOFTEST)[:, None] ** -0.5 - 1)

    def stretched(self, columns: Floats) -> Floats:
        if not len(self.extra):
            return columns
        along = self.extra * (self.basis.T @ columns)
        return columns + self.basis.dot(along)  # with one direction, @ is slow
