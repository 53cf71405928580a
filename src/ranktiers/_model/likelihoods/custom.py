"""A user's own P(win) as a function of d, kept as a table: it needs no compiling, and can be saved."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import exp, log1p

import numpy as np

from ranktiers._errors import InputError
from ranktiers._model.likelihood import Likelihood
from ranktiers._model.outcomes import LINK_NUMBERS
from ranktiers._types import Floats

_PER_UNIT, _KNOTS = 128, 4097
_SMALLEST = 1e-12  # below this, formulas such as 1 - tanh lose their digits


def link(d: float, theta: Floats) -> tuple[float, float]:
    """log P(-|d|) by cubic Hermite interpolation, and along its last slope beyond the table."""
    x = abs(d) * _PER_UNIT
    knot = int(x) if x < _KNOTS - 2 else _KNOTS - 2
    t, at = min(x - knot, 1.0), LINK_NUMBERS + 2 * knot
    start, rise, first, last = theta[at], theta[at + 2] - theta[at], theta[at + 1], theta[at + 3]
    underdog = start + t * (first + t * (3 * rise - 2 * first - last + t * (first + last - 2 * rise)))
    underdog += (x - knot - t) * last
    return (log1p(-exp(underdog)), underdog) if d > 0 else (underdog, log1p(-exp(underdog)))


@dataclass(frozen=True)
class Curve:
    """`table` holds, knot by knot, the underdog's log probability and its slope."""

    name: str
    table: tuple[float, ...] = field(repr=False)

    @classmethod
    def of(cls, function: Callable[[float], float]) -> "Curve":
        from scipy.interpolate import PchipInterpolator

        knots = np.arange(_KNOTS)
        underdog, favourite = _values(function, -knots / _PER_UNIT), _values(function, knots / _PER_UNIT)
        if not np.all((underdog >= 0) & (np.abs(underdog + favourite - 1) < 1e-6)):
            raise InputError("The likelihood must give the probability of a win, with f(d) + f(-d) = 1.")
        if np.any(np.diff(underdog) > 1e-9) or not _SMALLEST < underdog[8] < 0.5:
            raise InputError("The likelihood must rise with the score difference d, smoothly near 0.")
        logs = np.log(underdog[underdog > _SMALLEST])
        logs = np.append(logs, logs[-1] + (logs[-1] - logs[-2]) * np.arange(1, _KNOTS - len(logs) + 1))
        table = np.column_stack([logs, PchipInterpolator(knots, logs)(knots, 1)])
        return cls(getattr(function, "__name__", "function"), tuple(table.ravel().tolist()))

    def __call__(self, d: float) -> float:
        return exp(link(d, np.array([0.0] * LINK_NUMBERS + [*self.table]))[0])

    @property
    def likelihood(self) -> Likelihood:
        return Likelihood(link, numbers=self.table)


def _values(function: Callable[[float], float], d: Floats) -> Floats:
    def value(x: float) -> float:
        try:
            return float(function(x))
        except OverflowError:  # as of 1 / (1 + exp(-d)), far out
            return float(x > 0)
        except Exception as error:
            raise InputError(
                f"The likelihood must take a number and return one, but f({x}) raised {error!r}."
            ) from error

    with np.errstate(over="ignore"):
        return np.array([value(x) for x in d])
