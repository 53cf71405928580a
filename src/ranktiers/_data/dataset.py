"""`Dataset`: what `Comparisons` holds."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.context import Context
from ranktiers._data.dates import Dates
from ranktiers._data.estimates import Estimates
from ranktiers._data.results import Ballots, Results, Rows
from ranktiers._errors import InputError, listing
from ranktiers._types import Flags, Floats, Ints, Item

NO_DATES = "This data has no dates. Read a table that has a column of them, and name it with date=."
KEEP_ALL = "inactive_after='never' to the model"


def item_index(items: Iterable[Item]) -> pd.Index:
    return pd.Index(list(items), name="item", tupleize_cols=False)


@dataclass(frozen=True, eq=False)
class Dataset:
    """Plain data keeps only `results`, so its memory follows the pairs and not the rows.

    If there is a `context` or there are `dates`, they have a line for each ballot, or else for each of
    `rows`, which `results` then sums. With `estimates`, there are no results.
    """

    index: pd.Index
    results: Results
    origin: str = ""  # lines on how the source was read
    notes: Sequence[str] = ()
    ballots: Ballots | None = None
    rows: Rows | None = None
    context: Context | None = None
    estimates: Estimates | None = None
    advice: str = ""  # on a column that might have been used
    name: str = ""  # of the file or the example, for a title
    dates: Dates | None = None
    why_no_dates: str = NO_DATES
    whole: "Dataset | None" = None  # if these are only the items that are active

    @property
    def n_items(self) -> int:
        return len(self.index)

    @property
    def items(self) -> list[Item]:
        return self.index.tolist()

    @property
    def has_rankings(self) -> bool:
        """Whether more than two items were ever ranked at once."""
        return self.ballots is not None and bool((self.ballots.lengths > 2).any())

    @property
    def wins(self) -> sparse.csr_array:
        return self._matrix(~self.results.tied)

    @property
    def ties(self) -> sparse.csr_array:
        one_way = self._matrix(self.results.tied)
        return sparse.csr_array(one_way + one_way.T)

    def need_results(self, purpose: str) -> None:
        if self.estimates:
            raise InputError(f"{purpose} needs wins and losses, and estimates have none.")

    def need_dates(self) -> Dates:
        if not self.dates:
            raise InputError(self.why_no_dates)
        return self.dates

    @cached_property
    def record(self) -> pd.DataFrame:
        """Each item's wins, losses and ties; or its estimate and standard error."""
        if self.estimates:
            return pd.DataFrame({"estimate": self.estimates.value, "se": self.estimates.error}, self.index)
        if self.whole:
            return self.whole.record.iloc[self.whole.positions(self.items)]
        wins = self.wins
        counts = {"wins": wins.sum(axis=1), "losses": wins.sum(axis=0), "ties": self.ties.sum(axis=1)}
        return pd.DataFrame(counts, index=self.index)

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
        first, second, _, _, times = self.results.where(rows)
        shape = (self.n_items,) * 2
        return sparse.csr_array((_tidy(times), (first, second)), shape=shape)


def _tidy(counts: Floats) -> Floats | Ints:
    """Whole counts as integers; weights stay as they are."""
    return counts.astype(np.int64) if np.all(counts == np.round(counts)) else counts
