"""From a table to rows of results. Each layout is one file, and knows nothing of the others."""

from ranktiers._read.layouts import (
    ballots,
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

# Of two that fit equally well, the earlier is taken.
_MODULES = (winners, contests, seats, sides, counts, game_log, crosstable, swiss, matrix, ballots, table)
LAYOUTS = {module.LAYOUT.name: module.LAYOUT for module in _MODULES}
