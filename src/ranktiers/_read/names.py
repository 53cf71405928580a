"""Items' names: the user's renaming, and names that may be one item's."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ranktiers._data.results import Results
from ranktiers._data.team import Team, players_of
from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.vocabulary import cell_words
from ranktiers._types import Ints, Item

_ACCENTS = re.compile("[\u0300-\u036f]")
_PLAIN_LETTERS = str.maketrans("øłđı’", "oldi'")
_PUNCTUATION = re.compile(r"(?<!\d)[ ._',-]+(?=.)|[ ._',-]+(?=\D)|[ .]+$")  # 3.5 is not 35, nor A- A


class RepeatedPlayer(str):
    """The name of a side that has one player twice."""

    __slots__ = ()


def _as_a_word(sign: str) -> re.Pattern[str]:
    """So that "and" leaves Sandy whole."""
    before = r"(?<!\w)" * bool(re.match("[A-Za-z]", sign))
    return re.compile(before + re.escape(sign) + r"(?!\w)" * bool(re.search("[A-Za-z]$", sign)))


class Renaming:
    """`rename=` and `members=`. A name that maps to None is no item, and neither is a team that has it."""

    def __init__(self, mapping: Mapping[Any, Any] | None, between_members: str = "") -> None:
        self.mapping, self._between = dict(mapping or {}), between_members and _as_a_word(between_members)
        self._new = {cells.text(old): cells.name(new) for old, new in self.mapping.items()}
        self._unused = set(self._new)

    def __contains__(self, cell: Any) -> bool:
        return bool(self._new) and any(cells.text(one) in self._new for one in (cell, *self.players(cell)))

    def __call__(self, cell: Any) -> Item | None:
        if not (self._between or isinstance(cell, Team)):
            return self._renamed(cell)
        whole = self._renamed(cell)
        players = [self._renamed(one) for one in self.players(whole)]
        if not players or None in players:
            return None
        # A cell that repeats a part may be a result, such as 1-1. As a side it is refused later.
        return Team(*sorted(players, key=str)) if len({*players}) == len(players) else RepeatedPlayer(whole)

    def players(self, cell: Any) -> Sequence[Any]:
        """As the source names them. Empty seats are gone."""
        if self._between and isinstance(cell, str):
            return [part.strip() for part in self._between.split(cell) if self.is_player(part)]
        return players_of(cell)

    def is_player(self, seat: Any) -> bool:
        text = cells.text(seat)
        return (
            text.casefold() not in cell_words.NOTHING or text in cell_words.GIVEN_NAMES or text in self._new
        )

    def _renamed(self, cell: Any) -> Any:
        if not self._new or cells.text(cell) not in self._new:
            return cells.name(cell)
        self._unused.discard(cells.text(cell))
        return self._new[cells.text(cell)]

    def places(self, *columns: Iterable[Any]) -> tuple[list[Item], list[Ints]]:
        """The distinct names in these cells, and each cell's place among them, or -1."""
        known: dict[Item, int] = {}
        found = [
            np.array(
                [-1 if name is None else known.setdefault(name, len(known)) for name in map(self, column)],
                np.int32,
            )
            for column in columns
        ]
        return list(known), found

    def extended(self, more: Mapping[Any, Any]) -> dict[str, Any]:
        """The argument `rename=` with `more` added, for an error to suggest."""
        return {"rename": self.mapping | dict(more)}

    @property
    def unused(self) -> set[str]:
        return set(self._unused)


def unused_in_words(names: Iterable[str]) -> list[str]:
    unused = sorted(names)
    return [f"rename= has names that are not among the items: {listing(unused, 5)}."] * bool(unused)


def lookalikes(items: Sequence[Item], results: Results) -> list[str]:
    """A warning of names that differ only as spellings do."""
    spellings = defaultdict(list)
    for at, item in enumerate(items):
        spellings[_plain(item)].append(at)
    alike = [group for group in spellings.values() if len(group) > 1]
    if not alike:
        return []
    played = np.bincount(np.concatenate([results.first, results.second]), np.tile(results.times, 2))
    usual = {items[at]: items[max(group, key=played.__getitem__)] for group in alike[:20] for at in group}
    shown = "; ".join(
        [listing(items[at] for at in group) for group in alike[:5]] + ["..."] * (len(alike) > 5)
    )
    mapping = {name: to for name, to in usual.items() if name is not to}
    return [
        f"Names that look alike count as different items: {shown}. To join them, pass rename={mapping!r}."
    ]


def alike_labels(column: str, labels: Sequence[Any]) -> list[str]:
    """A warning if one contest's name may be spelt in two ways. Ids, such as aB3 and Ab3, may differ so."""
    spellings = defaultdict(set)
    for label in labels[:10_000]:
        if isinstance(label, str):
            spellings[_plain(label)].add(cells.text(label))
    alike = [listing(sorted(group)) for group in spellings.values() if len(group) > 1]
    return [f"In {column}, names that look alike count as different: {'; '.join(alike[:5])}."] * bool(alike)


def _plain(item: Item) -> str:
    word = cells.word(item)
    if word.isascii() and word.isalnum():
        return word
    if not word.isascii():
        word = _ACCENTS.sub("", unicodedata.normalize("NFKD", word)).translate(_PLAIN_LETTERS)
    last, comma, first = word.removesuffix(".0").partition(", ")
    word = cell_words.NAME_AFFIX.sub("", f"{first} {last}" if comma else last).replace(" & ", " and ")
    return _PUNCTUATION.sub("", word.removesuffix("s") if word.count(" ") > 1 else word) or word
