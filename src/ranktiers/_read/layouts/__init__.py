"""From a table to rows of results. Each layout is one file, and knows nothing of the others."""

from ranktiers._read.layouts import ballots, counts, game_log, matrix, sides, winners

# Of two that fit equally well, the earlier is taken.
LAYOUTS = {
    module.LAYOUT.name: module.LAYOUT for module in (winners, sides, counts, game_log, matrix, ballots)
}
