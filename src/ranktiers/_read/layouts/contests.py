"""A row for each entrant of a contest, with its place or score: races, and benchmarks in the long form."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import matchups, measures, non_games, two_sides
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.names import alike_labels
from ranktiers._read.options import Options
from ranktiers._read.rankings import Entries, ranked
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Floats, Ints


def fit(table: Table, options: Options) -> LayoutFit | None:
    if (
        options.sides
        or options.result is not None
        or max(map(len, map(options.several, ["item", "scores"]))) > 1
    ):
        return None
    if options.item is None and (two_sides.names_two_sides(table) or not _item_columns(table, options)):
        return None
    if (
        options.item is None
        and (matchup := matchups.find(table))
        and matchup[0] in columns_named(table.header, headers.MATCHUP)
    ):
        return None
    games = _game_columns(table, options)
    if not games or not _measure_columns(table, options, games):
        return None
    if _is_log(table, options, games):
        return None
    stated = options.game is not None or options.item is not None
    precedence = (
        Precedence.OWN_OPTION
        if stated
        else Precedence.OPTION_AND_HEADER
        if options.scores is not None
        else Precedence.HEADER
    )
    return LayoutFit(precedence, "each contest has a row for each entrant")


def read(table: Table, options: Options) -> Reading:
    games = _game_columns(table, options)
    if not games:
        raise table.problem("Which column tells the contests apart? Pass game=.")
    column = _item_column(table, options, games)
    non_games.leave_out(table, options, column)
    items, (item,) = table.items(options.renaming, column)
    for at in games:
        table.refuse(
            table.each(at, lambda cell: not cells.text(cell), bool),
            at,
            "is where the contest should be named. Fill it in.",
        )
        table.warnings += alike_labels(table.quoted(at), table.distinct(at)[1])
    games, runs = _told_apart(table, options, games, column, item)
    contest = _key(table, games)
    measure = _measure_column(table, options, [*games, column], contest)
    _check_whole(table, options, games, contest, measure)
    standing = _standings(table, options, measure, contest, column)
    if absent := int(np.isnan(standing).sum()):
        table.notes.append(f"Left out: {amount(absent, 'entry', 'entries')} without a result.")

    entries = Entries(contest, item, standing)
    if runs:
        entry = groups(contest, item)
        first = np.unique(entry, return_index=True)[1]
        entries = Entries(contest[first], item[first], measures.averaged(entry, standing[:, None])[:, 0])
        note = (
            f"Averaged: up to {np.bincount(entry).max():,} rows of one item in one contest, as repeated runs."
        )
        (table.warnings if is_named(table.header[measure], headers.PLACE) else table.notes).append(note)
    source = np.unique(contest, return_index=True)[1]
    how = f" by {table.cite(*games)}; entrants in {table.cite(column)}, results in {table.cite(measure)}"
    reading = ranked(items, entries, np.ones(len(source)), source, options, "contest", how)
    reading.leaders = source[contest]
    return reading


def _standings(table: Table, options: Options, measure: int, contest: Ints, entrants: int) -> Floats:
    metrics = [
        at
        for at in columns_named(table.header, headers.METRIC)
        if at != measure and options.lower_wins is None
    ]
    lower: Any = table.each(metrics[0], measures.lower_by_name, object) if metrics else [None]
    if None not in lower:
        standing = measures.standings(table, [measure], True)[:, 0]
        standing = np.where(lower.astype(bool) | np.isinf(standing), standing, -standing)
        table.legend.append(
            f"The lower number wins where {table.cite(metrics[0])} is an error or a time, else the higher."
        )
    else:
        in_doubt = metrics or (
            is_named(table.header[entrants], headers.GOLFER)
            and is_named(table.header[measure], headers.GOLF_SCORE)
        )
        if in_doubt and options.lower_wins is None:
            raise measures.which_way(table, [measure])
        lower = measures.lower_wins(table, options, [measure])
        standing = measures.standings(table, [measure], lower, contest)[:, 0]
    for at in columns_named(table.header, headers.STATUS):
        if (out := np.isnan(standing) & table.each(at, measures.did_not_finish, bool)).any():
            standing[out] = np.inf
            table.notes.append(
                f"In last place, by {table.quoted(at)}: {amount(int(out.sum()), 'entry', 'entries')}."
            )
    for at in [at for at in columns_named(table.header, headers.IS_WINNER) if at != measure][:1]:
        won = table.each(at, lambda cell: cell_words.YES_OR_NO.get(cells.word(cell)) == 1, bool)
        won |= table.each(at, cells.text, object) == table.each(entrants, cells.text, object)
        standing = measures.heeding_winners(table, options, at, contest, standing, won)
    return standing


def _check_whole(table: Table, options: Options, games: list[int], contest: Ints, measure: int) -> None:
    """Ask if another column splits the contests, as a date does when each day has a Race 1."""
    if options.game is not None or options.layout is not None:
        return
    places = is_named(table.header[measure], headers.PLACE)
    if not places and columns_named([table.header[at] for at in games], f"{headers.TASK}|{headers.RATER}"):
        return

    def n_places(key: Ints) -> int:
        return int(groups(key, table.distinct(measure)[0]).max())

    for at in columns_named(table.header, headers.SPLITS_A_CONTEST):
        finer = groups(contest, table.key(at))
        splits = finer.max() > contest.max() and np.mean(np.bincount(finer)[finer] > 1) > 0.9
        if splits and (not places or n_places(finer) > n_places(contest)):
            choices = [{"game": [*table.arguments(*columns)]} for columns in ([*games, at], games)]
            raise AmbiguousError(
                f"One {table.quoted(*games)} has several values of {table.quoted(at)}. Are those separate "
                "contests?",
                choices,
            )


def _is_log(table: Table, options: Options, games: list[int]) -> bool:
    """Whether these are games of two sides. Those are left to the game log, which reads venues too."""
    sides = options.item is not None or columns_named(table.header, f"{headers.ITEM}|{headers.ITEM_ID}")
    results = options.scores is not None or columns_named(
        table.header, f"{headers.OWN_POINTS}|{headers.PLACE}|{headers.RESULT}|{headers.DID_WIN}"
    )
    named = options.game is not None or columns_named([table.header[at] for at in games], headers.GAME)
    return bool(sides and results and named and np.bincount(_key(table, games)).max() <= 2)


def _key(table: Table, columns: list[int]) -> Ints:
    codes = [table.key(at) for at in columns]
    return groups(*codes) if len(codes) > 1 else codes[0]


def _game_columns(table: Table, options: Options) -> list[int]:
    if options.game is not None:
        return [table.find(name, "game") for name in options.several("game")]
    return [
        at for at in columns_named(table.header, headers.CONTEST) if table.header[at] not in options.columns()
    ]


def _item_columns(table: Table, options: Options) -> list[int]:
    if options.item is not None:
        return [table.find(options.item, "item")]
    found = columns_named(table.header, headers.ENTRANT) or columns_named(table.header, headers.ITEM_ID)
    found = [at for at in found if table.header[at] not in options.several("game")]
    return [at for at in found if not measures.is_measure(table, at)] or found


def _item_column(table: Table, options: Options, games: list[int]) -> int:
    """The column of entrants. Of several, such as drivers and teams, the one unique in each contest."""
    found = _item_columns(table, options)
    if len(found) > 1:
        found = [at for at in found if _key(table, [*games, at]).max() + 1 == len(table)] or found
    if len(found) != 1:
        raise table.question(
            "Which column names the entrants? Name it with item=.",
            [{"item": table.argument(at)} for at in found],
        )
    return found[0]


def _measure_columns(table: Table, options: Options, others: list[int]) -> list[int]:
    if options.scores is not None:
        return [table.find(options.scores, "scores")]
    vague = columns_named(table.header, headers.PERHAPS_A_MEASURE)
    return [
        at
        for at, name in enumerate(table.header)
        if at not in others
        and (at in vague or measures.lower_by_name(name) is not None)
        and measures.is_measure(table, at)
    ]


def _measure_column(table: Table, options: Options, others: list[int], contest: Ints) -> int:
    """The column that ranks the entrants: the only candidate, or the places if the points agree with them.

    Places need that support, since a 'rank' may also be a seeding.
    """
    found = _measure_columns(table, options, others)
    places = [at for at in found if is_named(table.header[at], headers.PLACE)]
    if len(found) > 1 and len(places) == 1:
        points = [
            at for at in found if is_named(table.header[at], f"{headers.OWN_POINTS}|{headers.FINISHING_TIME}")
        ]
        if all(_agree(table, contest, places[0], at) for at in points):
            return places[0]
    # Beside a benchmark's answers, a duration is more often a by-product than the result.
    cost = (
        options.scores is None
        and columns_named(table.header, headers.TASK)
        and columns_named([table.header[at] for at in found], headers.DURATION)
    )
    if len(found) != 1 or cost:
        raise table.question(
            "Which column ranks the entrants? Name it with scores=.",
            [{"scores": table.argument(at)} for at in found],
        )
    return found[0]


def _agree(table: Table, contest: Ints, places: int, points: int) -> bool:
    def within_contests(column: int) -> Floats:
        values = measures.standings(
            table.only(), [column], bool(measures.lower_by_name(table.header[column]))
        )
        return pd.Series(values[:, 0]).groupby(contest).rank(pct=True).fillna(1).to_numpy()

    try:
        return bool(np.abs(within_contests(places) - within_contests(points)).mean() < 0.15)
    except InputError:  # times and gaps, say
        return True


def _told_apart(
    table: Table, options: Options, games: list[int], column: int, item: Ints
) -> tuple[list[int], bool]:
    """The columns that identify a contest, and whether an item still has several rows in one."""
    entry = groups(_key(table, games), item)
    if entry.max() + 1 == len(table):
        return games, False
    if options.layout is not None:
        return games, True

    def n_entries(*more: int) -> int:
        return int(groups(entry, *(table.distinct(at)[0] for at in more)).max()) + 1

    runs = columns_named(table.header, headers.RUN)
    if n_entries(*runs) == len(table):
        return games, True
    # Monza in two seasons is two races, and accuracy and recall are two measures.
    occasions = columns_named(table.header, f"{headers.OCCASION}|{headers.DATE}|{headers.CONTEST}")
    text = [
        at
        for at in range(len(table.header))
        if not measures.is_measure(table, at) and len(table.distinct(at)[1]) <= len(table) / 2
    ]
    splitting = [
        at
        for at in dict.fromkeys(occasions + text)
        if at not in (*games, *runs, column) and n_entries(*runs, at) > n_entries(*runs)
    ][:6]
    if not splitting:
        return games, True
    enough = [
        more for n in (1, 2) for more in combinations(splitting, n) if n_entries(*runs, *more) == len(table)
    ]
    enough = [more for more in enough if len(more) == len(enough[0])] or [(splitting[0],)]
    choices = [{"game": [*table.arguments(*games, *more)]} for more in enough[:3]]
    raise AmbiguousError(
        f"An item has several rows for one {table.quoted(*games)}, which differ in "
        f"{table.quoted(*enough[0])}. Are those separate contests, or runs to average?",
        [*choices, {"layout": "contests"}],
    )
