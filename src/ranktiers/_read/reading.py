"""From what a layout found to a `Dataset`: leave out what says nothing, and report it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ranktiers._data.context import NO_CONTEXT, Context, Grouping
from ranktiers._data.dataset import NO_DATES, Dataset, item_index
from ranktiers._data.dates import Dates
from ranktiers._data.lineups import SINGLES, Lineups
from ranktiers._data.results import TIE, Ballots, Lines, Rows
from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._read import doubts, limits
from ranktiers._read.names import lookalikes, unused_in_words
from ranktiers._read.table import NO_COMPARISONS
from ranktiers._text import amount, printable
from ranktiers._types import Flags, Floats, Ints, Item


@dataclass
class Reading:
    items: Sequence[Item]
    rows: Rows
    origin: str
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    ballots: Ballots | None = None
    keep_order: bool = False  # of the items; else they are sorted, so that the rows' order leaves no trace
    source: Ints | None = None  # each row's or ballot's place in the table, if that is not its own
    leaders: Ints | None = None  # by row of the table: the source of the game or ranking that it is part of
    has_shares: bool = False  # of one win, so that fractions are no sign of rates
    places: Sequence[str] = ()  # what to call the rankings, if they are not the source's rows
    example: str = ""  # what one row of the source means
    explanation: list[str] = field(default_factory=list)
    advice: str = ""
    columns_of_codes: Sequence[int] = ()  # if the items look like flags or results
    dates: Dates | None = None
    why_no_dates: str = NO_DATES
    lineups: Lineups = SINGLES
    margins: Floats | None = None  # by row of the table
    judges: Grouping | None = None
    context: Context = NO_CONTEXT
    unused_names: set[str] = field(default_factory=set)  # of rename=
    respondents: Sequence[int] = ()  # the column of those who each answered several tasks

    @property
    def counted(self) -> Flags:
        return (self.rows.first != self.rows.second) & (self.rows.times > 0)

    @property
    def listed(self) -> Lines:
        """The ballots, or else the rows that count."""
        return self.ballots or self.rows.where(self.counted)

    def lines(self) -> Ints:
        """The place in the table of each ballot, or else of each row that counts."""
        places = np.arange(len(self.rows.times)) if self.source is None else self.source
        return places if self.ballots else places[self.counted]

    @property
    def without_result(self) -> int:
        return int((self.rows.outcome > TIE).sum())

    def size_in_words(self) -> str:
        counted = self.rows.where(self.counted)
        tied, sides = counted.outcome == TIE, np.union1d(counted.first, counted.second)
        n_items = len(np.unique(self.lineups.members(sides)[0]))
        wins, ties = amount(counted.times[~tied].sum(), "win"), amount(counted.times[tied].sum(), "tie")
        return f"{amount(n_items, 'item')}, {wins}, {ties}"

    def all_notes(self) -> list[str]:
        selves = self.rows.times[self.rows.first == self.rows.second].sum()
        return self.notes + [f"Left out: {amount(selves, 'self-comparison')}."] * bool(selves)

    def dataset(self) -> Dataset:
        """Only with a context, dates, margins or judges are the rows kept."""
        rows, notes = self.rows, self.all_notes()
        limits.check_limit(rows.times.sum(), limits.MOST_COUNT, "comparisons")
        counted = self.counted
        rows = rows if counted.all() else rows.where(counted)
        if not len(rows.times):
            raise InputError(" ".join([f"{NO_COMPARISONS}.", *notes]))

        active = np.zeros(len(self.items) + 1, bool)  # the last is for empty seats
        active[self.lineups.seats(rows.first)] = active[self.lineups.seats(rows.second)] = True
        active = active[:-1]
        if idle := [self.items[at] for at in np.flatnonzero(~active).tolist()]:
            notes.append(f"Left out: {amount(len(idle), 'item')} without results ({listing(idle, 5)}).")
        kept = np.flatnonzero(active).tolist()
        if not self.keep_order:
            kept.sort(key=lambda at: sort_key(self.items[at]))
        items, place = [self.items[at] for at in kept], np.full(len(active), -1, np.int32)
        place[kept] = np.arange(len(kept))
        lineups, side = self.lineups.among(place)
        rows = rows.renumbered(side)
        results = rows.summed()
        opposed = lineups.between_items(results)
        if opposed.times[at := opposed.times.argmax()] > limits.MOST_OF_ONE_RESULT:
            first, second = items[opposed.first[at]], items[opposed.second[at]]
            raise InputError(f"The count of {first!r} against {second!r} {limits.TOO_OFTEN}")
        ballots = self.ballots and self.ballots.renumbered(place)

        warnings = [
            *self.warnings,
            *unused_in_words(self.unused_names),
            *lookalikes(items, opposed),
            *opposed.apart(items),
        ]
        if not ballots and not self.has_shares:
            warnings += doubts.doubled(results) if (rows.times == 1).all() else doubts.rates(results)
        if results.tied.all():
            warnings.append("All the results are ties, so they say nothing of who is better.")
        warnings = [message for message in warnings if not any(note.endswith(message) for note in notes)]
        for message in warnings:
            warn(message, DataWarning)
        origin = "\n".join(map(printable, [self.origin, *self.explanation]))
        margins = None if self.margins is None else _telling(self.margins[self.lines()], rows)
        by_row = self.context.is_given or self.dates or self.judges or margins is not None
        return Dataset(
            item_index(items),
            results,
            origin,
            notes + warnings,
            listed=ballots or (rows if by_row else None),
            context=self.context,
            advice=self.advice,
            dates=self.dates,
            why_no_dates=self.why_no_dates,
            lineups=lineups,
            margins=margins,
            judges=self.judges,
        )


def sort_key(item: Item) -> tuple[int, float, str]:
    return (0, item, "") if isinstance(item, int | float) else (1, 0, str(item))


def _telling(margins: Floats, rows: Rows) -> Floats | None:
    """Margins that are all alike, as in 1-0, say no more than who won."""
    sizes = margins[(margins > 0) & (rows.outcome != TIE)]
    return margins if len(sizes) and sizes.min() < sizes.max() else None
