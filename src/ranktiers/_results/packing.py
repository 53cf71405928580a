"""The data and its summary as JSON and arrays, and back. `docs/saved-format.md` describes them."""

from dataclasses import replace
from typing import Any

import numpy as np

from ranktiers._data.context import Context, Grouping
from ranktiers._data.dataset import NO_DATES, Dataset, item_index
from ranktiers._data.dates import Dates
from ranktiers._data.estimates import Estimates
from ranktiers._data.results import Ballots, Results, Rows
from ranktiers._errors import InputError
from ranktiers._gaussian.summary import Drift, Effects, Fitted, Summary
from ranktiers._model.unit import Unit
from ranktiers._types import Item

Fields = dict[str, Any]
_MATRICES = ("precision", "pull", "mean", "covariance")
_OF_DRIFT = ("active", "score", "variance")


def spread(prefix: str, part: Any, names: tuple[str, ...] = ()) -> Fields:
    """Some fields of a named tuple, or all, each under a name of its own."""
    return {f"{prefix}_{name}": getattr(part, name) for name in names or part._fields} if part else {}


def gathered(arrays: Fields, prefix: str, names: tuple[str, ...]) -> list[Any]:
    return [arrays[f"{prefix}_{name}"] for name in names]


def pack(data: Dataset, summary: Summary | None) -> tuple[Fields, Fields]:
    """What goes into the record, and the arrays."""
    record = {
        "items": _encoded(data.items),
        "origin": data.origin,
        "notes": data.notes,
        "advice": data.advice,
        "why_no_dates": data.why_no_dates,
    }
    arrays = spread("results", data.results) | spread("ballots", data.ballots) | spread("rows", data.rows)
    if context := data.context:
        record["groupings"] = [[one.name, _encoded(one.labels)] for one in context.groupings]
        record["covariates"], arrays["covariates"] = context.names, context.covariates.ravel()
        arrays |= {f"groups_{k}": one.code for k, one in enumerate(context.groupings)}
    if data.dates:
        record["dates"], arrays["times"] = data.dates[:-1], data.dates.time
    if data.estimates:
        record["estimates"] = data.estimates[:2]
        arrays |= spread("estimates", data.estimates, Estimates._fields[2:])
    if summary:
        effects = [[one.name, _encoded(one.labels)] for one in summary.effects]
        record["summary"] = [summary.notes, summary.parameters, effects, summary.unit]
        arrays |= spread("summary", summary, _MATRICES)
        if summary.drift:
            record["drift"] = summary.drift[: -len(_OF_DRIFT)]
            arrays |= spread("drift", summary.drift, _OF_DRIFT)
        for k, one in enumerate(summary.effects):
            arrays |= spread(f"effects_{k}", one, Effects._fields[2:])
    return record, arrays


def unpack(record: Fields, arrays: Fields, name: str) -> tuple[Dataset, Summary | None]:
    """Earlier versions only lack parts that may be absent."""
    ballots = Ballots(*gathered(arrays, "ballots", Ballots._fields)) if "ballots_start" in arrays else None
    rows = Rows(*gathered(arrays, "rows", Rows._fields)) if "rows_first" in arrays else None
    context = estimates = None
    if lines := "groupings" in record and (rows or ballots):
        groupings = tuple(
            Grouping(called, _decoded(labels), arrays[f"groups_{k}"])
            for k, (called, labels) in enumerate(record["groupings"])
        )
        names = tuple(record["covariates"])
        context = Context(groupings, names, arrays["covariates"].reshape(len(lines.times), len(names)))
    if "estimates" in record:
        estimates = Estimates(*record["estimates"], *gathered(arrays, "estimates", Estimates._fields[2:]))
    index, results = (
        item_index(_decoded(record["items"])),
        Results(*gathered(arrays, "results", Results._fields)),
    )
    words = record["origin"], record["notes"]
    data = Dataset(index, results, *words, ballots, rows, context, estimates, record.get("advice", ""), name)
    dates = Dates._make([*record["dates"], arrays["times"]]) if "dates" in record else None
    data = replace(data, dates=dates, why_no_dates=record.get("why_no_dates", NO_DATES))
    return data, _summary(record, arrays) if "summary" in record else None


def _summary(record: Fields, arrays: Fields) -> Summary:
    notes, parameters, effects, unit = record["summary"]
    precision, pull, mean, covariance = gathered(arrays, "summary", _MATRICES)
    by_grouping = tuple(
        Effects(name, _decoded(labels), *gathered(arrays, f"effects_{k}", Effects._fields[2:]))
        for k, (name, labels) in enumerate(effects)
    )
    fitted = tuple(Fitted(*parameter) for parameter in parameters)
    drift = Drift._make(record["drift"] + gathered(arrays, "drift", _OF_DRIFT)) if "drift" in record else None
    return Summary(precision, pull, mean, covariance, tuple(notes), fitted, by_grouping, Unit(*unit), drift)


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
