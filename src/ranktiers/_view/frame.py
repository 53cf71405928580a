"""What the browser needs as draws arrive. `js/src/types.ts` describes the same structure."""

from typing import Any

import numpy as np

from ranktiers._results.findings import Findings
from ranktiers._results.words import consensus_size, headline
from ranktiers._summaries import pairwise
from ranktiers._summaries.items import item_columns, rank_distribution
from ranktiers._summaries.membership import membership
from ranktiers._summaries.predict import win_matrix
from ranktiers._types import Floats, Ints
from ranktiers._view.scene import layout, pack

_LIVE_CELLS = 1e6  # draws x items behind a passing frame
_LIVE_PRODUCTS, _FINAL_PRODUCTS = 2e9, 5e10
_RANK_BINS = 250
_TRACE_POINTS = 300


def frame(findings: Findings, shown: Ints, final: bool) -> dict[str, Any]:
    """A final frame holds the figures that `Posterior` gives; a passing one, those of a part of it."""
    every, n = findings.draws, len(shown)
    draws = every if final else every.at_most(min(1000, _LIVE_CELLS / findings.problem.n_items))
    columns = item_columns(draws, 0.9, shown)
    products = (_FINAL_PRODUCTS if final else _LIVE_PRODUCTS) / (n * n * every.n_tiers.mean())
    traces, (fewest, shares) = every.at_most(_TRACE_POINTS * len(every.lp)), every.n_tiers_shares()
    ranks = rank_distribution(draws, shown)
    per_bin = -(-ranks.shape[1] // _RANK_BINS)
    return {
        "headline": headline(every.n_tiers),
        "draws": every.lp.size,
        "converged": findings.convergence.reached,
        "verdict": findings.convergence.in_words(),
        "fewestTiers": fewest,
        "nTiers": shares.tolist(),
        "traces": {"nTiers": traces.n_tiers.tolist(), "lp": traces.lp.round(2).tolist()},
        "items": {name: pack(values, "float32") for name, values in columns.items()},
        "above": _probabilities(pairwise.above(draws, shown)),
        "win": _probabilities(win_matrix(findings.problem, draws.at_most(products), shown)),
        "ranks": _probabilities(np.add.reduceat(ranks, np.arange(0, ranks.shape[1], per_bin), axis=1)),
        "ranksPerBin": per_bin,
        "modeMembership": _probabilities(membership(draws, findings.mode.tier)[shown]),
    }


def consensus(findings: Findings, shown: Ints) -> dict[str, Any]:
    return {
        "layout": layout(findings.consensus, shown),
        "membership": _probabilities(findings.membership()[shown]),
        "meaning": f"{consensus_size(findings)}. {findings.consensus.meaning}",
    }


def _probabilities(values: Floats) -> dict[str, Any]:
    """In two bytes each, or in one where there are millions."""
    scale, dtype = (60_000, "uint16") if values.size <= 1e6 else (250, "uint8")
    return {
        "values": pack(np.rint(np.minimum(values, 1) * scale), dtype),
        "scale": scale,
        "width": values.shape[1],
    }
