"""Find the table in a grid of text cells, from a delimited file or a spreadsheet."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns.labels import label_column
from ranktiers._read.columns.lookup import columns_named, is_header, rank_columns
from ranktiers._read.options import Options
from ranktiers._read.table import NO_COMPARISONS, Table
from ranktiers._read.tables import surveys
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Flags

TITLE_ROWS = 50  # how far down the header may be


def known_header(rows: Sequence[Sequence[str]], options: Options) -> int | None:
    """The first row that names the user's columns, or familiar ones."""
    wanted = {cells.key(name) for name in options.columns() if isinstance(name, str)}
    digits = bool(wanted) and all(map(str.isdecimal, wanted))  # positions, perhaps, which any row may hold
    for at, row in enumerate(rows[: 1 if digits else TITLE_ROWS]):
        if wanted <= {cells.key(cell) for cell in row} if wanted else is_header(row[:500]):
            return at
    return None


def table_in(grid: pd.DataFrame, options: Options, spaced: bool = False) -> Table:
    """The table in `grid`, without titles, comments and footers.

    `grid` is categorical, and its index counts rows from 0. `spaced` says that blanks parted the cells.
    """
    filled = np.column_stack([_where(grid[at], bool) for at in grid])
    grid, filled = (
        grid.loc[filled.any(axis=1), filled.any(axis=0)],
        filled[filled.any(axis=1)][:, filled.any(axis=0)],
    )
    if grid.empty:
        raise InputError(f"{NO_COMPARISONS}: it is empty.")
    top = [[cells.text(cell) for cell in row] for row in grid.head(TITLE_ROWS).to_numpy(object)]
    remark = _where(grid.iloc[:, 0], lambda text: text == "#" or text.startswith(("# ", "##", "---", ":--")))
    start, header = _find_header(grid, top, filled, remark, options, spaced)

    body = ~remark & (np.arange(len(grid)) >= start + (header is not None))
    notes = []
    if titles := [" ".join(filter(None, row)) for row in top[:start]]:
        notes.append(f"Skipped above the table: {listing(titles, 3)}.")
    if remarks := int(remark[start + 1 :].sum()):
        notes.append(f"Skipped: {amount(remarks, 'comment line')}.")
    if footer := _footer(grid, body):
        body[footer] = False
        lines = (" ".join(filter(None, map(cells.text, grid.iloc[at]))) for at in footer)
        notes.append(f"Skipped below the table: {listing(lines, 3)}.")
    width = int(np.flatnonzero(filled[body].any(axis=0)).max(initial=0)) + 1
    if header is not None:
        repeats = np.logical_and.reduce(
            [_where(grid.iloc[:, at], name.__eq__) for at, name in enumerate(top[start][:8])]
        )
        if (repeats := repeats & body).any():
            notes.append(f"Skipped: {amount(int(repeats.sum()), 'repeat')} of the header.")
        body &= ~repeats
        if width == len(header) + 1 and grid.iloc[body, 0].head(3).tolist() == ["1", "2", "3"][: body.sum()]:
            header = ["", *header] if filled[body, width - 1].all() else header  # R numbers the rows
        width = len(header)
    overlong = filled[body, width:].any(axis=1)
    if overlong.any():
        notes.append(f"Ignored: cells beyond the header in {amount(int(overlong.sum()), 'row')}.")
    kept = grid.iloc[body, :width]
    names = list(range(width)) if header is None else header
    return Table(
        kept,
        names,
        kept.index.to_numpy() + 1,
        header is not None,
        overlong=overlong,
        notes=notes,
    )


def _footer(grid: pd.DataFrame, body: Flags) -> list[int]:
    """The last rows, from one such as "Source: the club" on. They may be wider than the table."""
    last = np.flatnonzero(body)[1:][-5:].tolist()
    for at in last:
        row = [cell for cell in map(cells.text, grid.iloc[at]) if cell]
        if re.fullmatch(cell_words.FOOTER, cells.word(" ".join(row[:3]))) and not any(
            _recurs(grid, cell) for cell in row[:2]
        ):
            return [k for k in last if k == at or (k > at and not _recurs(grid, cells.text(grid.iloc[k, 0])))]
    return []


def _where(column: pd.Series, test: Callable[[str], bool]) -> Flags:
    passes = np.array([*map(test, cells.texts(column.cat.categories)), test("")], bool)
    return passes[column.cat.codes.to_numpy()]


def _find_header(
    grid: pd.DataFrame, top: list[list[str]], filled: Flags, remark: Flags, options: Options, spaced: bool
) -> tuple[int, list[str] | None]:
    """Where the table starts, and its header if it has one."""
    rows = [_trimmed(row[1:] if spaced and row[0] == "#" and any(row[1:]) else row) for row in top]
    if options.header is not False:
        known = known_header(rows, options)
        if not (known and is_header(rows[known])) and surveys.further_header_rows(top[: surveys.SAMPLE + 1]):
            return 0, top[0]
        square = not options.columns() and options.layout in (None, "matrix", "crosstable")
        square = square and not rank_columns(rows[0]) and len(grid) <= grid.shape[1] + TITLE_ROWS
        # A matrix goes first, since its items may be called A and B.
        if square and (found := _matrix_header(grid, top[: 10 if known is None else known + 1])):
            return found
        if known is not None:
            return known, rows[known]
    start = _below_title(grid, rows, filled, remark, spaced)
    if options.header is not None:
        return start, rows[start] if options.header else None
    by_name = any(isinstance(name, str) for name in options.columns())
    named = any(
        not _recurs(grid, rows[start][at]) for at in columns_named(rows[start], headers.SURELY_A_HEADER)
    )
    for ranks in rank_columns(rows[start]):
        named = named or not any(rows[start][at] in row for at in ranks for row in rows[start + 1 :])
    if options.layout == "ballots":
        familiar = columns_named(rows[start], headers.FIRST_ON_A_FORM) or _is_words_over_numbers(rows[start:])
    else:
        familiar = options.layout == "table" and _is_words_over_numbers(rows[start:])
        familiar = familiar or by_name or named or _looks_like_header(grid.iloc[start:], rows[start], spaced)
    return start, rows[start] if by_name or named or familiar else None


def _is_words_over_numbers(rows: list[list[str]]) -> bool:
    """Whether the first row is words and the rest mostly numbers, leaving aside the first column."""
    below = [cell for row in rows[1:] for cell in row[1:] if cell]
    words = not any(map(cells.is_number, rows[0][1:]))
    return words and len(rows[0]) > 2 and 2 * sum(map(cells.is_number, below)) > len(below)


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((at + 1 for at, cell in enumerate(row) if cell), default=0)]


def _matrix_header(grid: pd.DataFrame, top: list[list[str]]) -> tuple[int, list[str]] | None:
    for start, row in enumerate(top):
        below = grid.iloc[start + 1 :]
        numbered = {*map(str, range(1, len(below) + 1))} <= {*row}
        if numbered and len(below) > 2 and columns_named(row, headers.ENTRANT):  # a crosstable
            return start, row
        no_corner = len(below) == len(_trimmed(row)) == len(row) - 1 and row[0] != ""  # as R writes it
        for header in [["", *row[:-1]]] * (no_corner and row[0] in below.iloc[:, 0].tolist()) + [row]:
            if label_column(header, below) is not None:
                return start, header
    return None


def _below_title(
    grid: pd.DataFrame, rows: list[list[str]], filled: Flags, remark: Flags, spaced: bool
) -> int:
    """The first row that is no title: no comment, line of prose, or lone cell that names no item."""
    usual = Counter(filled[:1000].sum(axis=1).tolist()).most_common(1)[0][0]
    for start, row in enumerate(rows):
        lone = sum(map(bool, row)) == 1 and not _recurs(grid, row[-1])
        prose = spaced and len(row) > max(usual, 3) and not any(_recurs(grid, cell) for cell in row[:2])
        if not (remark[start] or lone or prose):
            return start
    return 0


def _recurs(grid: pd.DataFrame, text: str) -> bool:
    return sum(int(_where(grid.iloc[:, at], text.__eq__).sum()) for at in range(min(2, grid.shape[1]))) > 1


def _looks_like_header(grid: pd.DataFrame, row: list[str], spaced: bool) -> bool:
    """Whether a first row of unfamiliar words is a header. If it could as well be a result, ask."""
    words = [
        cell
        for cell in row
        if len(cell) > 0 and cells.number(cell, ".") is None and not cells.is_number(cell)
    ]
    if len(grid) == len(row) + 1 > 3 and row in (
        [str(k + first) for k in range(len(row))] for first in (0, 1)
    ):
        return all(cells.word(grid.iloc[k + 1, k]) in ("0", "", "0.0") for k in range(len(row)))  # a matrix
    if len(row) > 2 and row[-1] in words:
        return not any(_recurs(grid, cell) for cell in row[:2])
    if len(grid) < 2 and not any(len(row[at]) > 2 for at in columns_named(row, headers.PERHAPS_A_HEADER)):
        return False
    if len(row) not in (2, 3) or not words or any(_recurs(grid, cell) for cell in row[:2]):
        return False
    others = pd.concat([grid.iloc[1:10_000, at].astype(object) for at in (0, 1)]).value_counts()
    numbers = [all(map(cells.is_number, grid.iloc[1:200, at].tolist())) for at in (0, 1)]
    estimated = any(
        cell_words.WITH_UNCERTAINTY.fullmatch(cells.word(cell))
        for cell in grid.iloc[1:3, :2].to_numpy(object).flat
    )
    if len(words) == len(row) and (numbers[0] != numbers[1] or estimated):
        return True  # such as a name and a score
    if columns_named(row, headers.MATCHUP) and columns_named(row, f"{headers.SCORELINE}|{headers.RESULT}"):
        return True  # both sides in one cell
    recurring = len(grid) > 2 and ((others > 1).all() if spaced else (others > 1).mean() > 0.5)
    if (
        (len(words) == len(row) and all(numbers))
        or recurring
        or _are_headings(row[:2], others.index.tolist())
    ):
        choices = [{"winner": a, "loser": b} for a, b in (row[:2], row[1::-1])]
        raise AmbiguousError(f"Is the first row, {listing(row)}, a header?", [*choices, {"header": False}])
    return False


def _are_headings(row: list[str], names: list[str]) -> bool:
    """Whether two cells read as headings: Team and Score, or Col1 and Col2 above names of another style."""

    def stem(name: str) -> str:
        return re.sub(r"(\d+|[ _][a-z]|(?<=[a-z])[A-Z]|[ _][A-Z])$", "", name).casefold()

    familiar = columns_named(row, headers.PERHAPS_A_HEADER)
    alike = stem(row[0]) == stem(row[1]) != ""
    return any(len(row[at]) > 2 for at in familiar) or (alike and stem(row[0]) not in map(stem, names))
