"""`ranktiers next FILE`."""

import argparse
import os

import ranktiers as rt
from ranktiers._cli.steps import chosen_model, given_flags, read_files, say, write
from ranktiers._files import check_csv
from ranktiers._read.options import Options
from ranktiers._read.vocabulary.headers import PLAN_COLUMNS
from ranktiers._results.next_pairs import checked_size, next_pairs
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._text import as_spreadsheet_text


def write_plan(options: argparse.Namespace) -> None:
    if options.csv != "-" and (path := check_csv(options.csv)).is_file() and path.stat().st_size:
        raise rt.InputError(f"{options.csv} exists, and may hold votes. Give the plan a file of its own.")
    checked_size(options.n)
    model = chosen_model(given_flags(options))
    analysis = analyse(read_files(options), model)
    analysis.check_allowed("next_pairs()")
    for name in {*(options.among or ())} - {*analysis.whole.items}:
        if os.path.isfile(name):
            raise rt.InputError(f"--among took the file {name} for an item. Put the files before it.")
    own = OwnScores.of(analysis).checked()
    plan = next_pairs(analysis, own, options.n, options.top, options.among, options.seed or 0)
    # Read with the earlier files, it will need their other columns too.
    reading = Options(
        group=options.group, judge=options.judge, covariates=options.covariates, date=options.date
    )
    dates = [analysis.whole.need_dates().name] if analysis.problem.model.drift else reading.several("date")
    columns = dict.fromkeys([*PLAN_COLUMNS, *reading.context_columns(), *dates])
    table = plan.reindex(columns=list(columns)).round({"chance": 3}).map(as_spreadsheet_text)
    write(options.csv, table.to_csv(index=False, lineterminator="\n"), "utf-8-sig")
    if not options.quiet:
        others = "".join(f", and {name}" for name in list(columns)[len(PLAN_COLUMNS) :])
        say(f"Fill in the column winner with a, b or tie{others}. Then give it beside the earlier files.")
