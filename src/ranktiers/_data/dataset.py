"""`Dataset`: what `Comparisons` holds."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.context import NO_CONTEXT, Context, Grouping
from ranktiers._data.dates import Dates
from ranktiers._data.lineups import SINGLES, Lineups
from ranktiers._data.records import best_and_worst
from ranktiers._data.results import Ballots, Lines, Results, Tasks
from ranktiers._data.team import Team
from ranktiers._errors import InputError, listing
from ranktiers._refusals import MANY_ITEMS, MOST_DENSE_ITEMS, check_allowed, holding
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

NO_DATES = "This data has no dates. Read a table that has a column of them, and name it with date=."
KEEP_ALL = "inactive_after='never' to the model"


class FileStamp(NamedTuple):
    identity: tuple[int, int]  # the same under any path
    version: tuple[int, int]


def item_index(items: Iterable[Item]) -> pd.Index:
    return pd.Index(list(items), name="item", tupleize_cols=False)


@dataclass(frozen=True, eq=False)
class Dataset:
    """Plain comparisons keep only `results`, so that their memory follows the pairs and not the rows.

    Rankings, and comparisons with a `context`, `dates`, `margins` or `judges`, are also `listed` one by
    one. Both are between sides, whose items are in `lineups`.
    """

    index: pd.Index
    results: Results
    origin: str = ""  # lines on how the source was read
    notes: Sequence[str] = ()
    listed: Lines | None = None
    context: Context = NO_CONTEXT
    advice: str = ""  # on a column that might have been used
    name: str = ""  # of the file or the example, for a title
    dates: Dates | None = None
    why_no_dates: str = NO_DATES
    whole: "Dataset | None" = None  # if these are only the items that are active
    lineups: Lineups = SINGLES
    margins: Floats | None = None  # by line: the size of the win, or NaN
    judges: Grouping | None = None
    files: Sequence[FileStamp] = ()  # that were read into it; they are not saved

    @property
    def n_items(self) -> int:
        return len(self.index)

    @property
    def items(self) -> list[Item]:
        return self.index.tolist()

    @property
    def lines(self) -> Lines:
        return self.listed or self.results.as_rows()

    @cached_property
    def head_to_head(self) -> Results:
        """Between items. A game of teams counts for every two opponents."""
        return self.lineups.between_items(self.results).as_rows().summed() if self.has_teams else self.results

    def margins_of(self, lines: Ints) -> Floats | None:
        return None if self.margins is None else self.margins[lines]

    @property
    def has_teams(self) -> bool:
        return self.lineups.most_players > 1

    @cached_property
    def features(self) -> frozenset[str]:
        """As the table of refusals names them."""
        return holding(
            {
                "pairs": not isinstance(self.listed, Ballots),
                "rankings": self.has_rankings,
                "best-worst tasks": isinstance(self.listed, Tasks),
                "other data": not isinstance(self.listed, Tasks),
                "teams": self.has_teams,
                "group=": self.context.groupings,
                "data without groups": not self.context.groupings,
                "covariates=": self.context.names,
                "data with ties": self.results.tied.any(),
                "data without ties": not self.results.tied.any(),
                "data without venues": not self.results.home_sign.any(),
                "data without scores": self.margins is None,
                "group= for the judges": any(one.is_same_as(self.judges) for one in self.context.groupings),
                "data without judges": not self.judges,
                MANY_ITEMS: self.n_items > MOST_DENSE_ITEMS,
            }
        )

    @property
    def has_rankings(self) -> bool:
        """Whether more than two items were ever ranked at once."""
        return self.listed is not None and bool((self.listed.lengths > 2).any())

    @property
    def wins(self) -> sparse.csr_array:
        return self._matrix(~self.head_to_head.tied)

    @property
    def ties(self) -> sparse.csr_array:
        one_way = self._matrix(self.head_to_head.tied)
        return sparse.csr_array(one_way + one_way.T)

    def described(self) -> list[str]:
        tied, times = self.results.tied, self.results.times
        counts = f"{amount(times[~tied].sum(), 'win')}, {amount(times[tied].sum(), 'tie')}"
        teams = f", in teams of up to {self.lineups.most_players:,}" * self.has_teams
        lines = [f"Comparisons of {amount(self.n_items, 'item')}{teams}: {counts}", *self.origin.split("\n")]
        lines += [*best_and_worst(self.record), *self.notes]
        if "best-worst tasks" in self.features:
            lines.append(
                "The model takes each task whole: the best of those shown, then the worst of the rest."
            )
        elif self.has_rankings:
            lines.append("The default model, Plackett-Luce, takes each ranking as one observation.")
        elif tied.any():
            lines.append("The default model leaves the ties out; rt.Model(ties='davidson') uses them.")
        if self.margins is not None:
            lines.append("The default model counts only who won; rt.Model(margins=True) uses the scores too.")
        return lines + [self.advice] * bool(self.advice)

    def need_dates(self) -> Dates:
        if not self.dates:
            raise InputError(self.why_no_dates)
        return self.dates

    def need_judges(self) -> Grouping:
        check_allowed(self.features, "judges()")
        assert self.judges
        return self.judges

    @cached_property
    def record(self) -> pd.DataFrame:
        """Each item's wins, losses and ties."""
        if self.whole:
            return self.whole.record.iloc[self.whole.positions(self.items)]
        won, tied = self.results.where(~self.results.tied), self.results.where(self.results.tied)
        counts = {
            "wins": (won.first, won.times),
            "losses": (won.second, won.times),
            "ties": (np.append(tied.first, tied.second), np.tile(tied.times, 2)),
        }
        totals = {
            name: whole_if_possible(self.lineups.totals(*each, self.n_items)) for name, each in counts.items()
        }
        return pd.DataFrame(totals, index=self.index)

    @cached_property
    def _position_of(self) -> dict[Item, int]:
        return {item: position for position, item in enumerate(self.items)}

    def positions(self, items: Iterable[Item]) -> Ints:
        """Look up names, with a hint for one that is misspelt."""
        positions = []
        for item in items:
            try:
                positions.append(self._position_of[item])
            except (KeyError, TypeError):
                if isinstance(item, Team):
                    raise InputError("The items are the players. For two teams, use predict().") from None
                if self.whole and self.whole.positions([item]).size:
                    raise InputError(
                        f"{item!r} is inactive, so it has no tier. To keep it, add {KEEP_ALL}."
                    ) from None
                by_text = {str(known).casefold(): known for known in self.items}
                close = [by_text[text] for text in difflib.get_close_matches(str(item).casefold(), by_text)]
                hint = f"Did you mean {listing(close)}?" if close else f"The items are {listing(self.items)}."
                raise InputError(f"There is no item {item!r}. {hint}") from None
        return np.array(positions, dtype=np.intp)

    def _matrix(self, rows: Flags) -> sparse.csr_array:
        first, second, _, _, times = self.head_to_head.where(rows)
        shape = (self.n_items,) * 2
        return sparse.csr_array((whole_if_possible(times), (first, second)), shape=shape)


def whole_if_possible(counts: Floats) -> Floats | Ints:
    """Whole counts as integers; weights stay as they are."""
    return counts.astype(np.int64) if np.all(counts == np.round(counts)) else counts
