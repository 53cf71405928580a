"""Cells that hold more than a name: "Ajax vs. PSV", "Ajax 2-1 PSV" and "@ PSV"."""

import re
from collections.abc import Callable
from typing import Any

import pandas as pd

from ranktiers._read import cells
from ranktiers._read.columns.lookup import ColumnPair, columns_named
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers


def find(table: Table) -> tuple[int, re.Pattern[str]] | None:
    """The column in which most cells name two sides."""
    named = columns_named(table.header, headers.MATCHUP)
    for at in named or range(min(len(table.header), 40)):
        words = table.words(at, 50)
        if not named and len(words) > 2 and len(set(words)) == 1:  # a title, such as Episode V The Return
            continue
        for pattern in [cell_words.VERSUS, cell_words.PERHAPS_VERSUS] if named else [cell_words.VERSUS]:
            matches = filter(None, map(pattern.fullmatch, filter(lambda word: len(word) < 100, words)))
            if 2 * sum(bool(named) or match[2] not in cell_words.ALSO_IN_PROSE for match in matches) > len(
                words
            ):
                return at, pattern
    return None


def split(table: Table, column: int, pattern: re.Pattern[str]) -> ColumnPair:
    """Add a column for each side, and for a score or a venue between them."""

    def parts(cell: Any) -> tuple[str, ...]:
        match = pattern.fullmatch(cells.text(cell))
        if not match:
            return cells.text(cell), "", ""
        after = cell_words.SCORE_AFTER_NAMES.fullmatch(match[3])
        assert after
        return (match[1], match[2] + after[2], after[1]) if _is_score(match[2]) else match.groups()

    # As in "Charles V v Francis".
    twice = table.each(column, lambda cell: bool(pattern.fullmatch(f"? {parts(cell)[2]}")), bool)
    table.refuse(twice, column, "can be split into two sides in several ways. Give each side a column.")
    first, second = (
        _add(table, f"{table.header[column]}, {name}", column, parts, at)
        for name, at in [("first", 0), ("second", 2)]
    )
    between = {cells.word(parts(cell)[1]) for cell in table.distinct(column)[1]}
    if any(map(_is_score, between)):
        _add(table, "scoreline", column, lambda cell: [parts(cell)[1] * _is_score(parts(cell)[1])], 0)
    elif between & cell_words.AWAY_WORDS:
        _add(table, "home or away", column, parts, 1)
    return ColumnPair(first, second, ("first", "second"))


def _is_score(text: str) -> bool:
    return any(map(str.isdigit, text))


def without_venue(table: Table, column: int) -> int:
    """The opponents' column. If it holds cells such as "@ Owls", names and venues get a column each."""

    def parts(cell: Any) -> tuple[str, ...]:
        match = cell_words.VENUE_AND_OPPONENT.fullmatch(cells.text(cell))
        assert match
        return match[1] or "vs", match[2]

    marks = {parts(cell)[0] for cell in table.distinct(column)[1] if isinstance(cell, str)}
    own = (word for at in columns_named(table.header, headers.ITEM) for word in table.words(at, 5))
    if marks <= {"vs"} or (marks == {cell_words.AWAY_SIGN} and cell_words.AWAY_SIGN in "".join(own)):
        return column  # handles, as in @ana
    _add(table, "home or away", column, parts, 0)
    return _add(table, f"{table.header[column]}, by name", column, parts, 1)


def _add(table: Table, name: str, column: int, parts: Callable[[Any], Any], at: int) -> int:
    codes, values = table.distinct(column)
    return table.add_column(name, pd.Categorical([parts(cell)[at] for cell in values])[codes])
