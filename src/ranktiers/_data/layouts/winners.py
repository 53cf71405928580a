"""A winner and a loser in each row, with perhaps a count and a mark for ties."""

import numpy as np

from ranktiers._data.comparisons import Results
from ranktiers._data.layouts import columns
from ranktiers._data.layouts import vocabulary as called
from ranktiers._data.layouts.verdicts import TIE_WORDS
from ranktiers._data.layouts.vocabulary import Two
from ranktiers._data.options import Options
from ranktiers._data.reading import Reading
from ranktiers._data.table import YES_OR_NO, Table

_TIE_MARKS = YES_OR_NO | dict.fromkeys(TIE_WORDS, 1) | dict.fromkeys(["win", "w", "won", "decided"], 0)


def read_winners(table: Table, options: Options) -> Reading:
    names = _names(table, options)
    items, (winner, loser) = table.items(*names[:2])
    used = [f"Winners in {table.quoted(names.first)}, losers in {table.quoted(names.second)}"]
    if not table.has_header:
        used = ["A winner and then a loser in each row"]
    times = columns.times(table, options, used, f"{called.COUNT}|wins")
    tied = np.zeros(len(table), bool)
    if (column := _tie_column(table, options)) is not None:
        expected = "a mark of a tie, true or false. Pass tie=False to ignore the column"
        tied = table.coded(column, _TIE_MARKS, expected) == 1
        used.append(f"ties marked in {table.quoted(column)}")
    results = Results(winner, loser, tied, columns.venues(table, options, names, used), times)
    warnings = columns.namesakes(table, names, items, [winner, loser])
    return Reading(items, results, "; ".join(used) + ".", warnings=warnings)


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
