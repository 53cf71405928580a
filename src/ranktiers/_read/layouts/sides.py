"""Two sides in each row, and a result or their scores."""

from collections.abc import Sequence

import numpy as np

from ranktiers._data.comparisons import Results
from ranktiers._errors import InputError
from ranktiers._read.columns import shared as columns
from ranktiers._read.columns import verdicts
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.verdicts import BOTH_BAD, SECOND, TIE, UNPLAYED
from ranktiers._read.columns.vocabulary import Two, ones, twos
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._text import amount
from ranktiers._types import Ints, Item


def read_sides(table: Table, options: Options) -> Reading:
    names = find_sides(table, options)
    items, (first, second) = table.items(*names[:2])
    used = [f"Sides in {table.quoted(*names[:2])}"]
    verdict = find_verdicts(table, options, names, items, [first, second], used)
    times = columns.times(table, options, used)
    rows = Results(first, second, verdict == TIE, columns.venues(table, options, names, used), times)
    results, notes = decided(rows, verdict, options)
    warnings = columns.namesakes(table, names, items, [first, second])
    return Reading(items, results, "; ".join(used) + ".", notes, warnings)


def find_sides(table: Table, options: Options) -> Two:
    if options.sides:
        return columns.stated_two(table, options.sides, "sides")
    if found := columns.choose_names(table, called.SIDE_MARKERS, "sides=(first, second)"):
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
    if (marks := columns.choose_one(table, options, "tie", "(is)?(tie|draw)")) is not None:
        tied = table.coded(marks, YES_OR_NO, "true or false. Pass tie=False to ignore the column") == 1
        verdict[tied] = TIE
        used.append(f"ties marked in {table.quoted(marks)}")
    return verdict


def _sources(table: Table, options: Options, names: Two) -> list[tuple[int, ...]]:
    stated: list[tuple[int, ...]] = []
    for option in ("result", "winner", "scores"):
        value = getattr(options, option)
        if isinstance(value, list | tuple):
            stated.append(columns.one_for_each_side(table, options, option, names)[:2])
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


def decided(rows: Results, verdict: Ints, options: Options) -> tuple[Results, list[str]]:
    """Put the winner first and leave out unplayed games, with notes of what was done."""
    notes, dropping = [], options.both_bad == "drop"
    if unplayed := rows.times[verdict == UNPLAYED].sum():
        notes.append(f"Left out: {amount(unplayed, 'unplayed game')} (no result).")
    if both_bad := rows.times[verdict == BOTH_BAD].sum():
        votes = amount(both_bad, "'both bad' vote")
        notes.append(
            f"Left out: {votes}." if dropping else f"The ties include {votes}; both_bad='drop' drops them."
        )
    swap = verdict == SECOND
    results = Results(
        np.where(swap, rows.second, rows.first),
        np.where(swap, rows.first, rows.second),
        (verdict == TIE) | (verdict == BOTH_BAD),
        np.where(swap, -rows.venue, rows.venue),
        np.where((verdict == UNPLAYED) | (dropping & (verdict == BOTH_BAD)), 0.0, rows.times),
    )
    return results, notes
