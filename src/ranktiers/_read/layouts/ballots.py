"""Rankings of several items, best first. A place may be shared."""

import numpy as np

from ranktiers._data.results import Ballots, Rows
from ranktiers._errors import InputError
from ranktiers._read import cells, limits
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.layout import Fit, Layout
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import Rankings
from ranktiers._read.table import Table
from ranktiers._text import amount

_SHARED_PLACE = (list, set, frozenset, tuple)


def fit(_table: Table, _options: Options) -> Fit | None:
    """A table is read as ballots only on request."""
    return None


def read(table: Table | Rankings, _options: Options) -> Reading:
    rankings = _rankings_in(table) if isinstance(table, Table) else table
    position = {item: at for at, item in enumerate(rankings.declared)}
    item, place, start, times = list[int](), list[int](), [0], list[float]()
    too_short, source = 0.0, []
    for at, (number, voters, ballot) in enumerate(rankings.rows):
        entries = [
            (cells.name(name), rank)
            for rank, entry in enumerate(ballot)
            for name in (entry if isinstance(entry, _SHARED_PLACE) else [entry])
        ]
        if any(name is None or isinstance(name, list | set | dict) for name, _ in entries):
            raise InputError(f"Row {number}: a name is missing from the ballot.")
        if len({name for name, _ in entries}) < len(entries):
            raise InputError(f"Row {number}: the ballot ranks an item twice.")
        positions = [position.setdefault(name, len(position)) for name, _ in entries]
        if len(entries) < 2:
            too_short += voters
        elif voters:
            item += positions
            place += [rank for _, rank in entries]
            start.append(len(item))
            times.append(voters)
            source.append(at)
    ballots = Ballots(np.array(start), np.array(item, int), np.array(place, int), np.array(times, float))
    reading = Reading(
        list(position),
        _implied_pairs(ballots),
        f"{amount(sum(times), 'ballot')}, as the pairs that they imply.",
    )
    reading.ballots, reading.source = ballots, np.array(source, int)
    if too_short:
        reading.notes.append(f"Left out: {amount(too_short, 'ballot')} with fewer than two items.")
    reading.warnings += rankings.warnings
    return reading


def _rankings_in(table: Table) -> Rankings:
    voters, counts = called.ones(table.header, called.VOTER), called.ones(table.header, called.COUNT)[:1]
    if voters or counts:
        table.notes.append(f"Not read as places: {table.quoted(*voters, *counts)}.")
    times = table.counts(counts[0]) if counts else np.ones(len(table))
    places = table.frame.iloc[:, [at for at in range(len(table.header)) if at not in voters + counts]]
    ballots = ([name for name in row if cells.text(name)] for row in places.to_numpy(object))
    return Rankings(list(zip(table.row_numbers.tolist(), times.tolist(), ballots, strict=True)))


def _implied_pairs(ballots: Ballots) -> Rows:
    lengths = ballots.lengths
    limits.check_limit((lengths * (lengths - 1.0)).sum() / 2, limits.MOST_ROWS, "implied pairs")
    return ballots.implied_pairs()


LAYOUT = Layout("ballots", set(), fit, read)
