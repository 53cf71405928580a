"""Two sides in each row, and a result or their scores."""

import numpy as np

from ranktiers._data.results import FIRST, SECOND, TIE, Rows, joined
from ranktiers._read.columns import margins, matchups, repeats, shared, shares, two_sides, venues
from ranktiers._read.columns.codes import UNPLAYED
from ranktiers._read.columns.lookup import columns_named, is_named, seat_columns
from ranktiers._read.layout import LayoutFit, Precedence
from ranktiers._read.options import Options
from ranktiers._read.reading import Reading
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import headers


def fit(table: Table, options: Options) -> LayoutFit | None:
    if options.sides or options.result is not None or options.scores is not None:
        return LayoutFit(Precedence.SHARED_OPTION, "sides=, result= or scores= is given")
    if table.has_header and two_sides.names_two_sides(table):
        return LayoutFit(Precedence.PART_OF_HEADER, "the header names two sides")
    if table.has_header and (matchup := matchups.find(table)):
        items = columns_named(table.header, headers.ITEM)
        named = is_named(table.header[matchup[0]], headers.MATCHUP) and not items
        return LayoutFit(
            Precedence.HEADER if named else Precedence.LAST_RESORT, "one column names both sides"
        )
    if table.has_header and not seat_columns(table.header[:40], ".+") and two_sides.pair_with_a_pick(table):
        return LayoutFit(Precedence.LAST_RESORT, "a column always names one of two others")
    return None


def read(table: Table, options: Options) -> Reading:
    sides = two_sides.read_sides(table, options, two_sides.find_sides(table, options))
    names, items, first, second = sides
    used = [f"Sides in {table.cite(*names[:2])}"]
    source = [*two_sides.sources(table, options, names), ()][0]
    share = shares.of_the_first(table, options, names, *source) if len(source) == 1 else None
    if share is None:
        verdict = two_sides.find_verdicts(table, options, sides, used)
    else:
        verdict = np.select([np.isnan(share), share == 0.5], [UNPLAYED, TIE], FIRST).astype(np.int8)
        used.append(f"shares of a win in {table.cite(*source)}")
    times = shared.times(table, options, used)
    rows = Rows(first, second, verdict, venues.find(table, options, names, used), times)
    rows, notes = two_sides.decided(rows, options)
    reading = Reading(
        items, rows, "; ".join(used) + ".", notes, shared.namesakes(table, names, items, [first, second])
    )
    if share is None:
        reading.rows = repeats.without_mirrors(table, options, rows)
        reading.margins = margins.find(table, options, names, verdict)
        repeats.warn_of_repeated_ids(table, reading.rows)
    else:
        share = np.where(verdict == FIRST, share, 1.0)
        other = rows._replace(outcome=np.full_like(verdict, SECOND), times=rows.times * (1 - share))
        reading.rows = joined([rows._replace(times=rows.times * share), other])
        reading.source, reading.has_shares = np.tile(table.positions, 2), True
    return reading
