"""What a layout is: it says whether it fits a table and why, and reads it."""

from collections.abc import Callable, Set
from enum import IntEnum, auto
from typing import Any, NamedTuple

from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table


class Precedence(IntEnum):
    """What shows that a layout fits, from the weakest sign to the strongest. The strongest is taken."""

    LAST_RESORT = auto()
    PART_OF_HEADER = auto()
    HEADER = auto()
    SHAPE = auto()
    SHARED_OPTION = auto()  # one that other layouts take too
    OPTION_AND_HEADER = auto()
    OWN_OPTION = auto()


class LayoutFit(NamedTuple):
    """A layout's claim to a table, with its reason in words."""

    precedence: Precedence
    why: str


class Layout(NamedTuple):
    """One way to arrange results in a table: how to recognise and read it, and what it accepts."""

    name: str
    fit: Callable[[Table, Options], LayoutFit | None]
    read: Callable[[Any, Options], Reading]  # of a table, or of the shape that only this layout takes
    options: Set[str]  # those of `read` that it can use
    rows_are_items: bool = False  # a row holds many games, so it can give them no date, group or covariate
    either_side_first: bool = False  # so a covariate needs a column for each side
