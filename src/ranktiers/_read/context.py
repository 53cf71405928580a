"""`group=`, `judge=` and `covariates=`: columns that are kept with each comparison, whatever the layout."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ranktiers._data.context import FAR_OFF, Context, Grouping, typical_size
from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.layout import Layout
from ranktiers._read.names import alike_labels
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._refusals import check_allowed, holding
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

_SAMPLE = 20_000
# Beyond these, squares overflow or rounding swamps the other rows.
_LEAST_SIZE, _GREATEST_SIZE, _FARTHEST = 1e-100, 1e100, 1e5


class ContextColumns:
    """They are found before the layout reads the table, and read after it."""

    def __init__(self, table: AnyTable, options: Options) -> None:
        self._option = next((name for name in ("group", "judge") if options.several(name)), "covariates")
        if not isinstance(table, Table) or not (table.has_header or options.columns() or options.layout):
            raise InputError(
                f"{self._option}= needs a table with a row for each comparison or ballot. If it has no "
                "header, number the other columns too, as in winner=0, loser=1."
            )
        self._header = table.header
        self._groups = [table.find(name, "group") for name in options.several("group")]
        self._judges = [table.find(name, "judge") for name in options.several("judge")]
        self._covariates: dict[str, list[int]] = {}
        for name, columns in options.covariate_columns().items():
            found = [table.find(column, "covariates") for column in columns]
            self._covariates[name if isinstance(options.covariates, Mapping) else self._name(found[0])] = (
                found
            )
        self._set_covariates_aside(table, options)

    def read(self, table: Table, layout: Layout, reading: Reading) -> None:
        """Into the reading. What needs all the results is left to `check_context`."""
        self._check_suited(layout, reading)
        table.header = [*self._header, *table.header[len(self._header) :]]
        lines = reading.lines()
        used = np.bincount(lines, minlength=len(table)) > 0
        for column in self._judges:
            _refuse_unknown_judges(table, column, used)
            reading.judges = self._grouping(table, column, reading, used, "judge")
        groupings = tuple(self._grouping(table, column, reading, used, "group") for column in self._groups)
        covariates = np.empty((len(lines), len(self._covariates)))
        for k, (name, columns) in enumerate(self._covariates.items()):
            first, *second = (_numbers(table, column, used)[lines] for column in columns)
            for column, values in zip(columns, [first, *second], strict=True):
                huge = np.bincount(lines, np.abs(values) > _GREATEST_SIZE, len(table)) > 0
                table.refuse(huge, column, f"is beyond {_GREATEST_SIZE:g}, the limit for a covariate.")
            covariates[:, k] = first - sum(second)
            reading.warnings += _far_off(
                name, covariates[:, k], reading.listed.times, table.row_numbers[lines]
            )
            source = " less ".join(map(table.quoted, columns))
            reading.explanation.append(f"The covariate {name!r} is {source}, and speaks for the first side.")
        reading.context = Context(groupings, tuple(self._covariates), covariates)

    def _name(self, column: int) -> str:
        return cells.text(self._header[column]) or f"column {column}"

    def _set_covariates_aside(self, table: Table, options: Options) -> None:
        """So that one called `weight` or `score_a` is not taken for counts or results."""
        others = ("count", "tie", "at_home", "neutral", "game")
        named = options.columns() + [column for option in others for column in options.several(option)]
        aside = [at for columns in self._covariates.values() for at in columns]
        table.set_aside(
            [at for at in aside if isinstance(name := table.header[at], str) and name not in named],
            "covariate",
        )

    def _check_suited(self, layout: Layout, reading: Reading) -> None:
        if layout.rows_are_items:
            raise InputError(f"{self._option}= needs a table with a row for each comparison or ballot.")
        check_allowed(holding({"covariates=": self._covariates, "rankings": reading.ballots}))
        if layout.either_side_first and any(len(columns) == 1 for columns in self._covariates.values()):
            raise InputError(
                "In a game log either side may come first, so each covariate needs both sides' columns, as "
                "in covariates={'rest': ('rest', 'opponent_rest')}."
            )

    def _grouping(self, table: Table, column: int, reading: Reading, used: Flags, noun: str) -> Grouping:
        _refuse_gaps(table, used & table.each(column, lambda cell: not cells.text(cell), bool), column)
        key, lines = table.key(column), reading.lines()
        if reading.leaders is not None:
            complaint = f"is not the {noun} of the other rows of its game or ranking, which must share one."
            table.refuse(key != key[reading.leaders], column, complaint)
        _, first, code = np.unique(key[lines], return_index=True, return_inverse=True)
        labels = [_label(cell) for cell in table.frame.iloc[lines[first], column].tolist()]
        return Grouping.in_order(self._name(column), labels, code)


def check_context(reading: Reading) -> None:
    """Report the judges and the groups, and drop the columns of groups that say nothing."""
    context, groupings = reading.context, []
    if judges := reading.judges:
        reading.explanation.append(f"Judges in {judges.name!r}: {len(judges.labels):,}.")
        reading.warnings += alike_labels(repr(judges.name), judges.labels)
    for grouping in context.groupings:
        if _keeps_items_apart(reading, grouping):
            reading.notes.append(
                f"{grouping.name!r} changes nothing, since no item has results in two of its groups."
            )
        elif _has_repeats(reading, grouping):
            groupings.append(grouping)
            reading.explanation.append(f"Groups in {grouping.name!r}: {len(grouping.labels):,}.")
            reading.warnings += grouping.warnings() + _odd_labels(grouping)
        else:
            (reading.notes if reading.ballots else reading.warnings).append(
                f"{grouping.name!r} changes nothing, since no item has two results in one of its groups."
            )
    for name, values in zip(context.names, context.covariates.T, strict=True):
        _check_varies(name, values)
    reading.context = context.with_groupings(groupings)


def unused_columns(table: Table, reading: Reading, options: Options) -> str:
    """Advice, if a column of prompts, questions or judges was left alone."""
    stated = options.several("group")
    pattern = headers.PROMPT if stated else headers.GROUP  # prompts may lie within the stated categories
    groups = [] if reading.ballots else [at for at in _repeating(table, pattern) if at not in table.cited]
    groups = [at for at in [*reading.respondents, *groups] if table.argument(at) not in stated]
    groups *= options.group is not False
    groups.sort(key=lambda at: not is_named(table.header[at], headers.TASK))
    judges = (
        [] if options.judge is not None else [*reading.respondents, *_repeating(table, headers.ANY_JUDGE)]
    )
    advice = [
        f"Results with the same {table.quoted(at)} may not be independent, and the tiers are then too sure. "
        f"To allow for that, pass group={[*stated, table.argument(at)] if stated else table.argument(at)!r}."
        for at in groups[:1]
    ]
    if groups and table.argument(groups[0]) in options.several("judge"):
        advice.append("That cannot be combined with weigh_judges=True.")
    advice += [
        f"To see who in {table.quoted(at)} is careless or disagrees, pass judge={table.argument(at)!r}."
        for at in judges
        if at not in table.named
    ][:1]
    return " ".join(advice)


def _repeating(table: Table, pattern: str) -> list[int]:
    """The columns of that name that hold several values, each several times."""
    words = {at: table.words(at, _SAMPLE) for at in columns_named(table.header, pattern)}
    return [at for at, some in words.items() if 1 < len(set(some)) < 0.9 * len(some)]


def is_no_judge(cell: object) -> bool:
    word = cells.word(cell)
    return bool(word) and (
        word in cell_words.NOTHING or bool(re.fullmatch(cell_words.SPREADSHEET_ERROR, word))
    )


def _refuse_unknown_judges(table: Table, column: int, used: Flags) -> None:
    """Taken as one person, the unknown would all share a verdict."""
    complaint = "is no judge's name. Give each unknown judge a name of its own, or remove those rows."
    table.refuse(used & table.each(column, is_no_judge, bool), column, complaint)


def _label(cell: object) -> Item:
    label = cells.name(cell)
    return label if isinstance(label, int | float) else cells.text(cell)


def _odd_labels(grouping: Grouping) -> list[str]:
    blanks = [label for label in grouping.labels if cells.word(label) in cell_words.NOTHING]
    unknown = f"In {grouping.name!r}, {listing(blanks)} is one group. If it means unknown, remove those rows."
    return [unknown] * bool(blanks) + alike_labels(repr(grouping.name), grouping.labels)


def _keeps_items_apart(reading: Reading, grouping: Grouping) -> bool:
    """As troops do. How an item does in its one group cannot be told from its score."""
    item, line = reading.lineups.appearances(reading.listed)
    group, one_group = grouping.code[line], np.zeros(len(reading.items), np.int32)
    one_group[item] = group
    return len(grouping.labels) > 1 and bool((one_group[item] == group).all())


def _has_repeats(reading: Reading, grouping: Grouping) -> bool:
    item, line = reading.lineups.appearances(reading.listed)
    group, times = grouping.code[line], reading.listed.times
    return times.max() > 1 or not pd.Index(group.astype(np.int64) * len(reading.items) + item).is_unique


def _numbers(table: Table, column: int, used: Flags) -> Floats:
    if {*table.words(column, 200)} <= {*cell_words.TRUE_OR_FALSE}:
        found = table.each(column, lambda cell: cell_words.TRUE_OR_FALSE.get(cells.word(cell), np.nan), float)
    else:
        found = table.numbers(column, ignore=~used)
    _refuse_gaps(table, used & np.isnan(found), column)
    return found


def _refuse_gaps(table: Table, missing: Flags, column: int) -> None:
    if count := int(missing.sum()):
        rows = listing(table.row_numbers[missing][:13].tolist())
        raise InputError(
            f"{table.quoted(column)} is missing in {amount(count, 'row')}: {'row' if count == 1 else 'rows'} "
            f"{rows}. Fill in the values, or remove those rows."
        )


def _check_varies(name: str, values: Floats) -> None:
    if len(values) and np.ptp(values) <= 1e-12 * np.abs(values).max():
        instead = " For an advantage of the first side, pass at_home='first' and model=rt.Model(home=True)."
        raise InputError(
            f"The covariate {name!r} is constant: it is always {values[0]:.6g}. Leave it out."
            + instead * bool(values[0])
        )


def _far_off(name: str, values: Floats, times: Floats, row_numbers: Ints) -> list[str]:
    """A warning of values that dwarf the rest, as a code for "missing" does."""
    typical, sizes = typical_size(values, times), np.abs(values)
    if 0 < typical < _LEAST_SIZE:
        raise InputError(
            f"The covariate {name!r} is typically {typical:.3g}, below the limit of {_LEAST_SIZE:g}. "
            "Use a smaller unit."
        )
    if not (far := sizes > FAR_OFF * typical).any():
        return []
    at, others = sizes.argmax(), int(far.sum()) - 1
    found = (
        f"The covariate {name!r} is {values[at]:.6g} in row {row_numbers[at]}, "
        f"but typically about {typical:.3g}"
        + f"; it is far off in {amount(others, 'more row')}"
        * bool(others)
    )
    advice = "If that stands for missing, remove such rows. If it is real, consider its logarithm."
    if sizes[at] > _FARTHEST * typical:
        raise InputError(f"{found}. The limit is {_FARTHEST:,.0f} times the typical size. {advice}")
    return [f"{found}. One such value can decide the effect. {advice}"]
