"""A cheap test of whether strength changes, for dated results under a model without drift.

Each item's results are cut into a few stretches of time. If its strength is constant, it beats
its own score by chance alone in each, and the differences add up to a chi-square.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.special import chdtrc

from ranktiers._data.results import Rows
from ranktiers._model.model import Model, features_of
from ranktiers._model.outcomes import TIE
from ranktiers._refusals import is_allowed
from ranktiers._routes.analysis import Analysis
from ranktiers._types import Floats, Ints

_BINS, _MOST_STRETCHES = 64, 4
_LEAST_VARIANCE = 8.0  # in a stretch; an even game has 1
_CLEAR, _LEAST_CHANGE = 0.001, 0.1  # a p-value, and log odds


def change_in_words(analysis: Analysis) -> list[str]:
    data, model = analysis.data, analysis.problem.model
    if model.drift or not data.dates or data.results.tied.all():
        return []
    plain = Model(drift=True, prior=model.prior if isinstance(model.prior, str) else "published")
    offers = [replace(plain, ties=model.ties, home=model.home), plain]
    wanted = next((offer for offer in offers if is_allowed(data.features | features_of(offer))), None)
    if not wanted or not _changes(analysis):
        return []
    return [
        "Strength clearly changes over time, and these tiers mix old results with new. For the tiers as of "
        f"{data.dates.in_words(data.dates.end)}, pass model=rt.{wanted!r}."
    ]


def _changes(analysis: Analysis) -> bool:
    data, n = analysis.data, analysis.data.n_items
    rows, line = analysis.observations.rows()
    surplus, variance = _surprises(analysis, rows, line)
    time = data.need_dates().time[line]
    bins = np.searchsorted(np.quantile(time, np.arange(1, _BINS) / _BINS), time)
    design = analysis.observations.design(rows)
    cell = (design.column.astype(np.int64) * _BINS + bins[:, None]).ravel()
    by_seat = (design.value * surplus[:, None]).ravel(), (design.value**2 * variance[:, None]).ravel()
    by_bin = np.bincount(cell, by_seat[1], n * _BINS).reshape(n, _BINS)
    total = by_bin.sum(axis=1, keepdims=True) + 1e-12
    share = (by_bin.cumsum(axis=1) - by_bin / 2) / total
    stretch = (
        (share * (total // _LEAST_VARIANCE).clip(1, _MOST_STRETCHES))
        .astype(int)
        .clip(max=_MOST_STRETCHES - 1)
    )
    cell = (np.arange(n)[:, None] * _MOST_STRETCHES + stretch).ravel()[cell]
    u, v = (np.bincount(cell, values, n * _MOST_STRETCHES).reshape(n, -1) for values in by_seat)
    freedom = int((np.count_nonzero(v, axis=1) - 1).clip(0).sum())
    chi_square = np.sum(u**2 / (v + 1e-12)) - np.sum(u.sum(axis=1, keepdims=True) ** 2 / total)
    if not freedom or chi_square - freedom < (_LEAST_CHANGE / 2) ** 2 * np.sum(
        total - v.max(axis=1)[:, None]
    ):
        return False
    # A result counts for all its items, which matters when an item has few opponents or partners.
    matrix = design.matrix(n)
    together = matrix.T @ sparse.diags_array(variance) @ matrix
    shared = (together.power(2).sum(axis=1) / total[:, 0]).sum() / total.sum()
    return bool(chdtrc(freedom / shared, chi_square / shared) < _CLEAR)


def _surprises(analysis: Analysis, rows: Rows, line: Ints) -> tuple[Floats, Floats]:
    """Each row's wins less its losses, beyond what constant scores expect; and the variance of that."""
    data, problem, plain = analysis.data, analysis.problem, analysis.solver.plain
    met = analysis.observations.by_row(rows, line, analysis.context_effects)
    met.counts[TIE] *= problem.terms.predicts_ties
    surplus, variance = met.surplus(
        met.counts, np.exp(met.log_chances(problem, plain.item_scores, plain.theta))
    )
    dependence = (data.lines.lengths[line] + 1) / 3  # as for a rank among m: its pairs rise and fall together
    return np.where(rows.first == met.first, surplus, -surplus), variance * dependence
