"""Checks of common sense, which every table and its reading must pass, whatever the layout."""

from collections.abc import Sequence

from ranktiers._errors import listing
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._read.columns import measures, scorelines
from ranktiers._read.columns.lookup import column_pairs, columns_named, is_named, rank_columns
from ranktiers._read.layouts import best_worst
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers, result_codes
from ranktiers._read.vocabulary.markers import CORNERS, SIDE_MARKERS

_SAMPLE, _MOST_CODES = 200, 100


def check_table(table: Table, options: Options) -> None:
    """Refuse what no layout reads, but some would misread."""
    if table.has_header and options.layout is None:
        _refuse_a_pick_among_choices(table, options)


def columns_of_codes(reading: Reading, table: Table, options: Options) -> list[int]:
    """The items' columns, if they hold flags or result codes. If the user chose them, there is a warning."""
    if not table.has_header or not table.named or not 1 < len(reading.items) < _MOST_CODES:
        return []
    columns, words = list(dict.fromkeys(table.named)), set(map(cells.word, reading.items))
    if not _are_codes(words) and not _name_other_columns(words, table, columns):
        return []
    others = (at for at in range(len(table.header)) if at not in columns and at not in table.cited)
    if all(word[-1:].isdigit() for word in words) and not any(_holds_names(table, at) for at in others):
        return []  # two items may well be numbered 0 and 1
    if not any(options.several(option) for option in ("sides", "loser", "item")):
        return columns
    reading.warnings.append(
        f"The items in {table.quoted(*columns)} look like codes: {listing(reading.items, 4)}."
    )
    return []


def set_aside(table: Table, columns: Sequence[int]) -> tuple[Table, AmbiguousError]:
    """The table, in which these columns no longer pass for names; and what to ask if it has no others."""
    codes = listing(dict.fromkeys(table.words(columns[0], _SAMPLE)), 4)
    found = f"There are flags or results ({codes}) in {table.quoted(*columns)}, and no names."
    rest = table.only()
    rest.notes.append(found)
    rest.set_aside(columns[-1:], "code")
    return rest, table.question(
        f"{found} Name the columns of items with sides=, winner= and loser=, or item=.", []
    )


def _are_codes(words: set[str]) -> bool:
    return all(map(scorelines.parsed, words)) or any(
        words & first and words & second and words <= {*first, *second, *tie, *result_codes.TIE_WORDS}
        for first, second, tie in result_codes.NEVER_NAMES
    )


def _name_other_columns(words: set[str], table: Table, columns: list[int]) -> bool:
    """As white and black do, beside white_name and black_name."""
    keys = set(map(cells.key, words - result_codes.TIE_WORDS))
    return any(
        keys
        <= {*pair.markers, *map(CORNERS.get, pair.markers), *(cells.key(table.header[at]) for at in pair[:2])}
        for pair in column_pairs(table.header, SIDE_MARKERS, headers.ANY_NAMES)
        if pair.first not in columns and len(keys) == 2 and _holds_names(table, pair.first)
    )


def _holds_names(table: Table, column: int) -> bool:
    words = set(table.words(column, _SAMPLE))
    is_context = is_named(table.header[column], f"{headers.GROUP}|{headers.CONTEST}|{headers.ANY_DATE}")
    return len(words) > 1 and not is_context and not measures.is_measure(table, column)


def _refuse_a_pick_among_choices(table: Table, options: Options) -> None:
    """If another column picks one of a row's choices, and not always the first, they are no ballot."""
    for shown in [] if options.columns() else rank_columns(table.header):
        ranked = {at for some in rank_columns(table.header) for at in some}
        for at in {*columns_named(table.header, headers.THE_PICK)} - ranked if len(shown) > 2 else []:
            rows = table.frame.iloc[:_SAMPLE, [at, *shown]].to_numpy(object)
            places = [[cells.word(cell) == cells.word(row[0]) for cell in row[1:]] for row in rows]
            is_a_pick = all(map(any, places)) and not all(found[0] for found in places)
            if is_a_pick and not best_worst.fit(table, options):
                raise AmbiguousError(
                    f"{table.quoted(at)} is not always {table.quoted(shown[0])}. Were the choices only "
                    "shown, or are they in order?",
                    [{"item": table.arguments(*shown), "result": table.argument(at)}, {"layout": "ballots"}],
                )
