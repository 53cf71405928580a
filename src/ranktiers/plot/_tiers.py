"""Figures of the tiers themselves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ranktiers._facade import inner
from ranktiers._results.posterior import Posterior
from ranktiers._results.ranking import Ranking
from ranktiers.plot import _style as style


def tiers(result: Ranking | Posterior, *, top: int | None = None, ax: Axes | None = None) -> Axes:
    """Each item's score, by tier; with 90% intervals for a posterior. `top` keeps the best few."""
    division = style.division_of(result)
    frame = (result.summary() if isinstance(result, Posterior) else result.to_frame())[:top]
    rows, tier = np.arange(len(frame)) + 1, frame["tier"].to_numpy()
    named = len(frame) <= style.MOST_LABELS
    ax = style.axes(ax, height=style.rows_height(len(frame)))
    colours = style.tier_colours(tier - 1)
    if "score_low" in frame:
        ax.hlines(
            rows, frame["score_low"], frame["score_high"], colours, linewidth=2 if named else 0.6, alpha=0.45
        )
    faces = np.where(frame["few_results"], "white", colours).tolist()
    ax.scatter(frame["score"], rows, 18 if named else 4, faces, edgecolors=colours, linewidths=0.6, zorder=3)
    style.shade_tiers(ax, tier, division, 1 if named else len(rows) / 50)
    style.name_rows(ax, division, frame.index.tolist())
    ax.set_xlabel(
        "Score of its tier (log strength)" + (", with 90% interval" if "score_low" in frame else "")
    )
    return ax


def n_tiers(post: Posterior, *, ax: Axes | None = None) -> Axes:
    """The probability of each number of tiers."""
    fewest, shares = style.findings_of(post).draws.n_tiers_shares()
    ax = style.axes(ax, 5.0, 3.0)
    ax.bar(fewest + np.arange(len(shares)), shares, color=style.BLUE)
    ax.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="Number of tiers", ylabel="Probability")
    return ax


def merge_path(result: Ranking | Posterior, *, ax: Axes | None = None) -> Axes:
    """L at each number of tiers along the greedy search, with the result itself marked."""
    ranking = result.mode() if isinstance(result, Posterior) else Ranking(style.division_of(result))
    lengths = ranking.merge_path().iloc[: max(20, 3 * len(ranking.scores))]
    ax = style.axes(ax, 5.0, 3.2)
    ax.plot(lengths.index, lengths, ".-", color=style.BLUE, label="Greedy merges")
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
    ax.legend(frameon=False)
    return ax


def flows(result: Ranking | Posterior, *, ax: Axes | None = None) -> Axes:
    """Wins of each tier over each other. Colour is the share of their decided comparisons."""
    division = style.division_of(result)
    tier, n = division.found.tier, division.n_tiers
    wins = division.search.data.wins.tocoo()
    counts = np.bincount(tier[wins.row] * n + tier[wins.col], wins.data, n * n).reshape(n, n)
    met = counts + counts.T
    share = np.divide(counts, met, out=np.full((n, n), np.nan), where=met > 0)
    ax = style.axes(ax, 5.4, 4.4)
    image = ax.imshow(share, cmap="RdBu", vmin=0, vmax=1, extent=(0.5, n + 0.5, n + 0.5, 0.5))
    for a, b in np.argwhere(met > 0) if n <= 12 else ():
        colour = "white" if abs(share[a, b] - 0.5) > 0.3 else "black"
        ax.text(b + 1, a + 1, f"{counts[a, b]:,.0f}", ha="center", va="center", size=8, color=colour)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    ax.set(xlabel="Loser's tier", ylabel="Winner's tier")
    ax.figure.colorbar(image, ax=ax, shrink=0.7, label="Share won")
    return ax
