"""Compiling through Numba's public interface alone. It is the fallback for `lean`, with the same names."""

from collections.abc import Callable
from functools import cache
from inspect import Parameter, Signature
from typing import Any, TypeVar

import numba
from numba import types
from numba.extending import overload_method, register_jitable

from ranktiers._jit.primitives import OPTIONS, Function

Record = TypeVar("Record")


def jit(function: Callable[..., Any]) -> Any:
    return numba.njit(nogil=True, **OPTIONS)(function)


def enable_caching(compiled: Any) -> None:
    compiled.enable_caching()


def cached_callback(function: Callable[..., Any], signature: Any) -> Any:
    return numba.cfunc(signature, cache=True, **OPTIONS)(function)


def helper(function: Function, inline: bool = False) -> Function:
    if function.__qualname__ != function.__name__:
        _allow_method(function.__name__, function.__code__.co_varnames[: function.__code__.co_argcount])
    register_jitable(forceinline=inline, **OPTIONS)(function)
    return function


@cache
def _allow_method(name: str, parameters: tuple[str, ...]) -> None:
    """Numba knows no methods of named tuples, so each is looked up in the tuple's class."""

    def method(record: Any, *_arguments: Any) -> Any:
        return getattr(record.instance_class, name, None)

    method.__signature__ = Signature([Parameter(p, Parameter.POSITIONAL_OR_KEYWORD) for p in parameters])  # type: ignore[attr-defined]
    overload_method(types.BaseNamedTuple, name, strict=False, jit_options=OPTIONS)(method)


@helper
def reference(record: Record) -> Record:
    return record


@helper
def prefetch(view: Any, index: int) -> None:
    pass


def on_compiling(listener: Callable[[Any, Any], None]) -> None:
    """The public interface has no such event."""
