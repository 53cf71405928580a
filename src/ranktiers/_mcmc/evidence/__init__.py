"""The seam between the moves and what the data says.

Moves know partitions, scores and priors. All that they ask of the data is in this file, and each
kind of evidence answers in a file of its own. A kind that the data lacks adds nothing, and a
quadratic stands in for all the others.
"""

from ranktiers._jit import inlined
from ranktiers._mcmc.evidence import ballots, pairs, quadratic
from ranktiers._mcmc.state import Slots, Target


@inlined
def prepare(target: Target, slots: Slots, a: int, against: int) -> None:
    """Slot a has a new score: make ready to weigh it against the first `against` slots."""
    if len(target.quadratic.pull):
        return
    pairs.prepare(target, slots, a, against)
    if len(target.chosen):
        ballots.prepare(slots, a)


@inlined
def weigh_tiers(target: Target, slots: Slots, item: int, n_tiers: int, choices: int) -> None:
    """Put into `slots.weight` the item's log likelihood if it were in each of the first slots."""
    if len(target.quadratic.pull):
        quadratic.weigh_tiers(target, slots, item, choices)
        return
    pairs.weigh_tiers(target, slots, item, n_tiers, choices)
    if len(target.chosen):
        ballots.weigh_tiers(target, slots, item, choices)


@inlined
def weigh_sides(
    target: Target, slots: Slots, item: int, whole: int, upper: int, lower: int
) -> tuple[float, float]:
    """The change in the log likelihood if the item left `whole` for `upper`, or for `lower`."""
    if len(target.quadratic.pull):
        return quadratic.weigh_sides(target, slots, item, whole, upper, lower)
    up, down = pairs.weigh_sides(target, slots, item, whole, upper, lower)
    if len(target.chosen):
        up += ballots.weigh_move(target, slots, item, whole, upper)
        down += ballots.weigh_move(target, slots, item, whole, lower)
    return up, down


@inlined
def sum_by_tier(target: Target, slots: Slots, n_tiers: int) -> None:
    """The items have settled. What follows needs only these sums, and not the items."""
    if len(target.quadratic.pull):
        quadratic.sum_by_tier(target, slots, n_tiers)
        return
    pairs.sum_by_tier(target, slots, n_tiers)
    if len(target.chosen):
        ballots.sum_by_tier(target, slots, n_tiers)


@inlined
def information(target: Target, slots: Slots, n_tiers: int, low: int, high: int) -> float:
    """Roughly 1 / variance of a shift of the tiers `slots.order[low:high]`. It ignores the scores."""
    if len(target.quadratic.pull):
        return quadratic.information(slots, low, high)
    total = pairs.information(target, slots, n_tiers, low, high)
    if len(target.chosen):
        total += ballots.information(slots, low, high)
    return total


@inlined
def weigh_shift(target: Target, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
    """The change in the log likelihood from that shift. Call `keep_shift` if it is made."""
    if len(target.quadratic.pull):
        return quadratic.weigh_shift(slots, n_tiers, low, high, shift)
    change = pairs.weigh_shift(target, slots, n_tiers, low, high, shift)
    if len(target.chosen):
        change += ballots.weigh_shift(slots, low, high, shift)
    return change


@inlined
def add_fit(target: Target, slots: Slots, n_tiers: int, a: int, total: float) -> float:
    """Add tier a's share of the log likelihood. That of ballots needs the items: see `move_ballots`."""
    if len(target.quadratic.pull):
        return quadratic.add_fit(target, slots, n_tiers, a, total)
    return pairs.add_fit(slots, a, total)


# Only pairs remember their fit, and only they have parameters.
keep_shift = pairs.keep_shift
weigh_parameters = pairs.weigh_parameters
keep_parameters = pairs.keep_parameters
