"""The draws spelt out by item, as ArviZ's groups."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from ranktiers import _arviz as arviz
from ranktiers._errors import InputError
from ranktiers._results.inference import Inference
from ranktiers._types import Floats, Ints, Item
from ranktiers._untiered.likelihood import CHAINS

_USUAL_CELLS, _MOST_CELLS = 1e7, 5e8  # draws x observations


def arviz_groups(inference: Inference, reserved: Collection[str] = ()) -> dict[str, Any]:
    """No covariate gets a name that is `reserved`."""
    draws, order = inference.draws, inference.consensus.order
    if draws.tier.size > 2e7:  # halve the largest array by far
        draws = draws._replace(score=draws.score.astype(np.float32))
    variables: dict[str, Floats | Ints] = {
        "tier": draws.tier[..., order].astype(np.int16) + 1,
        "score": inference.problem.unit.of_tiers(draws.item_scores(order)),
        "n_tiers": draws.n_tiers.copy(),
        **inference.problem.reported(draws.theta),
    }
    rng = np.random.default_rng(inference.sample.seed)
    for parameter in inference.analysis.integrated:
        variables[_free_name(parameter.name, {*variables, *reserved})] = parameter.at(
            rng.standard_normal(draws.lp.shape)
        )
    items = inference.data.index[order].to_numpy()
    return {
        "posterior": arviz.dataset(variables, item=items),
        "sample_stats": arviz.dataset({"lp": draws.lp.copy()}),
    }


def own_scores_group(inference: Inference) -> dict[str, Any]:
    own = inference.own
    score = inference.problem.unit.of(own.draws.score[:, own.order])
    by_chain = score.reshape(-1, CHAINS, len(own.order)).swapaxes(0, 1)
    return {"own_scores": arviz.dataset({"score": by_chain}, item=inference.data.index[own.order].to_numpy())}


def same_tier(inference: Inference, items: list[Item]) -> Any:
    """By chain, draw and pair."""
    items = list(dict.fromkeys(items))
    if len(items) < 2:
        raise InputError("coclustering must name at least two items.")
    if (cells := len(items) * (len(items) - 1) // 2 * inference.draws.lp.size) > _MOST_CELLS:
        raise InputError(
            f"same_tier would take {cells / 1e9:.1f} GB for {len(items):,} items. Name fewer, or use "
            "post.coclustering() for the probabilities alone."
        )
    tier = inference.draws.tier[..., inference.data.positions(items)]
    first, second = np.triu_indices(len(items), 1)
    names = [f"{items[a]} & {items[b]}" for a, b in zip(first, second, strict=True)]
    together = (tier[..., first] == tier[..., second]).view(np.int8)
    return arviz.dataset({"same_tier": together}, pair=names)["same_tier"]


def log_likelihood_group(inference: Inference, wanted: bool | None) -> dict[str, Any]:
    """With `wanted` None, it is left out where it is large or does not exist."""
    if wanted is False:
        return {}
    try:
        times = _repeats(inference, _MOST_CELLS if wanted else _USUAL_CELLS)
    except InputError:
        if wanted:
            raise
        return {}
    blocks = inference.analysis.observations.log_likelihoods(inference.problem, inference.draws.pooled())
    values = arviz.untied(np.hstack(list(blocks))).repeat(times, axis=1)
    values = values.reshape(*inference.draws.lp.shape, -1)
    return {"log_likelihood": arviz.dataset({"result": values}, observation=np.arange(times.sum()))}


def _repeats(inference: Inference, most_cells: float) -> Ints:
    """ArviZ has no weights, so a result that happened twice is there twice."""
    observations = inference.analysis.observations
    observations.check_predicts("log_likelihood=True", "this model")
    times = observations.units().times
    if np.any(times % 1):
        raise InputError("log_likelihood=True needs whole results, but some have fractional weights.")
    if (cells := times.sum() * inference.draws.lp.size) > most_cells:
        raise InputError(
            f"The log likelihood would take {8 * cells / 1e9:.0f} GB. rt.compare works without it."
        )
    return times.astype(np.int64)


def _free_name(name: str, taken: Collection[str]) -> str:
    """Users name the covariates, but netCDF forbids some signs, and some names are in use."""
    name = re.sub(r"[/\x00-\x1f]", "_", name)
    while name in {*taken, "", ".", "chain", "draw", "item"}:
        name += "_effect"
    return name
