"""Published estimates, which stand in for results."""

from typing import NamedTuple

import numpy as np

from ranktiers._types import Floats


class Estimates(NamedTuple):
    """By item, in the source's unit."""

    name: str  # of their column
    lower_wins: bool
    value: Floats
    covariance: Floats  # or just its diagonal, if the errors are independent

    @property
    def error(self) -> Floats:
        return np.sqrt(self.covariance if self.covariance.ndim == 1 else self.covariance.diagonal())
