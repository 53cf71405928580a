"""The arguments of `read`, which override its guesses."""

import difflib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, one_of, probability, within_limits
from ranktiers._read.names import Renaming

Name: TypeAlias = Hashable  # of a column

FORMATS = ["text", "json", "parquet", "xlsx", "pgn", "gml", "preflib"]
DATE_ORDERS = ["dmy", "mdy", "ymd"]
LABEL_MEANINGS = ["first", "second", "tie", "skip"]
_OF_ESTIMATES = ["estimate", "se", "sd", "interval", "moe", "level", "covariance"]
_OF_ANY_TABLE = [
    "item",
    "lower_wins",
    "rename",
    "where",
    "format",
    "sheet",
    "header",
    "encoding",
    "sep",
    "decimal",
]
_OF_THE_MODEL = [
    "likelihood",
    "ties",
    "home",
    "prior",
    "beta",
    "drift",
    "period",
    "inactive_after",
    "margins",
    "weigh_judges",
]
_OTHER_HOMES = {
    **{name: f"to the model: model=rt.Model({name}=...)" for name in _OF_THE_MODEL},
    **dict.fromkeys(["model", "seed"], "to rt.fit, rt.sample and rt.explore"),
    **dict.fromkeys(["draws", "chains", "thin", "executor"], "to rt.sample and rt.explore"),
    "progress": "to rt.sample",
    "n_tiers": "to rt.fit, or to a posterior's consensus() and leaderboard()",
    "prob": "to a posterior's tables, such as leaderboard()",
}


@dataclass(frozen=True)
class Options:
    """See `read`. None leaves the choice to us; False says that there is no such column."""

    winner: Any = None
    loser: Any = None
    count: Name = None
    tie: Name = None
    sides: Sequence[Any] | None = None
    result: Name = None
    scores: Any = None
    wins: Sequence[Name] | None = None
    game: Any = None
    item: Any = None
    best: Name = None
    worst: Name = None
    team: Name = None
    members: str | Literal[False] | None = None
    at_home: Name = None
    neutral: Name = None
    labels: Mapping[Any, str] | None = None
    both_bad: Literal["tie", "drop"] = "tie"
    walkovers: Literal["drop", "keep"] = "drop"
    lower_wins: bool | None = None
    unranked: Literal["skip", "last"] | None = None
    rename: Mapping[Any, Any] | None = None
    where: Mapping[Name, Any] | None = None
    group: Any = None
    judge: Name = None
    covariates: Any = None
    date: Name = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    as_of: Any = None
    estimate: Name = None
    se: Name = None
    sd: Name = None
    interval: Any = None
    moe: Name = None
    level: float | None = None
    covariance: Any = None
    layout: str | None = None
    format: str | None = None
    sheet: str | None = None
    header: bool | None = None
    encoding: str | None = None
    sep: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        one_of("both_bad", self.both_bad, ["tie", "drop"])
        one_of("walkovers", self.walkovers, ["drop", "keep"])
        known = {
            "format": FORMATS,
            "decimal": [".", ","],
            "unranked": ["skip", "last"],
            "date_order": DATE_ORDERS,
        }
        for name, choices in known.items():
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), choices)
        for name in ("winner", "loser", "sides", "wins", "scores", "item", "game", "group", "interval"):
            value, two = getattr(self, name), name in ("sides", "wins", "interval")
            if isinstance(value, pd.Index | np.ndarray | range):
                object.__setattr__(self, name, value := np.asarray(value).tolist())
            if isinstance(value, list | tuple):
                too_few = len(value) < 1 + (name not in ("game", "group"))
                if too_few or (two and len(value) > 2) or any(value.count(one) > 1 for one in value):
                    raise InputError(
                        f"{name} must name {'two' if two else 'several'} different columns, not {value!r}."
                    )
            elif value is not None and two and name != "interval":
                raise InputError(f"{name} must name two columns, as in {name}=('a', 'b'), not {value!r}.")
        if self.members not in (None, False) and not (isinstance(self.members, str) and self.members):
            raise InputError("members must be the sign between a team's players, as in members='+'.")
        if not isinstance(self.labels, Mapping | None):
            raise InputError("labels must be a dictionary, as in labels={'1': 'first', '0': 'second'}.")
        if not isinstance(self.where, Mapping | None):
            raise InputError("where must map columns to values, as in where={'variable': 'income'}.")
        for label, meaning in (self.labels or {}).items():
            one_of(f"labels[{label!r}]", meaning, LABEL_MEANINGS)
        if self.sep is not None and (not isinstance(self.sep, str) or len(self.sep.encode()) != 1):
            raise InputError(
                f"sep must be one plain character (' ' for any run of blanks), not {self.sep!r}."
            )
        for name in ("header", "lower_wins"):
            if getattr(self, name) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}.")
        if not isinstance(self.rename, Mapping | None) or not all(
            isinstance(name, Hashable) for name in (self.rename or {}).values()
        ):
            raise InputError("rename must map names to names, as in rename={'Man Utd': 'Manchester United'}.")
        if self.winner is not None and self.winner == self.loser:
            raise InputError(f"winner and loser must be different columns, but both are {self.winner!r}.")
        for name in ("date", "team", "judge", "best", "worst"):
            if isinstance(value := getattr(self, name), list | tuple) or value is True:
                raise InputError(f"{name} must name one column, not {value!r}.")
        if (self.best is None) != (self.worst is None) or (self.best is not None and self.best == self.worst):
            raise InputError(
                "best and worst go together, and name two different columns. "
                "For one pick among those shown, use result=."
            )
        self.covariate_columns()
        self._check_estimates()

    def _check_estimates(self) -> None:
        given = self.given()
        errors = [name for name in given if name in ("se", "sd", "interval", "moe")]
        if self.asks_for_estimates:
            for name in self.foreign_to_estimates()[:1]:
                raise InputError(
                    f"{name}= has no meaning for estimates. Drop it, or the arguments of estimates."
                )
        if len(errors) > 1:
            raise InputError("estimate= needs one uncertainty: either se= or interval=, or else moe= or sd=.")
        if any(len(self.several(name)) > 1 for name in ("estimate", "se", "sd", "moe")):
            raise InputError("estimate=, se=, sd= and moe= each name one column.")
        if self.level is not None and errors not in ([], ["interval"], ["moe"]):
            raise InputError("level= is the probability of interval=. Standard errors need none.")
        if self.level is not None:
            within_limits("level", probability("level", self.level), least=1e-9)

    @property
    def asks_for_estimates(self) -> bool:
        return bool({*self.given()} & {*_OF_ESTIMATES})

    def foreign_to_estimates(self) -> list[str]:
        allowed = _OF_ESTIMATES + _OF_ANY_TABLE + ["count"] * self.asks_for_estimates
        return [name for name in self.given() if name not in allowed]

    @cached_property
    def renaming(self) -> Renaming:
        return Renaming(self.rename, self.members or "")

    def several(self, name: str) -> list[Name]:
        """The columns of an option that may name one or several."""
        value = getattr(self, name)
        return (
            list(value)
            if isinstance(value, list | tuple)
            else []
            if value is None or value is False
            else [value]
        )

    def given(self) -> list[str]:
        stated = [field for field in fields(self) if getattr(self, field.name) is not None]
        return [f.name for f in stated if f.default is None or getattr(self, f.name) != f.default]

    def columns(self) -> list[Name]:
        """The columns that the user named."""
        naming = [
            "winner",
            "loser",
            "sides",
            "result",
            "scores",
            "wins",
            "item",
            "best",
            "worst",
            "estimate",
            "se",
            "sd",
            "moe",
            "interval",
        ]
        named = [column for name in naming for column in self.several(name)]
        return [seat for column in named for seat in (column if isinstance(column, list) else [column])]

    def covariate_columns(self) -> dict[str, list[Name]]:
        """Each covariate's name, with its column or its two sides' columns."""
        given = self.covariates
        if isinstance(given, Mapping):
            pairs = list(given.items())
        else:
            listed = list(given) if isinstance(given, pd.Index | np.ndarray) else self.several("covariates")
            pairs = [(column, [column]) for column in listed]
        found = {str(name): list(some) if isinstance(some, list | tuple) else [some] for name, some in pairs}
        for columns in found.values():
            simple = all(isinstance(one, Hashable) and not isinstance(one, tuple) for one in columns)
            if not simple or len(columns) not in (1, 2) or len(found) < len(pairs):
                raise InputError(
                    "covariates must list different columns, or map names to two columns each, as in "
                    "covariates={'length': ('left_length', 'right_length')}."
                )
        return found

    def context_columns(self) -> list[Name]:
        """The columns that `group=`, `judge=` and `covariates=` name."""
        covariates = [name for some in self.covariate_columns().values() for name in some]
        return self.several("group") + self.several("judge") + covariates


def check_names(options: Mapping[str, Any]) -> None:
    """These are the spare arguments of some function, so a wrong one may be meant for anything."""
    homes = {field.name: "to the reading of the data" for field in fields(Options)}
    for name in options.keys() - homes.keys():
        homes |= _OTHER_HOMES
        near = [one for one in difflib.get_close_matches(name, homes, 2, 0.7) if one != name]
        hints = [f"It belongs {homes[name]}."] if name in homes else []
        hints += [f"Did you mean {one}=, which belongs {homes[one]}?" for one in near[: 2 - len(hints)]]
        raise TypeError(" ".join([f"There is no argument {name!r}.", *(hints or ["See help(rt.read)."])]))
