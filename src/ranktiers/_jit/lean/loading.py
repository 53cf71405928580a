"""Load compiled code without setting up the compiler, which takes Numba a third of a second."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.ccallback import CFunc
from numba.core.runtime import rtsys

from ranktiers._jit.primitives import NEWEST_TESTED, OPTIONS


class _Cache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if numba.version_info.short > NEWEST_TESTED:  # a symbol that is missing would end the process
            return super().load_overload(sig, target_context)
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def enable_caching(compiled: Any) -> None:
    compiled._cache = _Cache(compiled.py_func)  # noqa: SLF001


def cached_callback(function: Callable[..., Any], signature: Any) -> Any:
    callback: Any = CFunc(function, (signature.args, signature.return_type), {}, OPTIONS)
    callback._cache = _Cache(function)  # noqa: SLF001
    callback.compile()
    return callback
