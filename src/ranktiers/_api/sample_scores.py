"""`sample_scores`: the posterior of the scores when the tiers are given. It shares no move with `sample`."""

from math import ceil
from typing import Any

import numpy as np

from ranktiers import _arviz as arviz
from ranktiers._api.evaluate import given_tiers
from ranktiers._errors import ConvergenceWarning, InputError, warn, whole_number, within_limits
from ranktiers._mcmc.mixing import bulk_ess
from ranktiers._model.model import Model
from ranktiers._model.objective import Objective
from ranktiers._model.tiers import mean_by_tier
from ranktiers._read.read import as_comparisons
from ranktiers._routes.routes import analyse
from ranktiers._solve.tiers import score_tiers
from ranktiers._summaries.convergence import LEAST_ESS
from ranktiers._waiting import gathered, stage

_MOST_TIERS = 60  # ensembles mix poorly in more dimensions


def sample_scores(
    data: Any,
    tiers: Any,
    *,
    model: Model | None = None,
    draws: int = 500,
    seed: int | None = None,
    progress: bool = True,
    **read_options: Any,
) -> Any:
    """Sample the scores of tiers that you fix, and the model's parameters, with emcee.

    The intervals take the tiers as certain. If the tiers came from the same data, they are too narrow.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        tiers: Lists of names, a `Ranking`, or a dictionary or Series from each item to a label.
        model: The default is the paper's, or Plackett-Luce for rankings.
        draws: How many draws each walker keeps.
        seed: The same seed gives the same draws.
        progress: Show a progress bar.
        **read_options: Passed to `read`.

    Returns:
        ArviZ data with a chain for each walker: `score` by `tier`, in the order given and centred
        on the items' mean; the model's parameters; and `lp`. Groups and covariates are integrated
        out with the parameters, and estimates keep their unit.
    """
    import emcee

    within_limits("draws", draws := whole_number("draws", draws), most=1e7)
    rng = np.random.default_rng(None if seed is None else whole_number("seed", seed, 0))
    with stage("Reading", progress):
        analysis = analyse(as_comparisons(data, read_options), model)
    problem, (tier, labels) = analysis.problem, given_tiers(analysis.data, tiers)
    if len(labels) > _MOST_TIERS:
        raise InputError(f"sample_scores takes at most {_MOST_TIERS} tiers, not {len(labels):,}. Merge some.")
    objective, best, sizes = Objective(problem, tier), score_tiers(problem, tier), np.bincount(tier)
    centre = objective.point(mean_by_tier(tier, best.item_scores), best.theta)
    n = len(centre)
    walkers = centre + rng.standard_normal((max(24, 4 * n), n)) / np.sqrt(objective.expand(centre)[2])
    if not problem.unit.has_level:  # the common level is loose
        walkers[:, : len(sizes)] += rng.standard_normal((len(walkers), 1)) / np.sqrt(len(sizes))

    moves = [(emcee.moves.DEMove(), 0.9), (emcee.moves.StretchMove(), 0.1)]
    sampler = emcee.EnsembleSampler(
        len(walkers), n, lambda x: -objective.costs(x), moves=moves, vectorize=True
    )
    state = emcee.State(walkers, random_state=np.random.RandomState(rng.integers(2**32)).get_state())
    warm_up, thin = 300 + 60 * n, min(ceil(1.5 * n), 16)
    with stage("Sampling", progress):
        state = gathered(sampler.sample(state, iterations=warm_up, store=False), warm_up, "Warming up")[-1]
        gathered(sampler.sample(state, iterations=draws, thin_by=thin), draws, "Sampling")

    score, theta = objective.split(sampler.get_chain().swapaxes(0, 1), constants=False)
    lp = sampler.get_log_prob().T + problem.partition_prior.log_probability(sizes)
    if not bulk_ess(lp[..., None])[0] >= LEAST_ESS:
        warn("The walkers hold too little information for their intervals. Raise draws.", ConvergenceWarning)
    variables = {
        "score": problem.unit.of_tiers(problem.unit.levelled(score, sizes)),
        **problem.reported(theta),
    }
    return arviz.container(
        {"posterior": arviz.dataset(variables, tier=labels), "sample_stats": arviz.dataset({"lp": lp})}
    )
