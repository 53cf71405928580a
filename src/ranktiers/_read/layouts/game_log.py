"""One row for each side of a game. Each game must count once."""

import numpy as np
import pandas as pd

from ranktiers._data.results import FIRST, NEUTRAL, SECOND, Rows
from ranktiers._errors import listing
from ranktiers._read.columns import shared, two_sides, verdicts
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.vocabulary import Two, ones
from ranktiers._read.layout import Evidence, Fit, Layout
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._text import amount
from ranktiers._types import Ints


def fit(table: Table, options: Options) -> Fit | None:
    if options.game is not None or options.item is not None:
        return Fit(Evidence.OWN_OPTION, "game= or item= is given")
    stated = options.sides or options.result is not None or options.scores is not None
    if (stated or table.has_header) and two_sides.is_log(table):
        evidence = Evidence.OPTION_AND_HEADER if stated else Evidence.HEADER
        return Fit(evidence, "the header names an opponent, or a game that has a row for each side")
    return None


def read(table: Table, options: Options) -> Reading:
    games = _game_columns(table, options)
    both = ones(table.header, called.OPPONENT) or called.twos(table.header, called.SIDE_MARKERS, called.NAMES)
    if options.sides or (both and options.item is None):
        return _with_opponents(table, options, games)
    if not games:
        raise table.problem("Which column tells the games apart? Pass game=.")
    return _by_game(table, options, games)


def _game_columns(table: Table, options: Options) -> list[int]:
    if options.game is False:
        return []
    if isinstance(options.game, list | tuple):
        return [table.find(name, "game") for name in options.game]
    return ones(table.header, called.GAME) if options.game is None else [table.find(options.game, "game")]


def _groups(*keys: Ints) -> Ints:
    return pd.DataFrame(dict(enumerate(keys))).groupby(list(range(len(keys))), sort=False).ngroup().to_numpy()


def _by_game(table: Table, options: Options, games: list[int]) -> Reading:
    """Each row names one side, and a game's two rows share an id."""
    named = ones(table.header, called.ITEM)
    column = shared.choose_one(table, options, "item", called.ITEM if named else f"(?!id$){called.IDS}")
    if column is None:
        raise table.problem("Which column names the side? Pass item=.")
    items, (own,) = table.items(column)
    game = _groups(*(table.distinct(at)[0] for at in games))
    complaint = "should have two rows, one for each side. If ids repeat, pass more columns as game=[...]."
    table.refuse(np.bincount(game)[game] != 2, games[0], complaint)
    one, other = np.argsort(game, kind="stable").reshape(-1, 2).T
    partner = np.empty(len(table), int)
    partner[one], partner[other] = other, one
    table.refuse(own == own[partner], column, "is on both sides of one game.")

    used = [f"A game log: sides in {table.quoted(column)}, games in {table.quoted(*games)}"]
    names = Two(column, column)
    told = options.result is not None or ones(table.header, f"{called.RESULT}|{called.DID_WIN}")
    if options.scores is not None or not told:
        points = shared.choose_one(table, options, "scores", called.OWN_POINTS)
        if points is None:
            raise table.problem("Which column tells who won? Pass result= or scores=.")
        verdict = verdicts.from_scores(table.numbers(points), table.numbers(points)[partner])
        used.append(f"scores in {table.quoted(points)}")
    else:
        verdict = two_sides.find_verdicts(table, options, names, items, [own, own[partner]], used)
    table.refuse(
        verdict != _mirrored(verdict[partner]), games[0], "has two rows that disagree on the result."
    )
    venue = shared.venues(table, options, names, used)
    venue[venue != -venue[partner]] = NEUTRAL
    rows = Rows(own, own[partner], verdict, venue, shared.times(table, options, used))
    rows, notes = two_sides.decided(rows.where(one), options)
    return Reading(items, rows, "; ".join(used) + ". Each game counts once.", notes, source=one)


def _with_opponents(table: Table, options: Options, games: list[int]) -> Reading:
    """Each row names both sides. Two rows that mirror each other are one game."""
    names = two_sides.find_sides(table, options)
    items, (own, opponent) = table.items(*names[:2])
    used = [f"A game log: sides in {table.quoted(*names[:2])}"]
    verdict = two_sides.find_verdicts(table, options, names, items, [own, opponent], used)
    venue, times = shared.venues(table, options, names, used), shared.times(table, options, used)

    keys = [table.distinct(at)[0] for at in _shared_by_both_rows(table, options, games)]
    flipped = own > opponent
    seen_from_lower = np.where(flipped, _mirrored(verdict), verdict)
    meeting = _groups(*keys, np.minimum(own, opponent), np.maximum(own, opponent))
    group = _groups(meeting, seen_from_lower)
    straight, mirrored = (np.bincount(group, side) for side in (~flipped, flipped))
    twice, once = np.minimum(straight, mirrored).sum(), np.abs(straight - mirrored).sum()
    if twice and once and not keys and options.layout is None:
        raise table.problem(
            "Some rows mirror others, so they may be the same games seen from the other side. Pass "
            "game= with a column that tells games apart, or layout='sides' if each row is a game."
        )
    if keys and once and options.game is None:
        regardless = _groups(np.minimum(own, opponent), np.maximum(own, opponent), seen_from_lower)
        if np.array_equal(np.bincount(regardless, flipped), np.bincount(regardless, ~flipped)):
            raise table.problem(
                "Every row has a mirror image, but with another date or id. Pass game=False if those are "
                "the same games, or layout='sides' if each row is a game."
            )
    if keys:
        unanswered = (np.bincount(meeting, flipped) == np.bincount(meeting, ~flipped))[meeting]
        complaint = "and the opponent disagree on a game's result. Pass layout='sides' if each row is a game."
        table.refuse(unanswered & (straight != mirrored)[group], names.first, complaint)
    kept = flipped == (mirrored > straight)[group]
    rows, notes = two_sides.decided(Rows(own, opponent, verdict, venue, times).where(kept), options)
    warnings, strangers = [], [items[at] for at in np.setdiff1d(own, opponent).tolist()]
    if strangers and np.setdiff1d(opponent, own).size:
        warnings.append(
            f"{listing(strangers, 5)} are never the opponent. "
            "If they are spelt otherwise there, games count twice."
        )
    origin = f"{'; '.join(used)}. Listed twice and counted once: {amount(twice, 'game')}."
    return Reading(items, rows, origin, notes, warnings, source=table.positions[kept])


def _shared_by_both_rows(table: Table, options: Options, games: list[int]) -> list[int]:
    """The game's id, else its date. A column that numbers each side's own games is no id."""
    if options.game is not None:
        return games
    if games:
        game = _groups(*(table.distinct(at)[0] for at in games))
        if np.bincount(game).max() <= 2:
            return games
    return ones(table.header, called.DATE)[:1]


def _mirrored(verdict: Ints) -> Ints:
    return np.where(verdict == FIRST, SECOND, np.where(verdict == SECOND, FIRST, verdict))


LAYOUT = Layout("log", two_sides.SIDE_OPTIONS | {"game", "item"}, fit, read)
