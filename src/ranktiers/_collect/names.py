"""The names of the items and of the judge, as the file will hold them."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.context import is_no_judge

_BY_NAME = "Pass a dictionary from short names to what is shown, as in {'first draft': text}."


def listed(items: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """By name: the item as it was given, and what to show of it."""
    if isinstance(items, str | PurePath) or not isinstance(items, Iterable) or getattr(items, "ndim", 1) > 1:
        raise InputError(f"items must be a list of names, or a dictionary, not {listing([items])}.")
    given, shown = dict[str, Any](), dict[str, Any]()
    for item in items:
        name = item.as_posix() if isinstance(item, PurePath) else cells.text(item)
        if not name or re.search(r"[\0-\x1f]", name):
            raise InputError(f"{listing([item])} is no name: it must be one line of text. {_BY_NAME}")
        if name in given:
            raise InputError(f"{listing([name])} is among the items twice. Give each a name of its own.")
        given[name], shown[name] = item, items[item] if isinstance(items, Mapping) else item
    if len(given) < 2:
        raise InputError(f"A pair needs at least two items, not {len(given)}.")
    return given, shown


def judge_name(judge: Any) -> str:
    name = cells.text(judge)
    if not name or re.search(r"[\0-\x1f]", name) or is_no_judge(name):
        raise InputError(f"judge must be a name, such as 'ana', not {judge!r}.")
    return name
