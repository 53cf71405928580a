"""What the browser needs of earlier dates. `js/src/types.ts` describes the same structure."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ranktiers._data.subset import subset
from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._model.tiers import mean_by_tier
from ranktiers._results.history import ONE_DRIFT, Standing
from ranktiers._routes.analysis import Analysis
from ranktiers._types import Ints
from ranktiers._view.scene import layout, pack


def history(analysis: Analysis, standings: Sequence[Standing], shown: Ints) -> dict[str, Any]:
    """Items are numbered as in the whole data. Only those `shown` are sent, if the user chose some."""
    whole, dates, today = analysis.whole, analysis.whole.need_dates(), analysis.active[shown]
    sent = np.arange(whole.n_items) if len(shown) == analysis.data.n_items else today
    return {
        "names": [str(item) for item in whole.index[sent]],
        "today": pack(np.searchsorted(sent, today), "uint32"),
        "onCalendar": dates.on_calendar,
        "note": ONE_DRIFT,
        "standings": [_standing(analysis, standing, sent) for standing in standings],
    }


def _standing(analysis: Analysis, standing: Standing, sent: Ints) -> dict[str, Any]:
    whole, dates = analysis.whole, analysis.whole.need_dates()
    shown, (low, high) = np.flatnonzero(np.isin(standing.items, sent)), standing.interval(0.9)
    so_far = subset(whole, dates.time <= standing.date, np.arange(whole.n_items))
    record = so_far.record.to_numpy()[standing.items[shown]]
    scores = {"score": standing.score, "low": low, "high": high}
    return {
        "time": standing.date,
        "name": dates.in_words(standing.date),
        "items": pack(np.searchsorted(sent, standing.items[shown]), "uint32"),
        "layout": layout(
            standing.tier, mean_by_tier(standing.tier, standing.score), standing.score.round(9), shown
        ),
        "record": pack(record, "float32"),
        "fewResults": pack(record.sum(axis=1) < FEWEST_RESULTS, "uint8"),
        **{name: pack(values[shown], "float32") for name, values in scores.items()},
    }
