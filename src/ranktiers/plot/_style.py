"""What the figures share."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ranktiers._errors import InputError, whole_number
from ranktiers._facade import inner
from ranktiers._results.inference import Inference
from ranktiers._results.posterior import Posterior
from ranktiers._results.ranking import Ranking
from ranktiers._results.reported import ReportedTiers
from ranktiers._text import FEW_RESULTS_MARK, printable
from ranktiers._types import Ints, Item

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#666666"
_TIER_COLOURS = [BLUE, "#e69f00", "#009e73", ORANGE, "#56b4e9", "#cc79a7", GREY]
MOST_LABELS, _BEST_OF_MANY = 60, 40
MOST_ROWS = 150  # that get a name and their own height


def axes(ax: Axes | None, width: float = 6.0, height: float = 3.4) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def rows_height(n: int) -> float:
    return 1.2 + 0.17 * min(n, MOST_ROWS)


def tier_colours(tier: Iterable[int]) -> list[str]:
    return [_TIER_COLOURS[number % len(_TIER_COLOURS)] for number in tier]


def item_colours(n: int) -> list[str]:
    """None is gold, which marks the top tier."""
    colours = [BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", GREY]
    return [colours[k % len(colours)] for k in range(n)]


def label(item: Item) -> str:
    """Shortened in the middle, because many names begin alike."""
    text = printable(str(item))
    return text if len(text) <= 32 else f"{text[:17]}…{text[-14:]}"


def labels(items: Sequence[Item]) -> list[str]:
    """Names that would look the same when shortened stay whole."""
    short = [label(item) for item in items]
    times = Counter(short)
    return [
        text if times[text] == 1 else printable(str(item))[:100]
        for item, text in zip(items, short, strict=True)
    ]


def name_axis(axis: Any, reported: ReportedTiers, items: Sequence[Item], **style: Any) -> None:
    """Names at 1, 2, 3, ... Of very many, every so many are named."""
    places = np.arange(0, len(items), -(-len(items) // MOST_ROWS))
    named = [items[at] for at in places.tolist()]
    marks = reported.marks(reported.analysis.data.positions(named))
    if any(marks) and axis.axis_name == "y":
        axis.set_label_text(f"{FEW_RESULTS_MARK} too few results to place", fontsize=8, color=GREY)
    texts = [text + mark for text, mark in zip(labels(named), marks, strict=True)]
    axis.set_ticks(places + 1, texts, fontsize=8, parse_math=False, usetex=False, **style)
    axis.set_tick_params(length=0)


def name_rows(ax: Axes, reported: ReportedTiers, items: Sequence[Item]) -> None:
    name_axis(ax.yaxis, reported, items)
    ax.set_ylim(len(items) + 0.7, 0.3)


def shade_tiers(ax: Axes, tier: Ints, reported: ReportedTiers, least_named: float = 1) -> None:
    """Behind rows 1, 2, 3, ..., whose tiers are numbered from 1. A tier that is cut short says so."""
    for number in np.unique(tier):
        rows, size = np.flatnonzero(tier == number) + 1, reported.found.sizes[number - 1]
        if number % 2:
            ax.axhspan(rows[0] - 0.5, rows[-1] + 0.5, color="#808080", alpha=0.14, linewidth=0)
        if len(rows) >= least_named:
            text = f"Tier {number}" + f" ({len(rows):,} of {size:,})" * bool(len(rows) < size)
            ax.text(1.01, rows.mean(), text, transform=ax.get_yaxis_transform(), va="center", size=8)


def faces(reported: ReportedTiers, items: Iterable[Item], colours: str | list[str]) -> list[str]:
    """Markers are hollow for items with too few results."""
    few = reported.analysis.problem.few_results[reported.analysis.data.positions(items)]
    return np.where(few, "white", colours).tolist()


def unit_of(reported: ReportedTiers, usual: str = "log odds") -> str:
    unit = reported.analysis.problem.unit
    return label(unit.axis_name(usual)) + ", lower is better" * (unit.size < 0)


def tiers_of(result: Ranking | Posterior) -> ReportedTiers:
    return inner(result) if isinstance(result, Ranking) else inference_of(result).consensus


def consensus_of(post: Posterior) -> ReportedTiers:
    return inference_of(post).consensus


def inference_of(post: Posterior) -> Inference:
    if not isinstance(post, Posterior):
        raise InputError(f"This plot needs the result of rt.sample, not a {type(post).__name__}.")
    return inner(post)


class Chosen(NamedTuple):
    """The items to draw, and their tiers from 0."""

    names: list[Item]
    tier: Ints
    remark: str  # if they are only the best

    def explain(self, ax: Axes) -> None:
        if self.remark:
            ax.set_title(self.remark, loc="right", size=8, color=GREY)


def chosen(reported: ReportedTiers, items: Iterable[Item] | None, top: int | None) -> Chosen:
    """`items` in their order, or the `top` best of them. Of many items, the default is the best."""
    data, order = reported.analysis.data, reported.order
    if isinstance(items, str):
        raise InputError(f"items must be a list of names, such as [{items!r}].")
    pool = order if items is None else data.positions(items)
    if not len(pool):
        raise InputError("items must name at least one item.")
    if top is None and items is None and len(pool) > MOST_LABELS:
        top = _BEST_OF_MANY
    kept = pool if top is None else order[np.isin(order, pool)][: whole_number("top", top)]
    remark = f"The best {len(kept):,} of {len(pool):,} items" * (len(kept) < len(pool))
    return Chosen(data.index[kept].tolist(), reported.found.tier[kept], remark)
