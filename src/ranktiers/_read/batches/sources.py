"""Which sources a list holds, and what messages call them."""

import os
from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import InputError
from ranktiers._facade import inner


def is_file(source: Any) -> bool:
    return (
        isinstance(source, str | os.PathLike) or hasattr(type(source), "read") or hasattr(source, "readline")
    )


def are_sources(given: Any) -> bool:
    """Or else they are rows. A pair of names, such as ("Ann", "Bo"), is neither, and fails as a row."""
    if not isinstance(given, list | tuple) or not given:
        return False
    if all(isinstance(one, str) for one in given):
        return any(os.path.splitext(one)[1] or os.path.exists(one) for one in given)
    return all(
        is_file(one) or isinstance(one, Comparisons | pd.DataFrame) or hasattr(one, "columns")
        for one in given
    )


def names_of(sources: list[Any]) -> list[str]:
    """Refuses a source that is there twice, under whatever path."""
    short = [_name(source) for source in sources]
    times, seen = Counter(short), dict[object, str]()
    names = [
        name if name and times[name] == 1 else os.fspath(source) if _is_path(source) else f"source {number}"
        for number, (name, source) in enumerate(zip(short, sources, strict=True), start=1)
    ]
    for name, source in zip(names, sources, strict=True):
        if (key := _identity(source)) in seen:
            twice = f"{name} is given twice" if name == seen[key] else f"{seen[key]} and {name} are the same"
            raise InputError(f"{twice}, so its results would count twice. Give it once.")
        seen[key] = name
    return names


def _is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _name(source: Any) -> str:
    if isinstance(source, Comparisons):
        return inner(source).name
    path = source if _is_path(source) else getattr(source, "name", None) if is_file(source) else None
    return Path(path).name if isinstance(path, str | os.PathLike) else ""


def _identity(source: Any) -> object:
    try:
        found = os.stat(os.path.expanduser(source)) if _is_path(source) else os.fstat(source.fileno())
    except (OSError, ValueError, AttributeError, TypeError):
        return id(source)
    return (found.st_dev, found.st_ino) if found.st_ino else id(source)
