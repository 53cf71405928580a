"""Results between two items. A table of their log probabilities keeps logarithms out of the inner loops."""

from ranktiers._jit import helper, inlined, lanes
from ranktiers._jit.lanes import LANES
from ranktiers._mcmc.state import Slots, Target
from ranktiers._model.outcomes import (
    LOSS,
    TIE,
    WIN,
    log_likelihood,
    log_outcomes,
    mirror,
    n_kinds,
    opposite_venue,
)


@helper
def prepare(target: Target, slots: Slots, a: int, against: int) -> None:
    law = target.law
    theta, score, table, kinds = slots.theta, slots.score, slots.table, n_kinds(law)
    for b in range(against):
        for venue in range(law.n_venues):
            win, loss, tie = log_outcomes(law, theta, score[a] - score[b], venue)
            ours = b * kinds + venue * law.n_outcomes
            theirs = a * kinds + opposite_venue(law, venue) * law.n_outcomes
            table[ours + WIN, a] = table[theirs + LOSS, b] = win
            table[ours + LOSS, a] = table[theirs + WIN, b] = loss
            if law.n_outcomes == 3:
                table[ours + TIE, a] = table[theirs + TIE, b] = tie


@helper
def weigh_tiers(target: Target, slots: Slots, item: int, n_tiers: int, choices: int) -> None:
    start, opponent, kind, times, _ = target.opponents
    tier, table, tally = slots.tier, slots.table, slots.tally
    kinds, width = n_kinds(target.law), table.shape[1]
    begin, end = start[item], start[item + 1]
    # Counting by tier first pays only for an item with many opponents and several passes to make.
    by_tier = choices > 2 * LANES and end - begin > n_tiers * kinds
    if by_tier:
        for row in range(n_tiers * kinds):
            tally[row] = 0.0
        for e in range(begin, end):
            tally[tier[opponent[e]] * kinds + kind[e]] += times[e]
    for lane in range(0, choices, 2 * LANES):
        low, high = lanes.zeros(), lanes.zeros()
        if by_tier:
            for row in range(n_tiers * kinds):
                low = lanes.add_scaled(low, tally[row], table, row * width + lane)
                high = lanes.add_scaled(high, tally[row], table, row * width + lane + LANES)
        else:
            for e in range(begin, end):
                at = (tier[opponent[e]] * kinds + kind[e]) * width + lane
                low = lanes.add_scaled(low, times[e], table, at)
                high = lanes.add_scaled(high, times[e], table, at + LANES)
        lanes.store(low, slots.weight, lane)
        lanes.store(high, slots.weight, lane + LANES)


@inlined
def weigh_sides(
    target: Target, slots: Slots, item: int, whole: int, upper: int, lower: int
) -> tuple[float, float]:
    start, opponent, kind, times, _ = target.opponents
    tier, table, kinds = slots.tier, slots.table, n_kinds(target.law)
    up = down = 0.0
    for e in range(start[item], start[item + 1]):
        row = tier[opponent[e]] * kinds + kind[e]
        up += times[e] * (table[row, upper] - table[row, whole])
        down += times[e] * (table[row, lower] - table[row, whole])
    return up, down


@helper
def sum_by_tier(target: Target, slots: Slots, n_tiers: int) -> None:
    """Count the results between tiers, and find their log likelihood."""
    first, second, kind, times = target.rows
    law, tier, flows = target.law, slots.tier, slots.flows
    kinds = n_kinds(law)
    for a in range(n_tiers):
        for column in range(n_tiers * kinds):
            flows[a, column] = 0.0
    for row in range(len(first)):
        flows[tier[first[row]], tier[second[row]] * kinds + kind[row]] += times[row]
    for k in range(kinds):
        other_side = mirror(law, k)
        for a in range(n_tiers):
            for b in range(a):
                both = flows[a, b * kinds + k] + flows[b, a * kinds + other_side]
                flows[a, b * kinds + k] = flows[b, a * kinds + other_side] = both
    for a in range(n_tiers):
        for b in range(a + 1):
            fit = 0.0
            for column in range(b * kinds, (b + 1) * kinds):
                fit += flows[a, column] * slots.table[column, a]
            slots.fit[a, b] = slots.fit[b, a] = fit


@helper
def information(target: Target, slots: Slots, n_tiers: int, low: int, high: int) -> float:
    law, order, flows = target.law, slots.order, slots.flows
    kinds, total = n_kinds(law), 0.0
    for inside in range(low, high):
        for outside in range(n_tiers - (high - low)):
            a, b = order[inside], order[outside if outside < low else outside + high - low]
            for at in range(b * kinds, (b + 1) * kinds, law.n_outcomes):
                half_ties = 0.5 * flows[a, at + TIE] if law.n_outcomes == 3 else 0.0
                wins, losses = flows[a, at + WIN] + half_ties, flows[a, at + LOSS] + half_ties
                total += wins * losses / (wins + losses + 1e-300)
    return total


@helper
def weigh_shift(target: Target, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
    law, order, score, proposed = target.law, slots.order, slots.score, slots.proposed_fit
    change = 0.0
    for inside in range(low, high):
        a = order[inside]
        moved = score[a] + shift
        for outside in range(n_tiers - (high - low)):
            b = order[outside if outside < low else outside + high - low]
            proposed[a, b] = log_likelihood(
                law, slots.theta, moved - score[b], slots.flows, a, b * n_kinds(law)
            )
            change += proposed[a, b] - slots.fit[a, b]
    return change


@helper
def keep_shift(slots: Slots, n_tiers: int, low: int, high: int) -> None:
    for inside in range(low, high):
        for outside in range(n_tiers - (high - low)):
            a, b = slots.order[inside], slots.order[outside if outside < low else outside + high - low]
            slots.fit[a, b] = slots.fit[b, a] = slots.proposed_fit[a, b]


@helper
def weigh_parameters(target: Target, slots: Slots, n_tiers: int, factor: float) -> float:
    """The change in the log likelihood from a new theta, with the scores times `factor`."""
    law, score, proposed = target.law, slots.score, slots.proposed_fit
    change = 0.0
    for a in range(n_tiers):
        for b in range(a + 1):
            d = factor * (score[a] - score[b])
            proposed[a, b] = log_likelihood(law, slots.theta, d, slots.flows, a, b * n_kinds(law))
            change += proposed[a, b] - slots.fit[a, b]
    return change


@helper
def keep_parameters(slots: Slots, n_tiers: int) -> None:
    for a in range(n_tiers):
        for b in range(a + 1):
            slots.fit[a, b] = slots.fit[b, a] = slots.proposed_fit[a, b]


@helper
def add_fit(slots: Slots, a: int, total: float) -> float:
    for b in range(a + 1):
        total += slots.fit[a, b]
    return total
