"""Rows that are no games: byes, unknown players, fixtures to come, dividers, totals and footers."""

import re
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.columns.lookup import columns_named, is_named
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Flags

_KIND = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in cell_words.NON_NAMES.items()))
_CODES = {
    kind: code for code, kind in enumerate([*cell_words.NON_NAMES, "renamed", "header", "several"], start=1)
}


def leave_out(table: Table, options: Options, *columns: int) -> None:
    """Remove the rows that are no games from the table, with notes. `columns` are those of the names.

    A name that `rename=` lists is never taken for a bye, a total or the like.
    """
    _leave_out_unplayed(table, options)
    kinds = _kinds(table, options, columns)
    if table.has_exact_names:
        kinds *= np.isin(kinds, [_CODES[kind] for kind in ("blank", "renamed", "header")])
    if not kinds.any():
        return _leave_out_banners(table, columns)
    texts = np.column_stack([table.each(column, cells.text, object) for column in columns])
    has = {kind: kinds == code for kind, code in _CODES.items()}
    plain = Counter(texts[~(kinds > 0).any(axis=1)].ravel().tolist())

    # People are called Bye too. The placeholder stands where the opponent would.
    if len(columns) == 1 or cell_words.PERHAPS_A_SURNAME in texts[:, 0]:
        has["nothing"] |= texts == cell_words.PERHAPS_A_SURNAME
        has["bye"] &= texts != cell_words.PERHAPS_A_SURNAME
    if len(columns) == 1:
        has["label"] &= ~np.isin(texts, cell_words.METHOD_NAMES)
    has["several"] &= _is_rare(texts, has["several"], plain)
    ruled = has["rule"].any(axis=1) & (has["rule"] | has["blank"]).all(axis=1)
    found = [
        (has["renamed"], "row", "rows", "that rename= maps to None"),
        (has["bye"], "bye", "byes", ""),
        (has["unknown"], "row", "rows", "with an unknown name"),
        (has["mark"], "row", "rows", "with an undervote or an overvote"),
        (has["error"], "row", "rows", "with a spreadsheet error"),
        (has["several"], "row", "rows", "with several items in one cell"),
        (
            has["header"] & _repeats_header(table, has["header"].all(axis=1), columns)[:, None],
            "repeat",
            "repeats",
            "of the header",
        ),
        (
            np.broadcast_to((ruled | _clutter(table, texts, has, plain))[:, None], texts.shape),
            "row",
            "rows",
            "of headings, totals or notes",
        ),
    ]
    gone = np.zeros(len(table), bool)
    for marked, noun, plural, what in found:
        if (rows := marked.any(axis=1) & ~gone).any():
            shown = listing(dict.fromkeys(filter(None, texts[marked & rows[:, None]])), 3) or "no names"
            table.leave_out(
                rows[~gone], f"{amount(int(rows.sum()), noun, plural)} {what}".rstrip() + f" ({shown})"
            )
            gone |= rows
    if doubtful := sorted(set(texts[~gone][has["nothing"][~gone]]) - cell_words.GIVEN_NAMES):
        table.warnings.append(
            f"{listing(doubtful)} counts as an item. If it stands for nobody, pass "
            f"rename={dict.fromkeys(doubtful)!r}."
        )
    return _leave_out_banners(table, columns)


def _kinds(table: Table, options: Options, columns: tuple[int, ...]) -> Any:
    """What each cell of these columns is, by row: a code from `_CODES`, or 0 for an ordinary name."""
    rename, names = options.renaming, {cell for at in columns for cell in table.distinct(at)[1]}
    texts = {cell: cells.text(cell) for cell in names}
    known = set(texts.values())

    def kind(cell: Any) -> str | None:
        if cell in rename:
            return "renamed" if rename(cell) is None else None
        if match := _KIND.fullmatch(cells.word(cell)):
            return match.lastgroup
        if len(players := rename.players(cell)) > 1:
            found = {match.lastgroup for one in players if (match := _KIND.fullmatch(cells.word(one)))}
            return next((kind for kind in ("bye", "unknown", "error") if kind in found), None)
        parts = re.split(" ?[,;] ?", texts[cell]) if "," in texts[cell] or ";" in texts[cell] else None
        return "several" if parts and known.issuperset(filter(None, parts)) and all(parts) else None

    codes = {cell: _CODES.get(kind(cell) or "", 0) for cell in names}

    def code(cell: Any, column: int) -> int:
        is_header = table.has_header and isinstance(cell, str) and cell == table.header[column]
        return _CODES["header"] if is_header else codes.get(cell, _CODES["blank"])  # NaN finds no key

    return np.column_stack([table.each(at, partial(code, column=at), np.int8) for at in columns])


def _repeats_header(table: Table, suspects: Flags, columns: tuple[int, ...]) -> Flags:
    """Items may be called as their columns are, such as A and B. Then no other cell echoes its column."""
    found, others = suspects.copy(), [at for at in range(len(table.header)) if at not in columns]
    for at, row in zip(
        np.flatnonzero(suspects), table.frame.iloc[suspects, others].to_numpy(object), strict=True
    ):
        filled = [
            cells.text(cell) == cells.text(table.header[k])
            for k, cell in zip(others, row, strict=True)
            if cells.text(cell)
        ]
        found[at] = any(filled) or not filled
    return found


def _is_rare(texts: Any, several: Flags, plain: Counter[str]) -> Flags:
    """The cells such as "Lee, Kim" that are rarer than each part. Those list several items, not one."""
    seen = Counter(texts[several].tolist())
    rare = [name for name, n in seen.items() if all(plain[part] > n for part in re.split(" ?[,;] ?", name))]
    return np.isin(texts, rare)


def _clutter(table: Table, texts: Any, has: dict[str, Flags], plain: Counter[str]) -> Flags:
    """Rows that name no known item, and are marked or empty where results would be."""
    found = np.zeros(len(table), bool)
    suspects = np.flatnonzero((has["blank"] | has["label"]).any(axis=1))
    for at, row in zip(suspects, table.frame.iloc[suspects].to_numpy(object), strict=True):
        filled = list(filter(None, map(cells.word, row)))
        if any(plain[name] for name in texts[at]):
            found[at] = has["blank"][at].any() and any(re.fullmatch(cell_words.BYE, cell) for cell in filled)
        elif has["label"][at].any() or (has["blank"][at].all() and texts.shape[1] > 1):
            found[at] = bool(plain)
        else:
            found[at] = len(filled) <= 1 and (len(row) > 2 or all(map(cell_words.DIVIDER.fullmatch, filled)))
    return found


def _leave_out_banners(table: Table, columns: tuple[int, ...]) -> None:
    """Remove rows that repeat one text across their cells, as merged headings and marks like Start do."""
    if len(columns) != 2 or len(table.header) < 3:
        return
    (first, ours), (second, theirs) = map(table.distinct, columns)
    place = {cell: at for at, cell in enumerate(theirs) if isinstance(cell, str)}
    same = np.array([place.get(cell, -1) for cell in ours], np.int32)[first] == second
    if not same.any() or same.all():
        return
    real = {ours[at] for at in np.unique(first[~same])} | {theirs[at] for at in np.unique(second[~same])}
    same &= np.array([cell not in real for cell in ours])[first]
    rows = table.frame[same].to_numpy(object)
    same[same] = [sum(isinstance(cell, str) and cell == row[columns[0]] for cell in row) > 2 for row in rows]
    if same.any():
        marks = listing((ours[at] for at in np.unique(first[same])), 3)
        table.leave_out(same, f"{amount(int(same.sum()), 'row')} with one text in several cells ({marks})")


def _leave_out_unplayed(table: Table, options: Options) -> None:
    signs = {headers.STATUS: cell_words.UNPLAYED_STATUS, headers.PLAYED: cell_words.UNPLAYED_FLAG}
    for pattern, unplayed in signs.items():
        for column in columns_named(table.header, pattern):
            words = {cells.word(cell) for cell in table.distinct(column)[1]}
            marks = set(filter(unplayed.fullmatch, words)) | (
                {"0"} if pattern == headers.PLAYED and words == {"0", "1"} else set()
            )
            if is_named(table.header[column], headers.PERHAPS_A_REGION):
                marks = {mark for mark in marks if len(mark) > 3}  # NS is Nova Scotia
            if marks and table.header[column] not in options.columns():
                rows = table.each(column, lambda cell, marks=marks: cells.word(cell) in marks)  # type: ignore[misc]
                games = amount(int(rows.sum()), "unplayed game")
                table.leave_out(rows, f"{games} ({listing(sorted(marks), 4)} in {table.quoted(column)})")
