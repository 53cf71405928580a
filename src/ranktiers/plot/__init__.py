"""Matplotlib figures. Each draws on `ax`, or on a new figure, and returns its axes."""

from ranktiers.plot._calibration import calibration
from ranktiers.plot._items import coclustering, membership, rank_intervals, score_densities
from ranktiers.plot._leaderboard import leaderboard
from ranktiers.plot._tiers import flows, merge_path, n_tiers, tiers

__all__ = [
    "calibration",
    "coclustering",
    "flows",
    "leaderboard",
    "membership",
    "merge_path",
    "n_tiers",
    "rank_intervals",
    "score_densities",
    "tiers",
]
