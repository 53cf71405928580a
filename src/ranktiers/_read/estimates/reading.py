"""A row for each item, with an estimate and its standard error or interval."""

from dataclasses import dataclass
from statistics import median_low

import numpy as np

from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.estimates import EstimateDataset, Estimates
from ranktiers._data.results import Rows
from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice, in_python
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.covariance import covariance_of
from ranktiers._read.estimates import finding
from ranktiers._read.estimates.errors import check_size, standard_errors
from ranktiers._read.estimates.forms import published
from ranktiers._read.names import unused_in_words
from ranktiers._read.options import Options
from ranktiers._read.reading import sort_key
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers, uncertainty
from ranktiers._text import amount, printable
from ranktiers._types import Flags, Floats, Ints, Item

_LEAST_ERROR = 1e-100  # so that its square is above 0
_MOST_ERRORS = 1e12  # beyond this, rounding in a mean of draws nears an error


@dataclass
class EstimateReading:
    """It stands where a `Reading` does for results."""

    items: list[Item]
    estimates: Estimates
    origin: str
    example: str
    notes: list[str]
    warnings: list[str]
    without_result = 0

    def size_in_words(self) -> str:
        value = self.estimates.value
        best = self.items[value.argmin() if self.estimates.lower_wins else value.argmax()]
        return f"{amount(len(self.items), 'estimate')}; the best is {best}"

    def dataset(self) -> Dataset:
        for message in self.warnings:
            warn(message, DataWarning)
        nothing = Rows.of_wins(np.zeros(0, int), np.zeros(0, int), np.zeros(0)).summed()
        notes = self.notes + self.warnings
        return EstimateDataset(
            item_index(self.items), nothing, printable(self.origin), notes, estimates=self.estimates
        )


def read_estimates(table: AnyTable, options: Options) -> EstimateReading:
    if not isinstance(table, Table):
        raise InputError("estimate= needs a table with a row for each item.")
    table, column = table.only(), _estimate_column(table, options)
    names = _item_column(table, options, column)
    every = [options.renaming(cell) for cell in table.frame.iloc[:, names].tolist()]
    kept = _kept_rows(table, options, names, column)
    table = table.only(kept)
    items, (item,) = table.items(options.renaming, names)
    if (repeated := np.bincount(item)[item] > 1).any():
        complaint = "has several rows. Keep one for each item, such as one year's."
        table.refuse(repeated, names, complaint, _parts(table, options, item, column))
    if len(items) < 2:
        raise InputError(f"There is nothing to rank: {table.quoted(column)} has under two estimates.")

    own, name = published(table, column), cells.text(table.header[column])
    check_size(table, column, own.value)
    error, words, of_logs = standard_errors(table, options, column, own)
    value = np.log(own.value) if of_logs else own.value
    if of_logs:
        name = f"log {name}"
        table.notes.append(
            "These are ratios, with intervals that are even on the log scale. Scores are their logarithms."
        )
    if options.covariance is None:
        assert error is not None
        covariance = error**2
    else:
        covariance = covariance_of(options.covariance, every, kept, error)
        words.append("a covariance matrix")
        error = np.sqrt(covariance.diagonal())
    _check_scale(table, column, value, error)

    order = sorted(range(len(items)), key=lambda row: sort_key(items[item[row]]))
    covariance = covariance[order] if covariance.ndim == 1 else covariance[np.ix_(order, order)]
    return EstimateReading(
        [items[at] for at in item[order]],
        Estimates(name, _lower_wins(table, options, column), value[order], covariance),
        "; ".join([f"Estimates in {table.quoted(column)}", *words, f"items in {table.quoted(names)}."]),
        f"Row {table.row_numbers[0]}: {items[item[0]]} has {value[0]:,.6g}, "
        f"with a standard error of {error[0]:,.3g}",
        table.notes,
        table.warnings + _of_totals(items, options) + unused_in_words(options.renaming.unused),
    )


def _estimate_column(table: Table, options: Options) -> int:
    if options.estimate is not None:
        return table.find(options.estimate, "estimate")
    found = finding.estimate_columns(table)
    if not found:
        raise table.problem("Which column holds the estimates? Pass estimate=.")
    if len(found) > 1:
        choices: list[Choice] = [{"estimate": table.argument(at)} for at in found]
        raise table.question("These look like estimates, not results. Which are wanted?", choices)
    return found[0]


def _lower_wins(table: Table, options: Options, column: int) -> bool:
    if options.lower_wins is not None:
        return options.lower_wins
    metrics = [
        word
        for at in columns_named(table.header, headers.METRIC)
        if at != column
        for word in table.words(at, 1)
    ]
    name = " ".join([cells.text(table.header[column]), *metrics])
    for phrase, stated in uncertainty.DIRECTION.items():
        if phrase.search(name.casefold()):
            return stated
    words, lower = measures.words_of(name), measures.lower_by_name(name)
    often_lower = any(map(uncertainty.OFTEN_LOWER.fullmatch, words)) and not lower
    if often_lower or (lower is None and not all(map(uncertainty.NEUTRAL_WORDS.fullmatch, words))):
        question = measures.which_way(table, [column]).question
        raise AmbiguousError(question, [{"lower_wins": often_lower}, {"lower_wins": not often_lower}])
    return bool(lower)


def _parts(table: Table, options: Options, item: Ints, column: int) -> list[Choice]:
    """The values of a column, such as one of years or variables, within which each item has one row."""
    for at in range(len(table.header)):
        values = list(dict.fromkeys(table.each(at, cells.text, object)))
        if (
            at != column
            and len(values) <= len(table) / 2
            and groups(item, table.key(at)).max() + 1 == len(table)
        ):
            return [{"where": {**(options.where or {}), table.argument(at): value}} for value in values]
    return []


def _check_scale(table: Table, column: int, value: Floats, error: Floats) -> None:
    if not error.any():
        raise InputError("Every standard error is 0, so the order is certain and there are no tiers to find.")
    usual = median_low(error[error > 0].tolist())
    if usual < _LEAST_ERROR:
        raise InputError(
            f"The standard errors are typically {usual:.3g}, below the limit of {_LEAST_ERROR:g}. "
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


def _item_column(table: Table, options: Options, estimates: int) -> int:
    if len(options.several("item")) > 1:
        raise InputError("With estimate=, item= names one column. Join the columns that name an item.")
    if options.item is not None:
        return table.find(options.item, "item")
    words = [
        at for at in range(len(table.header)) if at != estimates and not finding.is_number_column(table, at)
    ]
    named = [at for at in words if at in columns_named(table.header, headers.ENTRANT)]
    if not words:
        raise table.problem("Which column names the items? Pass item=.")
    return max(named + words, key=lambda at: len(table.distinct(at)[1]))


def _kept_rows(table: Table, options: Options, names: int, column: int) -> Flags:
    renaming = options.renaming
    removed = table.each(names, lambda cell: cell in renaming and renaming(cell) is None, bool)
    totals = table.each(
        names,
        lambda cell: cell not in renaming and bool(cell_words.SURELY_A_TOTAL.fullmatch(cells.word(cell))),
        bool,
    )
    value = np.full(len(table), np.nan)
    value[~removed] = published(table.only(~removed), column).value
    rest = value[~totals & ~np.isnan(value)]
    # Total is a company too. A true one lies among the others, or is their sum.
    totals &= ~((value < rest.min(initial=np.inf)) | (value > rest.max(initial=-np.inf))) | np.isclose(
        value, rest.sum(), 0.02
    )
    missing = np.isnan(value) & ~(removed | totals)
    for rows, why, said in [
        (removed, "by rename=", table.notes),
        (totals, "for being a total, unless rename= maps it to itself", table.notes),
        (missing, f"with no {table.quoted(column)}", table.warnings),
    ]:
        if rows.any():
            shown = listing(map(cells.text, table.frame.iloc[rows, names]), 5)
            said.append(f"Left out: {amount(int(rows.sum()), 'item')} {why} ({shown}).")
    return ~(removed | totals | missing)


def _of_totals(items: list[Item], options: Options) -> list[str]:
    """Those that may be names stay."""
    totals = [item for item in items if cell_words.PERHAPS_A_TOTAL.fullmatch(cells.word(item))]
    call = in_python({"rename": dict.fromkeys(totals)})
    unsettled = any(item not in options.renaming for item in totals)
    return [f"Ranked like any other item: {listing(totals)}. To leave that out, pass {call}."] * unsettled
