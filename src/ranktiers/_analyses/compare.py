"""`compare`: which model predicts a left-out comparison best?"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ranktiers import _arviz as arviz
from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import ConvergenceWarning, InputError, warn
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._results.posterior import Posterior
from ranktiers._summaries.predict import Scored, blocks, log_chances
from ranktiers._types import Floats, Ints

_MOST_DRAWS, _FEWEST_DRAWS = 2000, 100
_WORST_K = 0.7


def compare(posteriors: Mapping[str, Posterior], *, plain: bool = False) -> pd.DataFrame:
    """Rank models by leave-one-out prediction (PSIS-LOO, from ArviZ), best first.

    `elpd` is the log probability of all the comparisons, each predicted from the others, and
    `se` its standard error. `elpd_diff` is how far a model lies behind the best: less than two
    `diff_se` is no clear difference. `log_loss` is minus `elpd` for each comparison. `unreliable`
    counts the comparisons whose estimate cannot be trusted (Pareto k above 0.7).

    Args:
        posteriors: Each model's name and posterior. They must predict the same observations.
        plain: Add the row "plain Bradley-Terry": the model without tiers behind the first posterior's
            `scores`. This is the test for real gaps between tiers. There is evidence of them only
            if this row lies clearly behind Bradley-Terry with tiers.
    """
    _check_comparable(posteriors, plain)
    first = next(iter(posteriors.values()))
    pointwise = {}
    for name, post in posteriors.items():
        post._warn_unless_converged()
        draws = post._draws.at_most(_MOST_DRAWS).pooled()
        pointwise[name] = _leave_one_out(post.data, post._search.problem, draws)
    if plain:
        own = first._own()
        some = own._replace(score=own.score[:_MOST_DRAWS], theta=own.theta[:_MOST_DRAWS])
        pointwise["plain Bradley-Terry"] = _leave_one_out(first.data, own.problem, some)

    times = _observed(first.data, first._search.problem)[-1]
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


def _check_comparable(posteriors: Mapping[str, Posterior], plain: bool) -> None:
    if not isinstance(posteriors, Mapping) or not all(
        isinstance(post, Posterior) for post in posteriors.values()
    ):
        raise InputError("compare takes names and results of rt.sample, as in {'ties': one, 'home': other}.")
    if not posteriors or (plain and "plain Bradley-Terry" in posteriors):
        raise InputError(
            "compare needs at least one posterior, under a name other than 'plain Bradley-Terry'."
        )
    first_name, first = next(iter(posteriors.items()))
    for name, post in posteriors.items():
        if post.model.likelihood == "springrank":
            raise InputError(
                f"{name!r} is SpringRank, an energy. Leaving one out needs a probability: remove it."
            )
        if post.model.ties == "half" and post.data.ties.nnz:
            raise InputError(f"{name!r} has ties='half', so it predicts points, not the same observations.")
        if np.any(_observed(post.data, post._search.problem)[-1] < 1):
            raise InputError(
                "Some results have a weight below 1, so there is no whole comparison to leave out."
            )
        if post._draws.lp.size < _FEWEST_DRAWS:
            raise InputError(f"{name!r} has under {_FEWEST_DRAWS} draws. Extend it first.")
        ours, theirs = (
            _observed(post.data, post._search.problem),
            _observed(first.data, first._search.problem),
        )
        if (
            post.data.items != first.data.items
            or len(ours) != len(theirs)
            or not all(map(np.array_equal, ours, theirs))
        ):
            raise InputError(
                f"{first_name!r} and {name!r} do not predict the same observations. Both need the same data; "
                "both or neither must predict ties, and both or neither take whole ballots."
            )
    if not len(_observed(first.data, first._search.problem)[-1]):
        raise InputError("All the results are ties, which these models do not predict.")


def _observed(data: Comparisons, problem: Problem) -> tuple[Ints, ...]:
    """What the model predicts. The last array says how often each was observed."""
    return problem.ballots if problem.has_ballots else problem.model._predicted(data._results)


def _leave_one_out(data: Comparisons, problem: Problem, draws: Scored) -> Floats:
    """The elpd and Pareto k of *one* observation of each kind, not of all of a kind at once."""
    return np.hstack([arviz.leave_one_out(block) for block in _log_likelihoods(data, problem, draws)])


def _log_likelihoods(data: Comparisons, problem: Problem, draws: Scored) -> Iterator[Floats]:
    scores, theta = draws.item_scores, draws.theta
    if problem.has_ballots:
        every = np.array(
            [problem.ballot_terms(row)[0].astype(np.float32) for row in scores(np.arange(problem.n_items))]
        )
        yield from (every[:, block] for block in blocks(every.shape[1], len(theta)))
        return
    first, second, tied, venue, _ = _observed(data, problem)
    for block in blocks(len(first), len(theta)):
        d = scores(first[block]) - scores(second[block])
        logs = log_chances(problem, theta, d, venue_kinds(venue[block], problem.model))
        yield np.where(tied[block], logs[TIE], logs[WIN])


def _error_of_sum(values: Floats, times: Floats) -> float:
    return float(np.sqrt(times @ (values - times @ values / times.sum()) ** 2))
