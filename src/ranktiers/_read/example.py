"""One row of the source in words, so that people can check the reading."""

from collections.abc import Sequence

import numpy as np

from ranktiers._data.results import SECOND, TIE, Ballots, Rows
from ranktiers._read import cells
from ranktiers._read.reading import Reading
from ranktiers._read.shapes import AnyTable, BallotLists
from ranktiers._read.table import Table
from ranktiers._types import Ints, Item

_MOST_RESULTS, _MOST_PLACES, _MOST_CELLS = 3, 6, 7


def explain(reading: Reading, table: AnyTable) -> None:
    """Fill in the reading's example and explanation."""
    if reading.ballots and reading.source is not None:
        found = _of_ballots(reading.items, reading.ballots, reading.source)
    else:
        found = _of_rows(reading.items, reading.rows, reading.source)
    if found is None:
        return
    at, meaning = found
    number = table.row_numbers[at] if isinstance(table, Table) else at + 1
    reading.example = f"Row {table.rows[at][0] if isinstance(table, BallotLists) else number}: {meaning}"
    if reading.places:
        reading.example = f"{reading.places[0]}: {meaning}"
    reading.explanation = [f"{reading.example.removesuffix('.')}."]
    if isinstance(table, Table):
        columns = sorted(set(table.cited))
        shown = [
            f"{table.heading(k)}: {_short(cells.text(table.frame.iloc[at, k]))}".lstrip(": ")
            for k in columns[:_MOST_CELLS]
        ]
        if shown and not reading.places:
            reading.explanation[0] += (
                f" It reads [{' | '.join(shown + ['...'] * (len(columns) > _MOST_CELLS))}]."
            )
        reading.explanation += table.legend


def _of_rows(items: Sequence[Item], rows: Rows, source: Ints | None) -> tuple[int, str] | None:
    """The first row with a winner, else the first with a result: its place in the source, and its meaning."""
    counted = (rows.times > 0) & (rows.first != rows.second)
    if not counted.any():
        return None
    won = counted & (rows.outcome != TIE)
    wanted = won if won.any() else counted
    first = int(wanted.argmax() if source is None else source[wanted].min())
    ours = np.array([first]) if source is None else np.flatnonzero(counted & (source == first))
    venues = {1: ", at home", -1: ", away", 0: ", on neutral ground" if rows.home_sign.any() else ""}
    results = []
    for a, b, outcome, venue, times in zip(*rows.where(ours[:_MOST_RESULTS]), strict=True):
        if outcome == SECOND:
            a, b, venue = b, a, -venue
        verb = "tied with" if outcome == TIE else "beat"
        results.append(f"{_short(items[a])} {verb} {_short(items[b])}{_how_often(times)}{venues[venue]}")
    return first, "; ".join(results + ["and so on"] * (len(ours) > _MOST_RESULTS))


def _of_ballots(items: Sequence[Item], ballots: Ballots, source: Ints) -> tuple[int, str] | None:
    if not len(ballots.times):
        return None
    b = int((ballots.place[ballots.start[1:] - 1] > ballots.place[ballots.start[:-1]]).argmax())
    item, place = (
        column[ballots.start[b] : ballots.start[b + 1]] for column in (ballots.item, ballots.place)
    )
    signs = ["", *(" > " if step else " = " for step in np.diff(place))]
    entries = [sign + _short(items[at]) for sign, at in zip(signs, item, strict=True)]
    if len(entries) > _MOST_PLACES:
        entries[_MOST_PLACES - 2 : -1] = [f"{signs[_MOST_PLACES - 2]}..."]
    return int(source[b]), f"{''.join(entries)}, best first{_how_often(ballots.times[b])}"


def _how_often(times: float) -> str:
    if times == 1:
        return ""
    return f", {times:,.0f} times" if times == round(times) else f", with weight {times:.3g}"


def _short(item: Item) -> str:
    return str(item) if len(str(item)) <= 60 else f"{str(item)[:57]}..."
