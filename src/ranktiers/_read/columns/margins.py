"""By how much each row was won. The winners are known by now, so scores that are of no use are no error."""

from contextlib import suppress

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.columns import measures, scorelines
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers, result_codes
from ranktiers._read.vocabulary.markers import HOME_MARKERS, WINNER_MARKERS
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

_AGREEING = 0.85  # other "points", such as a ranking's, follow the winner less often
_HARDLY_SCORES = 0.25  # with this share against the winner, they are not worth a note
_MOST_COLUMNS = 200


def find(
    table: Table, options: Options, names: ColumnPair, outcome: Ints, other_row: Ints | None = None
) -> Floats | None:
    """The size of each row's margin, or NaN. In a log, `other_row` holds the opponent's score."""
    notes = []
    for columns in _candidates(table, options, names, other_row is not None):
        try:
            gap = _gaps(table, columns, other_row)
        except InputError:
            continue
        telling = (outcome < TIE) & (np.abs(gap) > 0)
        if not telling.any():
            continue
        if (contrary := telling & _against_the_winner(gap, outcome)).sum() <= (1 - _AGREEING) * telling.sum():
            unknown = contrary | _is_unfinished(table)
            sizes = np.where(unknown, np.nan, np.abs(gap) * (outcome != TIE))
            return measures.rounded(sizes, 9)  # so that 10.3 - 10.1 and 9.3 - 9.1 are one margin
        if options.scores is None and contrary.sum() > _HARDLY_SCORES * telling.sum():
            continue
        notes.append(
            f"No margins were taken from {table.quoted(*columns)}: the winner has the worse score in "
            f"{amount(int(contrary.sum()), 'row')}, first in row {table.row_numbers[contrary.argmax()]}."
        )
    table.legend += notes[:1]
    return None


def _candidates(table: Table, options: Options, names: ColumnPair, is_log: bool) -> list[tuple[int, ...]]:
    """Two columns of scores, or one."""
    if stated := options.several("scores"):
        return [tuple(table.find(name, "scores") for name in stated[:2])]
    header = table.header[:_MOST_COLUMNS]
    markers = [names.markers] * bool(names.markers[0]) + WINNER_MARKERS + HOME_MARKERS
    own, theirs = (columns_named(header, one) for one in (headers.OWN_POINTS, headers.OPPONENT_POINTS))
    own = own or columns_named(header, headers.POINTS_BY_INITIAL)
    alone = columns_named(header, f"{headers.SCORELINE}|{headers.RESULT}") + own * is_log
    return [
        *(pair[:2] for pair in column_pairs(header, markers, headers.SCORES)),
        *((column,) for column in alone + columns_named(header, headers.VICTORY_MARGIN)),
        *[tuple(own + theirs)] * (len(own + theirs) == 2),
    ]


def _gaps(table: Table, columns: tuple[int, ...], other_row: Ints | None) -> Floats:
    """One side's score less the other's."""
    if len(columns) == 2:
        return _scores(table, columns[0]) - _scores(table, columns[1])
    [column] = columns
    gap, in_sets = table.each(column, _in_a_scoreline, float).T
    if (known := ~np.isnan(gap)).any():  # sets and points do not add up, so the rarer goes
        return np.where(in_sets == (in_sets[known].mean() >= 0.5), gap, np.nan)
    if is_named(table.header[column], headers.VICTORY_MARGIN):
        return _scores(table, column)
    if other_row is None or is_named(table.header[column], headers.RESULT):
        return np.full(len(table), np.nan)
    own = _scores(table, column)
    return own - own[other_row] if np.nan_to_num(own + own[other_row]).any() else own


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


def _in_a_scoreline(cell: object) -> tuple[float, bool]:
    """The gap, and whether it is in sets."""
    word = cells.word(cell)
    score = scorelines.parsed(word) or scorelines.parsed(word.lstrip("wldt ,"))  # as in W 21-14
    if not score or score.kind == scorelines.UNFINISHED:
        return np.nan, False
    return (score.ours - score.theirs) * (score.kind != scorelines.SHOOT_OUT), score.kind == scorelines.SETS


def _against_the_winner(gap: Floats, outcome: Ints) -> Flags:
    """By the reading that fits best: the higher wins, the lower does, or the winner's score comes first."""
    won = np.select([outcome == FIRST, outcome == SECOND], [1, -1])
    return min((gap * sign < 0 for sign in (won, -won, np.abs(won))), key=np.count_nonzero)


def _is_unfinished(table: Table) -> Flags:
    found = np.zeros(len(table), bool)
    for column in columns_named(table.header, f"{headers.HOW_IT_ENDED}|{headers.REMARK}"):
        if table.frame.iloc[:, column].dtype.kind == "O" and table.holds_single_values(column):
            with suppress(InputError):
                found |= table.each(column, lambda cell: bool(result_codes.RETIRED.match(cells.word(cell))))
    return found
