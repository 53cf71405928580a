"""A column for each player of a side. They become one column of teams."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ranktiers._data.team import Team
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import (
    HOME_AND_AWAY,
    LETTERED,
    NUMBERED,
    SIDE_MARKERS,
    WINNER_AND_LOSER,
    WINNER_MARKERS,
)

_SAMPLE = 200


class Seating(NamedTuple):
    """The columns of each side's players."""

    first: list[int]
    second: list[int]
    first_won: bool

    def call(self, table: Table) -> Choice:
        first, second = ([name for at in side for name in _seat_names(table, at)] for side in self[:2])
        return {"winner": first, "loser": second} if self.first_won else {"sides": (first, second)}


def with_seats_joined(table: Table, options: Options) -> tuple[Table, Options]:
    """Each side's teams stand in its first seat's column, and the options name that."""
    if not (seating := _stated(table, options) or _found(table, options)):
        return table, options
    if twice := [
        at for at in seating.first + seating.second if (seating.first + seating.second).count(at) > 1
    ]:
        raise InputError(f"{table.quoted(twice[0])} is named for more than one seat.")
    names = table.arguments(seating.first[0], seating.second[0])
    for side in seating[:2]:
        seats, table = list(table.arguments(*side)), table.with_column(side[0], _teams(table, options, side))
        table.seats = table.seats | {side[0]: seats}
    table.set_aside([*seating.first[1:], *seating.second[1:]], "seat")
    if seating.first_won:
        return table, replace(options, winner=names[0], loser=names[1])
    return table, replace(options, sides=names)


def seatings(table: Table, with_numbers: bool = False) -> list[Seating]:
    """The ways in which the header may seat two teams, as w_player1 to l_player2 do. W1 and L1 are sets."""
    by_marker = defaultdict[tuple[tuple[str, str], int], list[ColumnPair]](list)
    lettered = column_pairs(table.header, WINNER_AND_LOSER + HOME_AND_AWAY, "[ab]")
    for pair in column_pairs(table.header, WINNER_MARKERS + SIDE_MARKERS, headers.TEAM_MEMBER) + lettered:
        name = table.header[pair.first]
        is_person = with_numbers or is_named(name, f"{headers.OF_A_PERSON}|{headers.NUMBERED_SIDE}")
        if is_person or not measures.is_measure(table, pair.first):
            letters = zip(cells.key(name), cells.key(table.header[pair.second]), strict=False)
            place = [a == b for a, b in [*letters, "ab"]].index(False)  # of the number that marks the side
            by_marker[pair.markers, place * (pair.markers == NUMBERED)].append(pair)
    found = []
    for (markers, _), pairs in by_marker.items():
        if not any(is_named(table.header[pair.first], headers.FIRST_SEAT) for pair in pairs) or _are_mates(
            table, pairs
        ):
            pairs = column_pairs(table.header, [markers], headers.NAMES)[:1] + pairs  # as winner, winner2
        named = [pair for pair in pairs if not cells.key(table.header[pair.first]).endswith("id")]
        first = _with_spare_seats(table, [pair.first for pair in named or pairs])
        second = _with_spare_seats(table, [pair.second for pair in named or pairs])
        if any(table.words(at, len(table)) for at in first[1:] + second[1:]) and not {*first} & {*second}:
            found.append(Seating(first, second, markers in WINNER_MARKERS))
    return found


def _are_mates(table: Table, pairs: list[ColumnPair]) -> bool:
    return any(is_named(table.header[pair.first], headers.PARTNER) for pair in pairs)


def _with_spare_seats(table: Table, side: list[int]) -> list[int]:
    """One side may have more numbered columns than the other."""
    parts = re.fullmatch(r"(.*?)(\d+)(\D*)", cells.key(table.header[side[-1]]))
    if not parts or len(side) < 2 or int(parts[2]) != len(side):
        return side
    keys, following = list(map(cells.key, table.header)), f"{parts[1]}{len(side) + 1}{parts[3]}"
    return _with_spare_seats(table, [*side, keys.index(following)]) if following in keys else side


def _stated(table: Table, options: Options) -> Seating | None:
    first_won = options.loser is not None
    option, sides = ("winner", [options.winner, options.loser]) if first_won else ("sides", options.sides)
    if not sides or sides[0] is None:
        return None
    first, second = (_seats_named(table, side) for side in sides)
    if first is None and second is None:
        return None
    if first == [] or second == []:
        raise InputError("Each side needs at least one column.")
    options_of = option, "loser" if first_won else option
    ours, theirs = (
        [table.find(name, of) for name in seats or [side]]
        for seats, side, of in zip((first, second), sides, options_of, strict=True)
    )
    return Seating(ours, theirs, first_won)


def _seats_named(table: Table, side: Any) -> list[Any] | None:
    """None if it names one column. Cells that were lists have been given a column for each entry."""
    if isinstance(side, list | tuple):
        return None if side in list(table.header) else list(side)
    entries = [name for name in table.header if re.fullmatch(rf"{re.escape(str(side))}\.\d+", str(name))]
    return entries if entries and side not in list(table.header) else None


def _found(table: Table, options: Options) -> Seating | None:
    if not table.has_header or options.sides or options.loser is not None or options.item or options.layout:
        return None
    _ask_of_own_partner(table)
    found = seatings(table)
    seats = {at for seating in found for at in seating.first + seating.second}
    whole = column_pairs(table.header, WINNER_MARKERS + SIDE_MARKERS, headers.NAMES_OR_IDS)
    if not found or any(not seats & {*pair[:2]} and not table.is_numeric(pair.first) for pair in whole):
        return None  # the sides have names of their own, as clubs do
    if len(found) > 1:
        found = [one for one in found if one.first_won or _is_scored(table, one)] or found
        found = [one for one in found if max(one.first) < min(one.second)] or found
    if len(found) > 1:
        question = (
            f"Each side has several players, in {table.quoted(*sorted(seats)[:6])}. Who plays with whom?"
        )
        raise AmbiguousError(question, [seating.call(table) for seating in found])
    return found[0]


def _ask_of_own_partner(table: Table) -> None:
    """Such a log may list each game once, or once for each side or player."""
    own, partner, opponents = (
        columns_named(table.header, one) for one in (headers.PLAYER, headers.OWN_PARTNER, headers.OPPONENTS)
    )
    if len(own) == len(partner) == 1 and len(opponents) == 2:
        raise AmbiguousError(
            f"{table.quoted(*own, *partner)} seem to play against {table.quoted(*opponents)}. If the file "
            "lists a game for each of its players, first keep one row of each.",
            [Seating(own + partner, opponents, False).call(table)],
        )


def _is_scored(table: Table, seating: Seating) -> bool:
    """Whether the scores' columns are told apart as these sides are: by letter, or by number."""
    heads = [table.header[seating.first[0]], table.header[seating.second[0]]]
    markers = [pair.markers for pair in column_pairs(heads, [LETTERED, NUMBERED], ".*")]
    return bool(column_pairs(table.header, markers, headers.SCORES))


def _seat_names(table: Table, column: int) -> list[Any]:
    return table.seats.get(column, [table.argument(column)])


def _teams(table: Table, options: Options, seats: list[int]) -> Any:
    """By row. Each distinct line-up is looked at once."""
    lineup = groups(*(table.distinct(at)[0] for at in seats))
    first_rows = np.unique(lineup, return_index=True)[1]
    columns = []
    for at in seats:
        codes, values = table.distinct(at)
        names = [player_in(cell, options) for cell in values]
        columns.append([names[code] for code in codes[first_rows].tolist()])
    teams, heading = np.empty(len(first_rows), object), tuple(table.header[at] for at in seats)
    for k, row in enumerate(zip(*columns, strict=True)):
        players = [player for player in row if player is not None]
        if row == heading:
            teams[k] = heading[0]  # a repeat of the header, which the layout leaves out
        elif len({*players}) < len(players):
            again = next(at for n, at in enumerate(seats) if row[n] is not None and row[n] in row[:n])
            table.refuse(lineup == k, again, "has two seats on one side.")
        elif players:
            teams[k] = Team(*players)
    return teams[lineup]


def player_in(cell: Any, options: Options) -> Any:
    """None for an empty seat. Those turn a column of ids into floats."""
    name = cells.name(cell) if options.renaming.is_player(cell) else None
    return int(name) if isinstance(name, float) and name.is_integer() else name
