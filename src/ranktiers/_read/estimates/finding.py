"""Which columns hold estimates, and which their uncertainty."""

import re
from collections.abc import Callable

import numpy as np

from ranktiers._read import cells
from ranktiers._read.ambiguity import Choice
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import is_named
from ranktiers._read.estimates.forms import form_of
from ranktiers._read.options import Name, Options
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import uncertainty
from ranktiers._types import Floats

_MOST_COLUMNS, _NARROW, _SAMPLE = 60, 6, 20
_BY_HEADER = {  # the first that matches a name is its kind
    "minus": uncertainty.MINUS,
    "plus": uncertainty.PLUS,
    "low": uncertainty.LOWER_END,
    "high": uncertainty.UPPER_END,
    "se": uncertainty.STANDARD_ERROR,
    "moe": re.compile(f"{uncertainty.MARGIN_OF_ERROR.pattern}|{uncertainty.INTERVAL.pattern}"),
    "sd": uncertainty.DEVIATION,
}


def holds_estimates(table: AnyTable, options: Options, fits_results: Callable[[Table], bool]) -> bool:
    if options.asks_for_estimates:
        return True
    if isinstance(table, Table) and table.has_header and len(table) and not options.foreign_to_estimates():
        found = estimate_columns(table)
        # Many columns of cells such as 0.9 ± 0.1 are a table of benchmarks.
        crowded = sum(has_its_own(table, at) for at in found) > (2 if options.lower_wins is None else 1)
        return bool(found) and not (crowded or table.layout or fits_results(table))
    return False


def estimate_columns(table: Table) -> list[int]:
    return [
        at
        for at in range(min(len(table.header), _MOST_COLUMNS))
        if has_its_own(table, at)
        or (
            not kind_of(table.header[at])
            and not is_named(table.header[at], uncertainty.NUMBER_OF_RUNS)
            and uncertainty_beside(table, at)
            and is_number_column(table, at)
        )
    ]


def is_number_column(table: Table, column: int) -> bool:
    words = table.words(column, _SAMPLE)
    return measures.is_measure(table, column) or 2 * sum(
        bool(form_of(word) or form_of(word, ",")) for word in words
    ) > len(words)


def has_its_own(table: Table, column: int) -> bool:
    """Whether the cells hold an estimate and its uncertainty together."""
    if table.frame.iloc[:, column].dtype.kind != "O":
        return False
    words = table.words(column, _SAMPLE)
    found = (
        form_of(word) or form_of(word, ",") for word in words if word[:1].isdigit() or word[:1] in "-+.*$€£"
    )
    together = sum(
        form != uncertainty.PLAIN and numbers[0] == numbers[0] for form, numbers in filter(None, found)
    )
    return 2 * together > len(words)


def kind_of(name: Name) -> str:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", cells.text(name)).casefold()
    for phrase in uncertainty.DIRECTION:
        spaced = phrase.sub("", spaced)
    return next((kind for kind, pattern in _BY_HEADER.items() if pattern.search(spaced)), "")


def uncertainty_beside(table: Table, column: int) -> Choice:
    """The argument that names the best of the columns of uncertainty that follow this one."""
    found: dict[str, int] = {}
    for at in _columns_beside(table, column):
        if _are_ends(table, column, at):
            found = {"low": at, "high": at + 1} | found
            break
        if (kind := kind_of(table.header[at])) and not has_its_own(table, at):
            found.setdefault(kind, at)
        elif uncertainty.SOME_UNCERTAINTY.fullmatch(cells.word(table.header[at])):
            found.setdefault("unknown", at)
        elif not is_named(table.header[at], f"{uncertainty.NUMBER_OF_RUNS}|df|[tzp](value)?|statistic"):
            break
    ends = next(
        ([found[a], found[b]] for a, b in [("low", "high"), ("minus", "plus")] if {a, b} <= {*found}), []
    )
    if ends and ("se" not in found or not _are_alike(table, found["se"], *ends)):
        return {"interval": table.arguments(*ends)}
    return next(
        ({kind: table.argument(found[kind])} for kind in ("se", "moe", "sd", "unknown") if kind in found), {}
    )


def _columns_beside(table: Table, column: int) -> list[int]:
    """Those that follow. In a narrow table with no other numbers, all the columns of uncertainty."""
    if len(table.header) <= _NARROW:
        others = [at for at in range(len(table.header)) if at != column and is_number_column(table, at)]
        if all(kind_of(table.header[at]) for at in others):
            return others
    return list(range(column + 1, len(table.header)))


def _numbers(table: Table, *columns: int) -> Floats:
    sample = table.frame.iloc[:_SAMPLE, list(columns)].to_numpy(object).T
    return np.array([[cells.number(cell) for cell in some] for some in sample], float)


def _are_ends(table: Table, column: int, at: int) -> bool:
    """Whether this column and the next, with such names as l-95% CI or 5%, enclose the estimates."""
    names = [cells.word(name) for name in table.header[at : at + 2]]
    fitting = [kind_of(name) == "moe" or uncertainty.QUANTILE.fullmatch(name) for name in names]
    if len(names) < 2 or not all(fitting) or not names[0]:
        return False
    value, low, high = _numbers(table, column, at, at + 1)
    has_level = kind_of(names[0]) == "moe" or level_in(names)
    return bool(has_level and (low < high).any() and not ((value < low) | (value > high)).any())


def _are_alike(table: Table, se: int, low: int, high: int) -> bool:
    """Beside a ratio, the standard error is often that of its logarithm."""
    error, lower, upper = _numbers(table, se, low, high)
    return not ((upper - lower > 8 * error) | (upper - lower < 1.5 * error)).any()


def level_in(names: list[str]) -> float | None:
    """As in ci90; or as the two ends' quantiles give it: q025 and q975, or 5% and 95%."""
    numbers = [re.findall(r"\d+(?:\.\d+)?", name) for name in names]
    if not all(numbers):
        return None
    low, high = numbers[0][-1], numbers[-1][-1]
    for a, b in [
        (float(low), float(high)),
        (float(low) / 100, float(high) / 100),
        (float(f"0.{low.replace('.', '')}"), float(f"0.{high.replace('.', '')}")),
    ]:
        if a < b and np.isclose(a + b, 1):
            return round(b - a, 6)
    shared = [float(one) for one in numbers[0] if one in numbers[-1]]
    return next(
        (x for one in shared[::-1] for x in (one / 100, one) if round(100 * x, 1) in uncertainty.LEVELS), None
    )
