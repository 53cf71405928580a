"""How many threads linear algebra may use."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

_LARGE = 600  # rows of a matrix
_controller = cache(ThreadpoolController)


def threads_for(size: int) -> AbstractContextManager[Any]:
    """On small matrices more threads gain nothing, and on a busy machine they take several times as long."""
    return nullcontext() if size > _LARGE else _controller().limit(limits=1, user_api="blas")
