"""A picture of the explorer's findings, for notebooks that are read without a kernel."""

import base64
import io
import warnings
from html import escape

from ranktiers._facade import inner
from ranktiers._results.posterior import Posterior
from ranktiers._results.words import headline

_ITEMS = 30


def picture(post: Posterior) -> dict[str, str]:
    """A display bundle. A live explorer's style sheet hides the HTML form."""
    from matplotlib.figure import Figure

    from ranktiers import plot

    best = post.consensus().to_frame().index[:_ITEMS]
    title = headline(inner(post).draws.n_tiers)
    if len(best) < len(post.data.items):
        title += f". The best {_ITEMS} of {len(post.data.items):,} items"
    if not post.converged:
        title += ". Not converged"
    figure = Figure(figsize=(11, 5.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    plot.tiers(post, top=_ITEMS, ax=left)
    plot.coclustering(post, items=best, ax=right).set(xticks=[], yticks=[], xlabel="The same items, in order")
    figure.suptitle(title, x=0.01, ha="left", weight="bold")
    with warnings.catch_warnings(), io.BytesIO() as file:
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(file, format="png", dpi=85)
        png = base64.b64encode(file.getvalue()).decode()
    html = f'<img class="ranktiers-still" alt="{escape(title)}" src="data:image/png;base64,{png}">'
    return {"image/png": png, "text/html": html, "text/plain": title}
