"""Soft preferences: a number between one side's win and the other's."""

import numpy as np

from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns.lookup import ColumnPair, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._read.vocabulary.markers import NUMBERED
from ranktiers._types import Floats

_ENOUGH_TO_SHOW_THE_SCALE = 10


def of_the_first(table: Table, options: Options, names: ColumnPair, column: int) -> Floats | None:
    """The first side's share of each row's win, or None if the column holds anything but such numbers."""
    labels = {cells.word(label): to for label, to in (options.labels or {}).items()}
    words = [cells.word(cell) for cell in table.distinct(column)[1]]
    free = [word for word in words if word not in labels and word not in cell_words.NOTHING]
    if not all(map(cells.is_number, free)):
        return None
    values = np.array([cells.number(word.replace(",", ".")) for word in free], float)
    if np.all(2 * values == np.round(2 * values)):
        return None  # codes, or wins and draws
    found = table.numbers(column, ignore=table.each(column, lambda cell: not cells.is_number(cell), bool))
    first, second = _ends(table, labels, names, column, found)
    share = (found - second) / (first - second)
    for label, to in labels.items():
        share[table.each(column, cells.word) == label] = {
            "first": 1,
            "second": 0,
            "tie": 0.5,
            "skip": np.nan,
        }[to]
    table.refuse((share < 0) | (share > 1), column, f"is not between {first:g} and {second:g}.")
    table.legend.append(
        f"In {table.cite(column)}, {first:g} is a win for {table.quoted(names.first)} and {second:g} for "
        f"{table.quoted(names.second)}. Numbers between are shares of a win, and the middle is a tie."
    )
    return share


def _ends(
    table: Table, labels: dict[str, str], names: ColumnPair, column: int, found: Floats
) -> tuple[float, float]:
    """The numbers that stand for a whole win of the first side, and of the second."""
    stated = {to: float(label.replace(",", ".")) for label, to in labels.items() if cells.is_number(label)}
    if stated.keys() >= {"first", "second"} and stated["first"] != stated["second"]:
        return stated["first"], stated["second"]
    low, high = int(np.floor(np.nanmin(found))), int(np.ceil(np.nanmax(found)))
    scale_shows = len(found) >= _ENOUGH_TO_SHOW_THE_SCALE or {low, high} <= set(found)
    if (low, high) == (1, 2) and names.markers == NUMBERED and scale_shows:
        return 1, 2
    if (low, high) == (0, 1) and is_named(table.header[column], headers.DID_WIN):
        return (
            (0, 1)
            if names.markers[1] and cells.key(table.header[column]).startswith(names.markers[1])
            else (1, 0)
        )
    choices = [{"labels": labels | {a: "first", b: "second"}} for a, b in [(low, high), (high, low)]]
    question = (
        f"{table.quoted(column)} holds numbers between {low} and {high}. If they are shares of a win, whose?"
    )
    raise AmbiguousError(question, choices)
