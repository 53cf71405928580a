"""A Swiss tournament: a row for each player, and in each round the opponent's number and the result."""

import re

import numpy as np

from ranktiers._data.results import TIE, Rows
from ranktiers._read import cells
from ranktiers._read.columns.labels import name_column
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.columns.repeats import Mirrors
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers, result_codes
from ranktiers._text import amount

_VERDICTS = result_codes.SWISS_RESULTS.verdicts()


def fit(table: Table, _options: Options) -> LayoutFit | None:
    return (
        LayoutFit(Precedence.SHAPE, "its rounds give opponents by number")
        if len(_rounds(table)[0]) > 1
        else None
    )


def read(table: Table, options: Options) -> Reading:
    rounds, pattern = _rounds(table)
    names = name_column(table, rounds)
    if not rounds or names is None:
        raise table.problem(
            "A Swiss table needs a column of names, and rounds with cells such as 12w1 or W12."
        )
    items, (item,) = table.items(options.renaming, names)
    words = [(row, at, word) for at in rounds for row, word in enumerate(table.each(at, cells.word)) if word]
    games = [(row, at, match) for row, at, word in words if (match := pattern.fullmatch(word))]
    source, played_in = np.array([game[:2] for game in games]).T
    outcome = np.array([_VERDICTS.get(match["result"], TIE) for *_, match in games], np.int8)
    venue = np.array([result_codes.SWISS_COLOURS[match["colour"]] for *_, match in games], np.int8)

    # Opponents may go by rank or by starting number. The right one makes the two rows of each game agree.
    numbered = [table.each(at, cells.text) for at in range(names) if table.is_numeric(at)]
    for numbers in [*numbered, (table.positions + 1).astype(str)]:
        item_of = dict(zip(numbers, item, strict=True))
        opponent = np.array([item_of.get(match["opponent"], -1) for *_, match in games])
        rows = Rows(item[source], opponent, outcome, venue, np.ones(len(games)))
        mirrors = Mirrors.of(rows, [played_in])
        if not mirrors.once:
            break
    else:
        raise table.problem(
            "The players' rows disagree on their games. Are some players missing, or renumbered?"
        )
    notes = [f"Left out: {amount(len(words) - len(games), 'bye or forfeit', 'byes or forfeits')}."] * (
        len(words) > len(games)
    )
    origin = (
        f"A Swiss tournament: players in {table.cite(names)}, rounds in {table.cite(*rounds)}. Each game "
        "counts once."
    )
    return Reading(items, rows.where(mirrors.kept), origin, notes, source=source[mirrors.kept])


def _rounds(table: Table) -> tuple[list[int], re.Pattern[str]]:
    named = columns_named(table.header[:60], headers.SWISS_ROUND) if table.has_header else []
    for pattern in result_codes.SWISS_GAMES:
        words = {at: table.words(at, 50) for at in named}
        words = {
            at: [word for word in some if not result_codes.SWISS_FORFEIT.fullmatch(word)]
            for at, some in words.items()
        }
        found = [
            at
            for at in named
            if 2 * sum(bool(pattern.fullmatch(word)) for word in words[at]) > len(words[at])
        ]
        # Golfers' rounds look like +2 and -3 too, but they never draw.
        if any(not cells.is_number(word) and pattern.fullmatch(word) for at in found for word in words[at]):
            return found, pattern
    return [], pattern
