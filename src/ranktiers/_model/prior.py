"""`Prior`: what is believed of the tiers before any result is seen."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np

from ranktiers._errors import InputError, positive, probability, whole_number, within_limits
from ranktiers._model.prior_terms import PriorTerms


@dataclass(frozen=True)
class Prior:
    """A prior with numbers of your own, for `Model`. Make one with the class methods."""

    _name: str
    _numbers: tuple[float, ...] = ()

    @classmethod
    def rc_btl(cls, lam: float = 1.0, a: float = 5.0, b: float = 3.0) -> "Prior":
        """Pearce and Erosheva's: a partition weighs Poisson(R; `lam`), a strength Gamma(`a`, rate `b`)."""
        for name, value in [("lam", lam), ("a", a)]:
            within_limits(name, positive(name, value), most=1e12)  # or its rounding would swamp the data
        return cls("rc-btl", (float(lam), float(a), positive("b", b)))

    @classmethod
    def gnedin(cls, gamma: float = 0.8) -> "Prior":
        """Gnedin's prior. A smaller `gamma`, between 0 and 1, allows more tiers."""
        within_limits("gamma", probability("gamma", gamma), least=1e-9)
        return cls("gnedin", (gamma,))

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

    @property
    def _inner(self) -> PriorTerms:
        return PriorTerms(self._name, self._numbers)


PRIORS = {
    "published": Prior("published"),
    "flat": Prior("flat"),
    "rc-btl": Prior.rc_btl(),
    "gnedin": Prior.gnedin(),
    "dirichlet": Prior.dirichlet(),
}
