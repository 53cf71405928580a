"""Predicted against observed."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._results.posterior import Posterior
from ranktiers._types import Floats
from ranktiers.plot import _style as style

_BINS, _DRAWS, _MOST_CELLS, _Z = 10, 400, 4e7, 1.645


def calibration(post: Posterior, *, ax: Axes | None = None) -> Axes:
    """How often outcomes happened against how often they were predicted, with 90% Wilson intervals.

    Points off the diagonal show misfit. These are the data that were fitted, so the plot
    flatters: `compare` measures prediction.
    """
    inference = style.inference_of(post)
    problem = inference.problem
    inference.analysis.current.check_predicts("plot.calibration()")
    met = inference.analysis.current.meetings(inference.analysis.context_effects)
    draws = inference.draws.at_most(min(_DRAWS, _MOST_CELLS / len(met.pair)))
    predicted, n = met.mean_chances(problem, draws.pooled()), met.counts.sum(axis=0)
    ax = style.axes(ax, 4.4, 4.2)
    ax.plot([0, 1], [0, 1], color=style.GREY, linewidth=0.8)
    series = [("Wins", [WIN, LOSS], style.BLUE), ("Ties", [TIE], style.ORANGE)]
    for label, outcomes, colour in series[: 1 + problem.terms.predicts_ties]:
        x, y, errors = _binned(
            predicted[outcomes].ravel(), met.counts[outcomes].ravel(), np.tile(n, len(outcomes))
        )
        ax.errorbar(x, y, errors, fmt="o", markersize=4, color=colour, label=label)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    ax.set(
        xlabel="Predicted",
        ylabel="Observed, with 90% confidence interval",
        xlim=(0, 1),
        ylim=(0, 1),
        aspect="equal",
    )
    ax.legend(frameon=False)
    return ax


def _binned(predicted: Floats, happened: Floats, n: Floats) -> tuple[Floats, Floats, Floats]:
    """Means by bin, and the distances to the ends of Wilson's interval."""
    bins = np.unique(np.minimum(predicted * _BINS, _BINS - 1).astype(int), return_inverse=True)[1]
    total = np.bincount(bins, n)
    share, spread = np.bincount(bins, happened) / total, _Z**2 / total
    middle = (share + spread / 2) / (1 + spread)
    half = np.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return (
        np.bincount(bins, n * predicted) / total,
        share,
        np.abs([share - middle + half, middle + half - share]),
    )
