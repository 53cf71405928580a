"""Random numbers made from uniform ones. NumPy's own take Numba over a second to compile."""

from math import cos, log, pi, sqrt

from numpy.random import Generator

from ranktiers._jit import helper


@helper
def draw_normal(rng: Generator) -> float:
    """By Box and Muller's method."""
    return sqrt(-2.0 * log(1.0 - rng.random())) * cos(2.0 * pi * rng.random())


@helper
def draw_gamma(shape: float, rng: Generator) -> float:
    """For a shape of at least 1, by Marsaglia and Tsang's (2000) method."""
    d = shape - 1.0 / 3.0
    while True:
        x = draw_normal(rng)
        v, u = (1.0 + x / sqrt(9.0 * d)) ** 3, 1.0 - rng.random()
        if v > 0.0 and (u < 1.0 - 0.0331 * x**4 or log(u) < 0.5 * x * x + d * (1.0 - v + log(v))):
            return d * v
