"""Bradley-Terry: P(win) = S(d), with S the logistic function."""

from ranktiers._model.likelihood import Likelihood
from ranktiers._model.score_prior import log_logistic
from ranktiers._types import Floats


def link(d: float, theta: Floats) -> tuple[float, float]:
    return log_logistic(d)


LIKELIHOOD = Likelihood(link)
