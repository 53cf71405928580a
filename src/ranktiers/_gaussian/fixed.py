"""The rows of a Gaussian fit and their design: the items, and then the *fixed effects*."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ranktiers._data.context import FAR_OFF, typical_size
from ranktiers._data.results import Rows
from ranktiers._errors import InputError
from ranktiers._gaussian.gaussian_fit import FittedParameter
from ranktiers._model.confounding import check_told_apart
from ranktiers._model.design import Design
from ranktiers._model.parameters import HOME
from ranktiers._observations.observations import Observations
from ranktiers._types import Floats, Ints

EFFECT_DEVIATION = 2.5  # a priori, in log odds for a covariate's typical size
EXTRA_PLAYER = "extra player"


class FixedEffects(NamedTuple):
    """The home advantage, the covariates and an extra player. Divided by its `size`, each has one prior."""

    names: list[str]
    kinds: list[str]
    size: Floats

    def fitted(
        self, mean: Floats, variance_of: Callable[[Floats], float], effects: Ints, items: Ints
    ) -> list[FittedParameter]:
        """From a Gaussian in which these are the places of the effects, and of the items that have tiers."""
        found = []
        for name, kind, size, at in zip(self.names, self.kinds, self.size, effects, strict=True):
            # Scores are reported from their mean, so an extra player brings that mean along.
            level = items if kind == "size" else items[:0]
            weights = np.zeros(len(mean))
            weights[level], weights[at] = 1 / len(items), 1 / size
            found.append(FittedParameter(name, kind, float(weights @ mean), variance_of(weights) ** 0.5))
        return found


def designed(observations: Observations, taken: Iterable[str]) -> tuple[Rows, Ints, Design, FixedEffects]:
    """The rows, the line of each, their design and its effects. No covariate may have a name in `taken`."""
    context, home, n = observations.data.context, observations.model.home, observations.data.n_items
    rows, line = observations.fitted_rows()
    taken = {*taken, *(parameter.name for parameter in observations.terms.parameters)}
    taken |= {guess.name for guess in observations.likelihood(rows, line).guesses()}
    extra = observations.data.lineups.extra_players(rows.first, rows.second)
    for name in (taken | {*[EXTRA_PLAYER] * bool(extra.any())}) & {*context.names}:
        raise InputError(f"The model has a parameter {name!r} already. Give the covariate another name.")
    if not len(line):
        raise InputError(
            "All the results are ties, which this model leaves out. Pass model=rt.Model(ties='davidson')."
        )

    names, sides = ["home"] * home + list(context.names), observations.design(rows)
    values = np.column_stack([*[rows.home_sign] * home, context.covariates_of(line)])
    if context.is_given:
        check_told_apart(sides, values, names, n)
    kinds = ["home"] * home + ["covariate"] * len(context.names)
    if extra.any():
        names, kinds, values = [*names, EXTRA_PLAYER], [*kinds, "size"], np.column_stack([values, extra])
    size = np.array([_usual_size(column, rows.times) for column in values.T])
    size[:home] = EFFECT_DEVIATION / np.sqrt(HOME.prior.a)
    effects = FixedEffects(names, kinds, size)
    return rows, line, sides.beside(Design.of_columns(values / size, n)), effects


def _usual_size(values: Floats, times: Floats) -> float:
    """The root mean square, without far-off values: those would narrow the prior until the effect is gone."""
    usual = np.abs(values) <= FAR_OFF * typical_size(values, times)
    return float(np.sqrt(np.average(values[usual] ** 2, weights=times[usual])))
