"""The diagnostics that we report, from ArviZ. Arrays have the axes (chain, draw, column)."""

import numpy as np
import pandas as pd

from ranktiers import _arviz as arviz
from ranktiers._mcmc.draws import Draws
from ranktiers._mcmc.mixing import FEWEST_DRAWS, halves
from ranktiers._model.problem import Problem
from ranktiers._summaries.convergence import watched
from ranktiers._types import Floats


def diagnostics(draws: Draws, problem: Problem) -> pd.DataFrame:
    """A constant has an R-hat of 1, and a single chain is held against itself."""
    names, values = watched(draws, problem)
    chains = halves(values) if len(values) == 1 else values
    r_hat = _of_enough(chains, "rhat", method="rank")
    columns = {
        "r_hat": np.where((np.ptp(values, axis=(0, 1)) == 0) & (chains.shape[1] >= FEWEST_DRAWS), 1.0, r_hat),
        "ess_bulk": _of_enough(values, "ess", method="bulk"),
        "ess_tail": _of_enough(values, "ess", method="tail", prob=(0.05, 0.95)),
    }
    return pd.DataFrame(columns, pd.Index(names, name="variable"))


def monte_carlo_error(values: Floats) -> Floats:
    """Of the mean. Never below 1 / draws: what was not seen may yet be possible."""
    error = np.where(np.ptp(values, axis=(0, 1)) == 0, 0.0, _of_enough(values, "mcse", method="mean"))
    return np.maximum(error, 1 / values[..., 0].size)


def _of_enough(values: Floats, name: str, **options: object) -> Floats:
    """ArviZ logs a complaint about too few draws."""
    if values.shape[1] < FEWEST_DRAWS:
        return np.full(values.shape[2], np.nan)
    return arviz.diagnostic(name, values, **options)
