"""SpringRank (De Bacco, Larremore and Moore): each win has the log weight -beta (d - 1)^2 / 2.

That is an energy. Normalised over the two outcomes it predicts P(win) = S(2 beta d).
"""

from ranktiers._model.likelihood import Likelihood
from ranktiers._model.outcomes import LINK_NUMBERS
from ranktiers._types import Floats


def link(d: float, theta: Floats) -> tuple[float, float]:
    beta = theta[LINK_NUMBERS]
    return -0.5 * beta * (d - 1) ** 2, -0.5 * beta * (d + 1) ** 2


LIKELIHOOD = Likelihood(link, numbers=(1.0,))
