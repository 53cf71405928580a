"""Anderson mixing, which hastens a fixed-point iteration."""

import numpy as np

from ranktiers._types import Floats

_MEMORY, _SLOWEST = 5, 0.2


class Mixer:
    """It offers the mixture of the last few updates whose mixture of misses is least."""

    def __init__(self, scale: Floats) -> None:
        self._scale, self._pace = scale, 1.0
        self._targets: list[Floats] = []
        self._misses: list[Floats] = []

    def forget(self) -> None:
        self._targets, self._misses = [], []

    def next(self, now: Floats, updated: Floats) -> Floats:
        miss = self._scale * (updated - now)
        if self._misses and miss @ miss > 4 * self._misses[-1] @ self._misses[-1]:  # it has overshot
            self.forget()
            self._pace = max(self._pace / 2, _SLOWEST)
        self._pace = min(1.1 * self._pace, 1.0)
        self._targets = [*self._targets[-_MEMORY:], now + self._pace * (updated - now)]
        self._misses = [*self._misses[-_MEMORY:], miss]
        products = np.array([[one @ other for other in self._misses] for one in self._misses])
        products += np.diag(1e-6 * products.diagonal() + 1e-30)
        shares, mixed = np.linalg.solve(products, np.ones(len(products))), np.zeros(len(now))
        for share, target in zip(shares / shares.sum(), self._targets, strict=True):
            mixed += share * target
        return mixed
