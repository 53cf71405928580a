"""The error that estimates share, as when they are measured from a baseline that is barely known."""

import numpy as np

from ranktiers._types import Floats

_TINY = 1e-3  # of an item's own variance


def of_gaps(matrix: Floats) -> Floats:
    """Its quadratic form on the gap between every two items. A covariance gives the gaps' variances."""
    return np.add.outer(matrix.diagonal(), matrix.diagonal()) - 2 * matrix


def shared_variance(covariance: Floats) -> float:
    """What can be taken from every entry, and still leave the common level as unsure as one item."""
    if covariance.ndim == 1:
        return 0.0
    of_differences = of_gaps(covariance)
    if not (of_differences > 0).any():
        return 0.0
    own = np.median(of_differences[of_differences > 0]) / 2
    values, vectors = np.linalg.eigh(covariance)
    of_level = 1 / np.sum(vectors.sum(axis=0) ** 2 / np.maximum(values, _TINY * own))
    return max(float(of_level - own), 0.0)
