"""Where compiled code is kept between processes."""

import hashlib
import re
import shutil
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from platformdirs import user_cache_path

from ranktiers._jit.backend import backend

_turn = threading.RLock()
_IMPORT = re.compile(rb"from ranktiers\.([\w.]+) import (\([^)]*\)|.*)")


def fingerprint(package: Path) -> str:
    """Of the files that make compiled code, and of all that they import, however indirectly.

    Numba notices a change in a kernel's own file only, and would run stale code after any other.
    """
    sources = {
        path.relative_to(package).with_suffix("").as_posix().removesuffix("/__init__"): path.read_bytes()
        for path in package.rglob("*.py")
    }
    waiting = [name for name, text in sources.items() if b"ranktiers._jit" in text]
    counted = set()
    while waiting:
        if (name := waiting.pop()) in sources and name not in counted:
            counted.add(name)
            for module, names in _IMPORT.findall(sources[name]):
                folder = module.decode().replace(".", "/")
                waiting += [folder, *(f"{folder}/{part}" for part in re.findall(r"\w+", names.decode()))]
    return hashlib.sha256(b"".join(sources[name] for name in sorted(counted))).hexdigest()[:16]


@cache
def _folder() -> str:
    """The user's, so that a read-only install caches too."""
    root = numba.config.CACHE_DIR or user_cache_path("ranktiers") / "kernels"
    return str(Path(root, f"{fingerprint(Path(__file__).parents[1])}-{backend.__name__.rpartition('.')[2]}"))


@contextmanager
def caching() -> Iterator[None]:
    """Numba's folder is the whole process's, so threads take turns to set and restore it."""
    config: Any = numba.config
    with _turn:
        theirs, config.CACHE_DIR = config.CACHE_DIR, _folder()
        try:
            with suppress(RuntimeError):  # nowhere to write: compile in every process
                yield
        finally:
            config.CACHE_DIR = theirs


@contextmanager
def despite_the_cache() -> Iterator[None]:
    """Swallow an error in reading or writing the cache. The caller then compiles without it."""
    try:
        yield
    except Exception as error:  # a damaged pickle raises anything
        if not any(
            Path(frame.filename).stem == "caching" for frame in traceback.extract_tb(error.__traceback__)
        ):
            raise
        _discard()


@cache
def _discard() -> None:
    """Once in a process."""
    shutil.rmtree(_folder(), ignore_errors=True)
    print(
        f"ranktiers: the compiled code in {_folder()} is damaged or cannot be written, "
        "so it is compiled anew.",
        file=sys.stderr,
    )


def nothing_is_cached() -> bool:
    return not any(Path(_folder()).glob("*/*.nbi"))
