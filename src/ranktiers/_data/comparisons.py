"""`Comparisons`: who beat whom, as users see it."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.dataset import Dataset
from ranktiers._data.estimates import Estimates
from ranktiers._text import Printable, Report, amount
from ranktiers._types import Item


class Comparisons(Printable):
    """Results between items, or estimates, as returned by `read`. Print it to see what was read, and how."""

    def __init__(self, data: Dataset) -> None:
        self._inner = data

    @property
    def items(self) -> list[Item]:
        """The names of the items, in the order of the rows and columns of `wins` and `ties`."""
        return self._inner.items

    @property
    def wins(self) -> sparse.csr_array:
        """How often the row beat the column."""
        self._inner.need_results("This matrix")
        return self._inner.wins

    @property
    def ties(self) -> sparse.csr_array:
        """How often the row and the column tied. A tie counts in both cells."""
        self._inner.need_results("This matrix")
        return self._inner.ties

    @property
    def notes(self) -> list[str]:
        """What was left out in reading, and what else limits the conclusions."""
        return list(self._inner.notes)

    def _report(self) -> Report:
        data = self._inner
        if data.estimates:
            heading = f"Estimates of {amount(data.n_items, 'item')}"
            return Report([heading, data.origin, *_extremes(data.index, data.estimates), *data.notes])
        tied, times = data.results.tied, data.results.times
        counts = f"{amount(times[~tied].sum(), 'win')}, {amount(times[tied].sum(), 'tie')}"
        lines = [f"Comparisons of {amount(data.n_items, 'item')}: {counts}", *data.origin.split("\n")]
        lines += [*_best_and_worst(data), *data.notes]
        if data.has_rankings:
            lines.append("The default model, Plackett-Luce, takes each ranking as one observation.")
        elif tied.any():
            lines.append("The default model leaves the ties out; rt.Model(ties='davidson') uses them.")
        return Report(lines + [data.advice] * bool(data.advice))


def _extremes(index: pd.Index, estimates: Estimates) -> list[str]:
    order = np.argsort(estimates.value if estimates.lower_wins else -estimates.value, kind="stable")
    value, error, shown = estimates.value, estimates.error, min(3, len(order) // 2)
    best, worst = (
        ", ".join(f"{index[at]} ({value[at]:,.6g} ± {error[at]:,.3g})" for at in some[:shown])
        for some in (order, order[::-1])
    )
    which = "lowest" if estimates.lower_wins else "highest"
    return [f"Best, as the {which} (± standard error): {best}.", f"Worst: {worst}."]


def _best_and_worst(data: Dataset) -> list[str]:
    """By the share of wins that a record shows beyond doubt, so that 1-0 is not the best."""
    record = data.record.to_numpy()
    n = record.sum(axis=1) + 4
    share = (record[:, 0] + record[:, 2] / 2 + 2) / n
    margin = 2 * np.sqrt(share * (1 - share) / n)
    shown, parts = min(3, data.n_items // 2), 2 + bool(record[:, 2].any())
    best = np.lexsort((margin - share, share <= 0.5))[:shown]
    worst = [at for at in np.lexsort((share + margin, share >= 0.5))[: 2 * shown] if at not in best][:shown]

    def listed(items: Iterable[int]) -> str:
        return ", ".join(
            f"{data.index[at]} ({'-'.join(f'{count:,.10g}' for count in record[at, :parts].round(1))})"
            for at in items
        )

    key = "-".join(["won", "lost", "tied"][:parts])
    return [f"Best records ({key}): {listed(best)}.", f"Worst records: {listed(worst)}."]
