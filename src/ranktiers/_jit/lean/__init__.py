"""Compiling through Numba's private modules, which is several times quicker. Nothing else imports those."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.core import event

from ranktiers._jit.lean.calls import helper
from ranktiers._jit.lean.loading import cached_callback, enable_caching
from ranktiers._jit.lean.pipeline import LEAN_OPTIONS, LeanCompiler
from ranktiers._jit.lean.reference import reference
from ranktiers._jit.lean.view import prefetch
from ranktiers._types import Floats

__all__ = [
    "cached_callback",
    "enable_caching",
    "helper",
    "jit",
    "on_compiling",
    "prefetch",
    "reference",
    "try_out",
]


def jit(function: Callable[..., Any]) -> Any:
    return numba.njit(nogil=True, no_cfunc_wrapper=True, pipeline_class=LeanCompiler, **LEAN_OPTIONS)(
        function
    )


def on_compiling(listener: Callable[[Any, Any], None]) -> None:
    """`listener` gets each dispatcher that begins to compile, and the types of its arguments."""

    class Listener(event.Listener):
        def on_start(self, happening: Any) -> None:
            listener(happening.data["dispatcher"], happening.data["args"])

        def on_end(self, happening: Any) -> None:
            pass

    event.register("numba:compile", Listener())


class _Trial(NamedTuple):
    values: Floats

    @helper
    def doubled(self, at: int) -> float:
        prefetch(self.values, at)
        return 2 * self.values[at]


def try_out() -> None:
    """Compile and run a little of everything. It raises if this Numba has changed what we rely on."""
    if jit(lambda trial: reference(trial).doubled(1))(_Trial(np.array([1.0, 3.0]))) != 6:
        raise RuntimeError("the compiled code gives a wrong answer")
