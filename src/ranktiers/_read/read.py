"""`read`: from results as people keep them to `Comparisons`."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._data.estimates import EstimateDataset
from ranktiers._errors import InputError, one_of
from ranktiers._facade import inner
from ranktiers._read import sense
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.batches.join import as_reading, join
from ranktiers._read.batches.sources import (
    are_sources,
    check_distinct,
    inherited,
    is_file,
    names_of,
    stamps_of,
)
from ranktiers._read.containers.files import open_file
from ranktiers._read.context import ContextColumns, check_context, unused_columns
from ranktiers._read.dates import DateColumn, earlier
from ranktiers._read.estimates.finding import holds_estimates
from ranktiers._read.estimates.reading import EstimateReading, read_estimates
from ranktiers._read.example import explain
from ranktiers._read.layouts import LAYOUTS
from ranktiers._read.options import Name, Options, check_names
from ranktiers._read.own_tables import as_written
from ranktiers._read.reading import Reading
from ranktiers._read.recognise import fits, recognise
from ranktiers._read.shapes import AnyTable
from ranktiers._read.table import NO_COMPARISONS, Table
from ranktiers._read.tables.tabulate import chosen_rows, tabulate
from ranktiers._read.teams import players
from ranktiers._read.teams.rosters import with_rosters_joined
from ranktiers._read.teams.seats import with_seats_joined
from ranktiers._read.trials import Trial, tried
from ranktiers._waiting import staged

_LONG = 10_000


@staged("Reading")
def read(
    source: Any,
    *,
    winner: Name | Sequence[Name] = None,
    loser: Name | Sequence[Name] = None,
    count: Name = None,
    tie: Name = None,
    sides: Sequence[Name | Sequence[Name]] | None = None,
    result: Name = None,
    scores: Name | Sequence[Name] = None,
    wins: Sequence[Name] | None = None,
    game: Name | Sequence[Name] = None,
    item: Name | Sequence[Name] = None,
    best: Name = None,
    worst: Name = None,
    team: Name = None,
    members: str | Literal[False] | None = None,
    at_home: Name = None,
    neutral: Name = None,
    labels: Mapping[Any, str] | None = None,
    both_bad: Literal["tie", "drop"] = "tie",
    walkovers: Literal["drop", "keep"] = "drop",
    lower_wins: bool | None = None,
    unranked: Literal["skip", "last"] | None = None,
    rename: Mapping[Any, Any] | None = None,
    where: Mapping[Name, Any] | None = None,
    group: Name | Sequence[Name] = None,
    judge: Name = None,
    covariates: Sequence[Name] | Mapping[str, Name | Sequence[Name]] | None = None,
    date: Name = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    as_of: Any = None,
    estimate: Name = None,
    se: Name = None,
    sd: Name = None,
    interval: Name | Sequence[Name] = None,
    moe: Name = None,
    level: float | None = None,
    covariance: Any = None,
    layout: str | None = None,
    format: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
) -> Comparisons:
    """Read who beat whom. The layout is recognised; print the result to see how it was read.

    The arguments override guesses. Most name a column, or give its position from 0. `count`, `tie`,
    `game`, `team`, `group`, `judge`, `date`, `at_home` and `neutral` may be False to ignore one.

    Args:
        source: A path or an open file (delimited text, JSON, Parquet, xlsx, PGN, GML or PrefLib,
            perhaps compressed), a data frame, a matrix, a directed graph, or a list of pairs or
            of rankings. A list of files, data frames or `Comparisons` is read as one. The other
            arguments then apply to each file and frame.
        winner: The column of winners, or a list of columns for the players of a team.
        loser: Likewise, of losers.
        count: How many times each row happened, or its weight. For a matrix of win rates, the number
            of games that each pair played.
        tie: A column that marks ties or, beside `wins`, counts them.
        sides: The two columns of items, when the winner may be in either. For teams, two lists of columns.
        result: The column that says which side won.
        scores: The two sides' scores: two columns, or one such as "2-1". For contests, the column of
            places or scores, or one for each seat. For a table, the items' columns.
        wins: The two columns that count each side's wins.
        game: The column or columns that identify a game, a contest or a table's task.
        item: With a row for each side or entrant, the column that names it. Several columns are
            the seats of one contest, or a ballot's choices from the best down.
        best: In a best-worst (MaxDiff) survey, the column that names the best of those shown in `item`.
            With a row for each item shown, the column that marks it.
        worst: Likewise, the worst.
        team: With a row for each player of a `game`, the column that tells its two teams apart.
        members: The sign between a team's players in one cell, such as "+". False says that there is none.
        at_home: "first" or "second" for the side that is at home, or a column that says where
            the first side (or the winner) played.
        neutral: A column that marks neutral ground.
        labels: What results mean: each maps to "first", "second", "tie" or "skip". If two numbers
            map to "first" and "second", those between them are shares of a win.
        both_bad: Whether "both bad" votes are ties or are dropped.
        walkovers: Whether walkovers, forfeits and defaults are dropped or count as wins.
        lower_wins: Whether the lower score is the better. It is for places, ranks, times and errors.
        unranked: Items left off a ranking are not compared in it ("skip"), or come "last". They are
            skipped unless the file is an election's, with undervotes and many ballots for one name.
        rename: From names in the source to the names to use. None leaves that name's results out.
        where: Read only the rows with these values, as in `{"variable": "income"}`. A list allows several.
        group: The column of prompts, judges or other groups whose results are not independent. Tiers
            and scores then speak of new groups. Of several columns, each has its own effects, and so
            has their combination.
        judge: The column that says who decided each comparison. By itself it changes no score: see
            `Posterior.judges`, `Posterior.camps` and `Model(weigh_judges=True)`.
        covariates: Numbers that sway a result: columns that speak for the first side, or a mapping
            from a name to the two sides' columns. Tiers and scores are then free of their effects.
        date: The column of dates, or of years, seasons or round numbers.
        date_order: "dmy", "mdy" or "ymd", for dates such as 05/04/17 that could be read in several ways.
        as_of: Leave out the results after this date, year or round. It also works on `Comparisons`.
        estimate: The column of estimates, in a table with a row for each `item` and no results.
        se: The column of their standard errors.
        sd: Or that of the standard deviations of single runs. `count` is then their number, or its column.
        interval: Or the two columns of their intervals' lower and upper ends, or one of ranges.
        moe: Or that of margins of error, which reach from an estimate to the ends of its interval. For cells
            such as "71.2 ± 1.3", `se`, `sd` or `moe` names the estimates' own column.
        level: The probability of those intervals, unless the header gives it. For two ends it is 0.95.
        covariance: The estimates' covariance matrix: an array in the order of the rows, or a data
            frame or CSV file with the items on both axes.
        layout: "winners", "sides", "counts", "log", "matrix", "crosstable", "swiss", "contests",
            "seats", "table", "ballots" or "best-worst".
        format: "text", "json", "parquet", "xlsx", "pgn", "gml" or "preflib".
        sheet: The name of a workbook's sheet.
        header: Whether the table has a header. Without one, columns are numbered from 0.
        encoding: Of a text file, such as "cp1250".
        sep: What parts the cells. " " is any run of blanks.
        decimal: The decimal mark, "." or ",".

    Raises:
        InputError: If the input is bad, or could be read in several ways. It then lists the calls.
    """
    options = Options(**{name: value for name, value in locals().items() if name != "source"})
    if layout is not None:
        one_of("layout", layout, LAYOUTS)
    source = list(source) if isinstance(source, Iterator) and not is_file(source) else source
    sources = list(source) if are_sources(source) else [source]
    if all(isinstance(one, Comparisons) for one in sources):
        for option in [option for option in options.given() if option != "as_of"][:1]:
            raise InputError(
                f"The data has been read already, so {option}= comes too late. "
                f"Read the file again with it, as in rt.read(file, {option}=...)."
            )
    try:
        if len(sources) > 1:
            source = Comparisons(_read_several(sources, options))
        elif not isinstance(source := sources[0], Comparisons):
            name = Path(source).name if isinstance(source, str | os.PathLike) else ""
            return Comparisons(
                replace(_dataset(_found_in(source, options)), name=name, files=stamps_of(source))
            )
    except OverflowError as error:  # pandas 2 tries a float for a huge integer, in many places
        raise InputError("The data holds a number that is too large. If it is a name, quote it.") from error
    return source if as_of is None else Comparisons(earlier(inner(source), as_of))


def _dataset(found: Reading | EstimateReading) -> Dataset:
    """The table is large, and is gone by now."""
    if isinstance(found, Reading):
        check_context(found)
    return found.dataset()


def _read_several(sources: list[Any], options: Options) -> Dataset:
    names, batches, options = names_of(sources), {}, inherited(options, sources)
    warnings = check_distinct(sources, names)
    for name, source in zip(names, sources, strict=True):
        try:
            batches[name] = _batch(source, replace(options, as_of=None))
        except AmbiguousError as error:
            error.question = f"In {name}: {error.question}"
            raise
        except InputError as error:
            if not str(error).startswith(NO_COMPARISONS):
                raise InputError(f"In {name}: {error}") from None
            warnings.append(f"In {name}: {error}")
    if not batches:
        raise InputError(" ".join(warnings))
    whole = join(batches)
    whole.warnings += warnings
    return replace(_dataset(whole), files=[stamp for source in sources for stamp in stamps_of(source)])


def _batch(source: Any, options: Options) -> Reading:
    found = inner(source) if isinstance(source, Comparisons) else _found_in(source, options, with_others=True)
    if isinstance(found, EstimateReading | EstimateDataset):
        raise InputError("Estimates cannot be joined with another source. Put them all in one table.")
    return found if isinstance(found, Reading) else as_reading(found, options)


def _found_in(source: Any, options: Options, with_others: bool = False) -> Reading | EstimateReading:
    (source, notes), table = open_file(source, options) if is_file(source) else (source, []), None
    try:
        table = tabulate(source, options)
        found = _read_table(*as_written(table, options, with_others))
    except AmbiguousError as error:
        # Arguments can change where the header is found. In a long table, that is not worth the wait.
        settled = table if isinstance(table, Table) and table.has_header and len(table) > _LONG else source

        def read_with(choice: Choice) -> Trial:
            chosen = replace(options, **choice)
            found = _read_table(*as_written(tabulate(settled, chosen), chosen, with_others))
            return Trial(found.example, found.size_in_words(), found.without_result)

        asked = tried(error, read_with)
        asked.has_header = getattr(table, "has_header", True)
        raise asked from None
    found.notes[:0] = notes
    return found


def _read_table(table: AnyTable, options: Options) -> Reading | EstimateReading:
    if options.where:
        table = chosen_rows(table, options.where)
    if holds_estimates(table, options, lambda table: bool(fits(table, Options()))):
        return read_estimates(table, options)
    if not isinstance(table, Table):
        if options.several("team"):
            raise InputError("team= needs a table with a row for each player.")
        return _read_results(table, options)
    sense.check_table(table, options)
    if len(table):
        table, options = with_seats_joined(*with_rosters_joined(table, options))
    reading = _read_results(table, options)
    if codes := [at for at in reading.columns_of_codes if at < len(table.header)]:
        rest, question = sense.set_aside(table, codes)
        try:
            reading = _read_results(rest, options)
        except InputError as error:
            raise AmbiguousError(question.question, getattr(error, "choices", [])) from None
        if reading.columns_of_codes:
            raise question
    return reading


def _read_results(table: AnyTable, options: Options) -> Reading:
    dates = DateColumn(table, options)
    if isinstance(table, Table):
        table = dates.wanted(table, options.as_of)
    columns = ContextColumns(table, options) if options.context_columns() else None
    layout = recognise(table, options)
    reading = layout.read(table, options)
    if isinstance(table, Table):
        reading.notes[:0], reading.warnings[:0] = table.notes, table.warnings
        declared = options.renaming.places(table.declared)[0]
        reading.items = list(dict.fromkeys([*reading.items, *declared])) if declared else reading.items
    reading.unused_names = options.renaming.unused
    explain(reading, table)
    if not isinstance(table, Table):
        players.unpack(reading, table, options)
        return reading
    reading.columns_of_codes = sense.columns_of_codes(reading, table, options)
    players.warn_of_partners(reading, table)
    players.unpack(reading, table, options)
    dates.give_to(reading, table, layout)
    reading.advice = unused_columns(table, reading, options)
    if columns:
        columns.read(table, layout, reading)
    return reading


def as_comparisons(data: Any, read_options: Mapping[str, Any]) -> Comparisons:
    """`read`, for functions that hand it their spare keyword arguments. A misspelt one gets a hint."""
    check_names(read_options)
    return read(data, **read_options)
