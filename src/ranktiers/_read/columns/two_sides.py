"""The columns of the two sides, and those that tell which of them won."""

import re

import numpy as np

from ranktiers._data.results import TIE, Rows
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.columns import (
    candidates,
    matchups,
    non_games,
    repeats,
    scorelines,
    shared,
    verdicts,
    walkovers,
)
from ranktiers._read.columns.codes import BOTH_BAD, UNPLAYED
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named, rank_columns
from ranktiers._read.columns.verdicts import Sides
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._read.vocabulary.markers import HOME_MARKERS, OWN_AND_OPPONENT, ROLE_MARKERS, SIDE_MARKERS
from ranktiers._text import amount
from ranktiers._types import Ints


def names_two_sides(table: Table) -> bool:
    header = table.header
    return bool(
        column_pairs(header, SIDE_MARKERS + ROLE_MARKERS, headers.ANY_NAMES)
        or columns_named(header, headers.OPPONENT)
    )


def is_log(table: Table) -> bool:
    """Whether each game seems to have a row for each side."""
    header = table.header
    games = columns_named(header, headers.GAME)
    if columns_named(header, headers.OPPONENT):
        return True
    if games and (sides := column_pairs(header, SIDE_MARKERS, headers.NAMES)):
        twice = np.all(np.bincount(table.distinct(games[0])[0]) == 2)
        return bool(twice) and sides[0].markers not in HOME_MARKERS
    items = columns_named(header, f"{headers.ITEM}|{headers.IDS}")
    return bool(games and items) and not column_pairs(header, SIDE_MARKERS, headers.NAMES_OR_IDS)


def pair_with_a_pick(table: Table) -> ColumnPair | None:
    """Two columns such as img1 and img2, whatever they are called, if a third always names one of them."""
    pairs = [
        pair
        for pair in column_pairs(table.header[:40], SIDE_MARKERS, "...+")
        if not table.is_numeric(pair.first)
    ]
    is_alone = len({at for pair in pairs for at in pair[:2]}) == 2 and not rank_columns(table.header)
    return pairs[0] if is_alone and _naming_the_winner(table, pairs[0]) else None


def find_sides(table: Table, options: Options) -> ColumnPair:
    if options.sides:
        return shared.stated_pair(table, options.sides, "sides")
    own, opponent = columns_named(table.header, headers.ITEM), columns_named(table.header, headers.OPPONENT)
    for markers in (SIDE_MARKERS, ROLE_MARKERS):
        found = shared.choose_names(table, markers, "sides")
        if found and not (own and opponent and table.is_numeric(found.first)):
            return found
    if len(own) > 1 == len(opponent):
        own = _like_the_opponents(table, own, opponent[0])
    if len(own) == len(opponent) == 1:
        return ColumnPair(own[0], matchups.without_venue(table, opponent[0]), OWN_AND_OPPONENT)
    if not opponent and (matchup := matchups.find(table)):
        return matchups.split(table, *matchup)
    if picked := pair_with_a_pick(table):
        return picked
    choices = [{"sides": table.arguments(a, b)} for a in own for b in opponent]
    raise table.question("Found no columns for the two sides. Name them with sides=.", choices)


def _like_the_opponents(table: Table, columns: list[int], opponent: int) -> list[int]:
    """The columns whose names are most like the opponents', best first. A host country's are far fewer."""
    theirs = set(table.words(opponent))
    overlap = {
        at: len(theirs & (ours := set(table.words(at)))) / max(len(theirs | ours), 1) for at in columns
    }
    best = sorted(columns, key=lambda at: -overlap[at])
    return [at for at in best if overlap[at] >= overlap[best[0]] / 2]


def read_sides(table: Table, options: Options, names: ColumnPair) -> Sides:
    """The items in the two columns of names. Rows that are no games are first removed from the table."""
    non_games.leave_out(table, options, *names[:2])
    walkovers.leave_out(table, options, names[:2])
    items, (first, second) = table.items(options.renaming, *names[:2])
    return Sides(names, items, first, second)


def find_verdicts(table: Table, options: Options, sides: Sides, used: list[str]) -> Ints:
    """Each row's verdict, from all the columns that tell who won. They must not contradict each other."""
    found = sources(table, options, sides.names)
    if not found:
        raise _who_won(table, options, sides.names)
    verdict = _read(table, options, found[0], sides)
    for source in found[1:]:
        told, undecided = np.full(len(table), UNPLAYED, np.int8), verdict == UNPLAYED
        try:
            told = _read(table if undecided.any() else table.only(), options, source, sides)
        except InputError:
            if options.scores is not None:
                raise
            if undecided.any():  # it matters only where nothing else is known
                rest = sides._replace(first=sides.first[undecided], second=sides.second[undecided])
                told[undecided] = _read(table.only(undecided), options, source, rest)
        # A game that ends level may still have a winner, by a shoot-out.
        is_score = len(source) == 2 or is_named(table.header[source[0]], headers.SCORELINE)
        level_scores = (told == TIE) & is_score
        clash = ~undecided & (told != UNPLAYED) & (told != verdict) & ~level_scores
        choices = [
            {"result": table.argument(at[0])} if len(at) == 1 else {"scores": table.arguments(*at)}
            for at in found
        ]
        table.refuse(clash, source[0], f"contradicts {table.quoted(*found[0])}.", choices)
        if filled := int((undecided & (told != UNPLAYED)).sum()):
            table.legend.append(
                f"Of the rows with no result there, {filled:,} have one in {table.quoted(*source)}."
            )
        verdict = np.where(undecided, told, verdict)
    used.append(f"results in {table.cite(*found[0])}")
    if len(found[0]) == 2 and not options.lower_wins:
        verdict = verdicts.after_shoot_outs(table, sides.names, verdict)
    if len(found[0]) == 1:
        verdicts.warn_of_dashes(table, found[0][0], verdict)
    if (marks := shared.choose_one(table, options, "tie", headers.IS_TIE)) is not None:
        expected = "true or false. Pass tie=False to ignore the column"
        verdict[table.coded(marks, cell_words.YES_OR_NO, expected) == 1] = TIE
        used.append(f"ties marked in {table.cite(marks)}")
    return verdict


def _read(table: Table, options: Options, source: tuple[int, ...], sides: Sides) -> Ints:
    if len(source) == 2:
        return verdicts.from_score_columns(table, options, sides.names, *source)
    name, known = table.header[source[0]], f"{headers.RESULT}|{headers.SCORELINE}|{headers.DID_WIN}"
    is_guess = not options.several("result") + options.several("winner") + options.several("scores")
    if is_guess and not is_named(name, known) and is_named(name, headers.THE_LOSER):
        table.legend.append(f"{table.cite(*source)} names the loser.")
        return repeats.mirrored(verdicts.from_results(table.only(), options, source[0], sides))
    if is_guess and not is_named(name, f"{known}|{headers.THE_PICK}"):
        table.warnings.append(
            f"{table.quoted(*source)} always names one of the two sides, and was taken for the winner. If "
            "another column tells who won, name it with result=."
        )
    return verdicts.from_results(table, options, source[0], sides)


def _who_won(table: Table, options: Options, names: ColumnPair) -> InputError:
    choices = candidates.for_verdicts(table, *names[:2])
    if options.sides is None and options.layout is None:
        choices += candidates.for_winners(table, *names[:2])
    return table.question(
        f"The sides are in {table.quoted(*names[:2])}, but who won? Name that with result=, scores= or "
        "wins=; or with winner= and loser= if one side always won.",
        choices,
    )


def sources(table: Table, options: Options, names: ColumnPair) -> list[tuple[int, ...]]:
    """The columns that tell who won: one of results, or two of scores."""
    stated: list[tuple[int, ...]] = []
    for option in ("result", "winner", "scores"):
        value = getattr(options, option)
        if isinstance(value, list | tuple):
            stated.append(shared.one_for_each_side(table, options, option, names)[:2])
        elif value is not None:
            stated.append((table.find(value, option),))
    if stated:
        return stated
    header = table.header
    scores = (
        [pair[:2] for pair in column_pairs(header, [names.markers], headers.SCORES)]
        if names.markers[0]
        else []
    )
    if not scores and names.markers in HOME_MARKERS:
        scores = [pair[:2] for pair in column_pairs(header, HOME_MARKERS, headers.SCORES)]
    own, theirs = columns_named(header, headers.OWN_POINTS), columns_named(header, headers.OPPONENT_POINTS)
    if not scores and len(own) == len(theirs) == 1:
        scores = [(own[0], theirs[0])]
    own = own or columns_named(header, headers.POINTS_BY_INITIAL)
    if not scores and len(own) == 2 and {at - 1 for at in own} == {*names[:2]}:  # each follows its side
        scores = [(names.first + 1, names.second + 1)]
    results = columns_named(header, headers.WINNER) + columns_named(header, headers.OUTCOME) or (
        [] if scores else columns_named(header, headers.DID_WIN)
    )
    if scores:  # a result that is a margin says no more than they do
        results = [
            at
            for at in results
            if not any(re.fullmatch(r"-\d+(\.0)?|[4-9]|\d\d+", word) for word in table.words(at, 200))
            or at in columns_named(header, headers.WINNER)
            or options.labels
        ]
    if not results and not scores:
        results = (
            columns_named(header, headers.SCORELINE)
            or _joined_sets(table)
            or _naming_the_winner(table, names)
        )
    return [*((column,) for column in results), *scores]


def _joined_sets(table: Table) -> list[int]:
    """A column of whole scores, if each set has one of its own."""
    sets = [
        at
        for at in columns_named(table.header, headers.SET)
        if any(map(scorelines.parsed, table.words(at, 20)))
    ]
    if len(sets) < 2:
        return []
    texts = np.column_stack([table.each(at, cells.text, object) for at in sets])
    return [table.add_column("scoreline", [" ".join(row).strip() for row in texts])]


def _naming_the_winner(table: Table, names: ColumnPair) -> list[int]:
    """The one column that always names one of the two sides, whatever it is called."""
    if not table.has_header:
        return []
    found, told = (
        candidates.naming_a_side(table, names, always=True),
        f"{headers.THE_PICK}|{headers.THE_LOSER}",
    )
    picks = [at for at in candidates.naming_a_side(table, names) if is_named(table.header[at], told)]
    found = picks or [at for at in found if not is_named(table.header[at], headers.NO_VERDICT)]
    return found if len(found) == 1 else []


def decided(rows: Rows, options: Options) -> tuple[Rows, list[str]]:
    """Turn the verdicts in `rows.outcome` into outcomes, with notes. What is left out counts 0 times."""
    verdict, notes, dropping = rows.outcome, [], options.both_bad == "drop"
    if unplayed := rows.times[verdict == UNPLAYED].sum():
        notes.append(f"Left out: {amount(unplayed, 'unplayed game')} (no result).")
    if both_bad := rows.times[verdict == BOTH_BAD].sum():
        votes = amount(both_bad, "'both bad' vote")
        notes.append(
            f"Left out: {votes}." if dropping else f"The ties include {votes}; both_bad='drop' drops them."
        )
    left_out = (verdict == UNPLAYED) | (dropping & (verdict == BOTH_BAD))
    outcome = np.where(verdict == BOTH_BAD, TIE, verdict)
    return rows._replace(outcome=outcome, times=np.where(left_out, 0.0, rows.times)), notes
