"""What the browser needs as draws arrive. `js/src/types.ts` describes the same structure."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ranktiers._results.findings import Findings
from ranktiers._results.words import headline
from ranktiers._solve.tiers import mean_by_tier
from ranktiers._summaries import pairwise
from ranktiers._summaries.bands import bands_up_to
from ranktiers._summaries.items import mean_scores, rank_distribution
from ranktiers._summaries.membership import membership
from ranktiers._summaries.predict import win_matrix
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._view import words
from ranktiers._view.scene import best_first, layout, pack

_LIVE_CELLS = 1e6  # draws x items behind a passing frame
_LIVE_PRODUCTS, _FINAL_PRODUCTS = 2e9, 5e10
_RANK_BINS = 250
_TRACE_POINTS = 300
_FEWEST_LEVELS, _MOST_LEVELS, _LEVEL_DRAWS = 16, 60, 800


def frame(findings: Findings, own: OwnDraws, shown: Ints, final: bool) -> dict[str, Any]:
    """A final frame holds the figures that `Posterior` gives; a passing one, those of a part of it."""
    every, n = findings.draws, len(shown)
    draws = every if final else every.at_most(min(1000, _LIVE_CELLS / findings.problem.n_items))
    tier = findings.free_consensus.found.tier if final else findings.search.mode.tier
    top = best_first(tier, merit_of(own))[: np.sum(tier == 0)]
    who, how_surely = words.at_the_top(findings.search, draws, top, own.score)
    products = (_FINAL_PRODUCTS if final else _LIVE_PRODUCTS) / (n * n * every.n_tiers.mean())
    traces, (fewest, shares) = every.at_most(_TRACE_POINTS * len(every.lp)), every.n_tiers_shares()
    ranks = rank_distribution(draws, shown)
    per_bin = -(-ranks.shape[1] // _RANK_BINS)
    win = (
        np.zeros((0, 0))
        if findings.data.estimates
        else win_matrix(findings.problem, draws.at_most(products), shown)
    )
    return {
        "headline": who,
        "howSurely": how_surely,
        "howMany": headline(every.n_tiers),
        "draws": every.lp.size,
        "converged": findings.convergence.reached,
        "verdict": findings.convergence.in_words(),
        "fewestTiers": fewest,
        "nTiers": shares.tolist(),
        "traces": {"nTiers": traces.n_tiers.tolist(), "lp": traces.lp.round(2).tolist()},
        "above": _probabilities(pairwise.above(draws, shown)),
        "win": _probabilities(win),
        "ranks": _probabilities(np.add.reduceat(ranks, np.arange(0, ranks.shape[1], per_bin), axis=1)),
        "ranksPerBin": per_bin,
        "modeMembership": _probabilities(membership(draws, findings.search.mode.tier)[shown]),
    }


def merit_of(own: OwnDraws) -> Floats:
    return own.score.mean(axis=0, dtype=float)


def consensus(
    findings: Findings, own: OwnDraws, shown: Ints, checkpoint: Callable[[], None]
) -> dict[str, Any]:
    """With every number of tiers that the slider offers, since browsing needs no kernel."""
    draws, free = findings.draws, findings.free_consensus
    most = min(
        findings.data.n_items,
        max(_FEWEST_LEVELS, min(2 * free.n_tiers, _MOST_LEVELS), findings.consensus.n_tiers),
    )
    means, merit = mean_scores(draws), merit_of(own)

    def level(tier: Ints, chosen: bool) -> dict[str, Any]:
        checkpoint()
        return {
            "layout": layout(tier, mean_by_tier(tier, means), merit, shown),
            "membership": _probabilities(
                membership(draws.at_most(_LEVEL_DRAWS) if chosen else draws, tier, classes=chosen)[shown]
            ),
        }

    return {
        "free": level(free.found.tier, chosen=False),
        "levels": [level(tier, chosen=True) for tier in bands_up_to(draws, most)],
    }


def _probabilities(values: Floats) -> dict[str, Any]:
    """In two bytes each, or in one where there are millions."""
    scale, dtype = (60_000, "uint16") if values.size <= 1e6 else (250, "uint8")
    return {
        "values": pack(np.rint(np.minimum(values, 1) * scale), dtype),
        "scale": scale,
        "width": values.shape[1],
    }
