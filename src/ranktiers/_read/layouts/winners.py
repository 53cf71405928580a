"""A winner and a loser in each row, with perhaps a count and a mark for ties."""

import numpy as np

from ranktiers._data.results import TIE, Rows, joined
from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.columns import shared
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.verdicts import TIE_WORDS
from ranktiers._read.columns.vocabulary import Two
from ranktiers._read.layout import Evidence, Fit, Layout, unrecognised
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._text import amount

_TIE_MARKS = YES_OR_NO | dict.fromkeys(TIE_WORDS, 1) | dict.fromkeys(["win", "w", "won", "decided"], 0)


def fit(table: Table, options: Options) -> Fit | None:
    if options.loser is not None:
        return Fit(Evidence.OWN_OPTION, "loser= is given")
    if not table.has_header:
        return Fit(Evidence.LAST_RESORT, "there is no header", _doubt_of_triples(table))
    at_home = called.twos(table.header, called.HOME_MARKERS[:4], called.NAMES)
    if not at_home and called.twos(table.header, called.WINNER_MARKERS, called.NAMES_OR_IDS):
        return Fit(Evidence.HEADER, "the header names winners and losers")
    return None


def read(table: Table, options: Options) -> Reading:
    if not table.has_header and options.winner is None:
        if len(table.header) not in (2, 3):
            raise unrecognised(table)
        table.header = ["winner", "loser", "count"][: len(table.header)]
    names = _names(table, options)
    items, (winner, loser) = table.items(*names[:2])
    used = [f"Winners in {table.quoted(names.first)}, losers in {table.quoted(names.second)}"]
    if not table.has_header:
        used = ["A winner and then a loser in each row"]
    if options.count is None and (losses := called.ones(table.header, "(n|num)?losses|loserwins")):
        raise table.problem(
            f"Does {table.quoted(losses[0])} count wins of the 'loser'? "
            "If so, pass sides= and wins=. If not, pass count=."
        )
    times = shared.times(table, options, used, f"{called.COUNT}|{called.COUNT_OF_WINS}")
    counted = len(used) > 1
    rows = Rows.of_wins(winner, loser, times)._replace(venue=shared.venues(table, options, names, used))
    source = None
    column = _tie_column(table, options)
    if column is not None and counted and called.ones([table.header[column]], "(n|num)?(ties|draws)"):
        ties = rows._replace(outcome=np.full_like(rows.outcome, TIE), times=table.counts(column, blank=0.0))
        rows, source = joined([rows, ties]), np.tile(table.positions, 2)
        used.append(f"ties counted in {table.quoted(column)}")
    elif column is not None:
        expected = "a mark of a tie, true or false. Pass tie=False to ignore the column"
        rows.outcome[table.coded(column, _TIE_MARKS, expected) == 1] = TIE
        used.append(f"ties marked in {table.quoted(column)}")
    warnings = shared.namesakes(table, names, items, [winner, loser]) + _doubts(
        table, rows, column is not None
    )
    return Reading(items, rows, "; ".join(used) + ".", warnings=warnings, source=source)


def _doubt_of_triples(table: Table) -> str:
    """Three columns without a header, in a file or a frame, need not be winner, loser and count."""
    if len(table.header) != 3:
        return ""
    rows = [[cells.text(cell) for cell in row] for row in table.frame.head(20).to_numpy(object)]
    orders = len(rows) > 2 and len({frozenset(row) for row in rows}) == 1 and len(set(rows[0])) == 3
    if orders or (rows[0][2] and not any(cells.is_number(row[2]) for row in rows)):
        return (
            f"What are rows such as {listing(rows[0])}? Pass layout='ballots' for rankings, layout='winners' "
            "for counts, or sides=(0, 1), result=2."
        )
    return ""


def _doubts(table: Table, rows: Rows, marks_ties: bool) -> list[str]:
    """Signs that the first name did not always win."""
    if not table.has_header and rows.times.min() == 0 and np.isin(rows.times, [0, 0.5, 1]).all():
        return ["The third column was read as counts. If it is the result, pass sides=(0, 1), result=2."]
    for won, lost, _ in (
        [] if marks_ties else called.twos(table.header, called.WINNER_MARKERS[:3], called.SCORES)
    ):
        level = table.each(won, cells.text) == table.each(lost, lambda cell: cells.text(cell) or "none")
        if level.any():
            return [
                f"Level scores in {amount(int(level.sum()), 'row')} count as wins. "
                "For ties, pass sides= and scores=."
            ]
    return []


def _names(table: Table, options: Options) -> Two:
    if options.winner is not None and options.loser is not None:
        return Two(table.find(options.winner, "winner"), table.find(options.loser, "loser"))
    if options.winner is not None or options.loser is not None:
        winner = "winner" if options.winner is None else options.winner
        loser = "loser" if options.loser is None else options.loser
        return Two(table.find(winner, "winner"), table.find(loser, "loser"))
    if found := shared.choose_names(table, called.WINNER_MARKERS, "winner= and loser="):
        return found
    raise table.problem("Found no columns of winners and losers. Pass winner= and loser=.")


def _tie_column(table: Table, options: Options) -> int | None:
    column = shared.choose_one(table, options, "tie", called.TIE)
    if column is not None or options.tie is False:
        return column
    # A column of results may say that "winner" and "loser" tied.
    for column in called.ones(table.header, "result|outcome"):
        if table.each(column, lambda cell: str(cell).strip().casefold() in TIE_WORDS).any():
            return column
    return None


LAYOUT = Layout("winners", {"winner", "loser", "count", "tie", "at_home", "neutral"}, fit, read)
