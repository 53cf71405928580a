"""`evaluate`: tiers that the user gives."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._errors import InputError, listing
from ranktiers._model.model import Model
from ranktiers._read.read import as_comparisons
from ranktiers._results.ranking import Ranking
from ranktiers._results.reported import ReportedTiers
from ranktiers._routes.routes import analyse
from ranktiers._solve.tiers import score_tiers
from ranktiers._types import Ints, Item
from ranktiers._waiting import staged


@staged("Scoring the tiers")
def evaluate(data: Any, tiers: Any, *, model: Model | None = None, **read_options: Any) -> Ranking:
    """Give tiers of your own their best scores and their description length.

    The tiers come back in the order of their scores.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        tiers: Lists of names, a `Ranking`, or a dictionary or Series from each item to a label.
        model: The default is the paper's, or Plackett-Luce for rankings.
        **read_options: Passed to `read`.
    """
    analysis = analyse(as_comparisons(data, read_options), model)
    found = score_tiers(analysis.problem, given_tiers(analysis.data, tiers)[0])
    return Ranking(ReportedTiers.of(analysis, found, "Given tiers"))


def labelled(tiers: Any) -> list[tuple[Item, Hashable]]:
    """Each item with its tier's label. Lists are labelled 1, 2, 3, ..."""
    if isinstance(tiers, Mapping | pd.Series):
        if not any(isinstance(value, list | set) for _, value in tiers.items()):
            return list(tiers.items())
        groups = list(tiers.items())
    else:
        tiers = getattr(tiers, "tiers", tiers)
        groups = list(enumerate(tiers, start=1)) if isinstance(tiers, Iterable) else [(1, tiers)]
    if any(isinstance(group, str) or not isinstance(group, Iterable) for _, group in groups):
        raise InputError(
            "tiers must be lists of names, as in [['a', 'b'], ['c']], or map each item to a label."
        )
    return [(item, label) for label, group in groups for item in group]


def given_tiers(data: Dataset, tiers: Any) -> tuple[Ints, list[Hashable]]:
    """Each item's tier, and the tiers' labels."""
    pairs = labelled(tiers)
    positions = data.positions(item for item, _ in pairs)
    codes, labels = pd.factorize(pd.Series([label for _, label in pairs], dtype=object))
    times = np.bincount(positions[codes >= 0], minlength=data.n_items)
    for wrong, complaint in [(times > 1, "more than one tier"), (times == 0, "no tier")]:
        if wrong.any():
            raise InputError(
                f"Each item needs one tier, but {listing(data.index[wrong].tolist())} got {complaint}."
            )
    tier = np.empty(len(times), np.int64)
    tier[positions[codes >= 0]] = codes[codes >= 0]
    return tier, labels.tolist()
