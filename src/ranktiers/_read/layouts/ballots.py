"""Rankings of several items, best first. A place may be shared."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ranktiers._data.comparisons import Ballots, Results
from ranktiers._errors import InputError
from ranktiers._read import cells, limits
from ranktiers._read.reading import Reading
from ranktiers._text import amount
from ranktiers._types import Item

_SHARED_PLACE = (list, set, frozenset, tuple)


def read_ballots(rows: Iterable[tuple[int, float, Sequence[Any]]], declared: Sequence[Item] = ()) -> Reading:
    """Each row is its number, how many voters cast it, and the ballot."""
    position = {item: at for at, item in enumerate(declared)}
    item, place, start, times = list[int](), list[int](), [0], list[float]()
    too_short = 0.0
    for number, voters, ballot in rows:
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
    ballots = Ballots(np.array(start), np.array(item, int), np.array(place, int), np.array(times, float))
    reading = Reading(
        list(position),
        implied_pairs(ballots),
        f"{amount(sum(times), 'ballot')}, as the pairs that they imply.",
    )
    reading.ballots = ballots
    if too_short:
        reading.notes.append(f"Left out: {amount(too_short, 'ballot')} with fewer than two items.")
    if len(item) > 2 * len(times):
        reading.warnings.append(
            "The pairs from one ballot are not independent, so pairwise models overstate certainty. "
            "rt.Model('plackett-luce') takes the ballots whole."
        )
    return reading


def implied_pairs(ballots: Ballots) -> Results:
    lengths = np.diff(ballots.start)
    limits.check_limit((lengths * (lengths - 1.0)).sum() / 2, limits.MOST_ROWS, "implied pairs")
    parts = [Results.of_wins(np.empty(0, int), np.empty(0, int), np.empty(0))]
    for length in np.unique(lengths):
        alike = np.flatnonzero(lengths == length)
        above, below = ((ballots.start[alike, None] + side).ravel() for side in np.triu_indices(length, 1))
        times = np.repeat(ballots.times[alike], length * (length - 1) // 2)
        pairs = Results.of_wins(ballots.item[above], ballots.item[below], times)
        parts.append(pairs._replace(tied=ballots.place[above] == ballots.place[below]))
    return Results(*map(np.concatenate, zip(*parts, strict=True)))
