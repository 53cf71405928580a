"""Every item's tier in every group."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ranktiers._results.posterior import Posterior
from ranktiers._types import Item
from ranktiers.plot import _style as style

_SHADES = LinearSegmentedColormap.from_list("tiers", ["#5aa7d4", "#f4f9fc"])


def tiers_by_group(
    post: Posterior,
    groups: Iterable[Any] | None = None,
    *,
    by: str | None = None,
    top: int | None = None,
    items: Iterable[Item] | None = None,
    prob: float = 0.9,
    ax: Axes | None = None,
) -> Axes:
    """Each item's tier overall and in each group. Arrows mark where it really does better or worse.

    Args:
        post: The result of `sample`, with `group=`.
        groups: As in `Posterior.tiers_by_group`.
        by: As in `Posterior.tiers_by_group`.
        top: Draw only the best few. Of more than 60 items, the default is the best 40.
        items: Draw only these.
        prob: How sure a difference must be to get an arrow, as in `Posterior.group_effects`.
        ax: The axes to draw on.
    """
    reported = style.consensus_of(post)
    part, table = style.chosen(reported, items, top), post.tiers_by_group(groups, prob, by=by)
    n = len(reported.order)
    labels = table.index.get_level_values("group")[::n].tolist()
    place = np.argsort(reported.order)[reported.analysis.data.positions(part.names)]
    tier, way = (
        column.to_numpy().reshape(-1, n)
        for column in (table["tier"], np.sign(table["effect"]) * table["unusual"])
    )
    shade = (tier - 1) / np.maximum(tier.max(axis=1, keepdims=True) - 1, 1)
    shade = np.vstack([part.tier / max(reported.n_tiers - 1, 1), shade[:, place]])
    tier, way = np.vstack([part.tier + 1, tier[:, place]]), np.vstack([0 * part.tier, way[:, place]])

    ax = style.axes(ax, max(6.0, 3 + 0.5 * len(tier)), 0.5 + style.rows_height(len(place)))
    edges = np.arange(len(tier) + 1) - 0.5, np.arange(len(place) + 1) + 0.5
    ax.pcolormesh(*edges, shade.T, cmap=_SHADES, vmin=0, vmax=1, edgecolors="white", linewidth=0.5)
    ax.axvline(0.5, color="white", linewidth=5)
    for (column, row), number in np.ndenumerate(tier):
        mark = {1: " ▲", -1: " ▼"}.get(int(way[column, row]), "")
        weight = "bold" if mark else "normal"
        ax.text(
            column, row + 1, f"{number}{mark}", ha="center", va="center", size=7, weight=weight, color="black"
        )
    style.name_rows(ax, reported, part.names)
    names = ["Overall", *style.labels(labels)]
    ax.set_xticks(range(len(tier)), names, fontsize=8, rotation=30, ha="left", parse_math=False, usetex=False)
    ax.tick_params(top=False, bottom=False, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    key = f"Tier 1 is the best. ▲ ▼ Above or below its overall score\nby the {prob:.0%} credible interval."
    ax.set_xlabel(f"{key} {part.remark}".strip(), fontsize=8, color=style.GREY, usetex=False)
    return ax
