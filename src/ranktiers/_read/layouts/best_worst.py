"""Best-worst (MaxDiff) surveys: a row for each task, or one for each item shown, marked +1, -1 or 0."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ranktiers._data.results import Tasks
from ranktiers._read import cells
from ranktiers._read.columns import measures, shared, two_sides
from ranktiers._read.columns.lookup import columns_named, rank_columns
from ranktiers._read.columns.repeats import groups
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.rankings import Entries, ranked
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

OPTIONS = {"best", "worst", "item", "game", "scores", "count", "lower_wins"}
_OF_OTHERS = {"winner", "loser", "sides", "result", "wins", "unranked", "labels"}
_MARKS = {
    "1": 1.0,
    "+1": 1.0,
    "1.0": 1.0,
    "best": 1.0,
    "-1": -1.0,
    "-1.0": -1.0,
    "worst": -1.0,
    "0": 0.0,
    "0.0": 0.0,
    "": 0.0,
}
_SAMPLE, _MOST_COLUMNS, _MOST_KEYS = 200, 80, 8
_MOSTLY, _STRAYS = 0.8, 0.02


class _Long(NamedTuple):
    marks: list[int]  # one column, or those of the best and of the worst
    mark: Floats
    tasks: list[int]


def fit(table: Table, options: Options) -> LayoutFit | None:
    if options.best is not None:
        return LayoutFit(Precedence.OWN_OPTION, "best= and worst= name the picks")
    if not table.has_header or _OF_OTHERS & {*options.given()}:
        return None
    if _long(table, options):
        return LayoutFit(Precedence.OWN_OPTION, "each task has one row marked best and one marked worst")
    picks = _pick_columns(table, options)
    if picks and options.scores is None and _shown_columns(table, options, picks):
        return LayoutFit(Precedence.OWN_OPTION, "the header names a best and a worst, beside those shown")
    return None


def read(table: Table, options: Options) -> Reading:
    if long := _long(table, options):
        return _read_long(table, options, long)
    if not (picks := _pick_columns(table, options)):
        raise table.problem(
            "Name the columns of picks with best= and worst=. Or, with a row for each item shown, name the "
            "columns of tasks with game=, and that of +1, -1 and 0 with scores=."
        )
    if options.lower_wins is not None:
        raise table.problem("lower_wins= has no meaning where the best and the worst are named. Drop it.")
    if not (shown := _shown_columns(table, options, picks)):
        raise table.problem(
            "Which items were shown in each task? Name their columns with item=; or with a row for each, "
            "name the tasks with game=.",
        )
    items, places = options.renaming.places(*(table.distinct(at)[1] for at in shown))
    item = np.column_stack([place[table.distinct(at)[0]] for at, place in zip(shown, places, strict=True)])
    used = [f"; shown in {table.cite(*shown)}", f"the best and the worst in {table.cite(*picks)}"]
    best, worst = _picked(table, picks, shown)
    table.refuse((best & worst).any(axis=1), picks[1], "is both the best and the worst.")
    entries = Entries.of_grid(item, 1.0 * worst - best)
    for column, twice in zip(shown, entries.repeats().reshape(item.shape).T, strict=True):
        table.refuse(twice, column, "is shown twice in one task.")
    times = shared.times(table, options, used)
    return _tasks(table, options, items, entries, times, table.positions, ", ".join(used), [])


def _pick_columns(table: Table, options: Options) -> list[int]:
    if options.best is not None:
        return [table.find(options.best, "best"), table.find(options.worst, "worst")]
    found = [at for name in (headers.BEST, headers.WORST) for at in columns_named(table.header, name)[:1]]
    return found * (len(found) == 2)


def _shown_columns(table: Table, options: Options, picks: list[int]) -> list[int]:
    if options.item is not None:
        return [table.find(name, "item") for name in options.several("item")] * (
            len(options.several("item")) > 1
        )
    if len(named := columns_named(table.header, headers.SHOWN) or [*rank_columns(table.header), []][0]) > 1:
        return named
    picked = {word for at in picks for word in table.words(at, _SAMPLE)}
    others = [at for at in range(min(len(table.header), _MOST_COLUMNS)) if at not in picks]
    found = [
        at for at in others if picked & {*table.words(at, _SAMPLE)} and not measures.is_measure(table, at)
    ]
    return found * (len(found) > 1)


def _picked(table: Table, picks: list[int], shown: list[int]) -> list[Flags]:
    """As [row, seat], for the best and for the worst. A pick is a name, or else a seat's number from 1."""
    names = np.column_stack([table.each(at, cells.text, object) for at in shown])
    texts = [table.each(at, cells.text, object)[:, None] for at in picks]
    seats = np.array([str(k + 1) for k in range(len(shown))], object)
    by_name, by_seat = ([(text == choices) & (names != "") for text in texts] for choices in (names, seats))

    def strays(found: list[Flags]) -> list[Flags]:
        return [(text[:, 0] != "") & ~one.any(axis=1) for text, one in zip(texts, found, strict=True)]

    if np.sum(strays(by_seat)) < np.sum(strays(by_name)):
        table.legend.append(f"The numbers in {table.quoted(*picks)} count the columns shown, from 1.")
        by_name = by_seat
    elif not np.any(strays(by_seat)) and not np.array_equal(by_name, by_seat):
        table.warnings.append(
            f"The numbers in {table.quoted(*picks)} are read as items. If they count the columns shown, "
            "give the items other names."
        )
    for column, stray in zip(picks, strays(by_name), strict=True):
        table.refuse(stray, column, "is none of the items shown in that row, nor one's number from 1.")
    return by_name


def _long(table: Table, options: Options) -> _Long | None:
    if len(options.several("item")) > 1 or len(options.several("scores")) > 1:
        return None
    for marks, mark in _marks(table, options):
        stated = [table.find(name, "game") for name in options.several("game")]
        if stated and (options.best is not None or options.layout):
            return _Long(marks, mark, stated)
        if not _MOSTLY < np.count_nonzero(mark > 0) / (np.count_nonzero(mark < 0) or 1) < 1 / _MOSTLY:
            continue
        keys = [at for at in range(len(table.header)) if at not in marks and table.holds_single_values(at)]
        keys = [at for at in keys if table.header[at] not in options.several("item")][:_MOST_KEYS]
        more = (
            [*some] for n in range(4) for some in combinations([at for at in keys if at not in stated], n)
        )
        for tasks in filter(None, (some + stated for some in more)):
            task = _key(table, tasks)
            is_whole = (np.bincount(task, mark > 0) == 1) & (np.bincount(task, mark < 0) == 1)
            if np.mean(is_whole & (np.bincount(task) > 2)) > _MOSTLY:
                return _Long(marks, mark, tasks)
    return None


def _marks(table: Table, options: Options) -> list[tuple[list[int], Floats]]:
    """Columns that could mark each row as the best, the worst or neither; and those marks, or NaN."""
    picks, flags = _pick_columns(table, options), cell_words.YES_OR_NO
    if picks and all({*table.words(at, _SAMPLE)} <= {*flags} for at in picks):
        best, worst = (
            table.each(at, lambda cell: flags.get(cells.word(cell), np.nan), float) for at in picks
        )
        return [(picks, np.where(best * worst == 1, np.nan, best - worst))]
    if options.item is None and options.game is None and two_sides.names_two_sides(table):
        return []
    stated = [table.find(name, "scores") for name in options.several("scores")]
    sign = -1 if options.lower_wins else 1
    return [
        ([at], sign * table.each(at, lambda cell: _MARKS.get(cells.word(cell), np.nan), float))
        for at in stated or range(min(len(table.header), _MOST_KEYS) * (options.best is None))
        if _are_marks([*map(_MARKS.get, table.words(at, _SAMPLE))])
    ]


def _are_marks(marks: list[float | None]) -> bool:
    """A few strays are allowed for, so that the error can name them."""
    return {1, -1} <= {*marks} and marks.count(None) <= _STRAYS * len(marks)


def _key(table: Table, columns: list[int]) -> Ints:
    return groups(*(table.key(at) for at in columns))


def _read_long(table: Table, options: Options, long: _Long) -> Reading:
    (marks, mark, tasks), task = long, _key(table, long.tasks)
    if options.several("game") and len(tasks) > len(options.several("game")):
        raise table.question(
            f"These look like best-worst tasks, which {table.quoted(*tasks)} tell apart only together.",
            [{"game": [*table.arguments(*tasks)]}, {"layout": "contests"}],
        )
    for at in tasks:
        empty = table.each(at, lambda cell: not cells.text(cell), bool)
        table.refuse(empty, at, "is where the task should be named. Fill it in.")
    alone = np.bincount(task)[task] == 1
    table.refuse(alone, tasks[0], f"leaves this row alone in its task. Check its {table.quoted(*tasks)}.")
    table.refuse(np.isnan(mark), marks[0], "must mark the row as the best, the worst or neither.")
    for sign, column, pick in [(1, marks[0], "best"), (-1, marks[-1], "worst")]:
        again = Entries(task, np.where(mark == sign, 0, -1), mark).repeats()
        table.refuse(again, column, f"marks a second {pick} in one task.")
    column = _item_column(table, options, task, [*marks, *tasks])
    items, (item,) = table.items(options.renaming, column)
    entries, source = Entries(task, item, -mark), np.unique(task, return_index=True)[1]
    table.refuse(entries.repeats(), column, "is shown twice in one task.")
    used = [f" by {table.cite(*tasks)}; shown in {table.cite(column)}", f"picks in {table.cite(*marks)}"]
    times = shared.times(table, options, used)[source] if options.several("count") else np.ones(len(source))
    most = sorted(tasks, key=lambda at: table.key(at).max())[1:][-1:]  # there are more people than blocks
    reading = _tasks(table, options, items, entries, times, source, ", ".join(used), most)
    reading.leaders = source[task]
    return reading


def _item_column(table: Table, options: Options, task: Ints, others: list[int]) -> int:
    if options.item is not None:
        return table.find(options.item, "item")
    found = [
        at
        for at in range(len(table.header))
        if at not in others and table.holds_single_values(at) and table.key(at).max() + 1 < len(table)
    ]
    found = [at for at in found if groups(task, table.key(at)).max() + 1 > _MOSTLY * len(table)]
    found = [at for at in found if not table.is_numeric(at)] or found
    if len(found) != 1:
        choices = [{"item": table.argument(at)} for at in found]
        raise table.question("Which column names the items shown? Name it with item=.", choices)
    return found[0]


def _tasks(
    table: Table,
    options: Options,
    items: list[Item],
    entries: Entries,
    times: Floats,
    source: Ints,
    how: str,
    likely_respondents: list[int],
) -> Reading:
    """The standings are -1 for the best, 1 for the worst and 0 for the rest."""
    n_picks = np.bincount(entries.ranking, (entries.standing != 0) & (entries.item >= 0), len(times))
    reading = ranked(items, entries, times * (n_picks > 0), source, options, "task", how)
    reading.notes = [note for note in reading.notes if "unranked=" not in note]
    if blank := times[n_picks == 0].sum():
        reading.notes.append(f"Left out: {amount(blank, 'task')} without a pick.")
    if half := times[n_picks == 1].sum():
        reading.notes.append(f"With only one of the two picks, which counts: {amount(half, 'task')}.")
    assert reading.ballots
    reading.ballots = Tasks(*reading.ballots)
    named = [table.find(name, "judge") for name in options.several("judge")]
    people = named or columns_named(table.header, headers.ANY_JUDGE) or likely_respondents
    reading.respondents = [at for at in people[:1] if 1 < len(table.distinct(at)[1]) < len(source)]
    return reading
