"""The columns of the two sides, and those that tell which of them won."""

from collections.abc import Sequence

import numpy as np

from ranktiers._data.results import TIE, Rows
from ranktiers._errors import InputError
from ranktiers._read.columns import shared, verdicts
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.verdicts import BOTH_BAD, UNPLAYED
from ranktiers._read.columns.vocabulary import Two, ones, twos
from ranktiers._read.options import Options
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._text import amount
from ranktiers._types import Ints, Item

SIDE_OPTIONS = {"sides", "winner", "result", "scores", "labels", "count", "tie", "at_home", "neutral"}


def names_two_sides(table: Table) -> bool:
    header = table.header
    return bool(twos(header, called.SIDE_MARKERS, called.NAMES_OR_IDS) or ones(header, called.OPPONENT))


def is_log(table: Table) -> bool:
    """Whether each game seems to have a row for each side."""
    header = table.header
    games = ones(header, called.GAME)
    if ones(header, called.OPPONENT):
        return True
    if games and (sides := twos(header, called.SIDE_MARKERS, called.NAMES)):
        twice = np.all(np.bincount(table.distinct(games[0])[0]) == 2)
        return bool(twice) and sides[0].markers not in called.HOME_MARKERS
    return bool(games and ones(header, f"{called.ITEM}|{called.IDS}")) and not twos(
        header, called.SIDE_MARKERS, called.NAMES_OR_IDS
    )


def find_sides(table: Table, options: Options) -> Two:
    if options.sides:
        return shared.stated_two(table, options.sides, "sides")
    if found := shared.choose_names(table, called.SIDE_MARKERS, "sides=(first, second)"):
        return found
    own, opponent = ones(table.header, called.ITEM), ones(table.header, called.OPPONENT)
    if len(own) == len(opponent) == 1:
        return Two(own[0], opponent[0])
    raise table.problem("Found no columns for the two sides. Pass sides=(first, second).")


def find_verdicts(
    table: Table, options: Options, names: Two, items: Sequence[Item], sides: Sequence[Ints], used: list[str]
) -> Ints:
    """Every column that tells who won is read, and they must not contradict each other."""
    sources = _sources(table, options, names)
    if not sources:
        raise table.problem(
            f"The sides are in {table.quoted(*names[:2])}, but who won? Pass result=, scores= or wins=; "
            "or winner= and loser= if the first side always won; or layout='ballots' for rankings."
        )
    verdict = np.full(len(table), UNPLAYED, np.int8)
    for source in sources:
        try:
            if len(source) == 1:
                found = verdicts.from_results(table, source[0], names, items, sides, options)
            else:
                found = verdicts.from_score_columns(table, *source)
        except InputError:
            if options.scores is not None or (verdict == UNPLAYED).any():
                raise
            continue  # every result is known without this column
        # A game that ends level may still have a winner, by a shoot-out.
        level_scores = (found == TIE) & (
            len(source) == 2 or source[0] in ones(table.header, called.SCORELINE)
        )
        clash = (verdict != UNPLAYED) & (found != UNPLAYED) & (found != verdict) & ~level_scores
        complaint = f"contradicts {table.quoted(*sources[0])}. Choose the column with result= or scores=."
        table.refuse(clash, source[0], complaint)
        verdict = np.where(verdict == UNPLAYED, found, verdict)
    used.append(f"results in {table.quoted(*sources[0])}")
    if (marks := shared.choose_one(table, options, "tie", "(is)?(tie|draw)")) is not None:
        tied = table.coded(marks, YES_OR_NO, "true or false. Pass tie=False to ignore the column") == 1
        verdict[tied] = TIE
        used.append(f"ties marked in {table.quoted(marks)}")
    return verdict


def _sources(table: Table, options: Options, names: Two) -> list[tuple[int, ...]]:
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
    scores = [two[:2] for two in twos(header, [names.markers], called.SCORES)] if names.markers[0] else []
    if not scores and names.markers in called.HOME_MARKERS:
        scores = [two[:2] for two in twos(header, called.HOME_MARKERS, called.SCORES)]
    own, theirs = ones(header, called.OWN_POINTS), ones(header, called.OPPONENT_POINTS)
    if not scores and len(own) == len(theirs) == 1:
        scores = [(own[0], theirs[0])]
    if not scores and len(own) == 2 and {at - 1 for at in own} == {*names[:2]}:  # each follows its side
        scores = [(names.first + 1, names.second + 1)]
    results = ones(header, called.WINNER) + ones(header, called.OUTCOME) or (
        [] if scores else ones(header, called.DID_WIN)
    )
    if not results and not scores:
        results = ones(header, called.SCORELINE)
    return [*((column,) for column in results), *scores]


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
