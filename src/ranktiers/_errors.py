"""What ranktiers raises and warns, and the argument checks that several modules share."""

import operator
import sys
import traceback
import warnings
from collections.abc import Collection, Iterable
from importlib import import_module
from itertools import islice, takewhile
from math import inf
from numbers import Real
from pathlib import Path
from types import FrameType
from typing import Any

_PACKAGE = str(Path(__file__).parent)


class InputError(ValueError):
    """The data or an argument cannot be used. The message names the cause and the fix."""

    def _render_traceback_(self) -> list[str]:
        """What IPython shows: the user's own line and the message. `%debug` still reaches the rest."""
        frames = traceback.extract_tb(self.__traceback__)
        theirs = list(takewhile(lambda frame: not frame.filename.startswith(_PACKAGE), frames))
        return [*(text.rstrip() for text in traceback.format_list(theirs[-1:])), f"InputError: {self}"]


class DataWarning(UserWarning):
    """The data was read, but something in it limits what may be concluded."""


class ConvergenceWarning(UserWarning):
    """The chains have not run long enough for their probabilities to be trusted."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the user's own line, however deep inside the package we are."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def listing(values: Iterable[object], most: int = 12) -> str:
    """Quote the first few values, for a message."""
    shown = [repr(value) for value in islice(values, most + 1)]
    shown = [text if len(text) <= 60 else text[:57] + "..." for text in shown]
    return ", ".join(shown[:most] + ["..."] * (len(shown) > most))


def whole_number(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return operator.index(value)


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {listing(choices)}, not {value!r}.")


def probability(name: str, value: Any) -> float:
    if not isinstance(value, float) or not 0 < value < 1:
        raise InputError(f"{name} must lie between 0 and 1, such as 0.9, not {value!r}.")
    return value


def extra(module: str, name: str, purpose: str) -> Any:
    """Import an optional dependency."""
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise ImportError(
            f"Reading {purpose} needs the extra ranktiers[{name}]. Add it with: pip install {package}"
        ) from None


def within_limits(name: str, value: float, least: float = -inf, most: float = inf) -> None:
    """For a setting that makes sense, but is too extreme to compute with."""
    if not least <= value <= most:
        side, limit = ("below", least) if value < least else ("above", most)
        raise InputError(f"{name} is {side} its limit of {limit:g}. Give a less extreme number.")


def positive(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < inf:
        raise InputError(f"{name} must be a number above 0, not {value!r}.")
    return float(value)
