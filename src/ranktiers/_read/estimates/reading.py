"""A row for each item, with an estimate and its standard error or interval."""

from statistics import median_low

import numpy as np
from scipy.special import ndtri

from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.estimates import EstimateDataset, Estimates
from ranktiers._data.results import Rows
from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._read import cells
from ranktiers._read.ambiguity import in_python
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.covariance import covariance_of
from ranktiers._read.options import Options
from ranktiers._read.reading import sort_key
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount, printable
from ranktiers._types import Flags, Floats, Item

_USUAL_LEVEL = 0.95
_LOPSIDED = 2.0  # the longer arm of an interval over the shorter
_LARGEST = 1e100  # so that squares stay finite
_TOO_LARGE = f"is beyond the limit of {_LARGEST:g}. Correct it, or use a larger unit."
_MOST_ERRORS = 1e12  # beyond this, rounding in a mean of draws nears an error


def read_estimates(table: AnyTable, options: Options, notes: list[str]) -> Dataset:
    if not isinstance(table, Table):
        raise InputError("estimate= needs a table with a row for each item.")
    table, column = table.only(), table.find(options.estimate, "estimate")
    names = _item_column(table, options)
    every = [options.renaming(cell) for cell in table.frame.iloc[:, names].tolist()]
    kept = _kept_rows(table, options, names, column)
    table = table.only(kept)
    items, (item,) = table.items(options.renaming, names)
    table.refuse(
        np.bincount(item)[item] > 1, names, "has several rows. Keep one for each item, such as one year's."
    )
    if len(items) < 2:
        raise InputError(f"There is nothing to rank: {table.quoted(column)} has under two estimates.")

    value, used = table.numbers(column), [f"Estimates in {table.quoted(column)}"]
    table.refuse(np.abs(value) > _LARGEST, column, _TOO_LARGE)
    error = _errors(table, options, value, used)
    if options.covariance is None:
        assert error is not None
        covariance = error**2
    else:
        covariance = covariance_of(options.covariance, every, kept, error)
        used.append("a covariance matrix")
        error = np.sqrt(covariance.diagonal())
    _check_scale(table, column, value, error)
    lower = options.lower_wins
    lower = bool(measures.lower_by_name(table.header[column]) if lower is None else lower)

    order = sorted(range(len(items)), key=lambda row: sort_key(items[item[row]]))
    covariance = covariance[order] if covariance.ndim == 1 else covariance[np.ix_(order, order)]
    warnings = table.warnings + _of_totals(items, options) + options.renaming.warnings()
    for message in warnings:
        warn(message, DataWarning)
    return EstimateDataset(
        item_index(items[at] for at in item[order]),
        Rows.of_wins(np.zeros(0, int), np.zeros(0, int), np.zeros(0)).summed(len(items)),
        printable(f"{'; '.join(used)}; items in {table.quoted(names)}."),
        notes + table.notes + warnings,
        estimates=Estimates(cells.text(table.header[column]), lower, value[order], covariance),
    )


def _check_scale(table: Table, column: int, value: Floats, error: Floats) -> None:
    if not error.any():
        raise InputError("Every standard error is 0, so the order is certain and there are no tiers to find.")
    usual = median_low(error[error > 0].tolist())
    if usual < 1 / _LARGEST:
        raise InputError(
            f"The standard errors are typically {usual:.3g}, below the limit of {1 / _LARGEST:g}. "
            "Give them and the estimates in a smaller unit."
        )
    limit = f"{_MOST_ERRORS:g} times the typical standard error ({usual:.3g})"
    for size, what in [
        (np.abs(value - median_low(value.tolist())), f"differs from the middle estimate by over {limit}"),
        (error, f"has a standard error of over {limit}"),
    ]:
        table.refuse(
            size > _MOST_ERRORS * usual, column, f"{what}, which is the limit. Correct or remove it."
        )


def _item_column(table: Table, options: Options) -> int:
    if len(options.several("item")) > 1:
        raise InputError("With estimate=, item= names one column. Join the columns that name an item.")
    if options.item is not None:
        return table.find(options.item, "item")
    words = [at for at in range(len(table.header)) if not measures.is_measure(table, at)]
    unique = [at for at in words if len(table.distinct(at)[1]) == len(table)] or words
    found = [at for at in unique if at in columns_named(table.header, headers.ENTRANT)] or unique
    if not found:
        raise table.problem("Which column names the items? Pass item=.")
    return found[0]


def _kept_rows(table: Table, options: Options, names: int, column: int) -> Flags:
    renaming = options.renaming
    removed = table.each(names, lambda cell: cell in renaming and renaming(cell) is None, bool)
    missing = np.isnan(table.numbers(column, ignore=removed)) & ~removed
    for rows, why, said in [
        (removed, "by rename=", table.notes),
        (missing, f"with no {table.quoted(column)}", table.warnings),
    ]:
        if rows.any():
            shown = listing(map(cells.text, table.frame.iloc[rows, names]), 5)
            said.append(f"Left out: {amount(int(rows.sum()), 'item')} {why} ({shown}).")
    return ~(removed | missing)


def _of_totals(items: list[Item], options: Options) -> list[str]:
    """They stay, since an average can be worth comparing with."""
    totals = [item for item in items if cell_words.TOTAL_OF_ESTIMATES.fullmatch(cells.word(item))]
    call = in_python({"rename": dict.fromkeys(totals)})
    unsettled = any(item not in options.renaming for item in totals)
    return [f"Ranked like any other item: {listing(totals)}. To leave that out, pass {call}."] * unsettled


def _errors(table: Table, options: Options, value: Floats, used: list[str]) -> Floats | None:
    """Standard errors, as they are given or as the intervals imply them."""
    option = "se" if options.interval is None else "interval"
    columns = [table.find(name, option) for name in options.several(option)]
    numbers = [table.numbers(at) for at in columns]
    for at, found in zip(columns, numbers, strict=True):
        table.refuse(np.isnan(found), at, f"gives no {option}=. Fill it in, or remove the row.")
        table.refuse(np.abs(found) > _LARGEST, at, _TOO_LARGE)
    if not columns:
        return None
    if option == "se":
        table.refuse(numbers[0] < 0, columns[0], "is negative. A standard error is 0 or more.")
        used.append(f"standard errors in {table.quoted(*columns)}")
        return numbers[0]
    below, above = value - numbers[0], numbers[1] - value
    for arm, at, side in [(below, columns[0], "above"), (above, columns[1], "below")]:
        complaint = f"lies {side} its estimate. interval= names the lower and the upper end, not distances."
        table.refuse(arm < 0, at, complaint)
    if np.mean(above > _LOPSIDED * below) > 0.5 or np.mean(below > _LOPSIDED * above) > 0.5:
        table.warnings.append(
            "Most intervals are lopsided, but only their widths are used. For ratios, take logarithms first."
        )
    level = options.level or _USUAL_LEVEL
    used.append(f"{100 * level:g}% intervals in {table.quoted(*columns)}")
    return (below + above) / (2 * ndtri((1 + level) / 2))
