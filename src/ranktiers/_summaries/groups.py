"""Which items do unusually well or badly in which groups."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ranktiers._gaussian.gaussian_fit import Effects


def effects_table(by_grouping: Sequence[Effects], items: pd.Index, prob: float) -> pd.DataFrame:
    """The clearest first."""
    sureness = np.concatenate([np.abs(effects.mean) / effects.error for effects in by_grouping])
    table = pd.concat(_of_one(effects, items, prob) for effects in by_grouping)
    return table.iloc[np.argsort(-sureness, kind="stable")]


def _of_one(effects: Effects, items: pd.Index, prob: float) -> pd.DataFrame:
    labels = pd.Index(effects.labels, tupleize_cols=False)
    index = pd.MultiIndex([labels, items], [effects.group, effects.item], names=["group", "item"])
    margin = ndtri((1 + prob) / 2) * effects.error
    columns = {"effect": effects.mean, "low": effects.mean - margin, "high": effects.mean + margin}
    unusual = np.abs(effects.mean) > margin
    return pd.DataFrame(
        {"by": effects.name, **columns, "unusual": unusual, "results": effects.results}, index
    )
