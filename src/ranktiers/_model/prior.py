"""`Prior`: what is believed of the tiers before any result is seen."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from ranktiers._errors import InputError, positive, probability, whole_number
from ranktiers._model.score_prior import LOG_GAMMA, ScorePrior
from ranktiers._types import Floats, Ints

BARRED = 1e30  # for each tier too many or too few: finite, so that moves find their way back


class PartitionPrior(NamedTuple):
    """A partition into R tiers of sizes n has log prior `log_v[R] + sum(log_size[n])`."""

    log_v: Floats
    log_size: Floats  # 0 for sizes 0 and 1

    def log_probability(self, sizes: Ints) -> float:
        return float(self.log_v[len(sizes)] + self.log_size[sizes].sum())

    def within(self, fewest: int, most: int) -> "PartitionPrior":
        r = np.arange(len(self.log_v))
        allowed = r.clip(fewest, most)
        return self._replace(log_v=self.log_v[allowed] - BARRED * np.abs(r - allowed))


@dataclass(frozen=True)
class Prior:
    """A prior with numbers of your own, for `Model`. Make one with the class methods."""

    _name: str
    _numbers: tuple[float, ...] = ()

    @classmethod
    def rc_btl(cls, lam: float = 1.0, a: float = 5.0, b: float = 3.0) -> "Prior":
        """Pearce and Erosheva's: a partition weighs Poisson(R; `lam`), a strength Gamma(`a`, rate `b`)."""
        return cls("rc-btl", (positive("lam", lam), positive("a", a), positive("b", b)))

    @classmethod
    def gnedin(cls, gamma: float = 0.8) -> "Prior":
        """Gnedin's prior. A smaller `gamma`, between 0 and 1, allows more tiers."""
        return cls("gnedin", (probability("gamma", gamma),))

    @classmethod
    def dirichlet(cls, alpha: float = 1.0) -> "Prior":
        """The Dirichlet process. A larger `alpha` allows more tiers."""
        return cls("dirichlet", (positive("alpha", alpha),))

    @classmethod
    def belief(cls, n_tiers: float | Mapping[int, float]) -> "Prior":
        """Your own belief about the number of tiers. Given that number, it is the published prior.

        Args:
            n_tiers: About how many you expect (the mean of 1 + a Poisson count), or a weight for
                each number in a range, such as `{3: 1, 4: 2, 5: 1}`.
        """
        if isinstance(n_tiers, Real) and 1 < float(n_tiers) < np.inf:
            return cls("expected", (float(n_tiers),))
        if not hasattr(n_tiers, "items") or not len(weights := dict(n_tiers.items())):
            raise InputError(
                f"n_tiers must be a number above 1, or weights such as {{3: 1, 4: 2}}, not {n_tiers!r}."
            )
        fewest = min(whole_number("Each number of tiers", r) for r in weights)
        if max(weights) - fewest + 1 != len(weights):
            raise InputError("Chains cannot cross gaps in the numbers of tiers. Give those a small weight.")
        return cls("belief", (fewest, *(positive("Each weight", weights[r]) for r in sorted(weights))))

    def __repr__(self) -> str:
        if self._name == "belief":
            return f"Prior.belief({dict(enumerate(self._numbers[1:], int(self._numbers[0])))})"
        method = "belief" if self._name == "expected" else self._name.replace("-", "_")
        return (
            f"Prior.{method}({', '.join(f'{x:g}' for x in self._numbers)})"
            if self._numbers
            else repr(self._name)
        )

    def _on_scores(self) -> ScorePrior | None:
        return ScorePrior(LOG_GAMMA, *self._numbers[1:]) if self._name == "rc-btl" else None

    def _log_total(self, n: int) -> float:
        """Of the weights of all partitions. Only RC-BTL's do not add up to 1."""
        if self._name != "rc-btl":
            return 0.0
        stirling, log_r = (
            np.full(n + 1, -np.inf),
            np.log(np.arange(1, n + 1)),
        )  # partitions, by number of tiers
        stirling[1] = 0.0
        for size in range(2, n + 1):
            stirling[1 : size + 1] = np.logaddexp(stirling[:size], log_r[:size] + stirling[1 : size + 1])
        return float(logsumexp(stirling + self._on_partitions(n).log_v))

    def _on_partitions(self, n: int) -> PartitionPrior:
        r = np.maximum(np.arange(n + 1), 1)  # also serves for sizes
        published = gammaln(r) + gammaln(n - r + 1) - gammaln(n) - np.log(n) - gammaln(n + 1)
        flat, log_size = published + gammaln(r + 1), gammaln(r + 1)
        match self._name, self._numbers:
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
        raise InputError(f"There is no prior {self._name!r}. Make priors with the class methods of Prior.")


PRIORS = {
    "published": Prior("published"),
    "flat": Prior("flat"),
    "rc-btl": Prior.rc_btl(),
    "gnedin": Prior.gnedin(),
    "dirichlet": Prior.dirichlet(),
}
