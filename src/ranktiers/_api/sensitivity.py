"""`prior_sensitivity`: which conclusions hold under both the published and the flat prior?"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._api.sample import sample
from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import InputError, probability
from ranktiers._facade import inner
from ranktiers._model.model import Model, model_for
from ranktiers._read.read import as_comparisons
from ranktiers._results.posterior import Posterior
from ranktiers._results.words import headline
from ranktiers._summaries import pairwise
from ranktiers._text import Printable, Report
from ranktiers._waiting import stage


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivity(Printable):
    """Two posteriors side by side, as returned by `prior_sensitivity`.

    Attributes:
        published: The posterior under the published prior.
        flat: The posterior under the flat prior.
        conclusions: How many conclusions of each kind hold under each prior, and under both.
        above: Whether the row ranks above the column under both priors.
        items: Each item's rank interval and chance of the top tier under each prior.
    """

    published: Posterior
    flat: Posterior
    conclusions: pd.DataFrame
    above: pd.DataFrame
    items: pd.DataFrame

    def _report(self) -> Report:
        lines = [
            "Sensitivity to the prior",
            f"Published prior: {headline(inner(self.published).draws.n_tiers)}.",
            f"Flat prior: {headline(inner(self.flat).draws.n_tiers)}.",
            "Conclusions that hold under each, and under both:",
        ]
        return Report(lines, self.conclusions.reset_index())


def prior_sensitivity(
    data: Any,
    *,
    model: Model | None = None,
    prob: float = 0.9,
    seed: int | None = None,
    progress: bool = True,
    **read_options: Any,
) -> Sensitivity:
    """Sample under the published prior and under the flat one, and report what they agree on.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        model: Its likelihood, ties and home advantage are used.
        prob: A conclusion holds when it has at least this probability.
        seed: As in `sample`.
        progress: As in `sample`.
        **read_options: Passed to `read`.
    """
    with stage("Comparing the priors", progress):
        return _under_both_priors(probability("prob", prob), as_comparisons(data, read_options), model, seed)


def _under_both_priors(
    prob: float, comparisons: Comparisons, model: Model | None, seed: int | None
) -> Sensitivity:
    model = model_for(inner(comparisons), model)
    if model.prior not in ("published", "flat"):
        raise InputError(
            "The report compares the published prior with the flat one. Leave prior= out of the model."
        )
    if len(comparisons.items) > pairwise.MOST_ITEMS:
        raise InputError(
            f"The report looks at every pair, so it takes at most {pairwise.MOST_ITEMS:,} items."
        )
    posts = {
        prior: sample(comparisons, model=replace(model, prior=prior), seed=seed)
        for prior in ("published", "flat")
    }
    order = posts["published"].consensus().to_frame().index
    summaries = {prior: post.summary(prob).reindex(order) for prior, post in posts.items()}
    holds = {
        "pairs that rank apart": [post.ranked_above(order).to_numpy() >= prob for post in posts.values()],
        "pairs that share a tier": [np.triu(post.coclustering(order) >= prob, 1) for post in posts.values()],
        "items in the top tier": [table["p_top_tier"] >= prob for table in summaries.values()],
        "items below the top tier": [table["p_top_tier"] <= 1 - prob for table in summaries.values()],
    }
    counts = {kind: [one.sum(), other.sum(), (one & other).sum()] for kind, (one, other) in holds.items()}
    columns = ["rank_low", "rank_high", "p_top_tier"]
    return Sensitivity(
        posts["published"],
        posts["flat"],
        pd.DataFrame.from_dict(counts, "index", columns=[*posts, "both"]).rename_axis("conclusion"),
        pd.DataFrame(np.logical_and(*holds["pairs that rank apart"]), order, order),
        pd.concat({prior: table[columns] for prior, table in summaries.items()}, axis=1),
    )
