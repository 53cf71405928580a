"""What the browser needs of the own scores. `js/src/types.ts` describes the same structure."""

from typing import Any

import numpy as np

from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._model.predict import log_chances
from ranktiers._results.verdict import misfit_in_words
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.matchups import Matchups
from ranktiers._summaries.misfit import Misfit
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Ints
from ranktiers._view.scene import pack, pack_probabilities

_DRAWS = 200  # enough for the chance of a win, once they have the right mean and spread
_RANK_BINS = 250
_LEADS = np.linspace(-20, 20, 801)


def own_scores(analysis: Analysis, own: OwnScores, shown: Ints) -> dict[str, Any]:
    per_bin, misfit = -(-analysis.data.n_items // _RANK_BINS), Misfit.of(analysis, own)
    return {name: pack(values[shown], "float64") for name, values in own.columns(0.9).items()} | {
        "converged": own.draws.converged,
        "stronger": pack_probabilities(own.stronger(shown)),
        "ranks": pack_probabilities(own.rank_shares(shown, per_bin)),
        "ranksPerBin": per_bin,
        "nextTime": _next_time(own, shown) if analysis.allows("predict()") else None,
        "matchups": _among(shown, misfit.matchups),
        "misfit": " ".join(misfit_in_words(misfit, analysis.data.index)),
    }


def _next_time(own: OwnScores, shown: Ints) -> dict[str, Any]:
    """Some draws, and the chances at each lead. A table of all the pairs would take seconds to work out."""
    score, problem = own.draws.score, own.draws.problem
    some = score[np.linspace(0, len(score) - 1, _DRAWS).astype(int)][:, own.twins.eldest(shown)]
    some = own.mean[shown] + (some - some.mean(axis=0)) * np.sqrt(own.variance[shown]) / some.std(axis=0)
    chances = np.exp(log_chances(problem, own.draws.theta.mean(axis=0)[None], _LEADS[None])[:, 0])
    return {
        "draws": pack(some.T, "float32"),
        "greatestLead": _LEADS[-1],
        "win": pack(chances[WIN], "float32"),
        "loss": pack(chances[LOSS], "float32"),
    }


def _among(shown: Ints, pairs: Matchups) -> dict[str, Any]:
    pairs = pairs.where(np.isin(pairs.first, shown) & np.isin(pairs.second, shown))
    sides = {
        name: pack(np.searchsorted(shown, getattr(pairs, name)), "uint16") for name in ("first", "second")
    }
    return sides | {
        name: pack(getattr(pairs, name), "float32") for name in ("comparisons", "observed", "expected")
    }
