"""Rankings of several items, best first: lists, PrefLib files, cast vote records and forms."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns import candidates, measures, shared
from ranktiers._read.columns.lookup import ColumnPair, columns_named, rank_columns, seat_columns
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.rankings import Entries, ranked
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import BallotLists
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Floats, Ints, Item

_SHARED_PLACE = (list, set, frozenset, tuple)


def fit(table: Table, options: Options) -> LayoutFit | None:
    if len(options.several("item")) > 1:
        return LayoutFit(Precedence.OWN_OPTION, "item= names several columns")
    if not table.has_header:
        return None
    ranks = rank_columns(table.header)
    if ranks and len(ranks[0]) > 2 and not measures.is_measure(table, ranks[0][0]):
        return LayoutFit(Precedence.HEADER, "the header names a first, a second and a third choice")
    if ranks or _whole_ballots(table) is not None:
        return LayoutFit(Precedence.LAST_RESORT, "the header names choices, or one column holds rankings")
    return None


def read(table: Table | BallotLists, options: Options) -> Reading:
    if isinstance(table, BallotLists):
        return _read_lists(table, options)
    used = [""]
    times = shared.times(table, options, used) if table.has_header else np.ones(len(table))
    if not options.item and not rank_columns(table.header) and (whole := _whole_ballots(table)):
        ballots = table.each(whole[0], lambda cell: cells.text(cell).rstrip(";"), object)
        places = [
            [re.split(" = ", place) for place in ballot.split(whole[1]) if place.strip()]
            for ballot in ballots
        ]
        rankings = BallotLists(list(zip(table.row_numbers.tolist(), times.tolist(), places, strict=True)))
        return _read_lists(rankings, options, f" in {table.cite(whole[0])}")
    columns = _columns(table, options)
    items, entries = _entries(table, options, columns, times)
    if options.unranked is None and (single := _votes_for_one_name(table, columns, entries, times)):
        options = replace(options, unranked="last")
        table.notes.append(
            f"This looks like an election: it marks undervotes, and {amount(single, 'ballot')} choose one "
            "name over the rest. unranked='skip' would compare only the names on each ballot."
        )
    how = f"; choices in {table.cite(*columns)}" if table.has_header else ""
    table.cite(*columns)
    return ranked(items, entries, times, table.positions, options, "ballot", how + "; ".join(used))


def _votes_for_one_name(table: Table, columns: list[int], entries: Entries, times: Floats) -> float:
    """The number of one-name ballots, if this is an election that they could well decide; else 0."""
    single = times[np.bincount(entries.ranking[entries.item >= 0], minlength=len(times)) == 1].sum()
    marked = any(map(cell_words.ONLY_IN_ELECTIONS.fullmatch, table.words(columns[-1])))
    return float(single) if marked and single >= max(100, times.sum() / 10) else 0.0


def _read_lists(rankings: BallotLists, options: Options, how: str = "") -> Reading:
    found: list[tuple[int, Any, int]] = []
    for at, (number, _, ballot) in enumerate(rankings.rows):
        entries = [
            (at, cells.name(name), rank)
            for rank, entry in enumerate(ballot)
            for name in (entry if isinstance(entry, _SHARED_PLACE) else [entry])
        ]
        if any(name is None or not isinstance(name, Hashable) for _, name, _ in entries):
            raise InputError(f"Row {number}: a name is missing from the ballot.")
        if len({name for _, name, _ in entries}) < len(entries):
            raise InputError(f"Row {number}: the ballot ranks an item twice.")
        found += entries
    items, (_, item) = options.renaming.places(rankings.declared, (name for _, name, _ in found))
    every = Entries(
        np.array([at for at, _, _ in found], int), item, np.array([rank for _, _, rank in found], float)
    )
    times = np.array([voters for _, voters, _ in rankings.rows], float)
    reading = ranked(
        items, every.where(~every.repeats()), times, np.arange(len(times)), options, "ballot", how
    )
    reading.warnings += rankings.warnings
    return reading


def _whole_ballots(table: Table) -> tuple[int, str] | None:
    """A column of cells such as "Tea > Coffee" or "Tea;Coffee;", and the mark that parts the names."""
    for at in range(min(len(table.header), 40)):
        words = table.words(at, 50)
        for mark, sign in [(">", " > "), (";", ";")]:
            same_items = len({frozenset(word.split(";")) for word in words}) == 1 < len(set(words))
            if 2 * sum(sign in word for word in words) > len(words) and (mark == ">" or same_items):
                return at, mark
    return None


def _columns(table: Table, options: Options) -> list[int]:
    """The columns that hold a ballot's choices, from the first down."""
    if options.item is not None:
        return [table.find(name, "item") for name in options.several("item")]
    ranks = rank_columns(table.header)
    if len(ranks) > 1:
        raise AmbiguousError(
            "The ballots answer several questions.", [{"item": [*table.arguments(*at)]} for at in ranks]
        )
    other = columns_named(table.header, f"{headers.ABOUT_THE_VOTER}|{headers.COUNT}")
    other += [table.find(name, "count") for name in options.several("count")]
    columns = ranks[0] if ranks else [at for at in range(len(table.header)) if at not in other]
    numbers = table.has_header and all(measures.is_measure(table, at) for at in columns[1:])
    if numbers and (options.layout is None or not (ranks or seat_columns(table.header, ".*"))):
        choices: list[Choice] = [
            {"layout": "table", "lower_wins": True},
            {"layout": "ballots", "item": [*table.arguments(*columns)]},
        ]
        raise AmbiguousError(
            "Are the numbers the ranks of the items in the header, or are they items themselves?", choices
        )
    if (
        options.layout is None
        and len(columns) == 2
        and (verdicts := candidates.for_verdicts(table, *columns))
    ):
        told = columns_named(table.header, headers.RESULT) or candidates.naming_a_side(
            table, ColumnPair(columns[0], columns[1])
        )
        if told:
            choices = [
                *({"sides": table.arguments(*columns), **rest} for rest in verdicts),
                {"layout": "ballots"},
            ]
            raise AmbiguousError(
                f"Are {table.quoted(*columns)} in order, or does {table.quoted(told[0])} tell who won?",
                choices,
            )
    if not ranks:
        _warn_of_strangers(table, columns)
        if other:
            table.notes.append(f"Not read as places: {table.quoted(*other)}.")
    return columns


def _warn_of_strangers(table: Table, columns: list[int]) -> None:
    names = {at: set(table.words(at)) for at in columns}
    apart = [
        at
        for at in columns
        if names[at] and not any(names[at] & names[other] for other in columns if other != at)
    ]
    if apart and len(columns) - len(apart) > 1 and len(table) > 3:
        table.warnings.append(
            f"Column {table.quoted(*apart)} was read as a place, but shares no name with the others. If it "
            "is none, choose the columns with item=."
        )


def _entries(table: Table, options: Options, columns: list[int], times: Floats) -> tuple[list[Item], Entries]:
    def mark(cell: Any) -> str:
        kinds = (
            kind for kind, pattern in cell_words.BALLOT_MARKS.items() if pattern.fullmatch(cells.word(cell))
        )
        return "" if cell in options.renaming else next(kinds, "")

    def grid(by_cell: list[Any]) -> Ints:
        return np.column_stack(
            [np.asarray(found)[table.distinct(at)[0]] for at, found in zip(columns, by_cell, strict=True)]
        )

    values = [table.distinct(at)[1] for at in columns]
    items, places = options.renaming.places(
        *([None if mark(cell) else cell for cell in found] for found in values)
    )
    entries = Entries.of_grid(grid(places), np.arange(len(columns), dtype=float))
    for kind in cell_words.BALLOT_MARKS:
        if ballots := times[
            grid([[mark(cell) == kind for cell in found] for found in values]).any(axis=1)
        ].sum():
            shown = listing(
                sorted({cells.text(cell) for found in values for cell in found if mark(cell) == kind}), 3
            )
            table.notes.append(
                f"{kind.capitalize()}s ({shown}) on {amount(ballots, 'ballot')} are passed over: later "
                "choices move up."
            )
    repeated = entries.repeats()
    if ballots := times[np.unique(entries.ranking[repeated])].sum():
        table.notes.append(f"A name is repeated on {amount(ballots, 'ballot')}: its highest place counts.")
    joint = [
        item
        for item in items
        if isinstance(item, str) and len(parts := re.split(r" ?[|=;] ?", item)) > 1 and {*parts} <= {*items}
    ]
    if joint:
        table.notes.append(f"Overvotes that name several items ({listing(joint, 3)}) are passed over.")
        repeated |= np.isin(entries.item, [items.index(item) for item in joint])
    return items, entries.where(~repeated)
