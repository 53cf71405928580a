"""What defines a pairwise likelihood."""

from typing import NamedTuple

from ranktiers._model.link import Link
from ranktiers._model.parameters import Parameter
from ranktiers._model.score_prior import ScorePrior


class Likelihood(NamedTuple):
    link: Link
    parameters: tuple[Parameter, ...] = ()
    score_prior: ScorePrior = ScorePrior()
    numbers: tuple[float, ...] = ()  # the link's part of theta: first values of parameters, then constants
