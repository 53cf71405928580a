"""The best and the worst records, which show a reader whether the data is the right way up."""

from collections.abc import Iterable

import numpy as np
import pandas as pd


def best_and_worst(records: pd.DataFrame) -> list[str]:
    """By the share of wins that a record shows beyond doubt, so that 1-0 is not the best."""
    record = records.to_numpy()
    n = record.sum(axis=1) + 4
    share = (record[:, 0] + record[:, 2] / 2 + 2) / n
    margin = 2 * np.sqrt(share * (1 - share) / n)
    shown, parts = min(3, len(record) // 2), 2 + bool(record[:, 2].any())
    best = np.lexsort((margin - share, share <= 0.5))[:shown]
    worst = [at for at in np.lexsort((share + margin, share >= 0.5))[: 2 * shown] if at not in best][:shown]

    def listed(items: Iterable[int]) -> str:
        return ", ".join(
            f"{records.index[at]} ({'-'.join(f'{count:,.10g}' for count in record[at, :parts].round(1))})"
            for at in items
        )

    key = "-".join(["won", "lost", "tied"][:parts])
    return [f"Best records ({key}): {listed(best)}.", f"Worst records: {listed(worst)}."]
