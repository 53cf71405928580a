"""How many threads linear algebra may use."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_LARGE = 600  # rows of a matrix
_controller = cache(ThreadpoolController)
_turn = threading.Lock()


@contextmanager
def threads_for(size: int) -> Iterator[None]:
    """On small matrices more threads gain nothing, and on a busy machine they take several times as long.

    The limit is the whole process's, and threadpoolctl lets only the thread that set it take it back. So one
    caller sets and restores it, and any that overlap with that one leave it alone.
    """
    with ExitStack() as undo:
        if size <= _LARGE and _turn.acquire(blocking=False):
            undo.callback(_turn.release)
            undo.enter_context(_controller().limit(limits=1, user_api="blas"))
        yield
