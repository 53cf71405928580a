"""Numbers that are ranks from 1, and the codes that stand among them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ranktiers._read import cells
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

_MOSTLY, _SAMPLE, _WIDEST = 0.8, 200, 60


def are_ranks(values: Floats) -> bool:
    """Whether most rows that are filled in hold 1, 2, 3 and so on, once each, and some reach the end."""
    values = np.sort(np.where(_is_code(values, values.shape[1]), np.nan, values))
    values = values[~np.isnan(values[:, :2]).any(axis=1)]
    in_order = ((values == np.arange(1, values.shape[1] + 1)) | np.isnan(values)).all(axis=1)
    return len(values) > 1 and bool(
        in_order.mean() > _MOSTLY and (~np.isnan(values[in_order, -1])).mean() > 0.3
    )


def blocks(table: Table, columns: Sequence[int]) -> list[list[int]]:
    """Runs of three or more of these columns that rank their headers."""
    columns, found, start = [*columns], [], 0
    sample = table.frame.iloc[:_SAMPLE, columns].to_numpy(object)
    values = np.array([[cells.number(cell) for cell in row] for row in sample], float).reshape(sample.shape)
    while start < len(columns) - 2:
        ends = range(min(len(columns), start + _WIDEST), start + 2, -1)
        end = (
            next((end for end in ends if are_ranks(values[:, start:end])), None)
            if 1 in values[:, start:]
            else None
        )
        found += [columns[start:end]] if end else []
        start = end or start + 1
    return found


def without_codes(table: Table, standing: Floats, ranking: Ints, are_places: bool) -> Floats:
    """`standing`, with NaN for a code such as 0, -1 or 99 among ranks from 1. Both arrays go by entry."""
    known = np.isfinite(standing)
    if not (known & _is_code(standing, 0)).any() or (standing[known] % 1).any():
        return standing
    length = np.bincount(ranking)[ranking]
    code = known & _is_code(standing, length)
    ranks = pd.DataFrame({"rank": standing, "ranking": ranking, "length": length})[known & ~code]
    by_ranking = ranks.groupby("ranking").agg({"rank": ["min", "max", "nunique", "size"], "length": "max"})
    best, worst, distinct, size, longest = by_ranking.to_numpy().T
    zeros = np.bincount(ranking, standing == 0)[by_ranking.index]
    if not (worst > 1).any() and not (are_places and len(best)):
        return standing
    if zeros.min() > 0 and zeros.mean() < 1.5:  # they count from 0
        code &= standing != 0
    if np.mean((best == 1) & (worst <= longest) & (distinct == size)) <= _MOSTLY:
        code &= are_places & (standing <= 0)
    if not code.any():
        return standing
    shown = ", ".join(f"{value:g}" for value in np.unique(standing[code])[:5])
    entries = amount(int(code.sum()), "entry", "entries")
    table.warnings.append(
        f"Among ranks from 1, {shown} was read as 'not ranked', in {entries}. "
        "If it means last place, write DNF. If these numbers are no ranks, add the same amount to them all."
    )
    return np.where(code, np.nan, standing)


def _is_code(values: Floats, length: Ints | int) -> Flags:
    return (values <= 0) | (np.isin(values, cell_words.HIGH_CODES) & (values > length))
