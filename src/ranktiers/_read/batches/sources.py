"""Which sources a list holds, and what messages call them."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeGuard

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import FileStamp
from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._read.options import Options


def is_file(source: Any) -> bool:
    return _is_path(source) or hasattr(type(source), "read") or hasattr(source, "readline")


def are_sources(given: Any) -> bool:
    """Or else they are rows. A pair of names, such as ("Ann", "Bo"), is neither, and fails as a row."""
    if not isinstance(given, list | tuple) or not given:
        return False
    if all(isinstance(one, str) for one in given):
        return any(os.path.splitext(one)[1] or os.path.exists(one) for one in given)
    return all(is_file(one) or isinstance(one, Comparisons) or hasattr(one, "columns") for one in given)


def names_of(sources: list[Any]) -> list[str]:
    short = [_name(source) for source in sources]
    times = Counter(short)
    return [
        name if name and times[name] == 1 else os.fspath(source) if _is_path(source) else f"source {number}"
        for number, (name, source) in enumerate(zip(short, sources, strict=True), start=1)
    ]


def check_distinct(sources: list[Any], names: list[str]) -> list[str]:
    """Refuses a source that is there twice, under any path or inside other data. Returns any warnings."""
    seen, warnings = dict[object, tuple[str, object]](), []
    for name, source in zip(names, sources, strict=True):
        for identity, version in stamps_of(source) or [FileStamp((-1, id(source)), (0, 0))]:
            if identity in seen:
                earlier, then = seen[identity]
                twice = (
                    f"{name} is given twice"
                    if name == earlier
                    else f"{earlier} and {name} hold the same data"
                )
                if version == then:
                    raise InputError(f"{twice}, so its results would count twice. Give it once.")
                warnings.append(
                    f"{earlier} and {name} come from one file, which has changed. "
                    "Any results that it kept count twice."
                )
            seen[identity] = name, version
    return warnings


def stamps_of(source: Any) -> Sequence[FileStamp]:
    if isinstance(source, Comparisons):
        return inner(source).files
    try:
        found = os.stat(os.path.expanduser(source)) if _is_path(source) else os.fstat(source.fileno())
    except (OSError, ValueError, AttributeError, TypeError):
        return []
    return [FileStamp((found.st_dev, found.st_ino), (found.st_size, found.st_mtime_ns))] * bool(found.st_ino)


def inherited(options: Options, sources: list[Any]) -> Options:
    """New votes need the groups, judges and covariates of the data that they join."""
    for data in [inner(source) for source in sources if isinstance(source, Comparisons)][:1]:
        columns: dict[str, Any] = {
            "group": [one.name for one in data.context.groupings],
            "judge": data.judges and data.judges.name,
            "covariates": list(data.context.names),
        }
        return replace(options, **{k: v for k, v in columns.items() if v and getattr(options, k) is None})
    return options


def _is_path(source: Any) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(source, str | os.PathLike)


def _name(source: Any) -> str:
    if isinstance(source, Comparisons):
        return inner(source).name
    path = source if _is_path(source) else getattr(source, "name", None) if is_file(source) else None
    return Path(path).name if _is_path(path) else ""
