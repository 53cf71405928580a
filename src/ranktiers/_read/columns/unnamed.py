"""Two or three columns without a header are winner, loser and count, unless their cells say otherwise."""

import re

from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns import candidates, scorelines, shared
from ranktiers._read.table import Table


def check_winners(table: Table) -> None:
    rows = [[cells.text(cell) for cell in row] for row in table.frame.head(200).to_numpy(object)]
    question = f"What are rows such as {listing(rows[0])}?"
    as_winners: list[Choice] = [{"layout": "winners"}]
    kinds = [{_kind(row[at]) for row in rows if row[at]} for at in (0, 1)]
    varied = all(len({row[at] for row in rows}) > 1 for at in (0, 1))
    typed = table.layout and all(
        isinstance(cell, str) for cell in table.frame.iloc[0, :2]
    )  # "7" in a list is a name
    if {"name"} in kinds and any(kind and "name" not in kind for kind in kinds) and varied and not typed:
        raise AmbiguousError(
            f"{question} One column holds names and the other numbers or scores, so they are no winners and "
            "losers.",
            as_winners,
        )
    if len(table.header) != 3:
        return
    third = {row[2] for row in rows}
    orders = len(rows) > 2 and len({frozenset(row) for row in rows}) == 1 and len(set(rows[0])) == 3
    names_the_winner = len(rows) > 2 and len(third) > 1 and all(row[2] in row[:2] for row in rows)
    if orders or names_the_winner or (rows[0][2] and not any(map(cells.is_number, third))):
        results = [{"sides": (0, 1), **rest} for rest in candidates.for_verdicts(table, 0, 1)] * (not orders)
        raise AmbiguousError(
            f"{question} The third cell could be a count, the winner, or a third place on ballots.",
            [*results, {"layout": "ballots"}, *as_winners],
        )
    if shared.is_running(table, 2, 5):
        raise AmbiguousError(
            f"{question} The third column seems to number them.",
            [{"layout": "winners", "count": False}, *as_winners],
        )
    if shared.is_running(table, 0, 8):
        raise AmbiguousError(
            f"{question} The first column seems to number them.", [{"winner": 1, "loser": 2}, *as_winners]
        )


def _kind(text: str) -> str:
    if cells.is_number(text) or re.fullmatch(r"[\d:.,]+%?", text):
        return "number"
    return "score" if scorelines.parsed(cells.word(text)) else "name"
