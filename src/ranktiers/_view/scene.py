"""What the browser needs once: the items, their results and the solver's tiers.

`js/src/types.ts` describes the same structures.
"""

from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._model.outcomes import log_weights
from ranktiers._model.score_prior import log_density
from ranktiers._results.division import Division
from ranktiers._solve.search import Search
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

MOST_SHOWN = 2500
_SHOWN_OF_MANY = 1500
_MOST_GROUPS = 8
_GRID = np.linspace(-32, 32, 2049)


def pack(values: Floats | Ints, dtype: str) -> dict[str, Any]:
    return {
        "dtype": dtype,
        "bytes": np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<")).tobytes(),
    }


def items_to_show(search: Search) -> Ints:
    if search.problem.n_items <= MOST_SHOWN:
        return np.arange(search.problem.n_items)
    return np.flatnonzero(search.plain.tier < _SHOWN_OF_MANY)


def layout(division: Division, shown: Ints) -> dict[str, Any]:
    return {
        "tier": pack(division.found.tier[shown], "uint16"),
        "order": pack(np.argsort(np.argsort(division.order)[shown]), "uint16"),
        "sizes": division.found.sizes.tolist(),
        "scores": division.shown_scores.tolist(),
        "length": float(division.found.description_length),
    }


def path_levels(search: Search) -> range:
    return range(1, min(search.path.most_tiers, max(16, 2 * search.path.best_n_tiers), 100) + 1)


def scene(search: Search, shown: Ints, metadata: list[dict[str, Any]], theta: Floats) -> dict[str, Any]:
    data, problem, n = search.data, search.problem, search.problem.n_items
    place = np.full(n, -1)
    place[shown] = np.arange(len(shown))
    results = data.results.where((place[data.results.first] >= 0) & (place[data.results.second] >= 0))
    notes = [*data.notes, *problem.notes]
    if len(shown) < n:
        notes.insert(
            0,
            f"Showing {len(shown):,} of {n:,} items. The tiers and probabilities come from all of them. "
            "Choose others with explore(..., items=[...]).",
        )
    levels = [Division.of(search, search.path.at(problem, k)) for k in path_levels(search)]
    return {
        "names": [str(item) for item in data.index[shown]],
        "nItems": n,
        "caption": f"{amount(n, 'item')}, {amount(data.results.times.sum(), 'comparison')}",
        "notes": notes,
        "record": pack(data.record.to_numpy()[shown], "float64"),
        "fewResults": pack(problem.few_results[shown].astype(int), "uint8"),
        "results": {
            "first": pack(place[results.first], "uint16"),
            "second": pack(place[results.second], "uint16"),
            "tied": pack(results.tied.astype(int), "uint8"),
            "times": pack(results.times, "float64"),
        },
        "metadata": [
            column
            | {"text": [column["text"][i] for i in shown], "group": [column["group"][i] for i in shown]}
            for column in metadata
        ],
        "path": [layout(division, shown) for division in levels],
        "predictsTies": problem.law.n_outcomes == 3,
        "halvesTies": problem.model.ties == "half" and bool(data.results.tied.any()),
        "predictsVenues": bool(problem.model.home),
        "objective": _objective(search, theta) if len(shown) == n else None,
    }


def _objective(search: Search, theta: Floats) -> dict[str, Any]:
    """L in tables, so that the browser can price a change without knowing the model. Parameters are held."""
    problem, law = search.problem, search.problem.law
    curves = [log_weights(law, theta, _GRID, venue)[: law.n_outcomes] for venue in range(law.n_venues)]
    return {
        "first": pack(problem.rows.first, "uint16"),
        "second": pack(problem.rows.second, "uint16"),
        "kind": pack(problem.rows.kind, "uint8"),
        "times": pack(problem.rows.times, "float64"),
        "ballots": {
            "start": pack(problem.ballots.start, "uint32"),
            "item": pack(problem.ballots.item, "uint16"),
            "place": pack(problem.ballots.place, "uint16"),
            "times": pack(problem.ballots.times, "float64"),
        },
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
