"""Whatever a source holds, as a table."""

from typing import Any

from ranktiers._read.options import Options
from ranktiers._read.shapes import AnyTable, Delimited, Sheet
from ranktiers._read.table import Table
from ranktiers._read.tables.delimited import read_delimited
from ranktiers._read.tables.grid import table_in
from ranktiers._read.tables.nested import flattened
from ranktiers._read.tables.objects import tabulate_object


def tabulate(content: Any, options: Options) -> AnyTable:
    table: AnyTable
    if isinstance(content, Delimited):
        table = read_delimited(content.content, options)
    elif isinstance(content, Sheet):
        table = table_in(content.grid, options)
        table.notes += content.notes
    else:
        table = content if isinstance(content, AnyTable) else tabulate_object(content, options)
    if isinstance(table, Table):
        table = flattened(table, options) if table.has_header else table
        table.decimal = options.decimal
    return table
