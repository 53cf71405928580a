"""The user's executor, which can go away while the chains run."""

import time
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future
from typing import Any, TypeVar

from ranktiers._errors import InputError

_PATIENCE_SECONDS = 60.0  # with no Dask worker left; a cluster may be starting new ones
_CHECK_SECONDS = 1.0

Result = TypeVar("Result")


class WorkersLostError(RuntimeError):
    """The message says how."""


class Remote:
    """A `concurrent.futures` executor or a Dask client. Any loss of it raises `WorkersLostError`."""

    def __init__(self, executor: Any) -> None:
        self._client = executor if hasattr(executor, "get_executor") else None
        self._executor = executor.get_executor(pure=False) if self._client else executor
        if not hasattr(self._executor, "submit"):
            raise InputError(
                f"executor must be a concurrent.futures executor or a Dask client, not {executor!r}."
            )
        self._last_seen: float | None = None  # a new cluster may queue for as long as it likes

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        try:
            return self._executor.submit(function, *arguments)
        except Exception as error:
            self.check()  # a closed Dask client may raise a bare Exception
            if isinstance(error, RuntimeError) or _is_loss(error):
                raise WorkersLostError(f"The executor takes no more work ({error}).") from error
            raise

    def result(self, future: Future[Result]) -> Result:
        """An error in the work itself passes through."""
        self._last_seen = time.monotonic()
        try:
            return future.result()
        except Exception as error:
            if _is_loss(error):
                raise WorkersLostError(f"The workers were lost ({type(error).__name__}).") from error
            raise

    def check(self) -> None:
        """While waiting. Dask's futures never end once the client is closed, or no worker is left."""
        if not self._client:
            return
        if self._client.status != "running":
            raise WorkersLostError("The Dask client was closed, or lost its scheduler.")
        if self._last_seen is None or (silence := time.monotonic() - self._last_seen) < _CHECK_SECONDS:
            return
        if self._client.scheduler_info().get("workers"):
            self._last_seen = time.monotonic()
        elif silence > _PATIENCE_SECONDS:
            raise WorkersLostError(
                f"The Dask cluster has had no workers for {_PATIENCE_SECONDS:.0f} seconds."
            )


def _is_loss(error: Exception) -> bool:
    """When a worker goes just as its result is fetched, Dask's executor trips over a plain TypeError."""
    raised_in = [frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__)]
    of_dask = type(error).__module__.startswith("distributed") or raised_in[-1:] == ["distributed.cfexecutor"]
    return of_dask or isinstance(error, BrokenExecutor | CancelledError)
