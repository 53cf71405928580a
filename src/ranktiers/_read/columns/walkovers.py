"""Walkovers, forfeits and defaults. They have a winner, but are no evidence of strength."""

import re
from collections.abc import Sequence

import numpy as np

from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount

_LONGEST_MARK, _SAMPLE = 60, 1000


def leave_out(table: Table, options: Options, names: tuple[int, ...], games: Sequence[int] = ()) -> None:
    """`names` are the columns of the sides, and `games` join their rows. `labels=` may claim a word."""
    if options.walkovers == "keep":
        return
    stated = [table.find(name, option) for option in ("result", "scores") for name in options.several(option)]
    signs = [
        (columns_named(table.header, headers.IS_WALKOVER), cell_words.YES),
        (stated + columns_named(table.header, headers.HOW_IT_ENDED), cell_words.WALKOVER),
        (columns_named(table.header, headers.TERMINATION), cell_words.NEVER_BEGUN),
        (columns_named(table.header, headers.REMARK), cell_words.WALKOVER_IN_REMARK),
    ]
    spared = set(map(cells.word, options.labels or {}))
    for columns, sign in signs:
        for column in [at for at in dict.fromkeys(columns) if at not in names]:
            if sign is not cell_words.YES and table.frame.iloc[:, column].dtype.kind != "O":
                continue
            if marks := _marks(table, column, sign) - spared:
                marks -= {cells.word(name) for at in names for name in table.distinct(at)[1]}
            if marks:
                rows = np.isin(table.each(column, cells.word, object), list(marks))
                game = groups(*map(table.key, games)) if games else table.positions
                rows = np.isin(game, game[rows])
                found = amount(len(np.unique(game[rows])), "walkover or forfeit", "walkovers or forfeits")
                table.leave_out(rows, f"{found} ({listing(sorted(marks), 3)} in {table.quoted(column)})")
                table.notes[-1] += " walkovers='keep' counts them."


def _marks(table: Table, column: int, sign: re.Pattern[str]) -> set[str]:
    if not table.holds_single_values(column):
        return set()
    found = table.frame.iloc[:, column]
    if found.head(_SAMPLE).nunique() > _SAMPLE / 2:  # free text, where a quick search spares the slow one
        found = found[
            found.astype("string").str.contains(cell_words.PART_OF_A_WALKOVER, case=False, na=False)
        ]
    words = (cells.word(cell) for cell in found.unique().tolist())
    marks = {word for word in words if len(word) < _LONGEST_MARK and sign.fullmatch(word)}
    has_scores = any(word[:1].isdigit() for word in table.words(column, _SAMPLE))
    return marks if has_scores else marks - cell_words.DEFEATED
