"""How many threads linear algebra may use."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache

from threadpoolctl import ThreadpoolController

_LARGE = 600  # rows of a matrix
_controller = cache(ThreadpoolController)


class _SharedLimit:
    """The limit is the whole process's. So the first to want it sets it, and the last to leave restores."""

    def __init__(self) -> None:
        self._lock, self._holders, self._restore = threading.Lock(), set[object](), ExitStack()

    @contextmanager
    def held(self) -> Iterator[None]:
        holder = object()
        try:
            with self._lock:
                if not self._holders:
                    self._restore.enter_context(_controller().limit(limits=1, user_api="blas"))
                self._holders.add(holder)
            yield
        finally:
            with self._lock:
                self._holders.discard(holder)
                if not self._holders:
                    self._restore.close()


_one_thread = _SharedLimit()


def threads_for(size: int) -> AbstractContextManager[None]:
    """On small matrices more threads gain nothing, and on a busy machine they take several times as long."""
    return nullcontext() if size > _LARGE else _one_thread.held()
