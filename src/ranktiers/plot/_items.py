"""Figures with a row for each item."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator
from scipy.ndimage import gaussian_filter1d

from ranktiers._facade import inner
from ranktiers._results.posterior import Posterior
from ranktiers._types import Item
from ranktiers.plot import _style as style


def coclustering(
    post: Posterior, *, top: int | None = None, items: Iterable[Item] | None = None, ax: Axes | None = None
) -> Axes:
    """The probability that each pair shares a tier, with the consensus tiers outlined."""
    names, tier, _ = part = style.chosen(style.consensus_of(post), items, top)
    n, side = len(names), max(4.5, 1.8 + 0.13 * min(len(names), style.MOST_ROWS))
    ax = style.axes(ax, side + 1, side)
    image = ax.imshow(
        post.coclustering(names), cmap="Blues", vmin=0, vmax=1, extent=(0.5, n + 0.5, n + 0.5, 0.5)
    )
    borders = np.flatnonzero(np.diff(tier, prepend=-1, append=-1))
    for start, size in zip(borders[:-1] + 0.5, np.diff(borders), strict=True):
        ax.add_patch(Rectangle((start, start), size, size, fill=False, color=style.ORANGE, clip_on=False))
    style.name_axis(ax.xaxis, style.tiers_of(post), names, rotation=90)
    style.name_axis(ax.yaxis, style.tiers_of(post), names)
    ax.spines[:].set_visible(False)
    ax.figure.colorbar(image, ax=ax, shrink=0.6, label="Probability of the same tier")
    part.explain(ax)
    return ax


def rank_intervals(
    post: Posterior,
    *,
    top: int | None = None,
    items: Iterable[Item] | None = None,
    prob: float = 0.9,
    ax: Axes | None = None,
) -> Axes:
    """The ranks that each item may hold, as in `Posterior.leaderboard`, coloured by consensus tier."""
    names, tier, _ = part = style.chosen(style.consensus_of(post), items, top)
    own = post.scores(prob).loc[names]
    ax = style.axes(ax, height=style.rows_height(len(names)))
    widths = own["rank_high"] - own["rank_low"] + 1
    height = 0.6 if len(names) <= style.MOST_ROWS else 1.0
    ax.barh(np.arange(len(names)) + 1, widths, height, own["rank_low"] - 0.5, color=style.tier_colours(tier))
    style.name_rows(ax, style.tiers_of(post), names)
    ax.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True))
    ax.set(xlabel=f"Rank ({100 * prob:g}% credible interval)", xlim=(0.5, None))
    numbers = np.unique(tier)
    keys = [
        Patch(color=colour, label=str(k + 1))
        for k, colour in zip(numbers, style.tier_colours(numbers), strict=True)
    ]
    ax.legend(
        handles=keys[:24],
        title="Tier",
        loc="upper right",
        ncols=1 + (len(keys) > 12),
        fontsize=8,
        title_fontsize=8,
    )
    part.explain(ax)
    return ax


def score_densities(
    post: Posterior, *, top: int | None = None, items: Iterable[Item] | None = None, ax: Axes | None = None
) -> Axes:
    """The posterior of the score of each item's tier; two humps mean two possible tiers."""
    names, tier, _ = part = style.chosen(style.consensus_of(post), items, top)
    unit = inner(post).problem.unit
    scores = unit.squeeze.undone(inner(post).draws.pooled().item_scores(inner(post).data.positions(names)))
    low, high = np.quantile(scores, [0.001, 0.999])
    edges = np.linspace(low - 0.05 * (high - low) - 0.01, high + 0.05 * (high - low) + 0.01, 301)
    ax = style.axes(ax, height=style.rows_height(len(names)))
    for row, (column, colour) in enumerate(zip(scores.T, style.tier_colours(tier), strict=True), start=1):
        density = gaussian_filter1d(np.histogram(column, edges)[0].astype(float), 2.5)
        ridge = row + 0.3 - density / max(density.max(), 1e-9)
        ax.fill_between(
            unit.of((edges[:-1] + edges[1:]) / 2), row + 0.3, ridge, color=colour, alpha=0.8, linewidth=0.4
        )
    style.name_rows(ax, style.tiers_of(post), names)
    ax.set_xlabel(
        f"Score of its tier ({style.unit_of(style.tiers_of(post), 'log strength')})",
        parse_math=False,
        usetex=False,
    )
    part.explain(ax)
    return ax


def membership(
    post: Posterior, *, top: int | None = None, items: Iterable[Item] | None = None, ax: Axes | None = None
) -> Axes:
    """The probability that each item belongs to each consensus tier."""
    names, _, _ = part = style.chosen(style.consensus_of(post), items, top)
    shares = post.membership().loc[names].to_numpy()
    used = np.flatnonzero(shares.max(axis=0) > 0.005)
    shares = shares[:, used[0] : used[-1] + 1]
    ax = style.axes(ax, 5.5, style.rows_height(len(names)))
    extent = (used[0] + 0.5, used[-1] + 1.5, len(names) + 0.5, 0.5)
    image = ax.imshow(
        shares, cmap="Blues", vmin=0, vmax=1, aspect="auto", extent=extent, interpolation="nearest"
    )
    style.name_axis(ax.yaxis, style.tiers_of(post), names)
    ax.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.set_xlabel("Consensus tier")
    ax.figure.colorbar(image, ax=ax, shrink=0.6, label="Probability")
    part.explain(ax)
    return ax
