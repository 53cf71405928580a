"""The figure for a paper: own scores over shaded tiers."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from ranktiers._results.posterior import Posterior
from ranktiers._types import Item
from ranktiers.plot import _style as style


def leaderboard(
    post: Posterior,
    *,
    top: int | None = None,
    items: Iterable[Item] | None = None,
    n_tiers: int | None = None,
    prob: float = 0.9,
    scale: Literal["logit", "elo", "points"] = "logit",
    anchor: tuple[Item, float] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each item's own score with its interval, over the shaded tiers of the consensus.

    Args:
        post: The result of `sample`.
        top: Draw only the best few. Of more than 60 items, the default is the best 40.
        items: Draw only these.
        n_tiers: As in `Posterior.consensus`.
        prob: As in `Posterior.scores`.
        scale: As in `Posterior.scores`.
        anchor: As in `Posterior.scores`.
        ax: The axes to draw on.
    """
    style.inference_of(post)
    reported = style.tiers_of(post.consensus(n_tiers))
    own = post.scores(prob, scale=scale, anchor=anchor)
    table = own.assign(tier=reported.frame({})["tier"])
    part = style.chosen(reported, items, top)
    table = table[table.index.isin(part.names)]
    rows = np.arange(len(table)) + 1

    ax = style.axes(ax, height=style.rows_height(len(table)))
    style.shade_tiers(ax, table["tier"].to_numpy(), reported)
    ax.hlines(rows, table["low"], table["high"], style.BLUE, linewidth=1.2)
    faces = style.faces(reported, table.index, style.BLUE)
    ax.scatter(table["score"], rows, 16, faces, edgecolors=style.BLUE, linewidths=1, zorder=3)
    style.name_rows(ax, reported, table.index.tolist())
    ax.set_ylim(len(table) + 0.5, 0.5)
    ax.spines["left"].set_visible(False)
    ax.grid(axis="x", color=style.GREY, alpha=0.2, linewidth=0.5)
    ax.set_axisbelow(True)
    unit = {"elo": "Elo scale", "points": "points"}.get(scale) or style.unit_of(reported)
    what = reported.analysis.problem.unit.score_name
    label = f"{what} ({unit}), with {reported.analysis.problem.unit.interval_name(prob)}"
    if anchor is not None:
        label += f"\n{style.label(anchor[0])} is fixed at {anchor[1]:g}"
    if part.remark:
        label += f"\n{part.remark}"
    ax.set_xlabel(label, parse_math=False, usetex=False)
    return ax
