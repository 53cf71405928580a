"""Calls that might read a table whose header is unfamiliar. Each is tried before it is suggested."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns import measures, ranks, scorelines
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, columns_named, is_named
from ranktiers._read.columns.repeats import groups
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers, result_codes
from ranktiers._read.vocabulary.markers import SIDE_MARKERS

_MOST_COLUMNS = 40


def unrecognised(table: Table, likeliest: Sequence[Choice] = ()) -> AmbiguousError:
    return table.question(
        "Cannot tell who beat whom. Name the columns with winner= and loser=; sides= with result=, scores= "
        "or wins=; or game=, item= and scores=. Or choose a layout=.",
        [*likeliest, *(_for_ranks(table) or _for_anything(table))],
    )


def _for_ranks(table: Table) -> list[Choice]:
    numeric = [at for at in range(min(len(table.header), 500)) if measures.is_measure(table, at)]
    found = ranks.blocks(table, numeric) if table.has_header else []
    return [{"layout": "table", "scores": [*table.arguments(*block)]} for block in found]


def naming_a_side(table: Table, names: ColumnPair, always: bool = False) -> list[int]:
    """The other columns that mostly name one of these two, as a column of winners does.

    With `always`, any other cell is a tie or empty, and the column is no copy of one side's.
    """
    columns = [at for at in range(min(len(table.header), _MOST_COLUMNS)) if at not in names[:2]]
    first, second, *others = (
        np.array([cells.word(cell) for cell in table.frame.iloc[:200, at].tolist()], object)
        for at in [*names[:2], *columns]
    )
    found = []
    for at, words in zip(columns, others, strict=True):
        ours, theirs = (
            ((words == side) | (words == marker)) & (words != "")
            for side, marker in zip((first, second), names.markers, strict=True)
        )
        is_idle = np.isin(words, [*result_codes.TIE_WORDS, *cell_words.NOTHING, *result_codes.UNPLAYED_WORDS])
        is_copy = not (ours.any() and theirs.any()) and not is_named(table.header[at], headers.THE_PICK)
        if (ours | theirs).mean() >= 0.5 and not (
            always and (is_copy or not (ours | theirs | is_idle).all())
        ):
            found.append(at)
    return found


def for_winners(table: Table, first: int, second: int) -> list[Choice]:
    """Unless another column names the winner."""
    a, b = table.arguments(first, second)
    told = table.has_header and naming_a_side(table, ColumnPair(first, second), always=True)
    return [] if told else [{"winner": a, "loser": b}, {"winner": b, "loser": a}]


def for_verdicts(table: Table, first: int, second: int) -> list[Choice]:
    """Choices of `result=` or `scores=` that might say which of these two sides won."""
    others = [at for at in range(min(len(table.header), _MOST_COLUMNS)) if at not in (first, second)]
    words = {at: set(table.words(at, 200)) for at in others}
    results = naming_a_side(table, ColumnPair(first, second))
    results.sort(key=lambda at: is_named(table.header[at], headers.NO_VERDICT))
    undecided = [(at, dash) for at in results[:1] for dash in sorted(words[at] & result_codes.DASHES)]
    results += [
        at
        for at in others
        if at in columns_named(table.header, headers.PERHAPS_A_WINNER) and at not in results
    ]
    results += [at for at in others if _holds_scores(words[at])]
    no_scores = columns_named(table.header, headers.NEVER_A_SCORE)
    numeric = [at for at in others if at not in no_scores and measures.is_measure(table, at)]
    own_names = [(cells.key(table.header[first]) or "_", cells.key(table.header[second]))] * table.has_header
    scores = [
        pair[:2]
        for pair in column_pairs(table.header, [*own_names, *SIDE_MARKERS], ".+")
        if {*pair[:2]} <= {*numeric}
    ]
    scores = list(dict.fromkeys(scores))
    scores = scores or ([*pairwise(numeric)] if len(numeric) == 2 else [])
    if not results and not scores:
        shares = [at for at in numeric if all(0 <= (cells.number(word) or 0) <= 2 for word in words[at])]
        results = [at for at in others if words[at] and (len(words[at]) <= 3 or at in shares)]
    found: list[Choice] = [
        {"result": table.argument(at), "scores": table.arguments(*pair)}  # the scores decide the rest
        for at in results[:1]
        if undecided or len(table.words(at, 200)) < min(len(table), 200)
        for pair in (scores or [*pairwise(numeric)])[-3:]
    ]
    found += [{"result": table.argument(at)} for at in results[:2]]
    found += [{"result": table.argument(at), "labels": {dash: "tie"}} for at, dash in undecided]
    for pair in scores[:2]:
        ways = (
            [{}]
            if measures.lower_by_name(table.header[pair[0]]) is not None
            else [{"lower_wins": way} for way in (False, True)]
        )
        found += [{"scores": table.arguments(*pair), **way} for way in ways]
    return found


def _holds_scores(words: set[str]) -> bool:
    """Such as 2-1, and no clock's 15:30."""
    scores = [word for word in words if scorelines.parsed(word)]
    return 2 * len(scores) > len(words) and not all(re.fullmatch(r"\d+:\d\d", word) for word in scores)


def _for_long_form(table: Table, item: int, numeric: list[int]) -> Iterator[Choice]:
    """A row for each entrant, where numbers tell the contests apart."""
    for n in range(1, min(len(numeric), 3)):
        entries = groups(*map(table.key, [item, *numeric[:n]]))
        if entries.max() + 1 == len(table) > table.key(numeric[0]).max() + 1 and table.key(
            item
        ).max() + 1 < len(table):
            game = table.arguments(*numeric[:n])
            yield {
                "game": [*game] if n > 1 else game[0],
                "item": table.argument(item),
                "scores": table.argument(numeric[-1]),
            }
            return


def _for_anything(table: Table) -> Iterator[Choice]:
    columns = range(min(len(table.header), _MOST_COLUMNS))
    numeric = [at for at in columns if measures.is_measure(table, at)]
    words = {at: set(table.words(at, 200)) for at in columns}
    text = [at for at in columns if at not in numeric and words[at]]
    sharing = [(a, b) for a, b in combinations(text, 2) if len(words[a] & words[b]) > 0.2 * len(words[a])]
    only_two = [(0, 1)] if len(columns) == 2 and len(text) != 1 else []
    if not table.has_header and numeric[:2] == [0, 1]:
        sharing = [(0, 1)]
    for first, second in (sharing or only_two)[:1]:
        yield from (
            {"sides": table.arguments(first, second), **rest} for rest in for_verdicts(table, first, second)
        )
        yield from for_winners(table, first, second)
    mostly_share = len(sharing) >= 3 and len({at for pair in sharing for at in pair}) > len(text) / 2
    if (mostly_share and not naming_a_side(table, ColumnPair(*sharing[0]))) or not (text or table.has_header):
        yield {"layout": "ballots"}
    if sharing or not table.has_header:
        return
    if len(text) == 2 and len(numeric) <= 2:
        for game, item in (text, text[::-1]):
            yield from (
                dict(zip(["game", "item", "scores"], table.arguments(game, item, at), strict=True))
                for at in numeric
            )
    if len(text) == 1 and (long_form := list(_for_long_form(table, text[0], numeric))):
        yield from long_form
    elif len(numeric) >= 2:
        yield {"layout": "table"}
