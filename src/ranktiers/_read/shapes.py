"""What a source can hold, other than a `Table`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd

from ranktiers._read.table import Table
from ranktiers._types import Item


@dataclass(frozen=True)
class Delimited:
    """UTF-8 text whose separator is not yet known."""

    content: bytes


@dataclass(frozen=True)
class Sheet:
    """Cells as categorical text, whose header is not yet known."""

    grid: pd.DataFrame
    notes: Sequence[str] = ()
    serial_days_late: int = 0


@dataclass(frozen=True)
class WinMatrix:
    """An array of wins. It may be sparse, and too large to spell out as a table."""

    wins: Any


@dataclass(frozen=True)
class BallotLists:
    """Each row is its number, how many voters cast it, and the ballot."""

    rows: Sequence[tuple[int, float, Sequence[Any]]]
    declared: Sequence[Item] = ()
    warnings: Sequence[str] = ()


AnyTable: TypeAlias = Table | WinMatrix | BallotLists
