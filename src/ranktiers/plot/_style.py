"""What the figures share."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._results.division import Division
from ranktiers._results.findings import Findings
from ranktiers._results.posterior import Posterior
from ranktiers._results.ranking import Ranking
from ranktiers._text import FEW_RESULTS_MARK, printable
from ranktiers._types import Ints, Item

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#666666"
_TIER_COLOURS = [BLUE, "#e69f00", "#009e73", ORANGE, "#56b4e9", "#cc79a7", GREY]
MOST_LABELS = 60


def axes(ax: Axes | None, width: float = 6.0, height: float = 3.4) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def rows_height(n: int) -> float:
    return 1.2 + 0.17 * n if n <= MOST_LABELS else 6.0


def tier_colours(tier: Iterable[int]) -> list[str]:
    return [_TIER_COLOURS[number % len(_TIER_COLOURS)] for number in tier]


def label(item: Item) -> str:
    text = printable(str(item))
    return text if len(text) <= 32 else text[:31] + "…"


def name_axis(
    axis: Any, division: Division, items: Sequence[Item], most: int = MOST_LABELS, **style: Any
) -> None:
    """Names at 1, 2, 3, ... where they fit; else the places themselves."""
    if len(items) > most:
        axis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=True))
        axis.set_label_text("Items, best first")
        return
    marks = division.marks(division.search.data.positions(items))
    labels = [label(item) + mark for item, mark in zip(items, marks, strict=True)]
    if any(marks) and axis.axis_name == "y":
        axis.set_label_text(f"{FEW_RESULTS_MARK} too few results to place", fontsize=8, color=GREY)
    axis.set_ticks(np.arange(len(items)) + 1, labels, fontsize=8, parse_math=False, usetex=False, **style)
    axis.set_tick_params(length=0)


def name_rows(ax: Axes, division: Division, items: Sequence[Item], most: int = MOST_LABELS) -> None:
    name_axis(ax.yaxis, division, items, most)
    ax.set_ylim(len(items) + 0.7, 0.3)


def shade_tiers(ax: Axes, tier: Ints, division: Division, least_named: float = 1) -> None:
    """Behind rows 1, 2, 3, ..., whose tiers are numbered from 1. A tier that is cut short says so."""
    for number in np.unique(tier):
        rows, size = np.flatnonzero(tier == number) + 1, division.found.sizes[number - 1]
        if number % 2:
            ax.axhspan(rows[0] - 0.5, rows[-1] + 0.5, color="#808080", alpha=0.14, linewidth=0)
        if len(rows) >= least_named:
            text = f"Tier {number}" + f" ({len(rows):,} of {size:,})" * bool(len(rows) < size)
            ax.text(1.01, rows.mean(), text, transform=ax.get_yaxis_transform(), va="center", size=8)


def division_of(result: Ranking | Posterior) -> Division:
    return inner(result) if isinstance(result, Ranking) else findings_of(result).consensus


def findings_of(post: Posterior) -> Findings:
    if not isinstance(post, Posterior):
        raise InputError(f"This plot needs the result of rt.sample, not a {type(post).__name__}.")
    return inner(post)


def chosen(post: Posterior, items: Iterable[Item] | None) -> tuple[list[Item], Ints]:
    """The items to draw, and their consensus tiers from 0."""
    data, consensus = findings_of(post).data, findings_of(post).consensus
    names = data.index[consensus.order].tolist() if items is None else list(items)
    return names, consensus.found.tier[data.positions(names)]
