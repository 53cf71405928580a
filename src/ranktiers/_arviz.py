"""The boundary with ArviZ, whose versions 0.23 and 1.x differ. It loads on first use."""

import warnings
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ranktiers._types import Floats, Ints

if TYPE_CHECKING:
    import xarray as xr

FEWEST_DRAWS = 4  # ArviZ needs this many in each chain


@cache
def arviz() -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # 0.23 announces 1.0
        import arviz
    return arviz


@cache
def load() -> None:
    """Import all that the diagnostics need. Imports reset warning filters, and are unsafe in a thread."""
    with warnings.catch_warnings():
        values = np.arange(2.0 * FEWEST_DRAWS).reshape(2, -1)
        convergence({"x": values})


def is_legacy() -> bool:
    return bool(arviz().__version__.startswith("0."))


def dataset(variables: Mapping[str, Floats | Ints], **coordinate: Any) -> "xr.Dataset":
    """Arrays with the axes (chain, draw), and perhaps one more, named by the keyword."""
    import xarray as xr

    dims = ("chain", "draw", *coordinate)
    chains, draws = next(iter(variables.values())).shape[:2]
    return xr.Dataset(
        {name: (dims[: values.ndim], values) for name, values in variables.items()},
        coords={"chain": np.arange(chains), "draw": np.arange(draws), **coordinate},
    )


def container(groups: Mapping[str, "xr.Dataset"]) -> Any:
    """InferenceData in ArviZ 0.23, a DataTree in 1.x."""
    import xarray as xr

    return arviz().InferenceData(**groups) if is_legacy() else xr.DataTree.from_dict(dict(groups))


def _by_column(function: str, values: Floats | Ints, **options: Any) -> Floats:
    """An ArviZ statistic of each column of a (chain, draw, column) array."""
    if values.shape[1] < FEWEST_DRAWS:
        return np.full(values.shape[2], np.nan)
    labelled = dataset({"x": values.astype(float)}, column=np.arange(values.shape[2]))
    with np.errstate(all="ignore"):  # a constant divides 0 by 0
        return np.array(getattr(arviz(), function)(labelled, **options)["x"], float)


def r_hat(values: Floats | Ints) -> Floats:
    """1 for a constant, where ArviZ gives NaN. A single chain is compared half with half."""
    if len(values) == 1:
        half = values.shape[1] // 2
        values = values[0, : 2 * half].reshape(2, half, values.shape[2])
    if values.shape[1] < FEWEST_DRAWS:
        return np.full(values.shape[2], np.nan)
    found = _by_column("rhat", values)
    if np.isnan(found).any():  # folding can make a variable with two values constant
        found = np.fmax(found, _by_column("rhat", values, method="z_scale"))
    return np.where(np.ptp(values, axis=(0, 1)) == 0, 1.0, found)


def convergence(variables: Mapping[str, Floats | Ints]) -> pd.DataFrame:
    values = np.stack(list(variables.values()), axis=-1)
    columns = {
        "r_hat": r_hat(values),
        "ess_bulk": _by_column("ess", values, method="bulk"),
        "ess_tail": _by_column("ess", values, method="tail", prob=(0.05, 0.95)),
    }
    return pd.DataFrame(columns, index=pd.Index(list(variables), name="variable"))


def monte_carlo_error(values: Floats) -> Floats:
    """Of each column's mean. Never below 1 / draws: what was not seen may yet be possible."""
    error = np.where(np.ptp(values, axis=(0, 1)) == 0, 0.0, _by_column("mcse", values))
    return np.maximum(error, 1 / values[..., 0].size)


def interval(values: Floats, prob: float) -> Floats:
    """The highest-density interval of each column, as (column, 2)."""
    labelled = dataset({"x": values}, column=np.arange(values.shape[2]))
    found = arviz().hdi(labelled, **{"hdi_prob" if is_legacy() else "prob": prob})
    return np.asarray(found["x"].transpose("column", ...))


def leave_one_out(log_likelihood: Floats) -> Floats:
    """The elpd and the Pareto k of each column of a (draw, observation) array."""
    jitter = _jitter(len(log_likelihood))
    values = dataset({"y": (log_likelihood + jitter)[None]}, observation=np.arange(log_likelihood.shape[1]))
    groups = {"posterior": dataset({"x": jitter.T}), "log_likelihood": values}
    with warnings.catch_warnings(action="ignore"):  # the caller reports large k
        found = arviz().loo(container(groups), pointwise=True, reff=1.0)
    return np.array(
        [found.loo_i if is_legacy() else found.elpd_i, _unless_even(found.pareto_k, log_likelihood)]
    )


def weights_without(log_likelihood: Floats) -> tuple[Floats, Floats]:
    """Log weights of the draws, as if each column had not been observed, and each column's Pareto k."""
    values = (log_likelihood + _jitter(len(log_likelihood))).T
    with warnings.catch_warnings(action="ignore"):
        if is_legacy():
            weights, k = arviz().psislw(-values, reff=1.0)
        else:
            weights, k = import_module("arviz_stats.base").array_stats.psislw(values)
    return np.asarray(weights).T, _unless_even(k, log_likelihood)


def _jitter(n_draws: int) -> Floats:
    """Two items in one tier give exactly log 0.5, and equal values in the tail break the Pareto fit."""
    return 1e-9 * np.random.default_rng(0).standard_normal((n_draws, 1))


def _unless_even(k: Any, log_likelihood: Floats) -> Floats:
    """A Pareto fit across a few distinct values means nothing, and weights this even need none."""
    even = log_likelihood.mean(axis=0) - log_likelihood.min(axis=0) < np.log(len(log_likelihood)) / 2
    return np.where(even, 0.0, k)
