"""Two sides in each row, how often each won, and how often they tied."""

import numpy as np

from ranktiers._data.comparisons import Results
from ranktiers._read.columns import shared as columns
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.verdicts import BOTH_BAD, FIRST, SECOND, TIE
from ranktiers._read.columns.vocabulary import Two, ones, twos
from ranktiers._read.layouts.sides import decided, find_sides
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._text import amount


def win_columns(table: Table) -> list[Two]:
    wins, losses = ones(table.header, "wins"), ones(table.header, "losses")
    return twos(table.header, called.SIDE_MARKERS, called.WINS) or [Two(a, b) for a in wins for b in losses]


def read_counts(table: Table, options: Options) -> Reading:
    names = find_sides(table, options)
    found = [columns.one_for_each_side(table, options, "wins", names)] if options.wins else win_columns(table)
    if len(found) != 1:
        raise table.problem("Which two columns count each side's wins? Pass wins=(first, second).")
    won, lost, markers = found[0]
    if not options.wins and markers[0] and markers[::-1] == names.markers:
        won, lost = lost, won
    items, (first, second) = table.items(*names[:2])
    used = [f"Sides in {table.quoted(*names[:2])}", f"their wins in {table.quoted(won, lost)}"]
    counts = {FIRST: table.counts(won), SECOND: table.counts(lost)}
    if (ties := columns.choose_one(table, options, "tie", called.TIE)) is not None:
        counts[TIE] = table.counts(ties, blank=0.0)
        used.append(f"ties in {table.quoted(ties)}")
    for column in ones(table.header, called.BOTH_BAD)[:1]:
        counts[BOTH_BAD] = table.counts(column, blank=0.0)
    venue = columns.venues(table, options, names, used)

    ours = np.column_stack([first, second, counts[FIRST], counts[SECOND]])
    if (
        options.layout is None
        and not venue.any()
        and len(table) > 2
        and _same_rows(ours, ours[:, [1, 0, 3, 2]])
    ):
        counts = {verdict: times * (first <= second) for verdict, times in counts.items()}
        used.append("each pair is listed from both sides and counts once")
    verdict = np.repeat(list(counts), len(table))
    first, second, venue = (np.tile(column, len(counts)) for column in (first, second, venue))
    rows = Results(first, second, verdict == TIE, venue, np.concatenate(list(counts.values())))
    results, notes = decided(rows, verdict, options)
    if unplayed := int((np.sum(list(counts.values()), axis=0) == 0).sum()) * ("once" not in used[-1]):
        notes.append(f"Left out: {amount(unplayed, 'row')} of zeros.")
    return Reading(items, results, "; ".join(used) + ".", notes)


def _same_rows(one: np.ndarray, other: np.ndarray) -> bool:
    if not np.array_equal(one.sum(axis=0), other.sum(axis=0)):
        return False
    return np.array_equal(one[np.lexsort(one.T)], other[np.lexsort(other.T)])
