"""Matplotlib figures. Each draws on `ax`, or on a new figure, and returns its axes.

Figures of items take `items`, to draw only those, and `top`, to draw the best few. Of more than
60 items, the default is the best 40.
"""

from ranktiers.plot._calibration import calibration
from ranktiers.plot._camps import camps
from ranktiers.plot._groups import tiers_by_group
from ranktiers.plot._history import history
from ranktiers.plot._items import coclustering, membership, rank_intervals, score_densities
from ranktiers.plot._leaderboard import leaderboard
from ranktiers.plot._tiers import flows, merge_path, n_tiers, tiers

__all__ = [
    "calibration",
    "camps",
    "coclustering",
    "flows",
    "history",
    "leaderboard",
    "membership",
    "merge_path",
    "n_tiers",
    "rank_intervals",
    "score_densities",
    "tiers",
    "tiers_by_group",
]
