"""How results print, in a terminal and in a notebook."""

import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import pandas as pd

FEW_RESULTS_MARK = "*"
_LIKE_A_FORMULA = re.compile(r"'*[-=+@\t\r]")


def amount(count: float, noun: str, plural: str = "") -> str:
    """'1 tie', '1,200 ties', '2.5 wins'."""
    number = f"{count:,.0f}" if count == round(count) else f"{count:,.6g}"
    return f"{number} {noun if count == 1 else plural or noun + 's'}"


def percent(share: float) -> str:
    """A finite run never proves 0% or 100%."""
    return "<1%" if share <= 0.005 else ">99%" if share >= 0.995 else f"{share:.0%}"


def credible(span: str) -> str:
    """The brackets after a printed figure."""
    return f"(90% credible interval: {span})"


def names(items: Sequence[object], most: int = 8) -> str:
    """'A, B, C and 12 more'."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest


def shortened(label: object) -> str:
    return str(label) if len(str(label)) <= 40 else f"{str(label)[:37]}..."


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return "".join(repr(char)[1:-1] if char < " " or "\x7f" <= char <= "\x9f" else char for char in text)


def as_spreadsheet_text(name: object) -> object:
    """A leading apostrophe keeps a spreadsheet from taking a name for a formula."""
    return f"'{name}" if isinstance(name, str) and _LIKE_A_FORMULA.match(name) else name


def from_spreadsheet_text(cell: object) -> object:
    return cell.removeprefix("'") if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


class Report(NamedTuple):
    """A heading, a few more lines and perhaps a table."""

    lines: list[str]
    table: pd.DataFrame | None = None
    decimals: int = 2


class Printable:
    """A result that prints as a report."""

    def _report(self) -> Report:
        raise NotImplementedError

    def __repr__(self) -> str:
        lines, table, decimals = self._report()
        return "\n  ".join(map(printable, lines if table is None else lines + aligned(table, decimals)))

    def _repr_html_(self) -> str:
        lines, table, decimals = self._report()
        heading, *lines = map(escape, lines)
        html = "<br>".join([f"<strong>{heading}</strong>", *lines])
        rows = ""
        if table is not None:
            for tag, row in zip(["th"] + ["td"] * len(table), _cells(table, decimals), strict=True):
                cells = "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in row)
                rows += f"<tr>{cells}</tr>"
            rows = f"<table>{rows}</table>"
        # The classes keep MathJax away from names with dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p>{html}</p>{rows}</div>'


def _cells(table: pd.DataFrame, decimals: int) -> list[list[str]]:
    rows = [list(table.columns), *table.itertuples(index=False)]
    return [
        [f"{cell:z.{decimals}f}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows
    ]


def aligned(table: pd.DataFrame, decimals: int) -> list[str]:
    """Numbers to the right, text to the left."""
    rows = _cells(table, decimals)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if dtype.kind in "iuf" else str.ljust for dtype in table.dtypes]
    return [
        "  ".join(pad(cell, width) for cell, width, pad in zip(row, widths, pads, strict=True)).rstrip()
        for row in rows
    ]
