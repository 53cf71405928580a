"""Do the margins agree with the wins? Where they say nothing of strength, they draw the scores together."""

import numpy as np

from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._routes.analysis import Analysis

_CLEAR, _LARGE = 3.0, 0.25  # in standard errors; as a share of the leads


def weak_margins_in_words(analysis: Analysis) -> list[str]:
    """A score test of whether the winners alone would stretch the leads."""
    if not (analysis.points and analysis.gaussian_fit):
        return []
    problem, met = analysis.current.as_played(analysis.problem, analysis.context_effects)
    chances = met.chances(problem, analysis.gaussian_fit.mean, problem.theta).clip(1e-100)
    (surplus, variance), half_lead = (
        met.surplus(met.counts, chances),
        np.log(chances[WIN] / chances[LOSS]) / 2,
    )
    # The prior shrinks each unknown, which adds up to 1 to the slope even if the model holds.
    unknowns = analysis.data.n_items + sum(len(effects.mean) for effects in analysis.group_effects)
    slope, information = surplus @ half_lead - unknowns, variance @ half_lead**2
    if slope <= max(_CLEAR * np.sqrt(information), _LARGE * information):
        return []
    return [
        "Favourites win clearly more often than their margins suggest, so these scores understate their "
        "chances. Margins may not suit this data: try a model without them."
    ]
