"""Compile the `lean` way if this Numba allows it, and else the `plain` way."""

import warnings
from importlib import import_module
from types import ModuleType

import numba

from ranktiers._jit.primitives import NEWEST_TESTED


def _chosen() -> ModuleType:
    try:
        lean = import_module("ranktiers._jit.lean")
        if numba.version_info.short > NEWEST_TESTED and not numba.config.DISABLE_JIT:
            lean.try_out()
    except Exception as error:  # a private module can change in any way
        known = ".".join(map(str, NEWEST_TESTED))
        warnings.warn(
            f"ranktiers does not know Numba {numba.__version__} ({error!r}), so it compiles and samples more "
            f"slowly. The results are the same. For full speed, upgrade ranktiers or install Numba {known}.",
            stacklevel=1,
        )
        return import_module("ranktiers._jit.plain")
    return lean


backend = _chosen()
