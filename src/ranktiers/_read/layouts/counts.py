"""Two sides in each row, how often each won, and how often they tied."""

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE, Rows
from ranktiers._errors import InputError
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import shared, two_sides, venues
from ranktiers._read.columns.codes import BOTH_BAD
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named
from ranktiers._read.columns.verdicts import Sides
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import SIDE_MARKERS
from ranktiers._text import amount
from ranktiers._types import Floats


def fit(table: Table, options: Options) -> LayoutFit | None:
    if options.wins:
        return LayoutFit(Precedence.OWN_OPTION, "wins= is given")
    if options.result is not None or options.scores is not None or not _win_columns(table):
        return None
    if options.sides:
        return LayoutFit(Precedence.OPTION_AND_HEADER, "sides= is given, and the header names their wins")
    if table.has_header and (two_sides.names_two_sides(table) or two_sides.is_log(table)):
        return LayoutFit(Precedence.HEADER, "the header names two sides and their wins")
    return None


def read(table: Table, options: Options) -> Reading:
    names = two_sides.find_sides(table, options)
    found = [shared.one_for_each_side(table, options, "wins", names)] if options.wins else _win_columns(table)
    if len(found) != 1:
        raise table.problem("Which two columns count each side's wins? Pass wins=(first, second).")
    won, lost, markers = found[0]
    if not options.wins and markers[0] and markers[::-1] == names.markers:
        won, lost = lost, won
    sides = two_sides.read_sides(table, options, names)
    _, items, first, second = sides
    used = [f"Sides in {table.cite(*names[:2])}", f"their wins in {table.cite(won, lost)}"]
    counts = {FIRST: table.counts(won), SECOND: table.counts(lost)}
    if options.wins is None and options.layout is None:
        _check_against_results(table, options, sides, counts[FIRST] - counts[SECOND])
    if (ties := shared.choose_one(table, options, "tie", headers.TIE)) is not None:
        counts[TIE] = table.counts(ties, blank=0.0)
        used.append(f"ties in {table.cite(ties)}")
    for column in columns_named(table.header, headers.BOTH_BAD)[:1]:
        counts[BOTH_BAD] = table.counts(column, blank=0.0)
    venue = venues.find(table, options, names, used)

    ours = np.column_stack([first, second, counts[FIRST], counts[SECOND]])
    if (
        options.layout is None
        and not venue.any()
        and len(table) > 2
        and _same_rows(ours, ours[:, [1, 0, 3, 2]])
    ):
        counts = {verdict: times * (first <= second) for verdict, times in counts.items()}
        used.append("each pair is listed from both sides and counts once")
    verdict = np.repeat(np.array(list(counts), np.int8), len(table))
    first, second, venue, source = (
        np.tile(column, len(counts)) for column in (first, second, venue, table.positions)
    )
    rows = Rows(first, second, verdict, venue, np.concatenate(list(counts.values())))
    rows, notes = two_sides.decided(rows, options)
    if unplayed := int((np.sum(list(counts.values()), axis=0) == 0).sum()) * ("once" not in used[-1]):
        notes.append(f"Left out: {amount(unplayed, 'row')} of zeros.")
    return Reading(items, rows, "; ".join(used) + ".", notes, source=source)


def _check_against_results(table: Table, options: Options, sides: Sides, lead: Floats) -> None:
    """Ask for the layout if the wins contradict a column of results: they may be career totals."""
    try:
        verdict = two_sides.find_verdicts(table.only(), options, sides, [])
    except InputError:
        return
    if np.mean((verdict < TIE) & (np.where(verdict == FIRST, lead, -lead) <= 0)) > 0.1:
        question = (
            "The columns of wins disagree with each row's result. Is a row one game, or all of a pair's?"
        )
        raise AmbiguousError(question, [{"layout": "sides"}, {"layout": "counts"}])


def _win_columns(table: Table) -> list[ColumnPair]:
    wins, losses = (columns_named(table.header, name) for name in (headers.OWN_WINS, headers.OWN_LOSSES))
    marked = column_pairs(table.header, SIDE_MARKERS, headers.WINS)
    return marked or [ColumnPair(a, b) for a in wins for b in losses]


def _same_rows(one: np.ndarray, other: np.ndarray) -> bool:
    if not np.array_equal(one.sum(axis=0), other.sum(axis=0)):
        return False
    return np.array_equal(one[np.lexsort(one.T)], other[np.lexsort(other.T)])
