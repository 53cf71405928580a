"""A round robin as a square of results: 1, ½ and 0 from the row's side, or scores such as 2-1."""

from typing import NamedTuple

import numpy as np

from ranktiers._data.results import FIRST, FIRST_AT_HOME, NEUTRAL, SECOND, TIE, Rows
from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.columns import codes, scorelines
from ranktiers._read.columns.labels import label_column, name_column
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, result_codes
from ranktiers._text import amount

_FORFEITS = result_codes.CROSSTABLE_FORFEITS.verdicts()
_VERDICTS = result_codes.CROSSTABLE_RESULTS.verdicts() | dict.fromkeys(_FORFEITS, codes.UNPLAYED)
_MIRRORED = {FIRST: SECOND, SECOND: FIRST, TIE: TIE, codes.UNPLAYED: codes.UNPLAYED}


class Crosstable(NamedTuple):
    names: int
    columns: list[int]  # of each row's item
    words: dict[tuple[int, int], str]  # the filled cells off the diagonal


def fit(table: Table, _options: Options) -> LayoutFit | None:
    crosstable = _find_crosstable(table)
    if crosstable is None or not crosstable.words:
        return None
    words = crosstable.words.values()
    if 2 * sum(bool(scorelines.parsed(word)) for word in words) > len(words):
        return LayoutFit(Precedence.SHAPE, "it is a square of scores")
    games = {cell: _games(word) for cell, word in crosstable.words.items()}
    agree = [found is not None and _agrees(found, games.get(cell[::-1])) for cell, found in games.items()]
    # Without draws, 1 and 0 are a matrix of wins too. Only the names beside numbered columns are at stake.
    drawn = any(TIE in (found or []) for found in games.values())
    single = all(len(found or []) == 1 for found in games.values())
    lettered = any(map(result_codes.ONLY_IN_CROSSTABLES.search, words))
    if (lettered and np.mean(agree) > 0.6) or (
        all(agree) and single and (drawn or crosstable.names != _labels(table))
    ):
        return LayoutFit(Precedence.SHAPE, "it is a square of results that mirror each other")
    return None


def read(table: Table, options: Options) -> Reading:
    crosstable = _find_crosstable(table)
    if crosstable is None:
        raise table.problem(
            "This is no crosstable: it needs a column of names, and then a column for each row."
        )
    items, (item,) = options.renaming.places(table.frame.iloc[:, crosstable.names].tolist())
    scores = {
        cell: score[:2] for cell, word in crosstable.words.items() if (score := scorelines.parsed(word))
    }
    # Unless they mirror each other, the two cells of a pair are two games.
    at_home = any(scores.get(cell[::-1], score[::-1]) != score[::-1] for cell, score in scores.items())
    kept = _VERDICTS | _FORFEITS if options.walkovers == "keep" else _VERDICTS
    games = {
        cell: [codes.verdict(word, {})] if cell in scores else _games(word, kept)
        for cell, word in crosstable.words.items()
    }
    found, forfeits = [], 0
    for (row, other), verdicts in games.items():
        where = (
            f"Row {table.row_numbers[row]}, column {table.quoted(crosstable.columns[other])}: "
            f"{crosstable.words[row, other]!r}"
        )
        if verdicts is None:
            raise InputError(
                f"{where} is no result. Write 1, ½, 0 or a score such as 2-1, or leave it empty."
            )
        if not at_home and not _agrees(verdicts, games.get((other, row))):
            raise InputError(
                f"{where} disagrees with the opponent's row. If the cells count wins, pass layout='matrix'."
            )
        if at_home or row < other or (other, row) not in games:
            forfeits += verdicts.count(codes.UNPLAYED)
            found += [(row, other, verdict) for verdict in verdicts if verdict != codes.UNPLAYED]
    source, other, outcome = np.array(found, int).reshape(-1, 3).T
    named = (item[source] >= 0) & (item[other] >= 0)
    venue = np.full(len(found), FIRST_AT_HOME if at_home else NEUTRAL, np.int8)
    rows = Rows(item[source], item[other], outcome.astype(np.int8), venue, np.ones(len(found))).where(named)
    meaning = (
        "the row is at home, and its score comes first"
        if at_home
        else "a cell is the row's result, and each game counts once"
    )
    notes = [f"Left out: {amount(forfeits, 'forfeit')} (+ and -). walkovers='keep' counts them."] * (
        forfeits > 0
    )
    table.cite(*crosstable.columns)
    return Reading(
        items,
        rows,
        f"A crosstable of {table.cite(crosstable.names)}: {meaning}.",
        notes,
        keep_order=True,
        source=source[named],
    )


def _labels(table: Table) -> int | None:
    return label_column(table.header, table.frame)


def _find_crosstable(table: Table) -> Crosstable | None:
    n = len(table)
    if not table.has_header or not 2 < n < min(len(table.header), 200):
        return None
    header = [cells.word(name) for name in table.header]
    grid = [[cells.word(cell) for cell in row] for row in table.frame.to_numpy(object)]
    labels = _labels(table)
    if labels is not None and all(row[labels] in header for row in grid):
        columns = [header.index(row[labels]) for row in grid]
    else:  # numbered or abbreviated, in the order of the rows
        blank = cell_words.EMPTY_DIAGONAL - {"0"}
        starts = [
            at
            for at in range(1, len(header) - n + 1)
            if all(
                row[at + k] in blank or not any(map(str.isalnum, row[at + k])) for k, row in enumerate(grid)
            )
        ]
        if len(starts) != 1:
            return None
        columns, labels = list(range(starts[0], starts[0] + n)), None
    names = labels if labels is not None and not table.is_numeric(labels) else name_column(table, columns)
    if names is None and (names := labels) is None:
        return None
    words = {
        (a, b): row[at]
        for a, row in enumerate(grid)
        for b, at in enumerate(columns)
        if a != b and row[at] not in cell_words.EMPTY_IN_CROSSTABLE
    }
    return Crosstable(names, columns, words)


def _games(word: str, verdicts: dict[str, int] = _VERDICTS) -> list[int] | None:
    """A cell may hold several games, as in "1 ½"."""
    if result_codes.CROSSTABLE_GAME.sub("", word).strip(" ,/"):
        return None
    return [verdicts.get(game, TIE) for game in result_codes.CROSSTABLE_GAME.findall(word)]


def _agrees(ours: list[int], theirs: list[int] | None) -> bool:
    return theirs is None or sorted(_MIRRORED[verdict] for verdict in ours) == sorted(theirs)
