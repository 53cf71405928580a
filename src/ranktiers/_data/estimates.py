"""Published estimates, which stand in for results."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._refusals import MANY_ITEMS, MOST_DENSE_ITEMS, holding
from ranktiers._text import amount
from ranktiers._types import Floats


class Estimates(NamedTuple):
    """By item, in the source's unit."""

    name: str  # of their column
    lower_wins: bool
    value: Floats
    covariance: Floats  # or just its diagonal, if the errors are independent

    @property
    def error(self) -> Floats:
        return np.sqrt(self.covariance if self.covariance.ndim == 1 else self.covariance.diagonal())


@dataclass(frozen=True, eq=False, kw_only=True)
class EstimateDataset(Dataset):
    """Its `results` are empty."""

    estimates: Estimates

    @cached_property
    def features(self) -> frozenset[str]:
        dense, many = self.estimates.covariance.ndim == 2, self.n_items > MOST_DENSE_ITEMS
        lacking = {"data without judges", "data without groups"}
        return holding({"estimates": True, "covariance=": dense, MANY_ITEMS: many}) | lacking

    @cached_property
    def record(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.estimates.value, "se": self.estimates.error}, self.index)

    def described(self) -> list[str]:
        heading = f"Estimates of {amount(self.n_items, 'item')}"
        return [heading, self.origin, *_extremes(self.index, self.estimates), *self.notes]


def _extremes(index: pd.Index, estimates: Estimates) -> list[str]:
    order = np.argsort(estimates.value if estimates.lower_wins else -estimates.value, kind="stable")
    value, error, shown = estimates.value, estimates.error, min(3, len(order) // 2)
    best, worst = (
        ", ".join(f"{index[at]} ({value[at]:,.6g} ± {error[at]:,.3g})" for at in some[:shown])
        for some in (order, order[::-1])
    )
    which = "lowest" if estimates.lower_wins else "highest"
    return [f"Best, as the {which} (± standard error): {best}.", f"Worst: {worst}."]
