"""Work on a background thread that can be paused, resumed, stopped and waited for."""

import atexit
import sys
import threading
import weakref
from collections.abc import Callable, Generator
from contextlib import closing

_jobs: "weakref.WeakSet[Job]" = weakref.WeakSet()


class Job:
    """Runs a generator; each `yield` is a place to pause or stop. `report` hears of every change."""

    def __init__(self, steps: Generator[None, None, None], report: Callable[[], None]) -> None:
        self.error: BaseException | None = None
        self._steps, self._report = steps, report
        self._unpaused, self._finished = threading.Event(), threading.Event()
        self._unpaused.set()
        self._stopping = self._over = False
        self._thread = _thread_class()(target=self._work, name="ranktiers-explorer", daemon=True)
        _jobs.add(self)

    @property
    def state(self) -> str:
        if self._over:
            return "failed" if self.error else "stopped" if self._stopping else "done"
        return "running" if self._unpaused.is_set() else "paused"

    def start(self) -> None:
        self._thread.start()

    def pause(self) -> None:
        self._unpaused.clear()
        self._report()

    def resume(self) -> None:
        self._unpaused.set()
        self._report()

    def stop(self) -> None:
        """Ask the work to end at its next step."""
        self._stopping = self._stopping or not self._over
        self._unpaused.set()

    def wait(self, timeout: float | None) -> bool:
        return self._finished.wait(timeout)

    def _work(self) -> None:
        try:
            with closing(self._steps):
                for _ in self._steps:
                    self._unpaused.wait()
                    if self._stopping:
                        break
        except BaseException as error:  # shown in the widget, and raised by its wait()
            self.error = error
        self._over = True
        try:
            self._report()
        finally:
            self._finished.set()


def _thread_class() -> type[threading.Thread]:
    """marimo shows updates only from its own kind of thread."""
    marimo = sys.modules.get("marimo")
    return marimo.Thread if marimo and marimo.running_in_notebook() else threading.Thread


@atexit.register
def _stop_all() -> None:
    """Let threads leave compiled code before the interpreter goes, but never wait long."""
    for job in list(_jobs):
        job.stop()
    for job in list(_jobs):
        job.wait(1.0)
