"""Share independent jobs among the cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Given = TypeVar("Given")
Found = TypeVar("Found")
_MOST_AT_ONCE = 4  # each job holds its own matrices


def n_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[Given], Found], jobs: Iterable[Given]) -> Generator[Found, None, None]:
    """As `map`. Only a few jobs are made ahead, so that a caller who stops waits for no more than those."""
    at_once, started = min(n_cores(), _MOST_AT_ONCE), deque[Future[Found]]()
    with ThreadPoolExecutor(at_once, "ranktiers") as threads:
        for job in jobs:
            started.append(threads.submit(work, job))
            if len(started) == at_once:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()


@contextmanager
def meanwhile(work: Callable[[], Found]) -> Iterator[Future[Found]]:
    """It runs beside the block, whose end waits for it. In a pool, paused work would block the exit."""
    future = Future[Found]()

    def fulfil() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=fulfil, name="ranktiers-meanwhile", daemon=True)
    thread.start()
    try:
        yield future
    finally:
        thread.join()
