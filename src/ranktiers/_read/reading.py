"""From what a layout found to `Comparisons`: leave out what says nothing, and report it."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ranktiers._data.comparisons import Ballots, Comparisons, Results
from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._read import cells, limits
from ranktiers._text import amount
from ranktiers._types import Item


@dataclass
class Reading:
    items: Sequence[Item]
    results: Results
    origin: str
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    ballots: Ballots | None = None
    keep_order: bool = False  # of the items; else they are sorted, so that the rows' order leaves no trace

    def comparisons(self) -> Comparisons:
        results, notes = self.results, list(self.notes)
        limits.check_limit(results.times.sum(), limits.MOST_COUNT, "comparisons")
        own = results.first == results.second
        if selves := results.times[own].sum():
            notes.append(f"Left out: {amount(selves, 'self-comparison')}.")
        results = results.where(~own & (results.times > 0))
        if not len(results.times):
            raise InputError(" ".join(["There are no comparisons in the input.", *notes]))

        active = np.zeros(len(self.items), bool)
        active[results.first] = active[results.second] = True
        if idle := [self.items[at] for at in np.flatnonzero(~active).tolist()]:
            notes.append(f"Left out: {amount(len(idle), 'item')} without results ({listing(idle, 5)}).")
        kept = np.flatnonzero(active).tolist()
        if not self.keep_order:
            kept.sort(key=lambda at: _sort_key(self.items[at]))
        items, place = [self.items[at] for at in kept], np.full(len(active), -1, np.int32)
        place[kept] = np.arange(len(kept))
        results = results._replace(first=place[results.first], second=place[results.second])
        results = results.distinct(len(items))
        ballots = (
            self.ballots._replace(item=place[self.ballots.item].astype(np.int64)) if self.ballots else None
        )

        warnings = [*self.warnings, *_lookalikes(items), *results.apart(items, "never meet")]
        if results.tied.all():
            warnings.append("All the results are ties, so they say nothing of who is better.")
        for message in warnings:
            warn(message, DataWarning)
        return Comparisons(items, results, self.origin, notes + warnings, ballots)


def _sort_key(item: Item) -> tuple[int, float, str]:
    return (0, item, "") if isinstance(item, int | float) else (1, 0, str(item))


def _lookalikes(items: Sequence[Item]) -> list[str]:
    spellings = defaultdict(list)
    for item in items:
        plain = unicodedata.normalize("NFKC", cells.word(item)).replace("’", "'")
        spellings[plain.removesuffix(".0").rstrip(".")].append(item)
    alike = [listing(group) for group in spellings.values() if len(group) > 1]
    if not alike:
        return []
    shown = "; ".join(alike[:5] + ["..."] * (len(alike) > 5))
    return [
        f"Names that differ only in case, spacing, punctuation or type count as different items: {shown}."
    ]
