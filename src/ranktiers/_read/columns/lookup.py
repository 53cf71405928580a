"""Find columns by their names, with the tables of the vocabulary."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from ranktiers._read.cells import key, word
from ranktiers._read.options import Name
from ranktiers._read.vocabulary import headers
from ranktiers._read.vocabulary.markers import (
    NEVER_ALONE,
    ONLY_IN_HEADERS,
    ROLE_MARKERS,
    SEAT_MARKERS,
    SIDE_MARKERS,
    WINNER_MARKERS,
)


class ColumnPair(NamedTuple):
    """The positions of the two sides' columns, and the markers in their names, if any."""

    first: int
    second: int
    markers: tuple[str, str] = ("", "")


def is_named(name: Name, pattern: str) -> bool:
    """Whether the whole of a column's name matches `pattern`, ignoring case, blanks and punctuation."""
    return bool(key(name) and re.fullmatch(pattern, key(name)))


def columns_named(header: Sequence[Name], pattern: str) -> list[int]:
    """The positions of the columns whose names match `pattern`."""
    return [at for at, name in enumerate(header) if is_named(name, pattern)]


def column_pairs(header: Sequence[Name], markers: Sequence[tuple[str, str]], stem: str) -> list[ColumnPair]:
    """The pairs of columns whose names differ only in a pair of `markers`, and otherwise match `stem`."""
    keys, found = [key(name) for name in header], []
    for first, text in enumerate(keys):
        for one, other in markers:
            for match in re.finditer(one, text[:40]):
                before, after = text[: match.start()], text[match.end() :]
                if re.fullmatch(stem, before + after) and text not in NEVER_ALONE:
                    partner = before + other + after
                    found += [
                        ColumnPair(first, at, (one, other)) for at, k in enumerate(keys) if k == partner
                    ]
    return found


def seat_columns(header: Sequence[Name], stem: str) -> list[list[int]]:
    """Three or more columns that are numbered or lettered alike: player1, player2, player3."""
    keys, found = [key(name) for name in header], []
    for markers in SEAT_MARKERS:
        for first, second, _ in column_pairs(header, [(markers[0], markers[1])], stem):
            at = list(map(str.__eq__, keys[first], keys[second])).index(False)
            wanted = (keys[first][:at] + marker + keys[first][at + 1 :] for marker in markers)
            found.append([keys.index(name) for name in takewhile(keys.__contains__, wanted)])
    return [columns for columns in found if len(columns) > 2 and len(keys[columns[0]]) > 1]


def rank_columns(header: Sequence[Name]) -> list[list[int]]:
    """For each question on a ballot, its columns from the first choice down."""
    questions = defaultdict[str, dict[int, int]](dict)
    for at, name in enumerate(header):
        text = " ".join(re.split(r"[\W_]+", re.sub(r"\(\d+\)", "", word(name)))).strip()
        if match := headers.RANK_COLUMN.search(text):
            rank = match[match.lastindex or 0]
            number = headers.RANK_WORDS.get(rank) or int(rank.rstrip("stndrh"))
            questions[text.replace(rank, "", 1)].setdefault(number, at)
    # Bare words, such as first and second, need a third.
    found = (ranks for text, ranks in questions.items() if len(ranks) > 1 + (not text) and min(ranks) <= 1)
    return [[at for _, at in sorted(ranks.items())] for ranks in found]


def is_header(row: Sequence[Name]) -> bool:
    """Whether these cells are surely the names of columns, not of items."""
    sides = column_pairs(row, WINNER_MARKERS + ROLE_MARKERS + SIDE_MARKERS, headers.ANY_NAMES)
    detail = columns_named(row, headers.BESIDE_SIDES) or column_pairs(
        row, SIDE_MARKERS, f"{headers.SCORES}|{headers.WINS}"
    )
    if any(pair.markers[0] in ONLY_IN_HEADERS for pair in sides):
        return True
    if sides and detail:
        return any(len(key(name)) > 2 for name in row)
    if (
        columns_named(row, headers.CONTEST)
        and columns_named(row, headers.ENTRANT)
        and columns_named(row, headers.PLACE)
    ):
        return True
    return bool(
        columns_named(row, f"{headers.ITEM}|{headers.IDS}")
        and columns_named(row, f"{headers.GAME}|{headers.OPPONENT}")
    )
