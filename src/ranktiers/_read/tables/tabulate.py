"""Whatever a source holds, as a table."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktiers._errors import InputError, listing
from ranktiers._read import cells
from ranktiers._read.options import Name, Options
from ranktiers._read.shapes import AnyTable, Delimited, Sheet
from ranktiers._read.table import Table
from ranktiers._read.tables.delimited import read_delimited
from ranktiers._read.tables.grid import table_in
from ranktiers._read.tables.nested import flattened
from ranktiers._read.tables.objects import tabulate_object
from ranktiers._read.tables.surveys import with_whole_header


def tabulate(content: Any, options: Options) -> AnyTable:
    table: AnyTable
    if isinstance(content, Delimited):
        table = read_delimited(content.content, options)
    elif isinstance(content, Sheet):
        table = table_in(content.grid, options)
        table.notes += content.notes
        table.serial_days_late = content.serial_days_late
    else:
        table = content if isinstance(content, AnyTable) else tabulate_object(content, options)
    if isinstance(table, Table):
        table = flattened(with_whole_header(table), options) if table.has_header else table
        table.decimal = options.decimal
    return table


def chosen_rows(table: AnyTable, where: Mapping[Name, Any]) -> Table:
    if not isinstance(table, Table):
        raise InputError("where= needs a table with columns.")
    for name, wanted in where.items():
        column = table.find(name, "where")
        texts = table.each(column, cells.text, object)
        values = [cells.text(one) for one in (wanted if isinstance(wanted, list | tuple | set) else [wanted])]
        if not values or {*values} - {*texts}:
            raise InputError(
                f"where= asks for {wanted!r} in {table.quoted(column)}, which holds "
                f"{listing(dict.fromkeys(texts))}."
            )
        table = table.only(np.isin(texts, values))
        table.notes.append(f"Only the rows with {listing(values)} in {table.quoted(column)} were read.")
    return table
