"""The rows that a Gaussian fit counts, and what sways them besides the scores."""

from typing import NamedTuple

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import FIRST, SECOND, TIE, Rows, joined
from ranktiers._errors import InputError
from ranktiers._gaussian.blocks import Moments
from ranktiers._gaussian.confounding import check_told_apart
from ranktiers._gaussian.gaussian_fit import FittedParameter
from ranktiers._model.model import Model
from ranktiers._model.parameters import HOME
from ranktiers._types import Floats, Ints

EFFECT_DEVIATION = 2.5  # a priori, in log odds for a covariate's typical size


def used_rows(data: Dataset, model: Model) -> tuple[Rows, Ints]:
    """The rows that the model counts, and the line of each. Ballots give the pairs that they imply."""
    if data.ballots:
        rows, line = data.ballots.implied_pairs(), data.ballots.owner[data.ballots.entry_pairs()[0]]
    else:
        assert data.rows
        rows, line = data.rows, np.arange(len(data.rows.times))
    tied = rows.outcome == TIE
    if tied.any() and model.ties in ("drop", "half") and model.likelihood != "plackett-luce":
        halves = [FIRST, SECOND] * (model.ties == "half")
        ties = rows.where(tied)
        parts = [
            ties._replace(outcome=np.full_like(ties.outcome, won), times=ties.times / 2) for won in halves
        ]
        rows, line = (
            joined([rows.where(~tied), *parts]),
            np.concatenate([line[~tied], *[line[tied]] * len(parts)]),
        )
    if not len(line):
        raise InputError("All the results are ties, which this model leaves out. Use ties='davidson'.")
    return rows, line


class Fixed(NamedTuple):
    """The home advantage and the covariates. Divided by its `size`, each has the same prior."""

    names: list[str]
    kinds: list[str]
    size: Floats

    @classmethod
    def of(cls, data: Dataset, model: Model, rows: Rows, line: Ints) -> tuple["Fixed", Floats]:
        """With their values as [row, effect], so divided."""
        covariates = list(data.context.names) if data.context else []
        names = ["home"] * model.home + covariates
        given = data.context.covariates[line] if data.context else np.zeros((len(line), 0))
        values = np.column_stack([*[rows.venue] * model.home, given])
        if data.context:
            check_told_apart(rows, values, names, data.n_items)
        size = np.sqrt(np.average(values**2, axis=0, weights=rows.times)) if names else np.zeros(0)
        size[: model.home] = EFFECT_DEVIATION / np.sqrt(HOME.prior.a)
        return cls(names, ["home"] * model.home + ["covariate"] * len(covariates), size), values / size

    def fitted(self, effects: Moments) -> list[FittedParameter]:
        means, errors = effects.mean / self.size, np.sqrt(effects.variance) / self.size
        return list(map(FittedParameter, self.names, self.kinds, means.tolist(), errors.tolist()))


def first_tie(rows: Rows, model: Model) -> float:
    """The tie parameter, if all items were equal."""
    tied = rows.outcome == TIE
    nu = 2 * (rows.times[tied].sum() + 1) / (rows.times[~tied].sum() + 1)
    return float(nu if model.ties == "davidson" else np.log1p(nu))
