"""Work on a background thread that can be paused, resumed, stopped and waited for."""

import atexit
import threading
import time
import weakref
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from math import inf

from ranktiers._run.run import WAKE_SECONDS
from ranktiers._view import hosts

_jobs: "weakref.WeakSet[Job]" = weakref.WeakSet()
_exiting = threading.Event()
_PULSE_SECONDS = 1.0

Checkpoint = Callable[[], None]
Work = Callable[[Checkpoint], Generator[None, None, None]]


class _StoppedError(Exception):
    pass


class Job:
    """Runs a generator. Each `yield`, and each call of its checkpoint, is a place to pause or stop.

    `report` hears of every change, and once a second while the job runs, as a sign of life.
    """

    def __init__(self, work: Work, report: Callable[[], None]) -> None:
        self.error: BaseException | None = None
        self._steps, self._report = work(self._checkpoint), report
        self._unpaused, self._finished = threading.Event(), threading.Event()
        self._unpaused.set()
        self._stopping = self._over = False
        self._dismissed = hosts.dismissal()
        self._threads = [
            hosts.thread_class()(target=target, name=f"ranktiers-{name}", daemon=True)
            for name, target in [("explorer", self._work), ("pulse", self._pulse)]
        ]
        _jobs.add(self)

    @property
    def state(self) -> str:
        if self._over:
            return "failed" if self.error else "stopped" if self._stopping else "done"
        return "running" if self._unpaused.is_set() else "paused"

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def pause(self) -> None:
        if not self._stopping:
            self._unpaused.clear()
        self._report()

    def resume(self) -> None:
        self._unpaused.set()
        self._report()

    def stop(self) -> None:
        """Ask the work to end at its next step."""
        self._stopping = self._stopping or not self._over
        self._unpaused.set()

    @property
    def stopping(self) -> bool:
        return self._stopping

    def wait(self, timeout: float | None, on_waking: Callable[[], None] = lambda: None) -> bool:
        deadline = time.monotonic() + (inf if timeout is None else timeout)
        while not self._finished.wait(max(0.0, min(WAKE_SECONDS, deadline - time.monotonic()))):
            if time.monotonic() >= deadline:
                return False
            on_waking()
        return True

    def _checkpoint(self) -> None:
        self._unpaused.wait()
        if self._stopping:
            raise _StoppedError

    def _work(self) -> None:
        try:
            with closing(self._steps), suppress(_StoppedError):
                for _ in self._steps:
                    self._checkpoint()
        except BaseException as error:  # shown in the widget, and raised by its wait()
            self.error = error
            if "interpreter shutdown" in str(error):  # thread pools close before `_stop_all` runs
                _exiting.set()
        self._over = True
        try:
            if not _exiting.is_set():  # silence tells the widget that the kernel is gone
                self._report()
        finally:
            self._finished.set()

    def _pulse(self) -> None:
        while not self._finished.wait(_PULSE_SECONDS):
            if self._dismissed():
                self.stop()
            elif self.state == "running":
                self._report()


@atexit.register
def _stop_all() -> None:
    """Let threads leave compiled code before the interpreter goes, but never wait long."""
    _exiting.set()
    for job in list(_jobs):
        job.stop()
    for job in list(_jobs):
        job.wait(1.0)
