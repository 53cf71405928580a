"""How reliable the scale is: our own figure, and the two that studies of comparative judgement report."""

import numpy as np

from ranktiers._observations.observations import Observations
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import observations_of
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Floats

_EPSILON = 0.3  # of a win, by which a perfect record is drawn in (Bertoli-Barsotti, Lando and Punzo 2014)
_RIDGE = 0.01  # keeps sets that never lose to each other finite
_MOST_SPLITS, _FEWEST_SPLITS, _MOST_SPLIT_ROWS = 100, 5, 1e6


def reliability(own: OwnScores, prob: float) -> dict[str, float]:
    """The squared correlation of the scores with the truth, for which each draw stands in.

    If only near neighbours meet, the results hardly tell the items' spread. The interval shows that.
    """
    mean, score = own.mean - own.mean.mean(), own.draws.score
    sizes = np.einsum("di,di->d", score, score, dtype=float) * (mean @ mean)
    by_draw = ((score @ mean).clip(0) ** 2 / np.maximum(sizes, 1e-300)).clip(max=1)
    low, high = np.quantile(by_draw, [(1 - prob) / 2, (1 + prob) / 2]).tolist()
    found = float(by_draw.mean())
    return {"reliability": found, "low": min(low, found), "high": max(high, found)}


def familiar_figures(analysis: Analysis) -> dict[str, float]:
    """Both count every vote alike. There are none for scores that drift, or borrow from other groups."""
    if analysis.only_recent or analysis.scope:
        return {}
    plain = _PlainFits(observations_of(analysis.data, None))
    score, information = plain.fit(np.ones(len(plain.line)))
    known = information > 0
    separation = 1 - np.mean(1 / information[known]) / score[known].var(ddof=1) if score.any() else np.nan
    return {"separation": float(np.clip(separation, 0, 1)), "split_half": _split_half(plain)}


class _PlainFits:
    """Maximum likelihood, as that literature has it."""

    def __init__(self, observations: Observations) -> None:
        self.data, (rows, self.line) = observations.data, observations.rows()
        self._votes = observations.votes(rows, self.line)
        self._design = observations.design(rows).matrix(self.data.n_items)
        self._takes_part = abs(self._design).T

    def fit(self, share: Floats) -> tuple[Floats, Floats]:
        """The scores, and the information about each, from this share of each row."""
        from scipy.optimize import minimize

        sign, design = share * self._votes.sign, self._design
        played = self._takes_part @ np.abs(sign)
        if not played.any():
            return played, played
        drawn_in = _EPSILON * (design.T @ sign) / np.maximum(played, 1)
        drawn_in[played > 0] -= drawn_in[played > 0].mean()
        step = (played / 4 + _RIDGE) ** -0.5

        def cost(steps: Floats) -> tuple[float, Floats]:
            score = step * steps
            found = self._votes.at(design @ score)
            value = drawn_in @ score + _RIDGE * score @ score / 2 - share @ found.log_chance
            return float(value), step * (drawn_in + _RIDGE * score - design.T @ (share * found.slope))

        score = step * minimize(cost, 0 * step, jac=True, method="L-BFGS-B", options={"gtol": 1e-3}).x
        return score, self._takes_part @ (share * self._votes.at(design @ score).curvature)


def _split_half(plain: _PlainFits) -> float:
    """The median correlation between the scores from random halves of the judges, or else of the votes."""
    judges, times, rng = plain.data.judges, plain.data.lines.times, np.random.default_rng(0)
    found = []
    for _ in range(int(np.clip(_MOST_SPLIT_ROWS / max(len(plain.line), 1), _FEWEST_SPLITS, _MOST_SPLITS))):
        if judges and len(judges.labels) > 1:
            share = rng.permutation(np.arange(len(judges.labels)) % 2)[judges.code]
        else:
            share = rng.binomial(whole := np.ceil(times).astype(np.int64), 0.5) / whole
        (one, known), (other, also_known) = (plain.fit(part[plain.line]) for part in (share, 1 - share))
        both = (known > 0) & (also_known > 0)
        if both.sum() > 2 and np.ptp(one[both]) and np.ptp(other[both]):
            found.append(np.corrcoef(one[both], other[both])[0, 1])
    return float(np.median(found)) if found else np.nan
