"""`read`: from a file, a frame or a list to `Comparisons`."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.comparisons import Comparisons, Results
from ranktiers._errors import InputError, listing
from ranktiers._text import amount


def read(
    source: Any, *, winner: str | None = None, loser: str | None = None, count: str | None = None
) -> Comparisons:
    """Read `winner loser [count]` text, a CSV file, a data frame or a list of pairs."""
    if isinstance(source, Comparisons):
        return source
    table = _table(source)
    if table.empty:
        raise InputError("There are no comparisons in the input.")
    winner, loser = winner or "winner", loser or "loser"
    count = count or ("count" if "count" in table else None)
    for column in (winner, loser, count or winner):
        if column not in table:
            raise InputError(f"No column {column!r} among {listing(table)}. Pass winner= and loser=.")
    times = pd.to_numeric(table[count], errors="coerce").to_numpy(float) if count else np.ones(len(table))
    codes, items = pd.factorize(pd.concat([table[winner], table[loser]]), sort=True)
    first, second = codes.reshape(2, -1)
    bad = np.flatnonzero((first < 0) | (second < 0) | ~(times >= 0))
    if bad.size:
        raise InputError(f"Row {bad[0] + 1} needs two names and a count of 0 or more.")
    own = first == second
    notes = [f"Left out: {amount(times[own].sum(), 'self-comparison')}."] if own.any() else []
    rows = Results(first, second, np.zeros(len(first), bool), np.zeros(len(first), np.int8), times)
    return Comparisons(items.tolist(), rows.where(~own).distinct(len(items)), "Winners and losers.", notes)


def _table(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, str | os.PathLike):
        if Path(source).suffix == ".csv":
            return pd.read_csv(source, dtype=str, keep_default_na=False, na_values=[""])
        source = [line.split() for line in Path(source).read_text("utf-8").splitlines() if line.strip()]
    return pd.DataFrame([(*row, 1)[:3] for row in source]).rename(
        columns={0: "winner", 1: "loser", 2: "count"}
    )
