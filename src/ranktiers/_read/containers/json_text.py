"""JSON documents and JSON Lines."""

import json
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError
from ranktiers._read.table import Table

_BATCH = 100_000


def parse_json(text: str) -> Any:
    """The value of a JSON document, or a table of JSON Lines."""
    try:
        value = json.loads(text)
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table of results.") from None
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise InputError(f"Row {error.lineno} is not valid JSON: {error.msg}.") from None
        return _json_lines(text)
    if isinstance(value, dict):
        if {"columns", "data"} <= value.keys():
            return _split_frame(value)
        if not any(isinstance(part, list | dict) for part in value.values()):
            return [value]
    if not isinstance(value, list | dict):
        raise InputError("The JSON holds a single value, not a list of results.")
    return value


def _split_frame(value: dict[str, Any]) -> pd.DataFrame:
    """The frame that pandas writes with `orient="split"`."""
    try:
        return pd.DataFrame(value["data"], value.get("index"), value["columns"])
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError):
        raise InputError(
            "The JSON's 'data' is no list of rows with a cell for each of its 'columns'."
        ) from None


def _json_lines(text: str) -> Any:
    frames, numbers, batch = [], [], list[Any]()
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip():
            continue
        try:
            batch.append(json.loads(line))
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(
                f"Row {number} is not valid JSON: {getattr(error, 'msg', 'too deep')}."
            ) from None
        if isinstance(batch[-1], dict) != isinstance(batch[0], dict):
            raise InputError(f"Row {number} is another kind of JSON value than the rows above it.")
        numbers.append(number)
        if len(batch) == _BATCH and isinstance(batch[0], dict):  # records take far more room than columns
            frames.append(pd.DataFrame(batch[:-1], dtype=object))
            batch = batch[-1:]
    if not isinstance(batch[0], dict):
        return batch
    frame = pd.concat([*frames, pd.DataFrame(batch, dtype=object)], ignore_index=True)
    return Table(frame, frame.columns.tolist(), np.array(numbers))
