"""One row for each side of a game. Each game must count once."""

from collections.abc import Sequence

import numpy as np

from ranktiers._data.results import NEUTRAL, Rows
from ranktiers._errors import listing
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import (
    margins,
    measures,
    non_games,
    repeats,
    shared,
    two_sides,
    venues,
    verdicts,
    walkovers,
)
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named
from ranktiers._read.columns.repeats import Mirrors, groups
from ranktiers._read.columns.verdicts import Sides
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import SIDE_MARKERS
from ranktiers._text import amount
from ranktiers._types import Ints, Item


def fit(table: Table, options: Options) -> LayoutFit | None:
    if len(options.several("item")) > 1:
        return None
    if options.game is not None or options.item is not None:
        return LayoutFit(Precedence.OWN_OPTION, "game= or item= is given")
    stated = options.sides or options.result is not None or options.scores is not None
    if (stated or table.has_header) and two_sides.is_log(table):
        precedence = Precedence.OPTION_AND_HEADER if stated else Precedence.HEADER
        return LayoutFit(precedence, "the header names an opponent, or a game that has a row for each side")
    return None


def read(table: Table, options: Options) -> Reading:
    games = _game_columns(table, options)
    both = columns_named(table.header, headers.OPPONENT) or column_pairs(
        table.header, SIDE_MARKERS, headers.NAMES
    )
    if options.sides or (both and options.item is None):
        return _with_opponents(table, options, games)
    if not games:
        raise table.problem("Which column tells the games apart? Pass game=.")
    return _by_game(table, options, games)


def _game_columns(table: Table, options: Options) -> list[int]:
    if options.game is None:
        return columns_named(table.header, headers.GAME)
    return [table.find(name, "game") for name in options.several("game")]


def _by_game(table: Table, options: Options, games: list[int]) -> Reading:
    """Each row names one side, and a game's two rows share an id."""
    named = columns_named(table.header, headers.ITEM)
    column = shared.choose_one(table, options, "item", headers.ITEM if named else headers.ITEM_ID)
    if column is None:
        raise table.problem("Which column names the side? Pass item=.")
    non_games.leave_out(table, options, column)
    walkovers.leave_out(table, options, (column,), games)
    items, (own,) = table.items(options.renaming, column)
    game = groups(*(table.distinct(at)[0] for at in games))
    complaint = "should have two rows, one for each side. If ids repeat, pass more columns as game=[...]."
    table.refuse(np.bincount(game)[game] != 2, games[0], complaint)
    one, other = np.argsort(game, kind="stable").reshape(-1, 2).T
    partner = np.empty(len(table), int)
    partner[one], partner[other] = other, one
    table.refuse(own == own[partner], column, "is on both sides of one game.")

    used = [f"A game log: sides in {table.cite(column)}, games in {table.cite(*games)}"]
    names = ColumnPair(column, column)
    told = options.result is not None or columns_named(table.header, f"{headers.RESULT}|{headers.DID_WIN}")
    if options.scores is not None or not told:
        points = shared.choose_one(
            table,
            options,
            "scores",
            headers.OWN_POINTS if columns_named(table.header, headers.OWN_POINTS) else headers.PLACE,
        )
        if points is None:
            raise table.problem("Which column tells who won? Pass result= or scores=.")
        standing = measures.standings(
            table, [points], measures.lower_wins(table, options, [points], usual=False), game
        )[:, 0]
        verdict = verdicts.from_standings(standing, standing[partner])
        used.append(f"scores in {table.cite(points)}")
    else:
        verdict = two_sides.find_verdicts(table, options, Sides(names, items, own, own[partner]), used)
    table.refuse(
        verdict != repeats.mirrored(verdict[partner]), games[0], "has two rows that disagree on the result."
    )
    venue = venues.find(table, options, names, used)
    venue[venue != -venue[partner]] = NEUTRAL
    rows = Rows(own, own[partner], verdict, venue, shared.times(table, options, used))
    rows, notes = two_sides.decided(rows.where(one), options)
    origin = "; ".join(used) + ". Each game counts once."
    leaders, sizes = (
        np.minimum(table.positions, partner),
        margins.find(table, options, names, verdict, partner),
    )
    return Reading(items, rows, origin, notes, source=one, leaders=leaders, margins=sizes)


def _with_opponents(table: Table, options: Options, games: list[int]) -> Reading:
    """Each row names both sides. Two rows that mirror each other are one game."""
    sides = two_sides.read_sides(table, options, two_sides.find_sides(table, options))
    names, items, own, opponent = sides
    used = [f"A game log: sides in {table.cite(*names[:2])}"]
    verdict = two_sides.find_verdicts(table, options, sides, used)
    rows = Rows(
        own, opponent, verdict, venues.find(table, options, names, used), shared.times(table, options, used)
    )
    keys = [table.distinct(at)[0] for at in _shared_by_both_rows(table, options, games)]
    _check_spellings(table, options, items, rows, keys)

    mirrors = Mirrors.of(rows, keys)
    if mirrors.twice and mirrors.once and not keys and options.layout is None:
        raise table.question(
            "Some rows mirror others, so they may be the same games seen from the other side. It is best to "
            "name a column that tells games apart, with game=.",
            [{"layout": "log"}, {"layout": "sides"}],
        )
    if keys and mirrors.once and options.game is None and not Mirrors.of(rows, []).once:
        question = "Every row has a mirror image, but with another date or id. Are those the same games?"
        raise AmbiguousError(question, [{"game": False}, {"layout": "sides"}])
    if keys:
        flipped, meeting, group, straight, reverse = mirrors
        answered = (np.bincount(meeting, flipped) == np.bincount(meeting, ~flipped))[meeting]
        complaint = "and the opponent disagree on a game's result. Correct it, unless each row is a game."
        table.refuse(answered & (straight != reverse)[group], names.first, complaint, [{"layout": "sides"}])
    source = table.positions[mirrors.kept]
    rows, notes = two_sides.decided(rows.where(source), options)
    repeats.warn_of_repeated_ids(table, rows, source)
    origin = f"{'; '.join(used)}. Listed twice and counted once: {amount(mirrors.twice, 'game')}."
    return Reading(
        items, rows, origin, notes, source=source, margins=margins.find(table, options, names, verdict)
    )


def _check_spellings(
    table: Table, options: Options, items: Sequence[Item], rows: Rows, keys: list[Ints]
) -> None:
    strangers = [items[at] for at in np.setdiff1d(rows.first, rows.second).tolist()]
    if (
        not strangers
        or rows.first.min() == rows.first.max()
        or not np.setdiff1d(rows.second, rows.first).size
    ):
        return
    points = [
        columns_named(table.header, pattern) for pattern in (headers.OWN_POINTS, headers.OPPONENT_POINTS)
    ]
    if all(len(found) == 1 and table.is_numeric(found[0]) for found in points):
        ours, theirs = (np.nan_to_num(table.numbers(found[0])) for found in points)
        keys = [*keys, np.minimum(ours, theirs), np.maximum(ours, theirs)]
    mapping = repeats.second_spellings(items, rows, keys) if keys else {}
    if (
        mapping is None
        and columns_named(table.header, headers.DATE)
        and np.intersect1d(rows.first, rows.second).size
    ):
        return
    if mapping and options.layout is None:
        raise AmbiguousError(
            f"Mirrored rows show {amount(len(mapping), 'item')} under a second spelling as the opponent, so "
            "games would count twice.",
            [options.renaming.extended(mapping), {"layout": "log"}],
        )
    table.warnings.append(
        f"{listing(strangers, 5)} are never the opponent. If they are spelt otherwise there, games count "
        "twice: join the names with rename=."
    )


def _shared_by_both_rows(table: Table, options: Options, games: list[int]) -> list[int]:
    """The game's id, else its date. A column that numbers each side's own games is no id."""
    if options.game is not None:
        return games
    if games:
        game = groups(*(table.distinct(at)[0] for at in games))
        if np.bincount(game).max() <= 2:
            return games
    return columns_named(table.header, headers.DATE)[:1]
