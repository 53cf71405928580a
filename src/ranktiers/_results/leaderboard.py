"""The leaderboard: ranks and scores from the own scores, tiers and how sure they are from the draws."""

import pandas as pd

from ranktiers._errors import one_of
from ranktiers._results.findings import Findings
from ranktiers._summaries.own_scores import SCALES


def steps_of(findings: Findings, scale: str) -> tuple[float, float]:
    """As in `SCALES`. Estimates keep their own unit."""
    one_of("scale", scale, SCALES)
    if scale == "elo":
        findings.data.need_results("The Elo scale")
    unit = findings.problem.unit
    return (unit.size, unit.origin) if unit.has_level else SCALES[scale]


def leaderboard(findings: Findings, prob: float, scale: str) -> pd.DataFrame:
    steps, own = steps_of(findings, scale), findings.checked_own()
    scores = own.columns(prob, steps)
    frame = findings.consensus.frame(
        {
            "rank": own.rank,
            "rank_low": scores["rank_low"],
            "rank_high": scores["rank_high"],
            "in_tier": findings.in_tier,
            "score": scores["score"],
            "score_low": scores["low"],
            "score_high": scores["high"],
        }
    )
    frame.insert(3, "tier", frame.pop("tier"))
    return frame
