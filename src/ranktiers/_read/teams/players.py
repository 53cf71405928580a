"""From a reading whose items are teams to one of their players; and signs of players who were missed."""

from collections import defaultdict

import numpy as np

from ranktiers._data.lineups import EMPTY, lineups_of
from ranktiers._data.team import Team, players_of
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.ambiguity import in_python
from ranktiers._read.columns.lookup import is_named
from ranktiers._read.names import RepeatedPlayer
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading, sort_key
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import Table
from ranktiers._read.teams.rosters import TWO_TEAMS
from ranktiers._read.teams.seats import seatings
from ranktiers._read.vocabulary import cell_words, headers

_SAMPLE, _MOST_COLUMNS, _MOST_NAMES = 200, 80, 2000


def unpack(reading: Reading, table: AnyTable, options: Options) -> None:
    """The items become the players, and the rows are between their `lineups`."""
    sides, rows = reading.items, reading.rows
    if not any(isinstance(side, Team | RepeatedPlayer) for side in sides):
        reading.warnings += _may_be_teams(reading) if options.members is None else []
        return
    if reading.ballots and reading.ballots.lengths.max() > 2:
        raise InputError(f"{TWO_TEAMS} To rank the teams as wholes, give each one name, and no members=.")
    reading.ballots, reading.keep_order = None, False

    def refuse(at: int, complaint: str) -> None:
        source = at if reading.source is None else reading.source[at]
        row = f"Row {table.row_numbers[source]}: " if isinstance(table, Table) else ""
        raise InputError(f"{row}{complaint}, in {sides[rows.first[at]]} against {sides[rows.second[at]]}.")

    played = rows.times > 0
    repeats = np.array([isinstance(side, RepeatedPlayer) for side in sides])
    for at in np.flatnonzero(played & (repeats[rows.first] | repeats[rows.second]))[:1].tolist():
        refuse(at, "a player has two seats on one side")
    if not played.any():
        return
    reading.items = sorted({player for side in sides for player in players_of(side)}, key=sort_key)
    place, used = (
        {player: at for at, player in enumerate(reading.items)},
        np.union1d(*np.array(rows[:2])[:, played]),
    )
    side = np.zeros(len(sides), np.int32)
    reading.lineups, side[used] = lineups_of(
        [[place[one] for one in players_of(sides[at])] for at in used.tolist()]
    )
    reading.rows = rows.renumbered(side)

    seats = np.sort(np.hstack([reading.lineups.seats(each) for each in reading.rows[:2]]))
    twice = (seats[:, 1:] == seats[:, :-1]) & (seats[:, 1:] != EMPTY) & played[:, None]
    for at, seat in np.argwhere(twice)[:1].tolist():
        refuse(at, f"{reading.items[seats[at, seat]]!r} is on both sides")
    if options.members and reading.lineups.most_players == 1:
        reading.warnings.append(f"members={options.members!r} parts no name, so each side is one player.")


def _may_be_teams(reading: Reading) -> list[str]:
    """A sign such as a comma counts only if the parts recur in both places, as surnames seldom do."""
    names = [name for name in reading.items[:_MOST_NAMES] if isinstance(name, str)]
    for sign in cell_words.SURE_BETWEEN_MEMBERS + cell_words.PERHAPS_BETWEEN_MEMBERS:
        split = [[part.strip() for part in name.split(sign)] for name in names if sign in name]
        split = [parts for parts in split if all(parts)]
        places = defaultdict[str, set[int]](set)
        for parts in split:
            for at, part in enumerate(parts):
                places[part].add(at)
        recur = 5 * sum(len(some) > 1 for some in places.values()) >= max(len(places), 1)
        is_sure = sign in cell_words.SURE_BETWEEN_MEMBERS
        if (2 * len(split) > len(names) and (is_sure or recur)) or (is_sure and recur):
            example = next(name for name in names if sign in name)
            return [
                f"Names such as {example!r} look like teams, but each was read as one item. To rank their "
                f"players, pass members={sign!r}. members=False ends this warning."
            ]
    return []


def warn_of_partners(reading: Reading, table: Table) -> None:
    """Further players, whom the reading leaves out: by their columns' names, or since they are items too."""
    if not table.has_header or not table.named or reading.ballots:
        return
    unread = [
        at
        for at in range(min(len(table.header), _MOST_COLUMNS))
        if at not in table.cited and at not in table.former_names
    ]
    known = seatings(table)
    seats = {at for seating in known for at in seating.first + seating.second}
    found = [at for at in unread if at in seats or is_named(table.header[at], headers.PARTNER)]
    if table.seats:  # the seats that were read have lost their names
        stems = {_without_digits(name) for names in table.seats.values() for name in names}
        found += [
            at for at in unread if at not in found and _without_digits(table.header[at]) in stems - {""}
        ]
    if found := [at for at in found if table.words(at, len(table))] or _holding_other_items(table, unread):
        call = in_python(known[0].call(table)) if known and not table.seats else ""
        reading.warnings.append(
            f"Not read: further players in {table.quoted(*found[:4])}. To rank all the players, "
            + (f"pass {call}." if call else "list each side's columns in sides=, or in winner= and loser=.")
        )


def _without_digits(name: object) -> str:
    return cells.key(name).rstrip("0123456789")


def _holding_other_items(table: Table, unread: list[int]) -> list[int]:
    """Two or more columns that name items, but neither the row's sides nor the same as each other."""
    if len(unread) < 2:
        return []
    by_column = {
        at: np.array(list(map(cells.word, table.frame.iloc[:_SAMPLE, at].tolist())), object)
        for at in [*table.named, *unread]
    }
    taken, found = [by_column[at] for at in table.named], list[int]()
    items = {word for words in taken for word in words if word and not cells.is_number(word)}
    for at in unread:
        words, filled = by_column[at], by_column[at] != ""
        is_item = np.array([word in items for word in words[filled]])
        if (
            filled.any()
            and is_item.mean() > 0.5
            and not any((words == other)[filled].any() for other in taken)
        ):
            taken, found = [*taken, words], [*found, at]
    return found if len(found) > 1 else []
