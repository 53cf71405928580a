"""Luck and depth (Jerdee and Newman): P(win) = luck / 2 + (1 - luck) S(depth x d)."""

from math import exp, log

import numpy as np
from scipy.special import expit

from ranktiers._model.likelihood import Likelihood
from ranktiers._model.outcomes import LINK_NUMBERS
from ranktiers._model.parameters import Parameter
from ranktiers._model.score_prior import LOG_HALF_CAUCHY, LOGISTIC, NORMAL, ScorePrior
from ranktiers._types import Floats

_LOGIT_LUCK, _LOG_DEPTH = LINK_NUMBERS, LINK_NUMBERS + 1


def link(d: float, theta: Floats) -> tuple[float, float]:
    luck, odds = 1.0 / (1.0 + exp(-theta[_LOGIT_LUCK])), exp(-exp(theta[_LOG_DEPTH]) * abs(d))
    upset = luck / 2 + (1 - luck) * odds / (1 + odds)
    return (log(1 - upset), log(upset)) if d > 0 else (log(upset), log(1 - upset))


LIKELIHOOD = Likelihood(
    link,
    parameters=(
        Parameter("luck", _LOGIT_LUCK, ScorePrior(LOGISTIC), expit),  # uniform
        Parameter("depth", _LOG_DEPTH, ScorePrior(LOG_HALF_CAUCHY, 4.0), np.exp, scaling=-1.0),
    ),
    score_prior=ScorePrior(NORMAL, 0.5),
    numbers=(-2.0, 1.0),
)
