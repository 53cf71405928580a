"""Calls that might read a table whose header is unfamiliar. Each is tried before it is suggested."""

import re
from collections.abc import Iterator
from itertools import combinations, pairwise

from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice, in_python
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import column_pairs, columns_named
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers, result_codes
from ranktiers._read.vocabulary.markers import SIDE_MARKERS

_MOST_COLUMNS = 40


def unrecognised(table: Table) -> AmbiguousError:
    if call := _for_estimates(table):
        advice = f"If so, pass {in_python(call)}. If not, choose a layout=."
        return table.question(f"These look like estimates, not results. {advice}", [])
    return table.question(
        "Cannot tell who beat whom. Name the columns with winner= and loser=; sides= with result=, scores= "
        "or wins=; or game=, item= and scores=. Or choose a layout=.",
        list(_for_anything(table)),
    )


def _for_estimates(table: Table) -> Choice | None:
    """Arguments for estimates, if a column of numbers is followed by standard errors or an interval."""
    keys = [cells.word(name) for name in table.header[:_MOST_COLUMNS]]
    for at in range(len(keys) - 1):
        if measures.is_measure(table, at):
            if re.search(headers.STANDARD_ERROR, keys[at + 1]):
                return {"estimate": table.argument(at), "se": table.argument(at + 1)}
            if re.search(headers.LOWER_END, keys[at + 1]) and at + 2 < len(keys):
                return {"estimate": table.argument(at), "interval": table.arguments(at + 1, at + 2)}
    return None


def naming_a_side(table: Table, first: int, second: int) -> list[int]:
    """The other columns that mostly repeat one of these two, as a column of winners does."""
    rows = [
        [cells.text(cell) for cell in row] for row in table.frame.iloc[:200, :_MOST_COLUMNS].to_numpy(object)
    ]
    if max(first, second) >= _MOST_COLUMNS:
        return []
    return [
        at
        for at in range(len(rows[0]))
        if at not in (first, second)
        and sum(bool(row[at]) and row[at] in (row[first], row[second]) for row in rows) > 0.6 * len(rows)
    ]


def for_winners(table: Table, first: int, second: int) -> list[Choice]:
    a, b = table.arguments(first, second)
    return [{"winner": a, "loser": b}, {"winner": b, "loser": a}]


def for_verdicts(table: Table, first: int, second: int) -> list[Choice]:
    """Choices of `result=` or `scores=` that might say which of these two sides won."""
    others = [at for at in range(min(len(table.header), _MOST_COLUMNS)) if at not in (first, second)]
    words = {at: set(table.words(at, 200)) for at in others}
    results = naming_a_side(table, first, second)
    results += [
        at
        for at in others
        if at in columns_named(table.header, headers.PERHAPS_A_WINNER) and at not in results
    ]
    scorelines = [at for at in others if words[at] and all(map(result_codes.SCORELINE.fullmatch, words[at]))]
    results += [
        at for at in scorelines if not all(re.fullmatch(r"\d+:\d\d", word) for word in words[at])
    ]  # no clocks
    no_scores = columns_named(table.header, headers.NEVER_A_SCORE)
    numeric = [at for at in others if at not in no_scores and measures.is_measure(table, at)]
    scores = [
        pair[:2] for pair in column_pairs(table.header, SIDE_MARKERS, ".+") if {*pair[:2]} <= {*numeric}
    ]
    scores = scores or ([*pairwise(numeric)] if len(numeric) == 2 else [])
    if not results and not scores:
        shares = [at for at in numeric if all(0 <= (cells.number(word) or 0) <= 2 for word in words[at])]
        results = [at for at in others if words[at] and (len(words[at]) <= 3 or at in shares)]
    found: list[Choice] = [{"result": table.argument(at)} for at in results[:2]]
    for pair in scores[:2]:
        ways = (
            [{}]
            if measures.lower_by_name(table.header[pair[0]]) is not None
            else [{"lower_wins": way} for way in (False, True)]
        )
        found += [{"scores": table.arguments(*pair), **way} for way in ways]
    return found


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
    if len(sharing) >= 3 or (not text and not table.has_header):
        yield {"layout": "ballots"}
    if sharing or not table.has_header:
        return
    if len(text) == 2 and len(numeric) <= 2:
        for game, item in (text, text[::-1]):
            yield from (
                dict(zip(["game", "item", "scores"], table.arguments(game, item, at), strict=True))
                for at in numeric
            )
    if len(numeric) >= 2:
        yield {"layout": "table"}
