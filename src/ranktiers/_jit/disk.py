"""Where compiled code is kept between processes."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from platformdirs import user_cache_path

_IMPORT = re.compile(rb"^from ranktiers\.([\w.]+) import", re.MULTILINE)


def fingerprint(package: Path) -> str:
    """Of the files that make compiled code, and of those that they take constants and types from.

    Numba notices a change in a kernel's own file only, and would run stale code after any other.
    """
    sources = {path: path.read_bytes() for path in sorted(package.rglob("*.py"))}
    compiled = {
        path for path, text in sources.items() if b"ranktiers._jit" in text or path.parent.name == "_jit"
    }
    names = {name.decode() for path in compiled for name in _IMPORT.findall(sources[path])}
    counted = compiled | {package.joinpath(*name.split(".")).with_suffix(".py") for name in names}
    return hashlib.sha256(b"".join(text for path, text in sources.items() if path in counted)).hexdigest()[
        :16
    ]


@cache
def _folder() -> str:
    """The user's, so that a read-only install caches too."""
    root = numba.config.CACHE_DIR or user_cache_path("ranktiers") / "kernels"
    return str(Path(root, fingerprint(Path(__file__).parents[1])))


@contextmanager
def caching() -> Iterator[None]:
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, _folder()
    try:
        with suppress(RuntimeError):  # nowhere to write: compile in every process
            yield
    finally:
        config.CACHE_DIR = theirs


def nothing_is_cached() -> bool:
    return not any(Path(_folder()).glob("*/*.nbi"))
