"""A model's global parameters. Each lives in a slot of `theta`, on a scale without bounds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ranktiers._model.outcomes import HOME_ADVANTAGE, TIE_STRENGTH
from ranktiers._model.score_prior import NORMAL, ScorePrior
from ranktiers._types import Floats


class Parameter(NamedTuple):
    name: str
    slot: int
    prior: ScorePrior  # a density on the scale of theta
    reported: Callable[[Floats], Floats] = np.positive
    # To leave the likelihood as it is when all scores grow by a factor c, add this times log c.
    scaling: float = 0.0


HOME = Parameter("home", HOME_ADVANTAGE, ScorePrior(NORMAL, 1.0))
DAVIDSON_TIE = Parameter("tie", TIE_STRENGTH, ScorePrior(NORMAL, 4.0), np.exp)
RAO_KUPPER_TIE = DAVIDSON_TIE._replace(scaling=1.0)
