"""What is saved, as a JSON record and arrays, and back."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ranktiers._data.context import Context
from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.estimates import EstimateDataset
from ranktiers._data.lineups import SINGLES
from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._gaussian.gaussian_fit import GaussianFit
from ranktiers._model.likelihoods.custom import Curve
from ranktiers._model.model import Model
from ranktiers._model.prior import Prior
from ranktiers._model.tiers import Tiers
from ranktiers._run.run import Sample
from ranktiers._storage import schema
from ranktiers._storage.schema import Fields
from ranktiers._types import Item


class Saved(NamedTuple):
    data: Dataset
    model: Model
    gaussian_fit: GaussianFit | None
    mode: Tiers
    sample: Sample


def pack(saved: Saved) -> tuple[Fields, Fields]:
    """The record, and the arrays."""
    data, model, gaussian_fit, mode, sample = saved
    record = {
        "items": _encoded(data.items),
        "origin": data.origin,
        "notes": data.notes,
        "advice": data.advice,
        "why_no_dates": data.why_no_dates,
        "model": _encoded_model(model),
        "mode": _with_lists(schema.MODE.to_object(mode)),
        "chains": [_with_lists(schema.CHAIN.to_object(chain)) for chain in sample.chains],
        "mix": _with_lists(schema.MIX.to_object(sample.mix)),
        "thin": sample.thin,
        "seed": sample.seed,
    }
    arrays = schema.RESULTS.to_arrays(data.results) | schema.DRAWS.to_arrays(sample.draws)
    _pack_optional(
        record,
        arrays,
        [
            ("ballots", schema.BALLOTS, data.listed),
            ("tasks", schema.TASKS, data.listed),
            ("rows", schema.ROWS, data.listed),
            ("teams", schema.TEAMS, data.lineups),
            ("dates", schema.DATES, data.dates),
            ("estimates", schema.ESTIMATES, data.estimates if isinstance(data, EstimateDataset) else None),
        ],
    )
    if data.judges:
        record["judges"] = _pack_labelled(arrays, schema.JUDGES, (data.judges,))
    if data.margins is not None:
        arrays["margins"] = data.margins
    if (context := data.context).is_given:
        record["covariates"], arrays["covariates"] = context.names, context.covariates.ravel()
        record["groupings"] = _pack_labelled(arrays, schema.GROUPING, context.groupings)
    if gaussian_fit:
        arrays |= schema.GAUSSIAN_FIT.to_arrays(gaussian_fit)
        record["summary"] = [
            gaussian_fit.notes,
            list(map(schema.PARAMETER.to_list, gaussian_fit.parameters)),
            _pack_labelled(arrays, schema.EFFECTS, gaussian_fit.effects),
            [*schema.UNIT.to_list(gaussian_fit.unit), gaussian_fit.unit.has_level],
        ]
        record["squeeze"] = schema.SQUEEZE.to_list(gaussian_fit.unit.squeeze)
        _pack_optional(
            record,
            arrays,
            [
                ("drift", schema.DRIFT, gaussian_fit.drift),
                ("judging", schema.JUDGING, gaussian_fit.judging),
                ("scope", schema.SCOPE, gaussian_fit.scope),
                ("sparse", schema.SPARSE, gaussian_fit.sparse),
            ],
        )
    return record, arrays


def unpack(record: Fields, arrays: Fields, name: str) -> Saved:
    """Of the present version. `name` is what to call the data."""
    sample = Sample(
        draws=schema.DRAWS.read(arrays),
        chains=tuple(schema.CHAIN.read_object(_with_arrays(chain)) for chain in record["chains"]),
        mix=schema.MIX.read_object(_with_arrays(record["mix"])),
        thin=record["thin"],
        seed=record["seed"],
    )
    return Saved(
        _dataset(record, arrays, name),
        _decoded_model(record["model"]),
        _gaussian_fit(record, arrays) if "summary" in record else None,
        schema.MODE.read_object(_with_arrays(record["mode"])),
        sample,
    )


def _dataset(record: Fields, arrays: Fields, name: str) -> Dataset:
    data = Dataset(
        index=item_index(_decoded(record["items"])),
        results=schema.RESULTS.read(arrays),
        origin=record["origin"],
        notes=record["notes"],
        advice=record["advice"],
        name=name,
        why_no_dates=record["why_no_dates"],
        listed=_optional(record, arrays, "ballots", schema.BALLOTS)
        or _optional(record, arrays, "tasks", schema.TASKS)
        or _optional(record, arrays, "rows", schema.ROWS),
        dates=_optional(record, arrays, "dates", schema.DATES),
        lineups=_optional(record, arrays, "teams", schema.TEAMS) or SINGLES,
        margins=arrays.get("margins"),
        judges=next(iter(_labelled(arrays, schema.JUDGES, record.get("judges", []))), None),
    )
    if estimates := _optional(record, arrays, "estimates", schema.ESTIMATES):
        return EstimateDataset(**vars(data), estimates=estimates)
    if "groupings" not in record:
        return data
    names = tuple(record["covariates"])
    covariates = arrays["covariates"].reshape(len(data.lines.times), len(names))
    groupings = _labelled(arrays, schema.GROUPING, record["groupings"])
    return replace(data, context=Context(groupings=groupings, names=names, covariates=covariates))


def _gaussian_fit(record: Fields, arrays: Fields) -> GaussianFit:
    notes, parameters, effects, (*unit, has_level) = record["summary"]
    squeeze = schema.SQUEEZE.read(arrays, list(map(tuple, record["squeeze"])))
    return schema.GAUSSIAN_FIT.read(
        arrays,
        notes=tuple(notes),
        parameters=tuple(schema.PARAMETER.read(arrays, parameter) for parameter in parameters),
        effects=_labelled(arrays, schema.EFFECTS, effects),
        unit=(schema.ESTIMATE_UNIT if has_level else schema.UNIT).read(arrays, unit, squeeze=squeeze),
        drift=_optional(record, arrays, "drift", schema.DRIFT),
        judging=_optional(record, arrays, "judging", schema.JUDGING),
        scope=_optional(record, arrays, "scope", schema.SCOPE),
        sparse=_optional(record, arrays, "sparse", schema.SPARSE),
    )


def _pack_optional(record: Fields, arrays: Fields, parts: list[tuple[str, schema.Part[Any], Any]]) -> None:
    """Those whose value is of the part's class."""
    for key, part, value in parts:
        if type(value) is part.build:
            arrays |= part.to_arrays(value)
            record |= {key: part.to_list(value)} if part.listed else {}


def _optional(
    record: Fields, arrays: Fields, key: str, part: schema.Part[schema.Value]
) -> schema.Value | None:
    return part.read(arrays, record.get(key, ())) if part.is_in(arrays) else None


def _pack_labelled(arrays: Fields, part: schema.Part[Any], values: tuple[Any, ...]) -> list[Any]:
    """Parts that list a name and labels. Adds their arrays, and returns those lists."""
    for k, value in enumerate(values):
        arrays |= part.to_arrays(value, k)
    return [[name, _encoded(labels)] for name, labels in map(part.to_list, values)]


def _labelled(arrays: Fields, part: schema.Part[schema.Value], lists: list[Any]) -> tuple[schema.Value, ...]:
    return tuple(part.read(arrays, [name, _decoded(labels)], k) for k, (name, labels) in enumerate(lists))


def _with_lists(saved: Fields) -> Fields:
    return {key: np.asarray(value).tolist() for key, value in saved.items()}


def _with_arrays(saved: Fields) -> Fields:
    return {key: np.array(value) if isinstance(value, list) else value for key, value in saved.items()}


def _encoded_model(model: Model) -> Fields:
    saved = schema.MODEL.to_object(model)
    if isinstance(model.likelihood, Curve):
        saved["likelihood"] = {"name": model.likelihood.name, "table": model.likelihood.table}
    if isinstance(model.prior, Prior):
        saved["prior"] = {"name": inner(model.prior).name, "numbers": inner(model.prior).numbers}
    return saved


def _decoded_model(saved: Fields) -> Model:
    if isinstance(curve := saved["likelihood"], dict):
        saved["likelihood"] = Curve(curve["name"], tuple(curve["table"]))
    if isinstance(prior := saved["prior"], dict):
        saved["prior"] = Prior(prior["name"], tuple(prior["numbers"]))
    return schema.MODEL.read_object(saved)


def _encoded(items: list[Item]) -> list[Any]:
    return list(map(_encoded_item, items))


def _decoded(items: list[Any]) -> list[Item]:
    return list(map(_decoded_item, items))


def _encoded_item(item: Item) -> Any:
    if isinstance(item, tuple):
        return [_encoded_item(part) for part in item]
    if isinstance(item, np.number | np.bool_):
        return item.item()
    if not isinstance(item, str | int | float):
        raise InputError(
            f"The item {item!r} is a {type(item).__name__}. Only text, numbers and tuples of them can be "
            "saved: turn the names into text before reading."
        )
    return item


def _decoded_item(item: Any) -> Item:
    return tuple(map(_decoded_item, item)) if isinstance(item, list) else item
