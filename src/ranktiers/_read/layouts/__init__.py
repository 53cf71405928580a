"""From a table to rows of results. Each layout is one file, and knows nothing of the others."""

from ranktiers._read.layout import Layout
from ranktiers._read.layouts import (
    ballots,
    best_worst,
    contests,
    counts,
    crosstable,
    game_log,
    matrix,
    seats,
    sides,
    swiss,
    table,
    winners,
)

_OF_PAIRS = {"tie", "at_home", "neutral", "walkovers"}
_OF_SIDES = _OF_PAIRS | {"sides", "winner", "result", "scores", "labels", "count", "lower_wins"}
_OF_RANKINGS = {"item", "scores", "lower_wins", "unranked"}

# Of two that fit equally well, the earlier is taken.
_LAYOUTS = [
    Layout("best-worst", best_worst.fit, best_worst.read, best_worst.OPTIONS),
    Layout(
        "winners", winners.fit, winners.read, _OF_PAIRS | {"winner", "loser", "count", "scores", "lower_wins"}
    ),
    Layout("contests", contests.fit, contests.read, _OF_RANKINGS | {"game"}),
    Layout("seats", seats.fit, seats.read, _OF_RANKINGS | {"result", "count"}),
    Layout("sides", sides.fit, sides.read, _OF_SIDES),
    Layout("counts", counts.fit, counts.read, _OF_PAIRS | {"sides", "wins"}),
    Layout("log", game_log.fit, game_log.read, _OF_SIDES | {"game", "item"}, either_side_first=True),
    Layout("crosstable", crosstable.fit, crosstable.read, {"walkovers"}, rows_are_items=True),
    Layout("swiss", swiss.fit, swiss.read, set(), rows_are_items=True),
    Layout("matrix", matrix.fit, matrix.read, {"count"}, rows_are_items=True),
    Layout("ballots", ballots.fit, ballots.read, {"item", "count", "unranked"}),
    Layout("table", table.fit, table.read, _OF_RANKINGS | {"game"}),
]
LAYOUTS = {layout.name: layout for layout in _LAYOUTS}
