"""The leaderboard: ranks and scores from the own scores, tiers and how sure they are from the draws."""

import pandas as pd

from ranktiers._errors import one_of
from ranktiers._results.inference import Inference
from ranktiers._summaries.own_scores import SCALES


def steps_of(inference: Inference, scale: str) -> tuple[float, float]:
    """As in `SCALES`. Estimates keep their own unit."""
    one_of("scale", scale, [*SCALES, "points"])
    if scale == "points":
        inference.analysis.check_allowed("scale='points'")
        assert inference.analysis.points
        return inference.analysis.points.per_score, 0.0
    if scale == "elo":
        inference.analysis.check_allowed("scale='elo'")
    unit, (size, origin) = inference.problem.unit, SCALES[scale]
    return size * unit.size, origin + unit.origin


def leaderboard(inference: Inference, prob: float, scale: str) -> pd.DataFrame:
    steps, own = steps_of(inference, scale), inference.checked_own()
    scores = own.columns(prob, steps)
    frame = inference.consensus.frame(
        {
            "rank": own.rank,
            "rank_low": scores["rank_low"],
            "rank_high": scores["rank_high"],
            "in_tier": inference.in_tier,
            "score": scores["score"],
            "score_low": scores["low"],
            "score_high": scores["high"],
            **inference.analysis.in_points(own.mean),
        }
    )
    frame.insert(3, "tier", frame.pop("tier"))
    return frame
