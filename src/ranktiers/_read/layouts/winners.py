"""A winner and a loser in each row, with perhaps a count and a mark for ties."""

import numpy as np

from ranktiers._data.comparisons import Results
from ranktiers._read import cells
from ranktiers._read.columns import shared as columns
from ranktiers._read.columns import vocabulary as called
from ranktiers._read.columns.verdicts import TIE_WORDS
from ranktiers._read.columns.vocabulary import Two
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import YES_OR_NO, Table
from ranktiers._text import amount

_TIE_MARKS = YES_OR_NO | dict.fromkeys(TIE_WORDS, 1) | dict.fromkeys(["win", "w", "won", "decided"], 0)


def read_winners(table: Table, options: Options) -> Reading:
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
    times = columns.times(table, options, used, f"{called.COUNT}|{called.COUNT_OF_WINS}")
    counted = len(used) > 1
    results = Results(
        winner, loser, np.zeros(len(table), bool), columns.venues(table, options, names, used), times
    )
    column = _tie_column(table, options)
    if column is not None and counted and called.ones([table.header[column]], "(n|num)?(ties|draws)"):
        ties = results._replace(tied=~results.tied, times=table.counts(column, blank=0.0))
        results = Results(*map(np.concatenate, zip(results, ties, strict=True)))
        used.append(f"ties counted in {table.quoted(column)}")
    elif column is not None:
        expected = "a mark of a tie, true or false. Pass tie=False to ignore the column"
        results = results._replace(tied=table.coded(column, _TIE_MARKS, expected) == 1)
        used.append(f"ties marked in {table.quoted(column)}")
    warnings = columns.namesakes(table, names, items, [winner, loser]) + _doubts(
        table, results, column is not None
    )
    return Reading(items, results, "; ".join(used) + ".", warnings=warnings)


def _doubts(table: Table, results: Results, marks_ties: bool) -> list[str]:
    """Signs that the first name did not always win."""
    if not table.has_header and results.times.min() == 0 and np.isin(results.times, [0, 0.5, 1]).all():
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
    if found := columns.choose_names(table, called.WINNER_MARKERS, "winner= and loser="):
        return found
    raise table.problem("Found no columns of winners and losers. Pass winner= and loser=.")


def _tie_column(table: Table, options: Options) -> int | None:
    column = columns.choose_one(table, options, "tie", called.TIE)
    if column is not None or options.tie is False:
        return column
    # A column of results may say that "winner" and "loser" tied.
    for column in called.ones(table.header, "result|outcome"):
        if table.each(column, lambda cell: str(cell).strip().casefold() in TIE_WORDS).any():
            return column
    return None
