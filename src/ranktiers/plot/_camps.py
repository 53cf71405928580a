"""The camps' orders, side by side."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ranktiers._errors import InputError, whole_number
from ranktiers._results.camps import Camps
from ranktiers._results.posterior import Posterior
from ranktiers._text import amount
from ranktiers._types import Item
from ranktiers.plot import _style as style

_MARKED, _USUAL_TOP = 5, 20


def camps(
    found: Camps[Posterior],
    *,
    top: int | None = None,
    items: Iterable[Item] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each camp's order, with a line for each item. Those over which the camps differ most stand out.

    Args:
        found: The result of `Posterior.camps`, with at least two camps.
        top: Draw only those among any camp's best few. Of more than 60 items, the default is 20.
        items: Draw only these.
        ax: The axes to draw on.
    """
    if not isinstance(found, Camps) or len(found) < 2:
        raise InputError("This plot needs two camps or more, from post.camps(). post.camps(2) forces two.")
    ranks = found.differences().filter(like="rank_").dropna()
    if items is not None:
        ranks = ranks[ranks.index.isin(style.chosen(style.consensus_of(found[1]), items, None).names)]
    elif top is None and len(ranks) > style.MOST_LABELS:
        top = _USUAL_TOP
    ranks = ranks if top is None else ranks[ranks.min(axis=1) <= whole_number("top", top)]
    rows, texts = ranks.rank(method="first").to_numpy(), style.labels(ranks.index.tolist())

    ax, last = style.axes(ax, 5 + 1.2 * len(found), style.rows_height(len(ranks))), len(found) - 1
    colours = style.item_colours(_MARKED) + ["#bbbbbb"] * len(ranks)
    for k, (row, rank, text) in enumerate(zip(rows, ranks.to_numpy(int), texts, strict=True)):
        marked = k < _MARKED
        ax.plot(row, "o-", color=colours[k], linewidth=1 + marked, markersize=3, zorder=2 + marked)
        looks: dict[str, Any] = {
            "color": colours[k] if marked else "black",
            "size": 8,
            "parse_math": False,
            "usetex": False,
        }
        ax.text(-0.04, row[0], f"{text}  {rank[0]}", ha="right", va="center", **looks)
        ax.text(last + 0.04, row[-1], f"{rank[-1]}  {text}", va="center", **looks)
    sizes = np.bincount(found.judges)[1:]
    ax.set_xticks(range(len(found)), [f"Camp {k + 1}\n{amount(n, 'judge')}" for k, n in enumerate(sizes)])
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.set(yticks=[], ylim=(len(ranks) + 0.7, 0.3), xlim=(-0.05, last + 0.05))
    ax.set_xlabel("Ranks by own score. The widest gaps in score are in colour.", size=8, color=style.GREY)
    ax.spines[:].set_visible(False)
    return ax
