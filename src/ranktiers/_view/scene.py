"""What the browser needs once: the items, their results and the solver's tiers.

`js/src/types.ts` describes the same structures.
"""

from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._model.outcomes import log_weights
from ranktiers._model.score_prior import log_density
from ranktiers._model.tiers import Tiers
from ranktiers._results.verdict import subject_in_words
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import shared_ranks
from ranktiers._text import amount
from ranktiers._types import Floats, Ints
from ranktiers._view import words

MOST_SHOWN = 2500
_SHOWN_OF_MANY = 1500
_MOST_GROUPS = 8
_GRID = np.linspace(-32, 32, 2049)


def pack(values: Floats | Ints, dtype: str) -> dict[str, Any]:
    return {
        "dtype": dtype,
        "bytes": np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<")).tobytes(),
    }


def _pack_exactly(values: Floats | Ints) -> dict[str, Any]:
    return pack(
        values, "float64" if values.dtype.kind == "f" else np.min_scalar_type(values.max(initial=0)).name
    )


def pack_probabilities(values: Floats) -> dict[str, Any]:
    """In two bytes each, or in one where there are millions."""
    scale, dtype = (60_000, "uint16") if values.size <= 1e6 else (250, "uint8")
    return {
        "values": pack(np.rint(np.minimum(values, 1) * scale), dtype),
        "scale": scale,
        "width": values.shape[1],
    }


def items_to_show(analysis: Analysis) -> Ints:
    if analysis.problem.n_items <= MOST_SHOWN:
        return np.arange(analysis.problem.n_items)
    return np.flatnonzero(analysis.solver.plain.tier < _SHOWN_OF_MANY)


def best_first(tier: Ints, merit: Floats) -> Ints:
    """The leaderboard's order: by tier, and within a tier by own score."""
    return np.lexsort((-merit, tier))


def layout(tier: Ints, scores: Floats, merit: Floats, shown: Ints, length: float = 0.0) -> dict[str, Any]:
    return {
        "tier": pack(tier[shown], "uint16"),
        "order": pack(best_first(tier[shown], merit[shown]), "uint16"),
        "rank": pack(shared_ranks(merit)[shown], "uint32"),
        "sizes": np.bincount(tier).tolist(),
        "scores": scores.tolist(),
        "length": float(length),
    }


def solved_layout(found: Tiers, merit: Floats, shown: Ints) -> dict[str, Any]:
    return layout(found.tier, found.score - found.item_scores.mean(), merit, shown, found.description_length)


def path(analysis: Analysis) -> list[Tiers]:
    """The greedy tiers for each number that the slider offers."""
    merges = analysis.solver.path
    most = min(merges.most_tiers, max(16, 2 * merges.best_n_tiers), 100)
    return [merges.at(analysis.problem, k) for k in range(1, most + 1)]


def scene(
    analysis: Analysis, shown: Ints, title: str, metadata: list[dict[str, Any]], theta: Floats
) -> dict[str, Any]:
    data, problem, n = analysis.data, analysis.problem, analysis.problem.n_items
    place = np.full(n, -1)
    place[shown] = np.arange(len(shown))
    results = data.head_to_head
    results = results.where((place[results.first] >= 0) & (place[results.second] >= 0))
    first_scores = problem.unit.squeeze.undone(problem.unit.levelled(analysis.solver.plain.item_scores))
    priceable = len(shown) == n and problem.evidence.fits_a_page
    return {
        "names": [str(item) for item in data.index[shown]],
        "nItems": n,
        "title": title,
        "caption": " · ".join(subject_in_words(analysis)),
        "notes": words.notes(analysis),
        "warning": words.warning(analysis),
        "divided": analysis.is_divided,
        "firstScores": pack(first_scores[shown], "float64"),
        "unit": problem.unit.ruler(),
        "points": analysis.points and analysis.points.per_score,
        "record": pack(data.record.to_numpy()[shown], "float64"),
        "fewResults": pack(problem.few_results[shown].astype(int), "uint8"),
        "results": {
            "first": pack(place[results.first], "uint16"),
            "second": pack(place[results.second], "uint16"),
            "tied": pack(results.tied.astype(int), "uint8"),
            "times": pack(results.times, "float64"),
        },
        "unusual": words.unusual_groups(analysis, shown),
        "metadata": [column_of(column, shown) for column in metadata],
        "predictsTies": problem.pair_model.n_outcomes == 3,
        "drifts": analysis.only_recent,
        "weighed": problem.model.weigh_judges,
        "halvesTies": problem.model.ties == "half" and bool(data.results.tied.any()),
        "teams": data.has_teams,
        "predictsVenues": bool(problem.model.home),
        "objective": _objective(analysis, theta) if priceable else None,
    }


def column_of(column: dict[str, Any], items: Ints) -> dict[str, Any]:
    return column | {name: [column[name][at] for at in items] for name in ("text", "group")}


def _objective(analysis: Analysis, theta: Floats) -> dict[str, Any]:
    """L in tables, so that the browser can price a change without knowing the model. Parameters are held."""
    problem, pair_model = analysis.problem, analysis.problem.pair_model
    curves = [
        log_weights(pair_model, theta, _GRID, venue)[: pair_model.n_outcomes]
        for venue in range(pair_model.n_venues)
    ]
    return {
        "evidence": {"name": problem.evidence.name}
        | {name: _pack_exactly(values) for name, values in problem.evidence.arrays().items()},
        "holdsParameters": bool(problem.terms.parameters),
        "gridStart": _GRID[0],
        "gridStep": _GRID[1] - _GRID[0],
        "logLikelihood": [pack(curve, "float64") for curve in np.concatenate(curves)],
        "logScorePrior": pack(np.array([log_density(problem.score_prior, s) for s in _GRID]), "float64"),
        "logV": pack(problem.partition_prior.log_v, "float64"),
        "logSize": pack(problem.partition_prior.log_size, "float64"),
    }


def metadata_columns(frame: Any, items: pd.Index) -> list[dict[str, Any]]:
    """Each column as text for tooltips, and as a few groups to colour and filter by."""
    if isinstance(frame, pd.Series):
        frame = frame.to_frame()
    if not isinstance(frame, pd.DataFrame):
        raise InputError("metadata must be a pandas data frame indexed by item name.")
    if frame.index.has_duplicates:
        raise InputError(f"metadata has several rows for {listing(frame.index[frame.index.duplicated()])}.")
    missing = items.difference(frame.index, sort=False)
    if len(missing) == len(items):
        raise InputError(
            f"metadata must be indexed by item name, such as {listing(items, 3)}, but its index holds "
            f"{listing(frame.index, 3)}. Use metadata.set_index(...)."
        )
    if len(missing):
        warn(f"metadata has no row for {amount(len(missing), 'item')}: {listing(missing, 5)}.", DataWarning)
    return [_column(str(name), values) for name, values in frame.reindex(items).items()]


def _column(name: str, values: pd.Series) -> dict[str, Any]:
    text = values.map(
        lambda value: f"{value:.10g}" if isinstance(value, float) else str(value), na_action="ignore"
    )
    if values.dtype.kind in "iuf" and values.nunique() > _MOST_GROUPS:
        group, quartiles = pd.factorize(pd.qcut(values.rank(method="min"), 4, duplicates="drop"), sort=True)
        labels = [
            f"{values[group == k].min():.4g} to {values[group == k].max():.4g}" for k in range(len(quartiles))
        ]
    else:
        group, found = pd.factorize(text.astype(object), sort=True)
        labels = found.tolist()
    return {
        "name": name,
        "text": text.astype(object).fillna("").tolist(),
        "group": group.tolist(),
        "labels": labels,
    }
