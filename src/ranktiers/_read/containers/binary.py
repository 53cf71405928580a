"""Spreadsheets and Parquet files."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from ranktiers._errors import InputError, extra, listing
from ranktiers._read import cells, limits
from ranktiers._read.options import Options
from ranktiers._read.shapes import Sheet
from ranktiers._read.table import NO_COMPARISONS

_FROM_1904 = 1462  # days by which such a workbook's numbers fall short of the usual ones


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # these libraries raise anything on a damaged file
        raise InputError(f"The file is damaged, or is no {kind} file: {error}") from error


def read_parquet(content: bytes) -> pd.DataFrame:
    parquet = extra("pyarrow.parquet", "parquet", "Parquet files")
    with _reading("Parquet"):
        file = parquet.ParquetFile(io.BytesIO(content))
        about = file.metadata
        limits.check_limit(about.num_rows, limits.MOST_ROWS, "rows")
        size = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
        limits.check_limit(size, limits.MOST_BYTES, "bytes when decompressed")
        return file.read().to_pandas(strings_to_categorical=True, integer_object_nulls=True)


def read_xlsx(content: bytes, options: Options) -> Sheet:
    with _reading("xlsx"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "This zip archive is no xlsx workbook. Unpack it, or save the sheet as xlsx or CSV."
            )
        size = sum(member.file_size for member in archive.infolist())
        limits.check_limit(size, limits.MOST_BYTES, "bytes when decompressed")
    openpyxl = extra("openpyxl", "excel", "xlsx files")
    with _reading("xlsx"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it does not know
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        # Excel itself never offers a very hidden sheet: programs keep their own data there.
        offered = [sheet for sheet in book.worksheets if sheet.sheet_state != "veryHidden"]
        if options.sheet not in (None, *(sheet.title for sheet in book.worksheets)):
            titles = listing(sheet.title for sheet in offered)
            raise InputError(f"There is no sheet {options.sheet!r}. The sheets are {titles}.")
        grids = {}
        for sheet in offered if options.sheet is None else [book[options.sheet]]:
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = [[_shown(cell) for cell in row] for row in sheet.iter_rows(values_only=True)]
            if any(map(any, rows)):
                width = max(map(len, rows))
                limits.check_limit(len(rows) * width, limits.MOST_CELLS / 10, "cells")
                grids[sheet.title] = pd.DataFrame(
                    [row + [""] * (width - len(row)) for row in rows], dtype="category"
                )
    # A sheet with one column holds notes, not results.
    tables = {name: grid for name, grid in grids.items() if grid.shape[1] > 1}
    tables = {name: grid for name, grid in tables.items() if book[name].sheet_state == "visible"} or tables
    if len(tables) != 1:
        several = f"Several sheets hold tables: {listing(tables)}. Choose one with sheet=."
        raise InputError(several if tables else f"{NO_COMPARISONS}: no sheet holds a table.")
    [(name, grid)] = tables.items()
    return Sheet(
        grid,
        [f"Only the sheet {name!r} was read."] * (len(grids) > 1),
        _FROM_1904 * (book.epoch.year == 1904),
    )


def _shown(cell: object) -> str:
    # A fourth decimal keeps the number 1.234 from looking like a thousand.
    return (
        f"{cell:.4f}"
        if isinstance(cell, float) and len(str(cell).partition(".")[2]) == 3
        else cells.text(cell)
    )
