"""Text with cells parted by commas, tabs, semicolons, bars or blanks."""

import csv
import io
import re
from collections import Counter

import pandas as pd

from ranktiers._errors import InputError
from ranktiers._read import limits
from ranktiers._read.options import Options
from ranktiers._read.table import NO_COMPARISONS, Table
from ranktiers._read.tables.grid import TITLE_ROWS, known_header, table_in
from ranktiers._read.vocabulary import headers

_SEPARATORS, _BLANKS = "\t;|,", " "
_SAMPLE_BYTES, _SAMPLE_LINES = 2**22, 5000
_SPACED_RESULT = re.compile(r"\S*[^\s,;|]\s+\S*[^\s,;|](\s+[\d.,]+)?")


def read_delimited(content: bytes, options: Options) -> Table:
    lines = content[:_SAMPLE_BYTES].decode(errors="ignore").split("\n")[:_SAMPLE_LINES]
    lines = [line for line in lines if line.strip()]
    if not lines:
        raise InputError(f"{NO_COMPARISONS}: it is empty.")
    sep = options.sep or _separator(lines, options)
    width = max(len(_split(line, sep)) for line in lines)
    table = table_in(_grid(content, sep, width), options, spaced=sep == _BLANKS)
    table.usual_decimal = None if sep == ";" else "."
    return table


def _split(line: str, sep: str) -> list[str]:
    if '"' not in line or len(line) > csv.field_size_limit():
        return line.split(None if sep == _BLANKS else sep)
    return next(
        csv.reader([" ".join(line.split()) if sep == _BLANKS else line], delimiter=sep, skipinitialspace=True)
    )


def _separator(lines: list[str], options: Options) -> str:
    """The separator that reveals a known header, else the first that splits most lines."""
    if lines[0].startswith((",".join(headers.PLAN_COLUMNS), ",".join(headers.VOTE_COLUMNS))):
        return ","
    for sep in _SEPARATORS:
        rows = [_split(line, sep) for line in lines[:TITLE_ROWS]]
        if (at := known_header(rows, options)) is not None and len(rows[at]) > 1:
            return sep
    lines = [line.strip(" ") for line in lines if not line.startswith("#")] or lines
    if all(" > " in line and not re.search("[,;|\t]", line) for line in lines):
        return ">"
    commas = {len(_split(line, ",")) for line in lines}
    holds_lists = (min(commas) > 3 and lines[-1].rstrip().endswith(";")) or re.search(
        r"\d; ?-?[\d.]+[)\]]", lines[-1]
    )
    if len(commas) == 1 and min(commas) > 1 and ";" not in lines[0] and holds_lists:
        return ","  # forms list choices as "Tea;Coffee;", and papers write intervals as [1.2; 3.4]
    spaced = all(_SPACED_RESULT.fullmatch(line.strip()) for line in lines)
    for sep in _SEPARATORS:
        widths = Counter(len(_split(line, sep)) for line in lines)
        # Names may hold commas, as in "Texas,_Austin Yale", and counts too, as in "a b 1,5".
        if (
            spaced
            and sep != "\t"
            and (len(widths) > 1 or all(re.fullmatch(r"[^,]+ [^,]+ \d+,\d+", line) for line in lines))
        ):
            continue
        if widths[1] < len(lines) / 2:
            return sep
    return _BLANKS


def _grid(content: bytes, sep: str, width: int) -> pd.DataFrame:
    n_lines = content.count(b"\n") + 1
    limits.check_limit(n_lines, limits.MOST_ROWS, "rows")
    while True:
        limits.check_limit(width, limits.MOST_COLUMNS, "columns")
        limits.check_limit(width * n_lines, limits.MOST_CELLS, "cells")
        # Two lines of our own: a header that sets the width, and words that keep the cells text.
        ruler = sep.join(f"c{at}" for at in range(width)).encode() + b"\n"
        parts = {"sep": r"\s+" if sep == _BLANKS else sep, "skipinitialspace": sep != "\t"}
        try:
            file = io.BytesIO(2 * ruler + content)
            grid = pd.read_csv(file, dtype="category", na_filter=False, skip_blank_lines=False, **parts)
            return grid.iloc[1:].reset_index(drop=True)
        except pd.errors.ParserError as error:
            if wider := re.search(r"saw (\d+)", str(error)):
                width = max(int(wider[1]), min(2 * width, limits.MOST_COLUMNS))
            elif open_quote := re.search(r"string starting at row (\d+)", str(error)):
                raise InputError(
                    f"Row {int(open_quote[1]) - 1} opens a quote that is never closed."
                ) from None
            else:
                raise InputError(f"The text cannot be read as a table: {error}") from None
