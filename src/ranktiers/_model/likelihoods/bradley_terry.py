"""Bradley-Terry: P(win) = S(d), with S the logistic function."""

from math import exp, log

from ranktiers._jit import helper
from ranktiers._types import Floats


@helper
def log_logistic(x: float) -> tuple[float, float]:
    """log S(x) and log S(-x), without overflow."""
    shared = log(1.0 + exp(-abs(x)))
    return min(x, 0.0) - shared, min(-x, 0.0) - shared


def link(d: float, theta: Floats) -> tuple[float, float]:
    return log_logistic(d)
