"""The boundary with ArviZ, whose versions 0.23 and 1.x differ. It loads on first use."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.metadata import version
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np

from ranktiers._types import Floats, Ints

if TYPE_CHECKING:
    import xarray as xr


@cache
def arviz() -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # 0.23 announces 1.0
        try:
            return import_module("arviz")
        except OSError:  # and notes that it did so, in a home folder that may not be writable
            with _borrowed_home():
                return import_module("arviz")


@contextmanager
def _borrowed_home() -> Iterator[None]:
    from unittest.mock import patch

    with TemporaryDirectory() as folder:
        homes = "HOME", "USERPROFILE", "XDG_CACHE_HOME"
        with patch.dict(os.environ, dict.fromkeys(homes, folder)):
            yield


@cache
def is_legacy() -> bool:
    return version("arviz").startswith("0.")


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


def diagnostic(name: str, values: Floats, **options: Any) -> Floats:
    """ArviZ's `rhat`, `ess` or `mcse` of each column of (chain, draw, column)."""
    source = arviz() if is_legacy() else _array_layer()
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):  # of constants
        return np.array(
            [float(getattr(source, name)(column, **options)) for column in np.moveaxis(values, 2, 0)]
        )


def _array_layer() -> Any:
    """Of ArviZ 1.x. It loads quicker than the whole, and does not obey the user's `rcParams`."""
    return import_module("arviz_stats.base").array_stats


def weights_without(log_likelihood: Floats) -> tuple[Floats, Floats]:
    """Log weights of the draws, as if each column had not been observed, and each column's Pareto k.

    This works on bare arrays. ArviZ's functions on labelled data obey the user's `rcParams`.
    """
    legacy, values = is_legacy(), untied(log_likelihood).T
    with warnings.catch_warnings(action="ignore"):  # the caller reports large k
        if legacy:
            weights, k = arviz().psislw(-values, reff=1.0)
        else:
            weights, k = _array_layer().psislw(values)
    return np.asarray(weights).T, _unless_even(k, log_likelihood)


def untied(log_likelihood: Floats) -> Floats:
    """Two items in one tier give exactly log 0.5, and equal values in the tail break the Pareto fit."""
    return log_likelihood + 1e-9 * np.random.default_rng(0).standard_normal((len(log_likelihood), 1))


def _unless_even(k: Any, log_likelihood: Floats) -> Floats:
    """A Pareto fit across a few distinct values means nothing, and weights this even need none."""
    even = log_likelihood.mean(axis=0) - log_likelihood.min(axis=0) < np.log(len(log_likelihood)) / 2
    return np.where(even, 0.0, k)
