"""Two sides in each row, and a result or their scores."""

from ranktiers._data.results import Rows
from ranktiers._read.columns import shared, two_sides
from ranktiers._read.layout import Evidence, Fit, Layout
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table


def fit(table: Table, options: Options) -> Fit | None:
    if options.sides or options.result is not None or options.scores is not None:
        return Fit(Evidence.SHARED_OPTION, "sides=, result= or scores= is given")
    if table.has_header and two_sides.names_two_sides(table):
        return Fit(Evidence.PART_OF_HEADER, "the header names two sides")
    return None


def read(table: Table, options: Options) -> Reading:
    names = two_sides.find_sides(table, options)
    items, (first, second) = table.items(*names[:2])
    used = [f"Sides in {table.quoted(*names[:2])}"]
    verdict = two_sides.find_verdicts(table, options, names, items, [first, second], used)
    times = shared.times(table, options, used)
    rows = Rows(first, second, verdict, shared.venues(table, options, names, used), times)
    rows, notes = two_sides.decided(rows, options)
    warnings = shared.namesakes(table, names, items, [first, second])
    return Reading(items, rows, "; ".join(used) + ".", notes, warnings)


LAYOUT = Layout("sides", two_sides.SIDE_OPTIONS, fit, read)
