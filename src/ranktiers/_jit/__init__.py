"""How functions are compiled and cached.

Compiled code never allocates: Python hands it the arrays that it needs. That frees it from
reference counting, and makes it much quicker to compile.
"""

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

import numba
import numpy as np
from numba.core import event
from numba.core.ccallback import CFunc
from platformdirs import user_cache_path

from ranktiers._jit.calls import OPTIONS, Function, helper, inlined

__all__ = ["callback", "helper", "inlined", "kernel", "signed"]

# In compiled code int() leaves an unsigned number unsigned, and each type compiles anew.
signed = cast(Callable[[Any], int], np.int64)


def _cache_folder() -> str:
    """One folder for each version of the compiled source.

    Numba notices a change in a kernel's own file only, and would run stale code after a change
    in a helper. The folder is the user's, so a read-only install caches too.
    """
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"ranktiers._jit" in source or b"numba" in source:
            digest.update(source)
    root = numba.config.CACHE_DIR or user_cache_path("ranktiers") / "kernels"
    return str(Path(root, digest.hexdigest()[:16]))


_CACHE_FOLDER = _cache_folder()


@contextmanager
def _caching() -> Iterator[None]:
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, _CACHE_FOLDER
    try:
        with suppress(RuntimeError):  # nowhere to write: compile in every process
            yield
    finally:
        config.CACHE_DIR = theirs


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    with _caching():
        compiled.enable_caching()
    return cast(Function, compiled)


def callback(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function that kernels call by its address."""
    compiled = CFunc(function, (signature.args, signature.return_type), {}, dict(OPTIONS))
    with _caching():
        compiled.enable_caching()
    compiled.compile()
    return compiled


class _CompilationNotice(event.Listener):
    """Explains the one long wait, once."""

    def __init__(self) -> None:
        self._unsaid = threading.Lock()

    def on_start(self, event: Any) -> None:
        module = event.data["dispatcher"].py_func.__module__ or ""
        slow = module.startswith(("ranktiers._solve", "ranktiers._mcmc", "ranktiers._gaussian"))
        if slow and self._unsaid.acquire(blocking=False):
            print("ranktiers: compiling for this machine, once (about 15 s).", file=sys.stderr)

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())
