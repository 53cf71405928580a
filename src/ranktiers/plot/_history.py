"""Scores over time, with the tiers behind them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import MaxNLocator

from ranktiers._errors import InputError, probability
from ranktiers._results.history import USUAL_DATES, Standing, awaited_standings, chosen_dates
from ranktiers._results.posterior import Posterior
from ranktiers._types import Floats, Item
from ranktiers.plot import _style as style

_USUAL_ITEMS = 3
_LINES = ["-", "--", ":"]


def history(
    post: Posterior,
    *,
    items: Iterable[Item] | None = None,
    dates: Any = USUAL_DATES,
    prob: float = 0.9,
    ax: Axes | None = None,
) -> Axes:
    """The own scores of `items` over time, with their intervals. The default is today's best three.

    The bands behind them are each date's tiers, with the top one in gold. A line breaks while its
    item is inactive. `dates` and `prob` are as in `Posterior.history`.
    """
    inference, prob = style.inference_of(post), probability("prob", prob)
    data, when = inference.analysis.whole, chosen_dates(inference.analysis, dates)
    if isinstance(items, str):
        raise InputError(f"items must be a list of names, such as [{items!r}].")
    names = (
        inference.data.index[inference.consensus.order[:_USUAL_ITEMS]].tolist()
        if items is None
        else list(items)
    )
    positions = data.positions(names)
    if not names:
        raise InputError("items must name at least one item.")
    found = awaited_standings(inference, when)
    curves = np.full((3, len(found), data.n_items), np.nan)
    for k, standing in enumerate(found):
        curves[:, k, standing.items] = standing.score, *standing.interval(prob)
    score, low, high = curves[..., positions]
    if np.isnan(score).all():
        raise InputError("These items are active at none of the dates. Pass more dates, or other ones.")

    ax, known = style.axes(ax, 8.0, 4.2), data.need_dates()
    x, edges = (known.labels(times).to_numpy() for times in (when, _edges(when)))
    _shade(ax, edges, found)
    lines = []
    for k, colour in enumerate(style.item_colours(len(names))):
        ax.fill_between(
            x, low[:, k], high[:, k], color=colour, alpha=0.3 / max(2, len(names)) + 0.03, linewidth=0
        )
        lines += ax.plot(x, score[:, k], "o", color=colour, linestyle=_LINES[k // 6 % 3], markersize=2.5)
    legend = ax.legend(
        lines, style.labels(names), frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9
    )
    for text in legend.get_texts():
        text.set(parse_math=False, usetex=False)
    locator = AutoDateLocator() if known.on_calendar else MaxNLocator(integer=True)  # type: ignore[no-untyped-call]
    ax.xaxis.set_major_locator(locator)
    if known.on_calendar:
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    else:
        ax.set_xlabel(style.label(known.name), parse_math=False, usetex=False)
    top = max(np.nanmax(high), *(standing.borders()[0] for standing in found))
    ax.set(xlim=edges[[0, -1]], ylim=(np.nanmin(low) - 0.1, top + 0.1))
    ax.set_ylabel("Score (log odds), from the active items' mean")
    remark = f"Bands are tiers, the top one in gold. {100 * prob:g}% credible intervals.\n"
    remark += "All dates share one learnt drift."
    ax.set_title(remark, loc="left", size=8, color=style.GREY)
    return ax


def _edges(times: Floats) -> Floats:
    """Halfway between the dates, and as far beyond the ends."""
    gaps = np.diff(times) if len(times) > 1 else np.ones(1)
    return np.concatenate([times[:1] - gaps[0] / 2, (times[:-1] + times[1:]) / 2, times[-1:] + gaps[-1] / 2])


def _shade(ax: Axes, edges: Floats, found: Sequence[Standing]) -> None:
    for k, standing in enumerate(found):
        borders = standing.borders()
        for tier in range(len(borders) - 1):
            colour, alpha = ("#e6b400", 0.3) if tier == 0 else ("#808080", 0.07 if tier % 2 else 0.2)
            ax.fill_between(
                edges[k : k + 2], *borders[tier : tier + 2], color=colour, alpha=alpha, linewidth=0
            )
