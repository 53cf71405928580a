"""What the browser needs as draws arrive. `js/src/types.ts` describes the same structure."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ranktiers._mcmc.draws import Draws
from ranktiers._model.tiers import mean_by_tier
from ranktiers._results.inference import Inference
from ranktiers._results.verdict import leader_in_words
from ranktiers._results.words import headline, hollow_tiers
from ranktiers._summaries import pairwise
from ranktiers._summaries.membership import membership
from ranktiers._types import Floats, Ints
from ranktiers._view.scene import layout, pack_probabilities

_LIVE_CELLS = 1e6  # draws x items behind a passing frame
_TRACE_POINTS = 300
_FEWEST_LEVELS, _MOST_LEVELS, _LEVEL_DRAWS = 16, 60, 800


def frame(inference: Inference, shown: Ints, final: bool) -> dict[str, Any]:
    """A final frame holds the figures that `Posterior` gives; a passing one, those of a part of it."""
    return of_draws(inference, shown, final) | of_mode(inference, shown, final)


def of_draws(inference: Inference, shown: Ints, final: bool) -> dict[str, Any]:
    """The part of a frame that need not wait for the mode."""
    every, twins, draws = inference.draws, inference.analysis.twins, _framed(inference, final)
    traces, (fewest, by_number) = every.at_most(_TRACE_POINTS * len(every.lp)), every.n_tiers_shares()
    return {
        "final": final,
        "leader": leader_in_words(inference.own, inference.analysis),
        "howMany": headline(every.n_tiers),
        "draws": every.lp.size,
        "converged": inference.convergence.reached,
        "verdict": inference.convergence.in_words(),
        "fewestTiers": fewest,
        "nTiers": by_number.tolist(),
        "traces": {"nTiers": traces.n_tiers.tolist(), "lp": traces.lp.round(2).tolist()},
        "above": pack_probabilities(twins.by_pair(partial(pairwise.above, draws), shown)),
    }


def of_mode(inference: Inference, shown: Ints, final: bool) -> dict[str, Any]:
    shares = membership(_framed(inference, final), inference.analysis.solver.mode.tier)
    return {"modeMembership": pack_probabilities(inference.analysis.twins.pooled(shares)[shown])}


def _framed(inference: Inference, final: bool) -> Draws:
    every = inference.draws
    return every if final else every.at_most(min(1000, _LIVE_CELLS / inference.problem.n_items))


def consensus(inference: Inference, shown: Ints, checkpoint: Callable[[], None]) -> dict[str, Any]:
    """With every number of tiers that the slider offers, since browsing needs no kernel."""
    free, merit, some = inference.free_consensus, inference.own.mean, inference.draws.at_most(_LEVEL_DRAWS)
    most = min(
        inference.data.n_items,
        max(_FEWEST_LEVELS, min(2 * free.n_tiers, _MOST_LEVELS), inference.consensus.n_tiers),
    )

    def level(tier: Ints, shares: Floats) -> dict[str, Any]:
        checkpoint()
        return {
            "layout": layout(tier, mean_by_tier(tier, merit), merit, shown),
            "membership": pack_probabilities(shares[shown]),
        }

    return {
        "raised": free.n_tiers > inference.draws.median_n_tiers(),
        "hollow": " ".join(hollow_tiers(free.found.tier, inference.free_membership)),
        "free": level(free.found.tier, inference.free_membership),
        "levels": [
            level(tier, inference.analysis.twins.pooled(membership(some, tier, classes=True)))
            for tier in inference.bands.exactly(range(1, most + 1))
        ],
    }
