"""The draws spelt out by item, as ArviZ's groups."""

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
        "score": draws.item_scores(order),
        "n_tiers": draws.n_tiers.copy(),
        **findings.problem.reported(draws.theta),
    }
    items = findings.data.index[order].to_numpy()
    return {
        "posterior": arviz.dataset(variables, item=items),
        "sample_stats": arviz.dataset({"lp": draws.lp.copy()}),
    }
