"""Say what a long call is doing. Slow work names its `stage`; if the call lasts, one bar shows them all.

A thread draws the bar, so it also ticks while one long step compiles, reads or inverts.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

_PATIENCE_SECONDS, _REFRESH_SECONDS = 1.5, 0.5
_WITH_SHARE, _WITHOUT_SHARE = "{desc} {percentage:3.0f}%|{bar}| {elapsed}", "{desc} {elapsed}"
Given = ParamSpec("Given")
Found = TypeVar("Found")


@dataclass
class Stage:
    name: str
    share: float | None = None  # that is done, if the end is known
    rounds: int = 0  # otherwise

    def in_words(self) -> str:
        return f"{self.name}, round {self.rounds}" if self.rounds and self.share is None else self.name


_open = ContextVar[list[Stage]]("stages")


@contextmanager
def stage(name: str, shown: bool = True) -> Iterator[Stage]:
    """The outermost stage decides whether any is `shown`. Our own threads show none."""
    with ExitStack() as undo:
        if (stages := _open.get(None)) is None:
            undo.callback(_open.reset, _open.set(stages := []))
        stages.append(Stage(name))
        undo.callback(stages.pop)
        if shown and len(stages) == 1 and not threading.current_thread().name.startswith("ranktiers"):
            from tqdm.auto import tqdm  # not in the painter: it mutes a warning, which is not thread-safe

            done = threading.Event()
            painter = threading.Thread(
                target=_show, args=(stages, done, tqdm), name="ranktiers-bar", daemon=True
            )
            painter.start()
            undo.callback(painter.join)
            undo.callback(done.set)
        yield stages[-1]


def staged(name: str) -> Callable[[Callable[Given, Found]], Callable[Given, Found]]:
    """As a decorator, `stage` would put a frame of contextlib between a warning and the user's line."""

    def decorate(function: Callable[Given, Found]) -> Callable[Given, Found]:
        @wraps(function)
        def within_stage(*arguments: Given.args, **options: Given.kwargs) -> Found:
            with stage(name):
                return function(*arguments, **options)

        return within_stage

    return decorate


def count_round() -> None:
    if stages := _open.get(None):
        stages[-1].rounds += 1


def gathered(steps: Iterable[Found], total: int, name: str, shown: bool = True) -> list[Found]:
    found: list[Found] = []
    with stage(name, shown) as now:
        now.share = 0.0
        for step in steps:
            found.append(step)
            now.share = len(found) / total
    return found


def _show(stages: list[Stage], done: threading.Event, new_bar: Callable[..., Any]) -> None:
    """The outermost stage that knows its share, or else the innermost."""
    began = time.time()
    if done.wait(_PATIENCE_SECONDS):
        return
    with new_bar(total=1, leave=False, bar_format="{desc}") as bar:
        bar.start_t = began
        while (now := stages[:]) and not done.is_set():
            told = next((one for one in now if one.share is not None), now[-1])
            bar.n, bar.bar_format = told.share or 0.0, _WITHOUT_SHARE if told.share is None else _WITH_SHARE
            bar.set_description_str(told.in_words())
            done.wait(_REFRESH_SECONDS)
        bar.n = 1  # or a notebook would keep the bar, in red
