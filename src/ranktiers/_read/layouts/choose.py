"""Which layout a table has."""

import numpy as np

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.vocabulary import ones, twos
from ranktiers._read.layouts.ballots import read_ballots
from ranktiers._read.layouts.counts import read_counts, win_columns
from ranktiers._read.layouts.game_log import read_log
from ranktiers._read.layouts.matrix import is_matrix, read_matrix
from ranktiers._read.layouts.sides import read_sides
from ranktiers._read.layouts.winners import read_winners
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table

_ITEMS = f"{called.NAMES}|{called.IDS}"


def read_table(table: Table, options: Options) -> Reading:
    if not len(table):
        raise InputError("There are no comparisons in the input: it has no rows of data.")
    layout = options.layout or table.layout or _stated(table, options) or _guessed(table)
    options.check_fit(layout)
    if layout == "winners" and not table.has_header and options.winner is None:
        if len(table.header) not in (2, 3):
            raise _unknown(table)
        table.header = ["winner", "loser", "count"][: len(table.header)]
    reading = _READERS[layout](table, options)
    reading.notes[:0] = table.notes
    known = set(reading.items)
    reading.items = [*reading.items, *(item for item in table.declared if item not in known)]
    return reading


def _stated(table: Table, options: Options) -> str | None:
    if options.loser is not None:
        return "winners"
    if options.wins:
        return "counts"
    if options.game is not None or options.item is not None:
        return "log"
    if options.result is not None or options.scores is not None:
        return "log" if _is_log(table) else "sides"
    if options.sides:
        return "counts" if win_columns(table) else "log" if _is_log(table) else "sides"
    return None


def _guessed(table: Table) -> str:
    header = table.header
    if not table.has_header:
        if not is_matrix(table):
            if len(header) == 3:
                _check_triples(table)
            return "winners"
        if len(header) == 2:
            raise InputError(
                "Two rows of two numbers could be either. Pass layout='matrix' or layout='winners'."
            )
        return "matrix"
    if is_matrix(table):
        return "matrix"
    if twos(header, called.WINNER_MARKERS, _ITEMS) and not twos(
        header, called.HOME_MARKERS[:4], called.NAMES
    ):
        return "winners"
    if twos(header, called.SIDE_MARKERS, _ITEMS) or ones(header, called.OPPONENT) or _is_log(table):
        return "counts" if win_columns(table) else "log" if _is_log(table) else "sides"
    raise _unknown(table)


def _is_log(table: Table) -> bool:
    header = table.header
    games = ones(header, called.GAME)
    if ones(header, called.OPPONENT):
        return True
    if games and (sides := twos(header, called.SIDE_MARKERS, called.NAMES)):
        twice = np.all(np.bincount(table.distinct(games[0])[0]) == 2)
        return bool(twice) and sides[0].markers not in called.HOME_MARKERS
    return bool(games and ones(header, f"{called.ITEM}|{called.IDS}")) and not twos(
        header, called.SIDE_MARKERS, _ITEMS
    )


def _unknown(table: Table) -> InputError:
    return table.problem(
        "Cannot tell who beat whom. Pass winner= and loser=; or sides=(first, second) with result=, "
        "scores= or wins=; or layout='ballots' if each row is a ranking."
    )


def _rows_as_ballots(table: Table, _options: Options) -> Reading:
    voters, counts = ones(table.header, called.VOTER), ones(table.header, called.COUNT)[:1]
    if voters or counts:
        table.notes.append(f"Not read as places: {table.quoted(*voters, *counts)}.")
    times = table.counts(counts[0]) if counts else np.ones(len(table))
    places = table.frame.iloc[:, [at for at in range(len(table.header)) if at not in voters + counts]]
    ballots = ([name for name in row if cells.text(name)] for row in places.to_numpy(object))
    return read_ballots(zip(table.row_numbers.tolist(), times.tolist(), ballots, strict=True))


def _check_triples(table: Table) -> None:
    """Three columns without a header, in a file or a frame, need not be winner, loser and count."""
    rows = [[cells.text(cell) for cell in row] for row in table.frame.head(20).to_numpy(object)]
    orders = len(rows) > 2 and len({frozenset(row) for row in rows}) == 1 and len(set(rows[0])) == 3
    if orders or (rows[0][2] and not any(cells.is_number(row[2]) for row in rows)):
        raise InputError(
            f"What are rows such as {listing(rows[0])}? Pass layout='ballots' for rankings, layout='winners' "
            "for counts, or sides=(0, 1), result=2."
        )


_READERS = {
    "winners": read_winners,
    "sides": read_sides,
    "counts": read_counts,
    "log": read_log,
    "matrix": read_matrix,
    "ballots": _rows_as_ballots,
}
