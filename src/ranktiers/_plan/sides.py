"""Which item of each pair comes first. Judges tend to favour one side."""

from collections import defaultdict

import numpy as np

from ranktiers._plan.pairs import Plan


def with_sides_balanced(plan: Plan, rng: np.random.Generator) -> Plan:
    """Each item is first as often as second, give or take one.

    The pairs are walked in trails, and a trail leaves each item that it enters. Only an item with an odd
    number of pairs ends one, and only once.
    """
    waiting = defaultdict[int, set[int]](set)
    pairs = list(zip(plan.first.tolist(), plan.second.tolist(), strict=True))
    for at, pair in enumerate(pairs):
        for item in pair:
            waiting[item].add(at)
    first, items = plan.first.copy(), rng.permutation(sorted(waiting)).tolist()

    def walk(item: int) -> None:
        while waiting[item]:
            first[at := waiting[item].pop()] = item
            item = sum(pairs[at]) - item
            waiting[item].remove(at)

    for item in items:
        if len(waiting[item]) % 2:
            walk(item)
    for item in items:
        walk(item)
    return plan._replace(first=first, second=plan.first + plan.second - first)
