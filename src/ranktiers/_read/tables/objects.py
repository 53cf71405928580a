"""Python objects: data frames, matrices, graphs, dictionaries and lists."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns.labels import is_heading
from ranktiers._read.columns.lookup import columns_named, is_header, is_named
from ranktiers._read.options import Options
from ranktiers._read.shapes import AnyTable, BallotLists, WinMatrix
from ranktiers._read.table import NO_COMPARISONS, Table
from ranktiers._read.tables import nested
from ranktiers._read.vocabulary import headers, result_codes


def tabulate_object(source: Any, options: Options) -> AnyTable:
    if isinstance(source, pd.Series) and source.index.nlevels == 2:  # as from value_counts
        source = source.rename("count").reset_index()
    if isinstance(source, pd.DataFrame):
        return _frame(source)
    if sparse.issparse(source):
        return WinMatrix(source)
    if isinstance(source, np.ndarray):
        return _array(source, options)
    if hasattr(source, "is_directed") and hasattr(source, "edges"):
        return _graph(source)
    if isinstance(source, Mapping):
        rows = nested.rows_in(source)
        return _mapping(source) if rows is None else _rows(rows, options)
    if (frame := _foreign_frame(source, options)) is not None:
        return _frame(frame)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return _rows(list(source), options)
    raise InputError(
        f"Cannot read a {type(source).__name__}. Give a path, an open file, a data frame, a matrix, a graph "
        "or a list of (winner, loser) pairs."
    )


def _frame(frame: pd.DataFrame) -> Table:
    if frame.index.name is not None and frame.columns.name is not None:  # a crosstab lacks the winless
        if is_named(frame.index.name, headers.LOSER_AXIS) and is_named(
            frame.columns.name, headers.WINNER_AXIS
        ):
            frame = frame.T
        if frame.index.is_unique and frame.columns.is_unique and frame.index.isin(frame.columns).any():
            items = pd.Index(dict.fromkeys([*frame.index, *frame.columns]))
            frame = frame.reindex(index=items, columns=items, fill_value=0)
    unnamed = frame.columns.tolist() == list(range(frame.shape[1]))
    plain_index = frame.index.dtype.kind in "iu" and frame.index.name is None
    square = len(frame) <= frame.shape[1] + 3 and is_heading(frame.columns.tolist(), frame.index.tolist())
    if square and plain_index and unnamed:  # numbered on both axes, but perhaps in different orders
        frame = frame.sort_index() if frame.shape[0] == frame.shape[1] else frame
    elif square or not plain_index:
        frame = frame.reset_index(allow_duplicates=True)
    return Table.of_frame(frame, has_header=not (unnamed and plain_index))


def _foreign_frame(source: Any, options: Options) -> pd.DataFrame | None:
    if isinstance(source, Sequence):
        return None
    import narwhals

    frame = narwhals.from_native(source, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, narwhals.DataFrame):
        return None
    # Column by column, since to_pandas would need pyarrow. Missing values must not turn ids into floats.
    columns = {}
    for column in frame.iter_columns():
        if column.dtype.is_nested() and not nested.is_wanted(column.name, options):
            continue
        beyond_numpy = column.dtype.is_nested() or column.dtype in (
            narwhals.Int128,
            narwhals.UInt128,
            narwhals.Unknown,
        )
        as_objects = beyond_numpy or column.null_count()
        columns[column.name] = pd.Series(column.to_list(), dtype=object) if as_objects else column.to_numpy()
        if getattr(column.dtype, "time_zone", None):
            columns[column.name] = pd.to_datetime(column.dt.timestamp("us").to_numpy(), unit="us", utc=True)
    return pd.DataFrame(columns)


def _array(array: Any, options: Options) -> AnyTable:
    if array.dtype.names:
        return _frame(pd.DataFrame(array))
    if array.dtype.kind not in "iufb" or options.layout not in (None, "matrix") or not array.size:
        return _rows(array.tolist(), options)
    if (
        array.ndim == 2
        and len(array) != array.shape[1]
        and array.shape[1] in (2, 3)
        and options.layout is None
    ):
        return _rows(array.tolist(), options)
    if array.shape in ((2, 2), (3, 3)) and np.nan_to_num(np.diag(array)).any() and options.layout is None:
        raise AmbiguousError(
            "These rows could be a matrix or pairs.", [{"layout": "matrix"}, {"layout": "winners"}]
        )
    return WinMatrix(np.ma.filled(array, 0).astype(float))


def _graph(graph: Any) -> Table:
    if not graph.is_directed():
        raise InputError(
            "The graph is undirected, so it does not say who won. Edges must run from winner to loser."
        )
    edges = list(graph.edges(data=True))
    frame = pd.DataFrame([about for _, _, about in edges], index=range(len(edges)))
    frame = frame.drop(columns=["winner", "loser"], errors="ignore")
    if "value" in frame and not columns_named(frame.columns, headers.COUNT):  # GML's word for a weight
        frame = frame.rename(columns={"value": "weight"})
    frame = frame.fillna({frame.columns[at]: 1 for at in columns_named(frame.columns, headers.COUNT)})
    frame["source"], frame["target"] = (
        pd.Series([edge[end] for edge in edges], dtype=object) for end in (0, 1)
    )
    header = [*frame.columns[:-2], "winner", "loser"]
    declared, note = [cells.name(node) for node in graph], "A graph: edges run from winner to loser."
    return Table(frame, header, np.arange(len(edges)) + 1, declared=declared, notes=[note])


def _mapping(source: Mapping[Any, Any]) -> Table:
    if source and all(isinstance(key, tuple) and len(key) == 2 for key in source):
        return _unnamed([(*pair, times) for pair, times in source.items()], "winners")
    try:
        frame = pd.DataFrame(dict(source), dtype=object)
    except (ValueError, TypeError, AttributeError):
        raise InputError(
            f"The keys {listing(source)} do not hold columns of one length. Reshape the data to a frame "
            "with a row for each comparison or pair."
        ) from None
    if is_heading(frame.columns.tolist(), frame.index.tolist()):
        raise InputError(
            "Nested dictionaries do not say which level is the winner. Pass a frame, winners in rows."
        )
    return Table.of_frame(frame)


def _rows(rows: list[Any], options: Options) -> AnyTable:
    if not rows:
        raise InputError(f"{NO_COMPARISONS}: it is empty.")
    if all(isinstance(row, Mapping) for row in rows):
        return Table.of_frame(pd.DataFrame(rows, dtype=object))
    if is_header(getattr(rows[0], "_fields", ())):
        return Table.of_frame(pd.DataFrame(rows, dtype=object))
    for number, row in enumerate(rows, start=1):
        if not isinstance(row, tuple | list | np.ndarray):
            raise InputError(f"Row {number}: {listing([row])} is not a (winner, loser) pair or a ranking.")
    if options.header or (options.header is None and _starts_with_header(rows)):
        table = _unnamed(rows, None)
        return Table(table.frame[1:], table.frame.iloc[0].tolist(), table.row_numbers[1:])
    layout = options.layout or ("winners" if options.columns() else _layout_of(rows))
    if layout == "ballots":
        return BallotLists([(number, 1.0, row) for number, row in enumerate(rows, start=1)])
    table = _unnamed(rows, None if options.columns() or options.layout else "winners")
    if layout == "matrix":
        return WinMatrix(np.column_stack([table.numbers(at) for at in range(len(table.header))]))
    return table


def _starts_with_header(rows: list[Any]) -> bool:
    if not all(isinstance(cell, str) for cell in rows[0]) or not is_header(rows[0]):
        return False
    return not any(isinstance(cell, str) and cell == rows[0][0] for row in rows[1:] for cell in row[:2])


def _unnamed(rows: Sequence[Any], layout: str | None) -> Table:
    width = max(map(len, rows))
    frame = pd.DataFrame([(*row, *[None] * (width - len(row))) for row in rows], dtype=object)
    return Table(frame, range(width), np.arange(len(rows)) + 1, has_header=False, layout=layout)


def _layout_of(rows: list[Any]) -> str:
    lengths = set(map(len, rows))
    if any(isinstance(cell, list | set | frozenset) for row in rows for cell in row):
        return "ballots"
    if max(lengths) <= 2:
        return "winners"
    if not all(isinstance(row[2], Real | None) for row in rows if len(row) > 2):
        if lengths == {3} and all(cells.is_number(row[2]) and not cells.is_number(row[0]) for row in rows):
            return "winners"
        labels = {cells.word(row[2]) for row in rows if len(row) == 3}
        if lengths == {3} and any(map(result_codes.SURELY_A_RESULT.fullmatch, labels)):
            choices: list[Choice] = [{"sides": (0, 1), "result": 2}, {"layout": "ballots"}]
            raise AmbiguousError(
                "The rows seem to hold two sides and a result, for sides=(0, 1), result=2.", choices
            )
        return "ballots"
    numeric = all(isinstance(cell, Real | None) for row in rows for cell in row)
    could_be = {
        "winners": max(lengths) == 3,
        "matrix": numeric and lengths == {len(rows)} and not any(row[at] for at, row in enumerate(rows)),
        "ballots": numeric and all(len(set(row)) == len(row) for row in rows),
    }
    if could_be["winners"] and isinstance(
        rows[0], tuple
    ):  # tuples are records, unless all rank the same items
        could_be["ballots"] &= len(rows) > 1 and len({frozenset(row) for row in rows}) == 1
    layouts = [layout for layout, possible in could_be.items() if possible]
    if len(layouts) == 1 or layouts == ["winners", "matrix"]:
        return layouts[-1]
    choices = [{"layout": layout} for layout in [*(layouts or could_be), *["table"] * numeric]]
    raise AmbiguousError(
        "Cannot tell what the rows are. Choose a layout=, or use a data frame with named columns.", choices
    )
