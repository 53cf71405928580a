"""What Jupyter and marimo can tell us of the cell that made a widget."""

import os
import sys
import threading
from collections.abc import Callable
from typing import Any


def thread_class() -> type[threading.Thread]:
    """marimo shows updates only from its own kind of thread."""
    marimo = sys.modules.get("marimo")
    return marimo.Thread if marimo and marimo.running_in_notebook() else threading.Thread


def dismissal() -> Callable[[], bool]:
    """A test, for a thread of ours to call, of whether marimo is done with the cell that is running now.

    marimo tells its threads when their cell is run again or deleted. When the reader of an app
    leaves, it only ends the thread that ran the cells.
    """
    if thread_class() is threading.Thread:
        return lambda: False
    kernel = threading.current_thread()
    return lambda: getattr(threading.current_thread(), "should_exit", False) or not kernel.is_alive()


def can_display() -> bool:
    return bool(_shell())


def is_headless() -> bool:
    """Whether nbconvert or the like runs the cell. They take no input; nor does Voilà, which is live."""
    return _request().get("content", {}).get("allow_stdin") is False and "VOILA_KERNEL_ID" not in os.environ


def when_run_again(callback: Callable[[], None]) -> None:
    """Call this once, when Jupyter next runs the cell that is running now."""
    if not (cell := _cell_id()):
        return
    events = _shell().events

    def check(_info: Any) -> None:
        if _cell_id() == cell:
            events.unregister("pre_run_cell", check)
            callback()

    events.register("pre_run_cell", check)


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def _request() -> Any:
    return getattr(_shell(), "parent_header", None) or {}


def _cell_id() -> Any:
    about = _request().get("metadata", {})
    return about.get("cellId") or about.get("colab", {}).get("cell_id")
