"""How functions are compiled. With NUMBA_DISABLE_JIT=1 they all run as plain Python.

Compiled code never allocates: Python hands it the arrays that it needs. That frees it from
reference counting, and makes it much quicker to compile.
"""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from typing import Any, Protocol, TypeVar, cast

import numba
import numpy as np

from ranktiers._jit.backend import backend
from ranktiers._jit.disk import caching, despite_the_cache
from ranktiers._jit.primitives import OPTIONS, Function

__all__ = [
    "address_of",
    "announce",
    "helper",
    "inlined",
    "interpreted",
    "kernel",
    "prefetch",
    "reference",
    "signed",
]

Record = TypeVar("Record")


class _Reference(Protocol):
    def __call__(self, record: Record) -> Record: ...


reference: _Reference = backend.reference
prefetch: Callable[[Any, int], None] = backend.prefetch
# In compiled code int() leaves an unsigned number unsigned, and each type compiles anew.
signed = cast(Callable[[Any], int], np.int64)
_interpreting = ContextVar("interpreting", default=bool(numba.config.DISABLE_JIT))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = None

    @wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled
        if _interpreting.get():
            return function(*arguments)
        if compiled is None:  # not at import, since naming the cache means reading all the source
            compiled = _cached_dispatcher(function)
        try:
            return compiled(*arguments)
        except Exception:
            with despite_the_cache():  # entered only now, since kernels are called very often
                raise
        compiled = backend.jit(function)
        return compiled(*arguments)

    return cast(Function, run)


@cache
def _cached_dispatcher(function: Callable[..., Any]) -> Any:
    compiled = backend.jit(function)
    with caching():
        backend.enable_caching(compiled)
    return compiled


def helper(function: Function) -> Function:
    """Compile a function, or a method of a named tuple, for kernels to call. Python can call it too."""
    return backend.helper(function)


def inlined(function: Function) -> Function:
    """A `helper` whose code is put into its callers, so that a call costs nothing."""
    return backend.helper(function, inline=True)


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as plain Python in this thread, which for a small job is quicker than compiling them."""
    before = _interpreting.set(True)
    try:
        yield
    finally:
        _interpreting.reset(before)


def address_of(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function that kernels call by its address."""
    return function if _interpreting.get() else _callback(function, signature).address


@cache  # keeps the code, and so its address, alive
def _callback(function: Callable[..., Any], signature: Any) -> Any:
    with despite_the_cache(), caching():
        return backend.cached_callback(function, signature)
    return numba.cfunc(signature, **OPTIONS)(function)  # the cache is of no use


def announce(slow_kernel: Any, what: Callable[..., str]) -> None:
    """Explain the wait when this kernel is not in the cache. `what` takes the types of its arguments."""

    def notice(compiled: Any, argument_types: Any) -> None:
        if compiled.py_func is inspect.unwrap(slow_kernel):
            kept = "It is kept for next time."
            if compiled.stats.cache_path is None:
                kept = "To keep it for next time, set NUMBA_CACHE_DIR to a writable folder."
            subject = what(*argument_types)
            print(f"ranktiers: compiling {subject}, which takes several seconds. {kept}", file=sys.stderr)

    backend.on_compiling(notice)
