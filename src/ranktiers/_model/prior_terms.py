"""The priors' formulas."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from ranktiers._errors import InputError
from ranktiers._model.score_prior import LOG_GAMMA, ScorePrior
from ranktiers._types import Flags, Floats, Ints

_BARRED = 1e30  # for each tier too many or too few: finite, so that moves find their way back


def is_barred(cost: Floats | float) -> Flags:
    """Whether a cost, or minus a log prior, is that of a number of tiers which the prior rules out."""
    return np.greater(cost, _BARRED / 2)


class PartitionPrior(NamedTuple):
    """A partition into R tiers of sizes n has log prior `log_v[R] + sum(log_size[n])`."""

    log_v: Floats
    log_size: Floats  # 0 for sizes 0 and 1

    def log_probability(self, sizes: Ints) -> float:
        return float(self.log_v[len(sizes)] + self.log_size[sizes].sum())

    def within(self, fewest: int, most: int) -> "PartitionPrior":
        r = np.arange(len(self.log_v))
        allowed = r.clip(fewest, most)
        return self._replace(log_v=self.log_v[allowed] - _BARRED * np.abs(r - allowed))


class PriorTerms(NamedTuple):
    """What `Prior` holds."""

    name: str
    numbers: tuple[float, ...]

    def on_scores(self) -> ScorePrior | None:
        return ScorePrior(LOG_GAMMA, *self.numbers[1:]) if self.name == "rc-btl" else None

    def log_total(self, n: int) -> float:
        """Of the weights of all partitions. Only RC-BTL's do not add up to 1."""
        if self.name != "rc-btl":
            return 0.0
        stirling, log_r = (
            np.full(n + 1, -np.inf),
            np.log(np.arange(1, n + 1)),
        )  # partitions, by number of tiers
        stirling[1] = 0.0
        for size in range(2, n + 1):
            stirling[1 : size + 1] = np.logaddexp(stirling[:size], log_r[:size] + stirling[1 : size + 1])
        return float(logsumexp(stirling + self.on_partitions(n).log_v))

    def on_partitions(self, n: int) -> PartitionPrior:
        r = np.maximum(np.arange(n + 1), 1)  # also serves for sizes
        published = gammaln(r) + gammaln(n - r + 1) - gammaln(n) - np.log(n) - gammaln(n + 1)
        flat, log_size = published + gammaln(r + 1), gammaln(r + 1)
        match self.name, self.numbers:
            case "published", _:
                return PartitionPrior(published, log_size)
            case "flat", _:
                return PartitionPrior(flat, log_size)
            case "rc-btl", (lam, *_):
                return PartitionPrior(r * np.log(lam) - lam - gammaln(r + 1), np.zeros(n + 1))
            case "gnedin", (gamma,):
                rising = gammaln(r - gamma) - gammaln(1 - gamma) + gammaln(gamma + n - r) - gammaln(gamma)
                total = gammaln(n) + gammaln(gamma + n) - gammaln(1 + gamma)
                return PartitionPrior(gammaln(r) + rising - total, log_size)
            case "dirichlet", (alpha,):
                return PartitionPrior(r * np.log(alpha) + gammaln(alpha) - gammaln(alpha + n), gammaln(r))
            case "expected", (mean,):
                weight = (r - 1) * np.log(mean - 1) - gammaln(r)
                return PartitionPrior(flat + np.log(n) + weight - logsumexp(weight[1:]), log_size)
            case "belief", (fewest, *weights):
                if fewest > n:
                    raise InputError(
                        f"The prior asks for at least {fewest:.0f} tiers, but there are {n} items."
                    )
                fewest, logs = int(fewest), np.log(weights[: n + 1 - int(fewest)])
                flat[fewest : fewest + len(logs)] += np.log(n) + logs - logsumexp(logs)
                return PartitionPrior(flat, log_size).within(fewest, fewest + len(logs) - 1)
        raise InputError(f"There is no prior {self.name!r}. Make priors with the class methods of Prior.")
