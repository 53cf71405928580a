"""A row for each player of a game. They become a game log, with a row for each team."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ranktiers._data.team import Team
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.columns import shared
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.teams.seats import player_in
from ranktiers._read.vocabulary import headers, result_codes
from ranktiers._types import Flags, Ints

TWO_TEAMS = "Contests of three or more teams are not supported."
_TOLD = f"{headers.RESULT}|{headers.DID_WIN}"
_SCORED = f"{headers.OWN_POINTS}|{headers.PLACE}"
_OF_A_SIDE = ("result", "winner", "scores", "count", "tie", "at_home", "neutral")


def with_rosters_joined(table: Table, options: Options) -> tuple[Table, Options]:
    if options.team is None and table.has_header and options.layout is None:
        _ask_if_rosters(table, options)
    if options.team is None or options.team is False:
        return table, options
    games, label = _game_columns(table, options), table.find(options.team, "team")
    column = (
        shared.choose_one(table, options, "item", headers.PLAYER)
        if len(options.several("item")) < 2
        else None
    )
    if not games or column is None or len({*games, label, column}) < len(games) + 2:
        raise table.problem("team= needs a row for each player, and two more columns: game= and item=.")
    for at in (*games, label):
        table.refuse(table.each(at, cells.text, object) == "", at, "names no game or team. Fill it in.")
    game = groups(*map(table.key, games))
    side = groups(game, table.key(label))
    first_rows = np.unique(side, return_index=True)[1]
    n_teams = np.bincount(game[first_rows])[game]
    split = "If ids repeat, pass more columns as game=[...]."
    table.refuse(n_teams > 2, games[0], f"has more than two teams. {TWO_TEAMS} {split}")
    table.refuse(n_teams < 2, games[0], "has only one team.")
    table = _with_own_results(table, options, game, label)
    personal = _personal_columns(table, options, side, first_rows)
    teams = _teams(table, options, column, side)
    table = table.only(np.isin(table.positions, first_rows)).with_column(column, teams)
    table.set_aside([at for at in personal if at != column], "of a player")
    table.legend.append(f"Players with the same {table.quoted(label)} in a game are a team.")
    names = table.arguments(*games)
    return table, replace(options, team=None, game=list(names), item=table.argument(column), layout="log")


def _game_columns(table: Table, options: Options) -> list[int]:
    stated = [table.find(name, "game") for name in options.several("game")]
    return stated if options.game is not None else columns_named(table.header, headers.GAME)


def _ask_if_rosters(table: Table, options: Options) -> None:
    """Or partners would pass for opponents who tied."""
    players, labels = (columns_named(table.header, name) for name in (headers.PLAYER, headers.PLAYERS_TEAM))
    if len(options.several("item")) == 1:
        players = [table.find(options.several("item")[0], "item")]
    if not players or not labels or players[0] in labels or not (games := _game_columns(table, options)):
        return
    game = groups(*map(table.key, games))
    side = groups(game, table.key(labels[0]))
    first_rows = np.unique(side, return_index=True)[1]
    stated = [table.find(name, option) for option in ("result", "scores") for name in options.several(option)]
    results = stated or columns_named(table.header, f"{_TOLD}|{_SCORED}")
    if game.max() < side.max() < 0.8 * (len(table) - 1) and not all(
        _differs(table, at, side, first_rows).any() for at in results
    ):
        choice = {"team": table.argument(labels[0]), "item": table.argument(players[0])}
        raise table.question(
            f"The rows of a game that share {table.quoted(labels[0])} also share their result, so they look "
            "like teams. Name that column with team=, or pass team=False if each plays alone."
            + f" {TWO_TEAMS}"
            * bool(np.bincount(game[first_rows]).max() > 2),
            [choice, {"team": False}],
        )


def _differs(table: Table, column: int, side: Ints, first_rows: Ints) -> Flags:
    return np.asarray((key := table.key(column)) != key[first_rows][side])


def _personal_columns(table: Table, options: Options, side: Ints, first_rows: Ints) -> list[int]:
    """Those that look like a team's, but differ among its players. They are refused if they are needed."""
    stated = [(name, option) for option in _OF_A_SIDE for name in options.several(option)]
    stated += [(name, "group, judge or covariates") for name in options.context_columns()]
    needed = [
        table.find(*each) for each in stated if each not in (("first", "at_home"), ("second", "at_home"))
    ]
    told = columns_named(table.header, _TOLD)
    for at in needed + told * (options.result is None and options.scores is None):
        complaint = "differs from the rest of its team. Give each player's row the team's value."
        table.refuse(_differs(table, at, side, first_rows), at, complaint)
    guessed = columns_named(table.header, f"{_TOLD}|{_SCORED}|{headers.COUNT}|{headers.VENUE}")
    return [at for at in guessed if _differs(table, at, side, first_rows).any()]


def _with_own_results(table: Table, options: Options, game: Ints, label: int) -> Table:
    """A column that names the winning team in all of a game's rows becomes wins and losses."""
    stated = [table.find(name, option) for option in ("result", "winner") for name in options.several(option)]
    for at in (stated or columns_named(table.header, headers.RESULT))[:1]:
        winner, own = (table.each(column, cells.word, object) for column in (at, label))
        is_named = np.bincount(game, winner == own)[game] > 0
        if (
            groups(game, table.key(at)).max() == game.max()
            and is_named.any()
            and not {*winner[is_named]} <= result_codes.TIE_WORDS
        ):
            table = table.with_column(at, np.where(is_named, np.where(winner == own, "win", "loss"), winner))
    return table


def _teams(table: Table, options: Options, column: int, side: Ints) -> list[Team | None]:
    player = table.each(column, lambda cell: player_in(cell, options), object)
    seated = ~pd.isna(player)
    again = pd.Series(groups(side, table.key(column))).duplicated().to_numpy()
    table.refuse(seated & again, column, "has two rows in one team.")
    rosters: list[list[object]] = [[] for _ in range(side.max() + 1)]
    for at, name in zip(side[seated].tolist(), player[seated], strict=True):
        rosters[at].append(name)
    if not any(rosters):
        raise InputError(f"{table.quoted(column)} names no players.")
    return [Team(*roster) if roster else None for roster in rosters]
