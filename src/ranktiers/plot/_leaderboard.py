"""The figure for a paper: own scores over shaded tiers."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from ranktiers._errors import whole_number
from ranktiers._results.posterior import Posterior
from ranktiers._types import Item
from ranktiers.plot import _style as style

_BEST_OF_MANY = 40


def leaderboard(
    post: Posterior,
    *,
    top: int | None = None,
    n_tiers: int | None = None,
    prob: float = 0.9,
    scale: Literal["logit", "elo"] = "logit",
    anchor: tuple[Item, float] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each item's own score with its interval, over the shaded tiers of the consensus.

    Args:
        post: The result of `sample`.
        top: Draw only the best few. Of more than 60 items, the default is the best 40.
        n_tiers: As in `Posterior.consensus`.
        prob: As in `Posterior.scores`.
        scale: As in `Posterior.scores`.
        anchor: As in `Posterior.scores`.
        ax: The axes to draw on.
    """
    n = style.findings_of(post).data.n_items
    division = style.division_of(post.consensus(n_tiers))
    if top is None:
        top = n if n <= style.MOST_LABELS else _BEST_OF_MANY
    top = whole_number("top", top)
    own = post.scores(prob, scale=scale, anchor=anchor)
    tiers = division.frame({}).loc[own.index, ["tier", "few_results"]]
    table = own.assign(**tiers).sort_values("tier", kind="stable").iloc[:top]
    rows = np.arange(len(table)) + 1

    ax = style.axes(ax, height=1.1 + 0.17 * len(table))
    style.shade_tiers(ax, table["tier"].to_numpy(), division)
    ax.hlines(rows, table["low"], table["high"], style.BLUE, linewidth=1.2)
    faces = np.where(table["few_results"], "white", style.BLUE).tolist()
    ax.scatter(table["score"], rows, 16, faces, edgecolors=style.BLUE, linewidths=1, zorder=3)
    style.name_rows(ax, division, table.index.tolist(), most=len(table))
    ax.set_ylim(len(table) + 0.5, 0.5)
    ax.spines["left"].set_visible(False)
    ax.grid(axis="x", color=style.GREY, alpha=0.2, linewidth=0.5)
    ax.set_axisbelow(True)
    unit = "Elo scale" if scale == "elo" else "log odds"
    label = f"Own score ({unit}), with {100 * prob:g}% interval"
    if anchor is not None:
        label += f"\n{style.label(anchor[0])} is fixed at {anchor[1]:g}"
    if len(table) < n:
        label += f"\nThe best {len(table):,} of {n:,} items"
    ax.set_xlabel(label, parse_math=False, usetex=False)
    return ax
