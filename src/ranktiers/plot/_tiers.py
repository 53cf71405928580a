"""Figures of the tiers themselves."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ranktiers._facade import inner
from ranktiers._results.posterior import Posterior
from ranktiers._results.ranking import Ranking
from ranktiers._text import amount
from ranktiers._types import Item
from ranktiers.plot import _style as style


def tiers(
    result: Ranking | Posterior,
    *,
    top: int | None = None,
    items: Iterable[Item] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each item's score, by tier; with 90% credible intervals for a posterior."""
    reported = style.tiers_of(result)
    frame = result.summary() if isinstance(result, Posterior) else result.to_frame()
    part = style.chosen(reported, items, top)
    frame = frame[frame.index.isin(part.names)]
    rows, tier = np.arange(len(frame)) + 1, frame["tier"].to_numpy()
    named = len(frame) <= style.MOST_ROWS
    ax = style.axes(ax, height=style.rows_height(len(frame)))
    colours = style.tier_colours(tier - 1)
    if "score_low" in frame:
        ax.hlines(
            rows, frame["score_low"], frame["score_high"], colours, linewidth=2 if named else 0.6, alpha=0.45
        )
    faces = style.faces(reported, frame.index, colours)
    ax.scatter(frame["score"], rows, 18 if named else 4, faces, edgecolors=colours, linewidths=0.6, zorder=3)
    style.shade_tiers(ax, tier, reported, 1 if named else len(rows) / 50)
    style.name_rows(ax, reported, frame.index.tolist())
    label = f"Score of its tier ({style.unit_of(reported, 'log strength')})"
    ax.set_xlabel(
        label + ", with 90% credible interval" * ("score_low" in frame), parse_math=False, usetex=False
    )
    part.explain(ax)
    return ax


def n_tiers(post: Posterior, *, ax: Axes | None = None) -> Axes:
    """The probability of each number of tiers."""
    fewest, shares = style.inference_of(post).draws.n_tiers_shares()
    ax = style.axes(ax, 5.0, 3.0)
    ax.bar(fewest + np.arange(len(shares)), shares, color=style.BLUE)
    ax.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="Number of tiers", ylabel="Probability")
    return ax


def merge_path(result: Ranking | Posterior, *, ax: Axes | None = None) -> Axes:
    """L at each number of tiers along the greedy search, with its minimum and the result marked."""
    ranking = result.mode() if isinstance(result, Posterior) else Ranking(style.tiers_of(result))
    lengths = ranking.merge_path().iloc[: max(20, 3 * len(ranking.scores))]
    least, best = lengths.min(), int(lengths.idxmin())
    ax = style.axes(ax, 5.0, 3.2)
    ax.plot(lengths.index, lengths, ".-", color=style.BLUE, label="Greedy merges")
    ax.plot(
        best,
        least,
        "o",
        color=style.BLUE,
        ms=11,
        mfc="none",
        label=f"Their minimum, at {amount(best, 'tier')}",
    )
    # The coarsest steps cost so much more that they would flatten the rest.
    low, near = min(least, ranking.description_length), lengths.loc[best:].replace(np.inf, np.nan).max()
    reach = max(1.5 * (max(near, ranking.description_length) - low), 10)
    if np.isfinite(reach):
        ax.set_ylim(low - 0.08 * reach, low + 1.3 * reach)
    ax.plot(
        len(ranking.scores),
        ranking.description_length,
        "*",
        color=style.ORANGE,
        ms=11,
        label=inner(ranking).title,
    )
    ax.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True))
    ax.set(xlabel="Number of tiers", ylabel="Description length L (nats)")
    ax.legend(loc="upper right", edgecolor="none")
    return ax


def flows(result: Ranking | Posterior, *, ax: Axes | None = None) -> Axes:
    """Wins of each tier over each other, as a number and as a colour."""
    reported = style.tiers_of(result)
    reported.analysis.check_allowed("plot.flows()")
    tier, n = reported.found.tier, reported.n_tiers
    wins = reported.analysis.current.data.wins.tocoo()
    counts = np.bincount(tier[wins.row] * n + tier[wins.col], wins.data, n * n).reshape(n, n)
    ax = style.axes(ax, 5.4, 4.4)
    image = ax.imshow(counts, cmap="Blues", vmin=0, extent=(0.5, n + 0.5, n + 0.5, 0.5))
    for a, b in np.argwhere(counts + counts.T > 0) if n <= 16 else ():
        colour = "white" if counts[a, b] > 0.55 * counts.max() else "black"
        ax.text(
            b + 1,
            a + 1,
            f"{counts[a, b]:,.0f}",
            ha="center",
            va="center",
            size=8 if n <= 8 else 5,
            color=colour,
        )
    for axis in (ax.xaxis, ax.yaxis):
        numbers = np.arange(0, n, -(-n // 20))
        axis.set_ticks(numbers + 1)
        for tick, colour in zip(axis.get_ticklabels(), style.tier_colours(numbers), strict=True):
            tick.set(color=colour, weight="bold")  # as in the figures of items
    ax.set(xlabel="Loser's tier", ylabel="Winner's tier")
    ax.figure.colorbar(image, ax=ax, shrink=0.7, label="Wins")
    return ax
