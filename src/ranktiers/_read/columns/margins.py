"""By how much each row was won. The winners are known by now, so nothing here is an error unasked."""

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.columns import measures, scorelines
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import HOME_MARKERS, WINNER_MARKERS
from ranktiers._types import Floats, Ints

_AGREEING = (
    0.95  # of the decided games; other "points", such as a ranking's, seldom follow the winner so well
)
_MOST_COLUMNS = 200


def find(
    table: Table, options: Options, names: ColumnPair, outcome: Ints, other_row: Ints | None = None
) -> Floats | None:
    """The size of each row's margin, or NaN. In a log, `other_row` holds the opponent's score."""
    scratch = table.only()
    for columns in _candidates(table, options, names, other_row is not None):
        try:
            gap = _gaps(scratch, columns, other_row)
        except InputError:
            continue
        if (sizes := _sizes(gap, outcome)) is not None:
            return sizes
    for column in columns_named(table.header, headers.VICTORY_MARGIN)[:1]:
        if table.holds_single_values(column) and table.is_numeric(column):
            try:
                return _rounded(np.abs(scratch.numbers(column)))
            except InputError:
                break
    return None


def _candidates(table: Table, options: Options, names: ColumnPair, is_log: bool) -> list[tuple[int, ...]]:
    """Two columns of scores, or one."""
    if stated := options.several("scores"):
        return [tuple(table.find(name, "scores") for name in stated[:2])]
    header = table.header[:_MOST_COLUMNS]
    markers = [names.markers] * bool(names.markers[0]) + WINNER_MARKERS + HOME_MARKERS
    own, theirs = (columns_named(header, one) for one in (headers.OWN_POINTS, headers.OPPONENT_POINTS))
    own = own or columns_named(header, headers.POINTS_BY_INITIAL)
    alone = columns_named(header, f"{headers.SCORELINE}|{headers.RESULT}") + own[:1] * is_log
    return [
        *(pair[:2] for pair in column_pairs(header, markers, headers.SCORES)),
        *[tuple(own + theirs)] * (len(own + theirs) == 2),
        *((column,) for column in alone),
    ]


def _gaps(table: Table, columns: tuple[int, ...], other_row: Ints | None) -> Floats:
    """One side's score less the other's."""
    if len(columns) == 2:
        return _scores(table, columns[0]) - _scores(table, columns[1])
    gap: Floats = table.each(columns[0], _in_a_scoreline, float)
    if other_row is not None and np.isnan(gap).all():
        return (own := _scores(table, columns[0])) - own[other_row]
    return gap


def _scores(table: Table, column: int) -> Floats:
    """Without shoot-outs. One who did not finish has none."""
    found = np.full(len(table), np.nan)
    if table.frame.iloc[:, column].dtype.kind == "O" and table.plain_numbers(column) is None:
        found = table.each(column, scorelines.of_one_side, float)[:, 0]
        plain = np.isnan(found) & table.each(column, measures.is_measured, bool)
        table = table.only(plain)
    else:
        plain = np.ones(len(table), bool)
    found[plain] = measures.values(table, column)
    return np.where(np.isinf(found), np.nan, found)


def _in_a_scoreline(cell: object) -> float:
    word = cells.word(cell)
    score = scorelines.parsed(word) or scorelines.parsed(word.lstrip("wldt ,"))  # as in W 21-14
    if not score or score.kind == scorelines.UNFINISHED:
        return np.nan
    return 0.0 if score.kind == scorelines.SHOOT_OUT else score.ours - score.theirs


def _sizes(gap: Floats, outcome: Ints) -> Floats | None:
    """If the gaps follow the winners: in either direction, or with the winner's score always first."""
    won = np.select([outcome == FIRST, outcome == SECOND], [1, -1])
    telling = (won != 0) & (np.abs(gap) > 0)
    for sign in (won, -won, np.abs(won)):
        agrees = gap * sign > 0
        if telling.any() and agrees[telling].mean() >= _AGREEING:
            return _rounded(np.where(telling & ~agrees, np.nan, np.abs(gap) * (outcome != TIE)))
    return None


def _rounded(sizes: Floats) -> Floats:
    """So that 10.3 - 10.1 and 9.3 - 9.1 are one margin."""
    fraction, exponent = np.frexp(sizes)
    return np.ldexp(fraction.round(9), exponent)
