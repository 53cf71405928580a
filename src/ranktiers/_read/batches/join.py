"""One `Reading` from several. Items, groups and judges are the same if their names read the same."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from ranktiers._data.context import NO_CONTEXT, Context, Grouping
from ranktiers._data.dataset import Dataset
from ranktiers._data.dates import Dates
from ranktiers._data.lineups import EMPTY, SINGLES, Lineups, lineups_of
from ranktiers._data.results import SECOND, TIE, Ballots, Lines, Rows, Tasks, joined
from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._refusals import check_allowed, holding
from ranktiers._text import amount, names
from ranktiers._types import Floats, Ints, Item

Batches = Mapping[str, Reading]  # by name
_SURELY_A_COPY = 8  # results


def as_reading(data: Dataset, options: Options) -> Reading:
    """Of data that has been read already. What is said of all the results is said anew."""
    lines, stale = data.lines, data.head_to_head.apart(data.items)
    return Reading(
        data.items,
        lines.as_pairs()[0],
        data.origin.partition("\n")[0],
        [note for note in data.notes if note not in stale],
        ballots=lines if isinstance(lines, Ballots) else None,
        source=np.arange(len(lines.times)),
        has_shares=True,  # any sign of rates has been reported
        dates=data.dates,
        why_no_dates=data.why_no_dates,
        lineups=data.lineups,
        margins=data.margins,
        judges=data.judges,
        context=data.context,
        unused_names=options.renaming.unused,
    )


def join(batches: Batches) -> Reading:
    parts = list(batches.values())
    items, places = _united(part.items for part in parts)
    lineups, sides = _lineups(parts, places)
    lines = {
        name: part.listed.renumbered(side) for (name, part), side in zip(batches.items(), sides, strict=True)
    }
    ballots = _ballots(lines, lineups)
    rows = ballots.implied_pairs() if ballots else joined(one.as_pairs()[0] for one in lines.values())
    sizes = [f"{name} ({amount(one.times.sum(), one.noun)})" for name, one in lines.items()]
    whole = Reading(
        items,
        rows,
        f"From {names(sizes, 12)}.",
        _by_batch({name: part.all_notes() for name, part in batches.items()}),
        _by_batch({name: part.warnings for name, part in batches.items()}) + _copies(batches, lines),
        ballots=ballots,
        source=np.arange(len((ballots or rows).times)),
        has_shares=any(part.has_shares for part in parts),
        explanation=_explanation(batches),
        advice=next((part.advice for part in parts if part.advice), ""),
        lineups=lineups,
        margins=None if ballots else _margins(parts),
        judges=_grouping([part.judges for part in parts if part.judges])
        if _all_have(batches, "judge")
        else None,
        context=_context(batches),
        unused_names=set.intersection(*(part.unused_names for part in parts)),
    )
    check_allowed(holding({"covariates=": whole.context.names, "rankings": ballots}))
    if ballots and not all(part.ballots for part in parts):
        whole.notes.append(f"Each comparison counts as a {ballots.noun} of two, with no venue or margin.")
    try:
        whole.dates = _dates(batches)
    except InputError as error:
        whole.why_no_dates = str(error)
    return whole


def _united(lists: Iterable[Sequence[Item]]) -> tuple[list[Item], list[Ints]]:
    """All the names, and each list's places among them. A Parquet file's 7 is a CSV file's "7"."""
    united, place, found = list[Item](), dict[str, int](), []
    for some in lists:
        kinds = {type(name) for name in united}
        found.append(np.empty(len(some), np.int32))
        for at, name in enumerate(some):
            if (text := cells.text(name)) not in place:
                place[text] = len(united)
                is_number = kinds == {int} and re.fullmatch("0|-?[1-9][0-9]{0,17}", text)
                united.append(int(text) if is_number else text if kinds == {str} else name)
            found[-1][at] = place[text]
    return united, found


def _lineups(parts: list[Reading], places: list[Ints]) -> tuple[Lineups, list[Ints]]:
    """Also, by batch, each side's new number."""
    if all(part.lineups.most_players == 1 for part in parts):
        return SINGLES, places
    used = [np.unique(part.listed.appearances()[0]) for part in parts]
    lineups, number = lineups_of(
        [
            place[seats[seats != EMPTY]].tolist()
            for part, place, sides in zip(parts, places, used, strict=True)
            for seats in part.lineups.seats(sides)
        ]
    )
    found = [np.zeros(sides.max(initial=0) + 1, np.int32) for sides in used]
    for new, sides, some in zip(found, used, np.split(number, np.cumsum([*map(len, used)])), strict=False):
        new[sides] = some
    return lineups, found


def _ballots(lines: Mapping[str, Lines], lineups: Lineups) -> Ballots | None:
    kinds = {type(one): name for name, one in lines.items() if isinstance(one, Ballots)}
    if not kinds:
        return None
    if len(kinds) > 1:
        raise InputError(
            f"{kinds[Tasks]} holds best-worst tasks and {kinds[Ballots]} rankings, and no model takes both. "
            "Read them apart."
        )
    [(kind, name)] = kinds.items()
    if lineups.most_players > 1:
        raise InputError(f"{name} holds rankings, and no model takes those with teams. Read them apart.")
    parts = [one if isinstance(one, Ballots) else _of_two(one.as_pairs()[0]) for one in lines.values()]
    start = np.append(0, np.concatenate([part.lengths for part in parts]).cumsum())
    return kind(start, *map(np.concatenate, zip(*(part[1:] for part in parts), strict=True)))


def _of_two(rows: Rows) -> Ballots:
    sides = np.column_stack(rows[:2])
    item = np.where((rows.outcome == SECOND)[:, None], sides[:, ::-1], sides).ravel()
    place = np.outer(rows.outcome != TIE, [0, 1]).ravel()
    return Ballots(np.arange(0, len(item) + 1, 2), item, place, rows.times)


def _margins(parts: list[Reading]) -> Floats | None:
    if all(part.margins is None for part in parts):
        return None
    return np.concatenate(
        [
            np.full(len(part.lines()), np.nan) if part.margins is None else part.margins[part.lines()]
            for part in parts
        ]
    )


def _all_have(batches: Batches, option: str) -> bool:
    """Or else none has. Batches can differ if some were read beforehand."""

    def columns(part: Reading) -> list[str]:
        groups, judges = [one.name for one in part.context.groupings], ["judges"] * bool(part.judges)
        return {"judge": judges, "group": groups, "covariates": list(part.context.names)}[option]

    (first, ours), *others = ((name, columns(part)) for name, part in batches.items())
    for name, theirs in others:
        if [*map(cells.key, ours)] != [*map(cells.key, theirs)]:
            raise InputError(
                f"For {option}=, {first} has {listing(ours) or 'nothing'} and {name} has "
                f"{listing(theirs) or 'nothing'}. Read them all with the same {option}=."
            )
    return bool(ours)


def _grouping(parts: Sequence[Grouping]) -> Grouping:
    labels, places = _united(part.labels for part in parts)
    code = np.concatenate([place[part.code] for part, place in zip(parts, places, strict=True)])
    return Grouping.in_order(parts[0].name, labels, code)


def _context(batches: Batches) -> Context:
    if not _all_have(batches, "group") | _all_have(batches, "covariates"):
        return NO_CONTEXT
    parts = [part.context for part in batches.values()]
    groupings = map(_grouping, zip(*(part.groupings for part in parts), strict=True))
    return Context(tuple(groupings), parts[0].names, np.vstack([part.covariates for part in parts]))


def _dates(batches: Batches) -> Dates:
    found = dict[str, Dates]()
    for name, part in batches.items():
        if not part.dates:
            raise InputError(f"In {name}: {part.why_no_dates}")
        found[name] = part.dates
    (first, ours), *others = found.items()
    for name, theirs in others:
        if theirs.unit != ours.unit:
            raise InputError(
                f"{first} has its times in {ours.name!r} and {name} in {theirs.name!r}, which are of "
                "different kinds. Give them one kind, and name it with date=."
            )
    return ours._replace(as_of=None, time=np.concatenate([dates.time for dates in found.values()]))


def _explanation(batches: Batches) -> list[str]:
    """Of batches that were read in one way, the first stands for all."""
    alike = defaultdict(list)
    for name, part in batches.items():
        alike[part.origin].append(name)
    return [
        line
        for origin, some in alike.items()
        for line in [
            f"In {names(some, 3)}: {origin}",
            *(f"In {some[0]}: {it}" for it in batches[some[0]].explanation),
        ]
    ]


def _by_batch(messages: Mapping[str, Sequence[str]]) -> list[str]:
    where = defaultdict(list)
    for name, some in messages.items():
        for message in some:
            where[message].append(name)
    return [f"In {names(some, 3)}: {message}" for message, some in where.items()]


def _copies(batches: Batches, lines: Mapping[str, Lines]) -> list[str]:
    """A later export repeats an earlier one, and a finished plan one that was half filled in."""
    keys = {
        name: pd.util.hash_pandas_object(pd.DataFrame(np.column_stack(one.keys()), batches[name].lines()))
        for name, one in lines.items()
        if len(one.times) >= _SURELY_A_COPY
    }
    return [
        f"All the results of {short} are also in {long}, in the same rows. If they are the same results, "
        f"they count twice: leave {short} out."
        for short, long in combinations(sorted(keys, key=lambda name: len(keys[name])), 2)
        if (keys[long].to_numpy() == keys[short].iloc[0]).any() and keys[short].isin(keys[long]).all()
    ]
