"""A picture of the explorer's findings, for notebooks that are read without a kernel."""

import base64
import io
import textwrap
import warnings
from functools import cache
from html import escape
from importlib import import_module

from ranktiers._results.posterior import Posterior
from ranktiers._text import printable

_ITEMS = 30


@cache
def load() -> None:
    """Import all that a picture needs. Imports reset warning filters, and are unsafe in a thread."""
    with warnings.catch_warnings():
        for module in ("ranktiers.plot", "matplotlib.figure", "matplotlib.backends.backend_agg"):
            import_module(module)


def picture(post: Posterior, lines: list[str], name: str) -> dict[str, str]:
    """A display bundle, headed by `lines`. A live widget hides what has its own `name` as a class."""
    from matplotlib.figure import Figure

    from ranktiers import plot

    # Filters are shared between threads, so to restore them afterwards would undo the user's own.
    warnings.filterwarnings("ignore", module=__name__)
    figure = Figure(figsize=(11, 6), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[3, 4])
    plot.leaderboard(post, top=_ITEMS, ax=left)
    plot.coclustering(post, top=_ITEMS, ax=right)
    right.set(aspect="auto", xticks=[], yticks=[], ylabel="", xlabel="The same items, in the same order")
    heading = "\n".join(textwrap.shorten(printable(line), 150) for line in lines)
    figure.suptitle(heading, x=0.01, ha="left", size=10, parse_math=False, usetex=False)
    with io.BytesIO() as file:
        figure.savefig(file, format="png", dpi=85)
        png = base64.b64encode(file.getvalue()).decode()
    text = "\n".join(lines)
    html = f'<img class="ranktiers-still {name}" alt="{escape(text)}" src="data:image/png;base64,{png}">'
    return {"image/png": png, "text/html": html, "text/plain": text}


def message(text: str, name: str) -> dict[str, str]:
    """It stands in until there is a picture."""
    classes = f"ranktiers-still {name} tex2jax_ignore mathjax_ignore"
    return {"text/html": f'<p class="{classes}">{escape(text)}</p>', "text/plain": text}
