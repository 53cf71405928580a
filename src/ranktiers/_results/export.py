"""The draws spelt out by item, as ArviZ's groups."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from ranktiers import _arviz as arviz
from ranktiers._results.findings import Findings
from ranktiers._types import Floats, Ints


def arviz_groups(findings: Findings) -> dict[str, Any]:
    draws, order = findings.draws, findings.consensus.order
    if draws.tier.size > 2e7:  # halve the largest array by far
        draws = draws._replace(score=draws.score.astype(np.float32))
    variables: dict[str, Floats | Ints] = {
        "tier": draws.tier[..., order].astype(np.int16) + 1,
        "score": findings.problem.unit.of(draws.item_scores(order)),
        "n_tiers": draws.n_tiers.copy(),
        **findings.problem.reported(draws.theta),
    }
    rng = np.random.default_rng(findings.sample.seed)
    for parameter in findings.search.summary.parameters if findings.search.summary else ():
        variables[_free_name(parameter.name, variables)] = parameter.at(rng.standard_normal(draws.lp.shape))
    items = findings.data.index[order].to_numpy()
    return {
        "posterior": arviz.dataset(variables, item=items),
        "sample_stats": arviz.dataset({"lp": draws.lp.copy()}),
    }


def _free_name(name: str, taken: Collection[str]) -> str:
    """Users name the covariates, but netCDF forbids some signs, and some names are in use."""
    name = re.sub(r"[/\x00-\x1f]", "_", name)
    while name in {*taken, "", ".", "chain", "draw", "item"}:
        name += "_effect"
    return name
