"""Advice about Python's arguments, said with the flags that stand for them."""

import ast
import re
import shlex
from collections.abc import Mapping
from dataclasses import fields
from itertools import zip_longest
from typing import Any

from ranktiers._model.model import Model
from ranktiers._read.options import Options

_NAMES = "|".join(["n_tiers", "top", *(field.name for field in (*fields(Options), *fields(Model)))])
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_LIST = rf"\[(?:(?:{_QUOTED})(?:, )?)+\]"
_VALUE = rf"{_QUOTED}|\({_LIST}, {_LIST}\)|[(\[{{](?:{_QUOTED}|[^'\"])*?[)\]}}]|\w+"
_ARGUMENT = re.compile(rf"(?<= )({_NAMES})=({_VALUE})?(, (?=(?:{_NAMES})=\S*[^\s,.]))?")
_MODEL = re.compile(r"(?:model=)?rt\.Model\(((?:\w+=(?:True|'[\w-]+')(?:, )?)+)\)")
_REPEATED = {"item", "winner", "loser"}
_COLUMN_OPTIONS = {"winner", "loser", "sides", "result", "scores", "item"}


def as_flags(arguments: Mapping[str, Any]) -> str:
    """Ready to paste into a shell."""
    return shlex.join(word for name, value in arguments.items() for word in _words(name, value))


def as_call(arguments: Mapping[str, Any], has_header: bool) -> str:
    """Flags hold text, so columns that go by position must be told from a header that holds digits."""
    by_position = not has_header and arguments.keys() & _COLUMN_OPTIONS
    return as_flags({**arguments, "header": False} if by_position else arguments)


def _words(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool):
        return [flag if value else f"--no-{flag[2:]}"]
    if name == "sides" and any(isinstance(side, list) for side in value):
        return [word for seat in zip_longest(*value, fillvalue="") for word in _words(name, seat)]
    if isinstance(value, Mapping):
        value = [f"{old}={_joined(new)}" for old, new in value.items()]
    values = [str(one) for one in value] if isinstance(value, list | tuple) else [str(value)]
    if any(one.startswith("-") for one in values):
        return [f"{flag}={one}" for one in values]
    return [word for one in values for word in (flag, one)] if name in _REPEATED else [flag, *values]


def _joined(value: Any) -> str:
    return ",".join(value) if isinstance(value, tuple) else "" if value is None else str(value)


def _keywords(call: str) -> dict[str, Any]:
    return {name: ast.literal_eval(value) for name, value in (one.split("=") for one in call.split(", "))}


def in_flags(message: str) -> str:
    message = _MODEL.sub(lambda match: as_flags(_keywords(match[1])), message)
    message = re.sub(r" (group_effects|matchups)\(\) has (the rest|more)\.", r" --json has \2.", message)
    message = message.replace(
        "judges() shows who is careless, and camps()", "--judges-csv shows who is careless, and"
    )
    message = re.sub(r"(judges|camps)\(\)", "--judges-csv", message)
    message = message.replace("rt.sample(...).consensus(n_tiers)", "ranktiers sample --n-tiers")
    message = message.replace(" consensus(n_tiers) fixes", " --n-tiers fixes")
    message = re.sub(r"rt\.Model\('([\w-]+)'\)", r"--likelihood \1", message)
    message = re.sub(
        r"with post\.extend\(\d+\), or sample again with a larger thin", "with more --draws", message
    )
    message = re.sub(r"labels=\{\.\.\..*?\}", "--labels LABEL=first, second, tie or skip", message)
    message = message.replace("pass sides=(0, 1)", "pass header=False, sides=(0, 1)")

    def flag(match: re.Match[str]) -> str:
        try:
            said = as_flags({match[1]: ast.literal_eval(match[2])})
        except (ValueError, SyntaxError):  # no value, or words that stand for one
            said = f"--{match[1].replace('_', '-')} {re.sub(r'[(),]', '', match[2] or '')}".rstrip()
        return said + " " * bool(match[3])

    return _ARGUMENT.sub(flag, message)
