"""`covariance=`: the estimates' covariance matrix, labelled by item or in the order of the rows."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._types import Flags, Floats

_ROUNDING = 1e-2  # of a correlation, as tables print it
_MOST_MISMATCH = 0.1
_LARGEST = 1e200


def covariance_of(source: Any, names: Sequence[Any], kept: Flags, error: Floats | None) -> Floats:
    """Between the `kept` rows of the table, whose items are `names`. It must agree with `error`."""
    if isinstance(source, str | os.PathLike):
        source = _from_file(Path(source).expanduser())
    if isinstance(source, pd.DataFrame) and source.columns.tolist() != list(range(len(names))):
        source = _by_label(source, [cells.text(name) for name, keep in zip(names, kept, strict=True) if keep])
        kept = np.ones(len(source), bool)
    try:
        matrix = np.asarray(source, float)
    except (TypeError, ValueError):
        raise InputError("covariance must be a square array or data frame of numbers.") from None
    if matrix.shape != (len(kept),) * 2:
        raise InputError(
            f"covariance must be {len(kept)} by {len(kept)}, like the items, not {matrix.shape}."
        )
    return _checked(matrix[np.ix_(kept, kept)], error)


def _from_file(path: Path) -> pd.DataFrame:
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    try:
        return pd.read_csv(path, index_col=0, dtype=str, keep_default_na=False)
    except ValueError as error:
        raise InputError(f"{path} cannot be read as a CSV file with names on both axes: {error}") from None


def _by_label(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    frame = frame.rename(index=cells.text, columns=cells.text)
    for axis in frame.axes:
        if axis.has_duplicates:
            raise InputError(f"covariance names {listing(axis[axis.duplicated()], 5)} twice.")
        if missing := [name for name in names if name not in axis]:
            raise InputError(
                f"covariance must name the items on both axes, but lacks {listing(missing, 5)}. An array "
                "without names is taken in the order of the table's rows."
            )
    return frame.loc[names, names]


def _checked(matrix: Floats, error: Floats | None) -> Floats:
    if not np.isfinite(matrix).all() or matrix.diagonal().min() < 0:
        raise InputError("covariance has missing values, or a negative variance.")
    if (largest := np.abs(matrix).max(axis=1)).max() > _LARGEST:
        raise InputError(
            f"Row {largest.argmax() + 1} of covariance holds {largest.max():.3g}, beyond the limit of "
            f"{_LARGEST:g}. Correct it, or use a larger unit."
        )
    implied = np.sqrt(matrix.diagonal())
    correlation = matrix / np.outer(*[np.where(implied > 0, implied, implied.max() or 1.0)] * 2)
    if np.abs(correlation - correlation.T).max() > _ROUNDING:
        raise InputError("covariance is not symmetric. Both axes must list the items in the same order.")
    if np.linalg.eigvalsh(correlation)[0] < -_ROUNDING:
        raise InputError("covariance is not positive semi-definite, so it is no covariance matrix.")
    if error is not None and not np.allclose(implied, error, _MOST_MISMATCH, 1e-3 * error.max()):
        raise InputError(
            "The diagonal of covariance is not the square of the standard errors. Check its order, and that "
            "it holds covariances and not correlations; or pass it alone."
        )
    return (matrix + matrix.T) / 2
