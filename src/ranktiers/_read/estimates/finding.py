"""Which columns hold estimates, and which their uncertainty."""

import re
from collections.abc import Callable

from ranktiers._read import cells
from ranktiers._read.ambiguity import Choice
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import is_named
from ranktiers._read.estimates.forms import form_of
from ranktiers._read.options import Name, Options
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import uncertainty

_MOST_COLUMNS, _SAMPLE = 60, 20
_BY_HEADER = {  # the first that matches a name is its kind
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
    return next((kind for kind, pattern in _BY_HEADER.items() if pattern.search(spaced)), "")


def uncertainty_beside(table: Table, column: int) -> Choice:
    """The argument that names the best of the columns of uncertainty that follow this one."""
    found: dict[str, int] = {}
    for at in range(column + 1, len(table.header)):
        if (kind := kind_of(table.header[at])) and not has_its_own(table, at):
            found.setdefault(kind, at)
        elif not is_named(table.header[at], f"{uncertainty.NUMBER_OF_RUNS}|df|[tzp](value)?"):
            break
    if "se" not in found and {"low", "high"} <= found.keys():
        return {"interval": table.arguments(found["low"], found["high"])}
    return next(({kind: table.argument(found[kind])} for kind in ("se", "moe", "sd") if kind in found), {})
