"""The arguments of `read`, which override its guesses."""

import difflib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeAlias

from ranktiers._errors import InputError, listing, one_of

Name: TypeAlias = Hashable  # of a column

FORMATS = ["text", "json", "parquet", "xlsx", "pgn", "gml", "preflib"]
LABEL_MEANINGS = ["first", "second", "tie", "skip"]


@dataclass(frozen=True)
class Options:
    """See `read`. None leaves the choice to us; False says that there is no such column."""

    winner: Name = None
    loser: Name = None
    count: Name = None
    tie: Name = None
    sides: Sequence[Name] | None = None
    result: Name = None
    scores: Any = None
    wins: Sequence[Name] | None = None
    game: Any = None
    item: Name = None
    at_home: Name = None
    neutral: Name = None
    labels: Mapping[Any, str] | None = None
    both_bad: Literal["tie", "drop"] = "tie"
    layout: str | None = None
    format: str | None = None
    sheet: str | None = None
    header: bool | None = None
    encoding: str | None = None
    sep: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        one_of("both_bad", self.both_bad, ["tie", "drop"])
        for name, choices in [("format", FORMATS), ("decimal", [".", ","])]:
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), choices)
        for name in ("sides", "wins", "scores"):
            value = getattr(self, name)
            if isinstance(value, list | tuple):
                if len(value) != 2 or value[0] == value[1]:
                    raise InputError(f"{name} must name two different columns, not {value!r}.")
            elif value is not None and name != "scores":
                raise InputError(f"{name} must name two columns, as in {name}=('a', 'b'), not {value!r}.")
        if not isinstance(self.labels, Mapping | None):
            raise InputError("labels must be a dictionary, as in labels={'1': 'first', '0': 'second'}.")
        for label, meaning in (self.labels or {}).items():
            one_of(f"labels[{label!r}]", meaning, LABEL_MEANINGS)
        if self.sep is not None and (not isinstance(self.sep, str) or len(self.sep.encode()) != 1):
            raise InputError(
                f"sep must be one plain character (' ' for any run of blanks), not {self.sep!r}."
            )
        if self.header not in (None, True, False):
            raise InputError(f"header must be True or False, not {self.header!r}.")
        if self.winner is not None and self.winner == self.loser:
            raise InputError(f"winner and loser must be different columns, but both are {self.winner!r}.")

    def given(self) -> list[str]:
        return [field.name for field in fields(self) if getattr(self, field.name) != field.default]

    def columns(self) -> list[Name]:
        """The columns that the user named."""
        named: list[Name] = []
        for value in [self.winner, self.loser, self.sides, self.result, self.scores, self.wins, self.item]:
            named += value if isinstance(value, list | tuple) else [] if value is None else [value]
        return named


def check_names(options: Mapping[str, Any]) -> None:
    known = [field.name for field in fields(Options)]
    for name in options.keys() - known:
        if name in ("ties", "home", "prior", "likelihood"):
            hint = f"It belongs to the model: model=rt.Model({name}=...)."
        else:
            hint = f"The options of read are {listing(difflib.get_close_matches(name, known) or known, 30)}."
        raise TypeError(f"There is no argument {name!r}. {hint}")
