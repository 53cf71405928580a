"""A winner and a loser in each row, with perhaps a count and a mark for ties."""

import numpy as np

from ranktiers._data.results import TIE, Rows, joined
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.ambiguity import Choice
from ranktiers._read.columns import candidates, margins, repeats, shared, two_sides, unnamed, venues
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named
from ranktiers._read.columns.verdicts import Sides
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers, result_codes
from ranktiers._read.vocabulary.markers import (
    HOME_AND_AWAY,
    OUTRIGHT_MARKERS,
    PERHAPS_SUBMITTING,
    ROLE_MARKERS,
    SIDE_MARKERS,
    WINNER_AND_LOSER,
    WINNER_MARKERS,
    WINNER_OR_TIE,
)
from ranktiers._text import amount
from ranktiers._types import Flags

_TIE_MARKS = (
    cell_words.YES_OR_NO
    | dict.fromkeys(result_codes.TIE_WORDS, 1)
    | dict.fromkeys(result_codes.DECIDED_WORDS, 0)
)


def fit(table: Table, options: Options) -> LayoutFit | None:
    if options.loser is not None:
        return LayoutFit(Precedence.OWN_OPTION, "loser= is given")
    if not table.has_header:
        return LayoutFit(Precedence.LAST_RESORT, "there is no header")
    if column_pairs(table.header, HOME_AND_AWAY, headers.NAMES):
        return None
    if column_pairs(table.header, WINNER_MARKERS, headers.ANY_NAMES):
        if options.scores is not None and not options.sides and not two_sides.names_two_sides(table):
            return LayoutFit(Precedence.OPTION_AND_HEADER, "scores= is given for winners and losers")
        return LayoutFit(Precedence.HEADER, "the header names winners and losers")
    told = columns_named(table.header, f"{headers.RESULT}|{headers.PERHAPS_DID_WIN}") or column_pairs(
        table.header, SIDE_MARKERS, headers.NAMES
    )
    if not told and column_pairs(table.header, ROLE_MARKERS, headers.ANY_NAMES):
        return LayoutFit(Precedence.HEADER, "the header names who was chosen, or who acted")
    return None


def read(table: Table, options: Options) -> Reading:
    if not table.has_header and options.winner is None:
        if len(table.header) not in (2, 3):
            raise candidates.unrecognised(table)
        if options.layout is None:
            unnamed.check_winners(table)
        table.header = ["winner", "loser", "count"][: len(table.header)]
    sides = two_sides.read_sides(table, options, _names(table, options))
    names, items, winner, loser = sides
    _refuse_draws_as_names(table, options, sides)
    used = [f"Winners in {table.cite(names.first)}, losers in {table.cite(names.second)}"]
    if not table.has_header:
        used = ["A winner and then a loser in each row"]
    if names.markers[0] in PERHAPS_SUBMITTING:
        table.legend.append(
            f"{table.quoted(names.first)} is taken to have won. For acts of submission, swap winner= and "
            "loser=."
        )
    if options.count is None and (losses := columns_named(table.header, headers.WINS_OF_LOSER)):
        wins = columns_named(table.header, headers.WINS_OF_WINNER)[:1]
        choices: list[Choice] = [
            {"sides": table.arguments(*names[:2]), "wins": table.arguments(at, losses[0])} for at in wins
        ]
        choices += [{"count": count} for count in [*table.arguments(*wins), False]]
        raise table.question(f"Does {table.quoted(losses[0])} count wins of the 'loser'?", choices)
    parts = len(used)
    times = shared.times(table, options, used, f"{headers.COUNT}|{headers.COUNT_OF_WINS}")
    counted = len(used) > parts
    rows = Rows.of_wins(winner, loser, times)._replace(home_sign=venues.find(table, options, names, used))
    repeats.warn_of_repeated_ids(table, rows)
    source = None
    column = _tie_column(table, options, names)
    if column is not None and counted and is_named(table.header[column], headers.COUNT_OF_TIES):
        ties = rows._replace(outcome=np.full_like(rows.outcome, TIE), times=table.counts(column, blank=0.0))
        rows, source = joined([rows, ties]), np.tile(table.positions, 2)
        used.append(f"ties counted in {table.cite(column)}")
    elif column is not None:
        expected = "a mark of a tie, true or false. Pass tie=False to ignore the column"
        rows.outcome[table.coded(column, _TIE_MARKS, expected) == 1] = TIE
        used.append(f"ties marked in {table.cite(column)}")
    else:
        _heed_scores(table, names, rows, used)
    if not table.has_header and counted and rows.times.min() == 0 and np.isin(rows.times, [0, 0.5, 1]).all():
        table.warnings.append(
            "The third column was read as counts. If it is the first side's points, pass sides=(0, 1), "
            "result=2, "
            "labels={1: 'first', 0: 'second', 0.5: 'tie'}."
        )
    warnings = shared.namesakes(table, names, items, [winner, loser])
    sizes = margins.find(table, options, names, rows.outcome[: len(table)])
    if sizes is None and options.scores is not None:
        found = [line for line in table.legend if line.startswith("No margins")]
        raise InputError(" ".join([*found, "scores= must name the two sides' scores, or one such as 21-15."]))
    return Reading(items, rows, "; ".join(used) + ".", warnings=warnings, source=source, margins=sizes)


def _refuse_draws_as_names(table: Table, options: Options, sides: Sides) -> None:
    """Refuse a word such as Tie in place of a name, unless it both wins and loses as an item would."""
    for at, item in enumerate(sides.items):
        if (
            isinstance(item, str)
            and item.casefold() in result_codes.NO_WINNER
            and item not in options.renaming
        ):
            won, lost = sides.first == at, sides.second == at
            if not ((won & ~lost).any() and (lost & ~won).any()):
                choices = [options.renaming.extended({item: to}) for to in (None, item)]
                complaint = (
                    "stands where a name should. To keep ties, name both sides and mark them in a column "
                    "'tie'."
                )
                table.refuse(won, sides.names.first, complaint, choices)
                table.refuse(lost, sides.names.second, complaint, choices)


def _heed_scores(table: Table, names: ColumnPair, rows: Rows, used: list[str]) -> None:
    """Under a header such as Winner/tie, level scores are ties. Under others they are a warning."""
    may_tie = names.markers == WINNER_OR_TIE
    scores = [
        pair[:2]
        for pair in column_pairs(
            table.header, OUTRIGHT_MARKERS if may_tie else WINNER_AND_LOSER, headers.SCORES
        )
    ]
    if may_tie and not scores and len(points := columns_named(table.header, headers.OWN_POINTS)) == 2:
        scores = [(points[0], points[1])]
    if not scores:
        if may_tie:
            table.warnings.append(
                "No column shows which rows are ties, so all count as wins. Name one with tie=."
            )
        return
    won, lost = scores[0]
    level: Flags = table.each(won, cells.text) == table.each(lost, lambda cell: cells.text(cell) or "none")
    if may_tie:
        rows.outcome[level] = TIE
        used.append(f"ties where {table.cite(won, lost)} are level")
        if (unplayed := table.each(won, cells.text) == "").any():
            rows.times[unplayed] = 0
            table.notes.append(f"Left out: {amount(int(unplayed.sum()), 'unplayed game')} (no score).")
    elif level.any():
        table.warnings.append(
            f"Level scores in {amount(int(level.sum()), 'row')} count as wins. For ties, pass sides= and "
            "scores=."
        )


def _names(table: Table, options: Options) -> ColumnPair:
    if options.winner is not None or options.loser is not None:
        winner = table.find("winner" if options.winner is None else options.winner, "winner")
        loser = table.find("loser" if options.loser is None else options.loser, "loser")
        may_tie = is_named(table.header[winner], WINNER_OR_TIE[0])
        return ColumnPair(winner, loser, WINNER_OR_TIE if may_tie else ("", ""))
    if found := shared.choose_names(table, WINNER_MARKERS, "winner", "loser"):
        return found
    if found := shared.choose_names(table, ROLE_MARKERS, "winner", "loser"):
        return found
    raise table.problem("Found no columns of winners and losers. Pass winner= and loser=.")


def _tie_column(table: Table, options: Options, names: ColumnPair) -> int | None:
    column = shared.choose_one(table, options, "tie", headers.TIE)
    if column == names.first:  # Winner/tie
        return None
    if column is not None or options.tie is False:
        return column
    # A column of results may say that "winner" and "loser" tied.
    for column in columns_named(table.header, headers.PERHAPS_IS_TIE):
        if table.each(column, lambda cell: str(cell).strip().casefold() in result_codes.TIE_WORDS).any():
            return column
    return None
