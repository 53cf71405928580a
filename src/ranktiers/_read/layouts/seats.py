"""A row for each contest, with three or more seats: their names, and their scores or the winner."""

import numpy as np

from ranktiers._read import cells
from ranktiers._read.ambiguity import Choice
from ranktiers._read.columns import measures, shared
from ranktiers._read.columns.lookup import column_pairs, columns_named, seat_columns
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.rankings import Entries, ranked
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import SIDE_MARKERS, WINNER_MARKERS
from ranktiers._types import Flags, Floats, Ints, Item


def fit(table: Table, options: Options) -> LayoutFit | None:
    if len(options.several("item")) > 1:
        told = options.scores is not None or options.result is not None
        return LayoutFit(Precedence.OWN_OPTION, "item= names several seats") if told else None
    if options.sides or not (seats := _seats(table, options)) or not table.words(seats[2], len(table)):
        return None
    if any(
        pair.first not in seats
        for pair in column_pairs(table.header, SIDE_MARKERS + WINNER_MARKERS, headers.NAMES)
    ):
        return None  # they are a line-up
    return LayoutFit(Precedence.OPTION_AND_HEADER, "the header names more than two seats")


def read(table: Table, options: Options) -> Reading:
    seats = _seats(table, options)
    if not seats:
        raise table.problem("Which columns name the players? Pass them as item=.")
    items, places = options.renaming.places(*(table.distinct(at)[1] for at in seats))
    item = np.column_stack([place[table.distinct(at)[0]] for at, place in zip(seats, places, strict=True)])
    used = [f"; seats in {table.cite(*seats)}"]
    entries = Entries.of_grid(item, _standings(table, options, seats, item, items, used))
    for column, twice in zip(seats, entries.repeats().reshape(item.shape).T, strict=True):
        table.refuse(twice, column, "has two seats in one contest.")
    times = shared.times(table, options, used)
    return ranked(items, entries, times, table.positions, options, "contest", ", ".join(used))


def _seats(table: Table, options: Options) -> list[int]:
    if options.item is not None:
        return [table.find(name, "item") for name in options.several("item")] * (
            len(options.several("item")) > 1
        )
    found = seat_columns(table.header, headers.NAMES) or seat_columns(table.header, headers.ANY_NAMES)
    return found[0] if found else []


def _standings(
    table: Table, options: Options, seats: list[int], item: Ints, items: list[Item], used: list[str]
) -> Floats:
    if options.scores is not None:
        found = [[table.find(name, "scores") for name in options.several("scores")]]
    else:
        found = [
            at for at in seat_columns(table.header, ".+") if at != seats and measures.is_measure(table, at[0])
        ]
        found = [at for at in found if measures.lower_by_name(table.header[at[0]]) is not None] or found
    found = [columns for columns in found if len(columns) == len(seats) and options.result is None]
    if len(found) == 1:
        standing = measures.standings(table, found[0], measures.lower_wins(table, options, found[0]))
        played = ~np.isnan(standing).all(axis=1)
        for column, seat, values in zip(found[0], item.T, standing.T, strict=True):
            missing = played & (seat >= 0) & np.isnan(values) & ~table.each(column, cells.is_number, bool)
            table.refuse(missing, column, "is no score, but the other seats have one.")
        used.append(f"results in {table.cite(*found[0])}")
        for told in columns_named(table.header, headers.WINNER)[:1]:
            contest, won = np.repeat(table.positions, len(seats)), _won(table, options, told, item, items)
            standing = measures.heeding_winners(table, options, told, contest, standing.ravel(), won.ravel())
        return standing.reshape(item.shape)
    winner = (
        None
        if found or options.scores is not None
        else shared.choose_one(table, options, "result", headers.WINNER)
    )
    if (
        winner is None
        and len(seats) % 2 == 0
        and column_pairs(table.header, SIDE_MARKERS, headers.SCORES)
        and not found
    ):
        names, half = list(table.arguments(*seats)), len(seats) // 2
        raise table.question(
            f"There are {len(seats)} players but two scores, as in doubles. Name each side's columns with "
            "sides=. For contests, give each seat a score.",
            [{"sides": (names[:half], names[half:])}, {"sides": (names[::2], names[1::2])}],
        )
    if winner is None:
        choices: list[Choice] = [{"scores": table.arguments(*columns)} for columns in found]
        choices += [
            {"layout": "ballots", "item": table.arguments(*seats)},
            {"sides": table.arguments(*seats[:2])},
        ]
        raise table.question(
            f"There are {len(seats)} seats, from {table.quoted(seats[0])} on, but not one score for each.",
            choices,
        )
    won = _won(table, options, winner, item, items)
    table.refuse(~won.any(axis=1), winner, "is none of the row's players.")
    used.append(f"the winner in {table.cite(winner)}, above the others")
    return 1.0 - won


def _won(table: Table, options: Options, column: int, item: Ints, items: list[Item]) -> Flags:
    place = {cells.text(name): at for at, name in enumerate(items)}
    return item == table.each(column, lambda cell: place.get(cells.text(options.renaming(cell)), -2))[:, None]
