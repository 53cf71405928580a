"""Columns of scores, places and times, and which way is the better."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import ranks
from ranktiers._read.columns.lookup import is_named
from ranktiers._read.options import Name, Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)")
_DECORATED = re.compile(r"[*_]*(-?\d+(?:\.\d+)?) ?%?[*_]*(?: ?(?:±|\+/?-) ?[\d.]+%?| \([\d.]+\))?[*_]*")


def words_of(name: Name) -> set[str]:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", cells.text(name)).casefold()
    return set(re.findall(rf"{headers.WORDS_WITH_DIGITS}|[^\W\d_]+", spaced))


def lower_by_name(name: Name) -> bool | None:
    """Whether a column's name says that lower is better. None for `value`, or for `rank_points`."""
    words = words_of(name)
    lower, higher = (
        any(map(pattern.fullmatch, words)) for pattern in (headers.LOWER_IS_BETTER, headers.HIGHER_IS_BETTER)
    )
    lower = lower or is_named(name, headers.PLACE)
    higher = higher or is_named(name, f"{headers.OWN_POINTS}|{headers.OPPONENT_POINTS}")
    return None if lower == higher or words & headers.REVERSING else lower


def lower_wins(table: Table, options: Options, columns: Sequence[int], usual: bool | None = None) -> bool:
    """Whether the lower number wins in these columns: as stated, else as their names or cells show.

    If nothing shows it, the higher wins with a warning. Without a `usual` way, the user is asked instead.
    """
    by_name = {lower_by_name(table.header[at]) for at in columns}
    words = [word for at in columns[:50] for word in table.words(at, 50)]
    lower, where = options.lower_wins, table.cite(*columns)
    if lower is None and len(by_name) == 1:
        lower = by_name.pop()
    if lower is None and 2 * sum(bool(cell_words.PLACE.fullmatch(word)) for word in words) > len(words):
        lower = True
    if lower is None and usual is None:
        raise which_way(table, columns)
    if lower is None:
        table.warnings.append(
            f"The higher number in {where} was taken to win. If the lower does, pass lower_wins=True."
        )
    else:
        table.legend.append(f"In {where}, the {'lower' if lower else 'higher'} number wins.")
    return bool(lower)


def which_way(table: Table, columns: Sequence[int]) -> AmbiguousError:
    question = f"Is the higher or the lower number the better in {table.cite(*columns)}?"
    ways = [True, False] if ranks.blocks(table, columns) else [False, True]
    return AmbiguousError(question, [{"lower_wins": way} for way in ways])


def is_measure(table: Table, column: int) -> bool:
    """Whether most of its cells are numbers. A few bad ones are then an error, and no reason to ignore it."""
    kind = table.frame.iloc[:, column].dtype.kind
    words = [word for word in table.words(column, 200) if word not in cell_words.NOTHING]
    return kind in "iufm" or 2 * sum(
        cells.is_number(word) or _special(word) is not None for word in words
    ) > len(words)


def standings(table: Table, columns: Sequence[int], lower: bool, contest: Ints | None = None) -> Floats:
    """The columns' numbers by row, signed so that lower is better. inf did not finish; NaN is absent.

    Each row is a contest, unless `contest` numbers them.
    """
    found = np.column_stack([values(table, column) for column in columns])
    are_places = all(is_named(table.header[at], f".*{headers.PLACE}.?") for at in columns)
    are_counts = not are_places and all(lower_by_name(table.header[at]) for at in columns)
    if lower and not are_counts and (contest is not None or len(columns) > 2 - are_places):
        ranking = np.repeat(table.positions if contest is None else contest, len(columns))
        found = ranks.without_codes(table, found.ravel(), ranking, are_places).reshape(found.shape)
    if unfinished := int(np.isinf(found).sum()):
        marks = {cells.text(cell) for at in columns for cell in table.distinct(at)[1] if did_not_finish(cell)}
        table.notes.append(
            f"In last place, which they share: {amount(unfinished, 'entry', 'entries')} marked "
            f"{listing(sorted(marks))}."
        )
    return np.where(np.isinf(found) | lower, found, -found)


def heeding_winners(
    table: Table, options: Options, column: int, contest: Ints, standing: Floats, won: Flags
) -> Floats:
    """`standing`, with ties for first place broken in favour of those who `won`.

    A winner without the best score is questioned, since the lower score may win, as in Hearts.
    """
    best = pd.Series(standing).groupby(contest).transform("min").to_numpy()
    if (won & (standing > best)).any():
        complaint = f"The winners in {table.quoted(column)} do not always have the best score."
        if options.lower_wins is None:
            raise AmbiguousError(complaint, [{"lower_wins": True}, {"lower_wins": False}])
        table.warnings.append(f"{complaint} The scores were used.")
    return np.where(won & (standing == best), np.nextafter(standing, -np.inf), standing)


def did_not_finish(cell: Any) -> bool:
    return bool(cell_words.UNFINISHED.fullmatch(cells.word(cell)))


def is_measured(cell: Any) -> bool:
    return cells.is_number(cell) or _special(cells.word(cell)) is not None


def values(table: Table, column: int) -> Floats:
    """Numbers, times or places. inf did not finish, and NaN is absent."""
    series = table.frame.iloc[:, column]
    if series.dtype.kind == "m":
        return series.dt.total_seconds().to_numpy(float, na_value=np.nan)
    if series.dtype.kind in "iufb" or table.plain_numbers(column) is not None:
        return table.numbers(column)
    codes, distinct = table.distinct(column)
    words = [cells.word(cell) for cell in distinct]
    special = [_special(word) for word in words]
    if any(map(_CLOCK.fullmatch, words)):
        gaps = np.array([word.startswith("+") for word in words])[codes]
        table.refuse(gaps, column, "is a gap, among whole times. Use the places, or add the winner's time.")
        table.refuse(
            np.array([value == 0 for value in special])[codes],
            column,
            "is no time. Write DNF, or leave it empty.",
        )
    is_special = np.array([value is not None for value in special])[codes]
    return np.where(is_special, np.array(special, float)[codes], table.numbers(column, ignore=is_special))


def _special(word: str) -> float | None:
    """The value of a cell that is no plain number."""
    if word.replace(".", "", 1).removeprefix("-").isdecimal():
        return None
    if cell_words.UNFINISHED.fullmatch(word):
        return np.inf
    if word in cell_words.EVEN_PAR:
        return 0.0
    if cell_words.ABSENT.fullmatch(word):
        return np.nan
    if clock := _CLOCK.fullmatch(word):
        return 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
    match: Any = cell_words.PLACE.fullmatch(word) or _DECORATED.fullmatch(word)
    return match and float(match[match.lastindex])


def averaged(group: Any, values: Floats) -> Floats:
    """The mean of each group's rows, over those that have a value."""
    means = pd.DataFrame(values).replace(np.inf, np.nan).groupby(group).mean().to_numpy(copy=True)
    means[pd.DataFrame(np.isinf(values)).groupby(group).any().to_numpy() & np.isnan(means)] = np.inf
    # Equal means must stay equal, in whatever order their runs were added.
    return rounded(means, 12)


def rounded(numbers: Floats, digits: int) -> Floats:
    """To about so many digits, whatever their size."""
    fraction, exponent = np.frexp(numbers)
    return np.ldexp(fraction.round(digits), exponent)
