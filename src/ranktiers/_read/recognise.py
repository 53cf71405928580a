"""Which layout a table has: of those that fit, the one with the highest precedence."""

from ranktiers._errors import InputError
from ranktiers._read.columns.candidates import unrecognised
from ranktiers._read.layout import Layout, LayoutFit
from ranktiers._read.layouts import LAYOUTS
from ranktiers._read.options import Options
from ranktiers._read.shapes import AnyTable, WinMatrix
from ranktiers._read.table import NO_COMPARISONS, Table
from ranktiers._read.teams.seats import seatings


def recognise(table: AnyTable, options: Options) -> Layout:
    if not isinstance(table, Table):
        name = "matrix" if isinstance(table, WinMatrix) else "ballots"
    elif not len(table):
        raise InputError(f"{NO_COMPARISONS}: it has no rows of data.")
    else:
        name = options.layout or table.layout or _best(table, options)
    _check_options(LAYOUTS[name], options)
    return LAYOUTS[name]


def fits(table: Table, options: Options) -> dict[str, LayoutFit]:
    """The layouts that fit, best first."""
    found = {name: fit for name, layout in LAYOUTS.items() if (fit := layout.fit(table, options))}
    return dict(sorted(found.items(), key=lambda entry: -entry[1].precedence))


def _best(table: Table, options: Options) -> str:
    for name in fits(table, options):
        return name
    teams = seatings(table, with_numbers=True) if table.has_header else []
    raise unrecognised(table, [seating.call(table) for seating in teams])


def _check_options(layout: Layout, options: Options) -> None:
    """Refuse options that the layout would ignore, since the user then expects another reading."""
    if options.layout not in (None, layout.name):
        raise InputError(
            f"layout={options.layout!r} does not fit this input, which has the layout {layout.name!r}."
        )
    for option in options.given():
        if option not in layout.options and any(option in other.options for other in LAYOUTS.values()):
            raise InputError(
                f"{option}= has no meaning in the layout {layout.name!r}. Drop it, or pass layout=."
            )
