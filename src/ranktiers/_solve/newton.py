"""The best scores for fixed tiers, by Newton's method with conjugate gradients.

The paper's fixed-point update crawls along the common shift of the scores; this does not.
"""

import numpy as np

from ranktiers._jit import kernel
from ranktiers._model.objective import expand_scores
from ranktiers._model.outcomes import PairModel
from ranktiers._model.problem import Pairs
from ranktiers._model.score_prior import ScorePrior
from ranktiers._types import Floats

_MOST_STEPS = 200
_LONGEST_STEP = 4.0  # far from the optimum the quadratic model means little


class ScoreFit:
    """Scores that minimise `cost`: minus the log of their prior times the likelihood.

    The curvatures of the cost there are kept: `curvature` by score and `coupling` by pair.
    """

    def __init__(
        self,
        pair_model: PairModel,
        theta: Floats,
        prior: ScorePrior,
        pairs: Pairs,
        start: Floats,
        tolerance: float = 1e-7,
    ) -> None:
        slope, self.curvature, step, *scratch = np.empty((6, len(start)))
        self.coupling = np.empty(len(pairs.first))

        def expand(score: Floats) -> float:
            return expand_scores(pair_model, theta, prior, pairs, score, slope, self.curvature, self.coupling)

        self.score = np.array(start, float)
        self.cost = expand(self.score)
        for _ in range(_MOST_STEPS):
            gain = _newton_step(pairs, slope, self.curvature, self.coupling, step, *scratch)
            if gain < tolerance:
                self.score += step
                self.cost -= gain
                return
            step *= min(1.0, _LONGEST_STEP / np.abs(step).max())
            while (cost := expand(self.score + step)) > self.cost and np.abs(step).max() > 1e-12:
                step /= 2
            self.score += step
            if not cost < self.cost:  # as good as rounding allows
                return
            self.cost = cost


@kernel
def _newton_step(
    pairs: Pairs,
    slope: Floats,
    curvature: Floats,
    coupling: Floats,
    step: Floats,
    residual: Floats,
    direction: Floats,
    image: Floats,
) -> float:
    """Solve Hessian x step = slope, roughly. Returns the expected fall in the cost."""
    first, second, _ = pairs
    n, norm, gain = len(slope), 0.0, 0.0
    for a in range(n):
        step[a], residual[a], direction[a] = 0.0, slope[a], slope[a] / curvature[a]
        norm += residual[a] * direction[a]
    enough = 1e-4 * norm
    for _ in range(2 * n + 20):
        for a in range(n):
            image[a] = curvature[a] * direction[a]
        for pair in range(len(first)):
            image[first[pair]] -= coupling[pair] * direction[second[pair]]
            image[second[pair]] -= coupling[pair] * direction[first[pair]]
        bend = 0.0
        for a in range(n):
            bend += direction[a] * image[a]
        if not bend > 0.0:
            break
        length, previous, norm = norm / bend, norm, 0.0
        gain += 0.5 * length * previous
        for a in range(n):
            step[a] += length * direction[a]
            residual[a] -= length * image[a]
            norm += residual[a] * residual[a] / curvature[a]
        if norm < enough:
            break
        for a in range(n):
            direction[a] = residual[a] / curvature[a] + norm / previous * direction[a]
    return gain
