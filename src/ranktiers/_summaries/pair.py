"""One item against another, with the Monte Carlo error of each probability."""

import numpy as np
import pandas as pd

from ranktiers._mcmc.draws import Draws
from ranktiers._model.outcomes import WIN
from ranktiers._model.predict import chances
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.diagnostics import monte_carlo_error
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Floats, Ints
from ranktiers._untiered.likelihood import CHAINS


def pair_table(analysis: Analysis, draws: Draws, own: OwnScores, first: Ints, second: Ints) -> pd.DataFrame:
    """`first` and `second` hold one item each."""

    def by_tier(a: Ints, b: Ints) -> Floats:
        gap = draws.tier[..., a].astype(int) - draws.tier[..., b]
        events = [gap < 0, gap == 0, gap > 0]
        if analysis.allows("predict()"):
            events.append(chances(analysis.problem, draws.pooled(), a, b)[WIN].reshape(gap.shape))
        return np.array(events, float)

    names = ["above", "same_tier", "below", "win"]
    rows = dict(zip(names, own.twins.by_meeting(by_tier, first, second), strict=False))
    rows["stronger"] = own.stronger_by_draw(first, second).reshape(-1, CHAINS, 1).swapaxes(0, 1)
    table = {name: [values.mean(), *monte_carlo_error(values)] for name, values in rows.items()}
    return pd.DataFrame.from_dict(table, "index", columns=["probability", "mcse"])
