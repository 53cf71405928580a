"""`compare`: which model predicts a left-out comparison best?"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import ConvergenceWarning, InputError, warn
from ranktiers._facade import inner
from ranktiers._results.inference import Inference
from ranktiers._results.posterior import Posterior
from ranktiers._summaries import left_out
from ranktiers._types import Floats, Ints
from ranktiers._waiting import staged

_MOST_DRAWS, _FEWEST_DRAWS = 2000, 100
_WORST_K = 0.7


@staged("Comparing the models")
def compare(posteriors: Mapping[str, Posterior], *, plain: bool = False) -> pd.DataFrame:
    """Rank models by leave-one-out prediction (PSIS-LOO, from ArviZ), best first.

    `elpd` is the log probability of all the comparisons, each predicted from the others, and
    `se` its standard error. `elpd_diff` is how far a model lies behind the best: less than two
    `diff_se` is no clear difference. `log_loss` is minus `elpd` for each comparison. `unreliable`
    counts the comparisons whose estimate cannot be trusted (Pareto k above 0.7).

    Under Plackett-Luce a comparison is a whole ranking. If pairwise models stand beside it, each ranking
    is still left out whole, and every model is scored on the pairs that it implies.

    Args:
        posteriors: Each model's name and posterior. They must predict the same observations.
        plain: Add the row "plain Bradley-Terry": the model without tiers behind the first posterior's
            `scores`. This is the test for real gaps between tiers. There is evidence of them only
            if this row lies clearly behind Bradley-Terry with tiers.
    """
    models = _opened(posteriors, plain)
    mixed = len({type(inference.analysis.observations.units()) for inference in models.values()}) > 1
    times = _shared_observations(models, mixed)[-1]
    leave_one_out = left_out.as_implied_pairs if mixed else left_out.as_observed
    pointwise = {}
    for name, inference in models.items():
        inference.warn_unless_converged()
        draws = inference.draws.at_most(_MOST_DRAWS).pooled()
        pointwise[name] = leave_one_out(inference.analysis.observations, inference.problem, draws)
    if plain:
        first = next(iter(models.values()))
        own = first.checked_own().draws
        some = own._replace(score=own.score[:_MOST_DRAWS], theta=own.theta[:_MOST_DRAWS])
        pointwise["plain Bradley-Terry"] = leave_one_out(first.analysis.observations, own.problem, some)

    best = max((elpd for elpd, _ in pointwise.values()), key=lambda elpd: float(times @ elpd))
    rows = {
        name: {
            "elpd": times @ elpd,
            "se": _error_of_sum(elpd, times),
            "elpd_diff": times @ (best - elpd),
            "diff_se": _error_of_sum(best - elpd, times),
            "log_loss": -(times @ elpd) / times.sum(),
            "unreliable": times @ (k > _WORST_K),
        }
        for name, (elpd, k) in pointwise.items()
    }
    table = (
        pd.DataFrame.from_dict(rows, orient="index")
        .rename_axis("model")
        .sort_values("elpd_diff", kind="stable")
    )
    if table["unreliable"].max() > 0.01 * times.sum():
        warn(
            "Over 1% of the left-out estimates are unreliable, so trust only large differences.",
            ConvergenceWarning,
        )
    return table


def _opened(posteriors: Mapping[str, Posterior], plain: bool) -> dict[str, Inference]:
    if not isinstance(posteriors, Mapping) or not all(
        isinstance(post, Posterior) for post in posteriors.values()
    ):
        raise InputError("compare takes names and results of rt.sample, as in {'ties': one, 'home': other}.")
    if not posteriors or (plain and "plain Bradley-Terry" in posteriors):
        raise InputError(
            "compare needs at least one posterior, under a name other than 'plain Bradley-Terry'."
        )
    return {name: inner(post) for name, post in posteriors.items()}


def _shared_observations(models: Mapping[str, Inference], mixed: bool) -> tuple[Ints, ...]:
    """What all the models predict. The last array says how often each was observed."""
    first_name, first = next(iter(models.items()))
    shared = _observations(first_name, first, mixed)
    for name, inference in models.items():
        ours = _observations(name, inference, mixed)
        same = len(ours) == len(shared) and all(map(np.array_equal, ours, shared))
        if not same or inference.data.items != first.data.items:
            raise InputError(
                f"{first_name!r} and {name!r} do not predict the same observations. Both need the same data, "
                "and both or neither must predict ties."
            )
    return shared


def _observations(name: str, inference: Inference, mixed: bool) -> tuple[Ints, ...]:
    """Where the models differ on what is one observation, they are `mixed`, and whole lines are left out."""
    observations = inference.analysis.observations
    observations.check_predicts("compare", repr(name))
    observed: Any = (
        inference.data.lines if mixed and not observations.terms.predicts_ties else observations.units()
    )
    if np.any(observed.times < 1):
        raise InputError("Some results have a weight below 1, so there is no whole comparison to leave out.")
    if inference.draws.lp.size < _FEWEST_DRAWS:
        raise InputError(f"{name!r} has under {_FEWEST_DRAWS} draws. Extend it first.")
    return observed


def _error_of_sum(values: Floats, times: Floats) -> float:
    return float(np.sqrt(times @ (values - times @ values / times.sum()) ** 2))
