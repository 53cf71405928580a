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
from typing import Any, cast

import numba
import numpy as np
from numba.core import event
from numba.core.ccallback import CFunc

from ranktiers._jit.calls import Function, helper, inlined
from ranktiers._jit.disk import caching
from ranktiers._jit.pipeline import OPTIONS, LeanCompiler

__all__ = ["address_of", "announce", "helper", "inlined", "interpreted", "kernel", "signed"]

# In compiled code int() leaves an unsigned number unsigned, and each type compiles anew.
signed = cast(Callable[[Any], int], np.int64)
_interpreting = ContextVar("interpreting", default=bool(numba.config.DISABLE_JIT))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, pipeline_class=LeanCompiler, **OPTIONS)(function)
    with caching():
        compiled.enable_caching()

    @wraps(function)
    def run(*arguments: Any) -> Any:
        return (function if _interpreting.get() else compiled)(*arguments)

    return cast(Function, run)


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
    compiled = CFunc(function, (signature.args, signature.return_type), {}, dict(OPTIONS))
    with caching():
        compiled.enable_caching()
    compiled.compile()
    return compiled


def announce(slow_kernel: Any, what: Callable[..., str]) -> None:
    """Explain the wait when this kernel is not in the cache. `what` takes the types of its arguments."""

    class Notice(event.Listener):
        def on_start(self, happening: Any) -> None:
            compiled = happening.data["dispatcher"]
            if compiled.py_func is inspect.unwrap(slow_kernel):
                kept = "It is kept for next time."
                if compiled.stats.cache_path is None:
                    kept = "To keep it for next time, set NUMBA_CACHE_DIR to a writable folder."
                subject = what(*happening.data["args"])
                print(f"ranktiers: compiling {subject}, which takes several seconds. {kept}", file=sys.stderr)

        def on_end(self, happening: Any) -> None:
            pass

    event.register("numba:compile", Notice())
