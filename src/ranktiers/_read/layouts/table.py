"""A row for each task or judge and a column for each item, as in a table of benchmarks."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import measures, ranks
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.names import alike_labels
from ranktiers._read.options import Name, Options
from ranktiers._read.rankings import Entries, ranked
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._text import amount
from ranktiers._types import Floats


def fit(_table: Table, options: Options) -> LayoutFit | None:
    """It fits only if `scores=` or `lower_wins=` is given, since almost any file of numbers would."""
    if options.sides is None and len(options.several("scores")) > 2:
        return LayoutFit(Precedence.OPTION_AND_HEADER, "scores= names more than two columns")
    return (
        LayoutFit(Precedence.LAST_RESORT, "lower_wins= is given") if options.lower_wins is not None else None
    )


def read(table: Table, options: Options) -> Reading:
    columns = _measure_columns(table, options)
    labels = _label_columns(table, options, columns)
    for column in labels[:1]:
        texts = table.each(column, cells.text, object)
        summary = np.isin(texts, _summaries([text for text in set(texts) if text not in options.renaming]))
        if summary.any() and not summary.all():
            shown = listing(dict.fromkeys(texts[summary]), 4)
            table.leave_out(summary, f"{amount(int(summary.sum()), 'row')} of totals or averages ({shown})")
    standing = measures.standings(table, columns, measures.lower_wins(table, options, columns))
    if options.scores is None:
        _check_alike(table, columns, standing)
    if gaps := int(np.isnan(standing).sum()):
        table.notes.append(f"Gaps in the table: {amount(gaps, 'cell')}.")

    for at in labels:
        table.warnings += alike_labels(table.quoted(at), table.distinct(at)[1])
    source = leaders = table.positions
    if labels and (group := groups(*(table.key(at) for at in labels))).max() + 1 < len(table):
        table.refuse(
            table.each(labels[0], lambda cell: not cells.text(cell), bool),
            labels[0],
            "names no row. Fill it in, or pass game=False.",
        )
        standing, source = measures.averaged(group, standing), np.unique(group, return_index=True)[1]
        leaders = source[group]
        table.notes.append(
            f"Averaged: up to {np.bincount(group).max():,} rows with the same {table.quoted(*labels)}, as "
            "repeated runs."
        )
    names = [table.header[at] for at in columns]
    how = f", one in each row; items in {table.cite(*columns)}"
    if options.item is not None:
        names, standing = table.frame.iloc[source, labels[0]].tolist(), standing.T
        leaders = np.zeros(len(table), int)
        how, source = (
            f", one in each of {table.cite(*columns)}; items in {table.quoted(labels[0])}",
            np.zeros(len(columns), int),
        )
    table.cited += labels
    items, (item,) = options.renaming.places(names)
    if twice := [items[at] for at, n in Counter(item.tolist()).items() if n > 1 and at >= 0]:
        raise InputError(f"The table has more than one column for {listing(twice)}. Choose with scores=.")
    reading = ranked(
        items, Entries.of_grid(item, standing), np.ones(len(source)), source, options, "ranking", how
    )
    reading.leaders = leaders
    if options.item is not None:
        reading.places = [
            f"Column {table.quoted(at)}"
            for at, row in zip(columns, standing, strict=True)
            if (~np.isnan(row)).sum() > 1
        ]
    return reading


def _summaries(names: Sequence[Name]) -> list[Any]:
    """The names that stand for totals or averages. Max may be a person, so it counts only beside those."""
    sure = columns_named(names, headers.SUMMARY)
    return [names[at] for at in sure + columns_named(names, headers.PERHAPS_A_SUMMARY) * bool(sure)]


def _measure_columns(table: Table, options: Options) -> list[int]:
    if options.scores is not None:
        found = [table.find(name, "scores") for name in options.several("scores")]
    else:
        stated = [
            table.find(name, option)
            for option in ("game", "item", "group", "judge")
            for name in options.several(option)
        ]
        numeric = [
            at for at in range(len(table.header)) if at not in stated and measures.is_measure(table, at)
        ]
        other = {
            *columns_named(table.header, headers.ABOUT_THE_ROW),
            *map(list(table.header).index, _summaries(table.header)),
            *(at for at in numeric if not cells.text(table.header[at])),
        }
        other -= {*columns_named(table.header, headers.PERHAPS_A_METHOD)} - {0, len(table.header) - 1}
        other -= _items_after_all(table, numeric, other)
        found = [at for at in numeric if at not in other]
        if unused := [at for at in range(1, len(table.header)) if at not in found and at not in stated]:
            table.notes.append(
                f"Not read as results: {listing(table.header[at] for at in unused)}. scores= chooses the "
                "columns."
            )
    if len(found) < 2:
        raise table.problem("A table needs two or more columns of numbers. Name them with scores=.")
    return found


def _items_after_all(table: Table, numeric: list[int], other: set[int]) -> set[int]:
    """Columns called Task or Time, say, whose numbers complete the ranks, or lie among the others' own."""
    sure = [at for at in numeric if at not in other]
    doubtful = [at for at in numeric if at in other and cells.text(table.header[at])]
    if not sure or not doubtful:
        return set()
    ranked = {at for block in ranks.blocks(table, numeric) for at in block}
    seen = np.array([cells.number(word) for at in sure for word in table.words(at, 200)], float)
    for at in doubtful:
        own = np.array([cells.number(word) for word in table.words(at, 200)], float)
        among = sure[0] < at < sure[-1] and not is_named(table.header[at], f"{headers.SUMMARY}|{headers.RUN}")
        if among and not ((own < np.nanmin(seen) - 1) | (own > np.nanmax(seen) + 1)).any():
            ranked.add(at)
    return ranked


def _label_columns(table: Table, options: Options, columns: list[int]) -> list[int]:
    """The columns that name a row's task or item. Rows with the same name will be averaged."""
    if options.item is not None or options.game is not None:
        option = "game" if options.item is None else "item"
        return [table.find(name, option) for name in options.several(option)]
    others = [
        at
        for at in range(len(table.header))
        if at not in columns and at not in columns_named(table.header, headers.RUN)
    ]
    named = [
        at for at in columns_named(table.header, f"{headers.ROW_NAME}|{headers.OCCASION}") if at in others
    ]
    if methods := [
        at for at in columns_named(table.header, headers.ROW_IS_AN_ITEM) if at in others and not named
    ]:
        choices = [{option: table.argument(methods[0])} for option in ("item", "game")]
        raise AmbiguousError(
            f"Are the items the columns, or the rows, which {table.quoted(methods[0])} names?", choices
        )
    if [at for at in named if at not in columns_named(table.header, headers.OCCASION)]:
        return [at for at in named if not (is_named(table.header[at], headers.ROW_ID) and len(named) > 1)]
    if not others or others[0] > columns[0] or len(table.distinct(others[0])[1]) == len(table):
        return [at for at in others[:1] if at < columns[0]]
    if columns_named(table.header, headers.RUN) or not cells.text(table.header[others[0]]):
        return others[:1]
    choices = [{"game": table.argument(others[0])}, {"game": False}]
    raise AmbiguousError(
        f"Are rows with the same {table.quoted(others[0])} runs of one task, to be averaged?", choices
    )


def _check_alike(table: Table, columns: list[int], standing: Floats) -> None:
    """Ask or warn if some columns' numbers are unlike the rest: they may describe the judge or task."""
    values = np.abs(standing[:200])
    found = ranks.blocks(table, columns) if len(table) > 1 else []
    if found and found[0] != columns:
        choices = [{"scores": [*table.arguments(*some)]} for some in [*found, columns]]
        question = f"Only {table.cite(*found[0])} hold the ranks 1 to {len(found[0])}. Which are the items?"
        raise AmbiguousError(question, choices)
    typical = pd.DataFrame(values).replace(np.inf, np.nan).median().to_numpy()
    if len(columns) > 2 and (odd := np.flatnonzero(typical > 30 * np.nanmedian(typical))).size:
        table.warnings.append(
            f"{table.quoted(*(columns[at] for at in odd[:5]))} was ranked as an item, but its numbers are "
            "far larger than the others. If it is no item, choose the columns with scores=."
        )
