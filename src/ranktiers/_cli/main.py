"""The entry point, and `ranktiers fit FILE` and `ranktiers sample FILE`."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

import ranktiers as rt
from ranktiers._cli.arguments import parser
from ranktiers._cli.flags import as_call, in_flags
from ranktiers._cli.plan import write_plan
from ranktiers._cli.steps import chosen_model, given_flags, read_files, say, write
from ranktiers._facade import inner
from ranktiers._files import check_writable
from ranktiers._model.judges import verdicts_in_words
from ranktiers._read.ambiguity import AmbiguousError
from ranktiers._results.camps import division_in_words, opinion_known
from ranktiers._results.history import ONE_DRIFT
from ranktiers._results.inference import checked_n_tiers
from ranktiers._results.verdict import misfit_in_words, ranges_in_words
from ranktiers._results.words import posterior_report, tiers_report
from ranktiers._summaries.change import change_in_words
from ranktiers._summaries.diagnostics import diagnostics
from ranktiers._summaries.judges import judging_of
from ranktiers._summaries.margins import weak_margins_in_words
from ranktiers._text import FEW_RESULTS_MARK, aligned, as_spreadsheet_text, printable
from ranktiers._waiting import stage

_MOST_MATCHUPS = 100


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console may not know every name
    try:
        with warnings.catch_warnings(), stage("Quietly", shown=False) if options.quiet else nullcontext():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            (write_plan if options.command == "next" else _run)(options)
    except BrokenPipeError:  # as under `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except AmbiguousError as error:
        question, *calls = error.lines(partial(as_call, has_header=error.has_header))
        say(f"error: {question}")
        sys.stderr.writelines(f"{printable(call)}\n" for call in calls)
        return 1
    except (rt.InputError, OSError, ImportError, MemoryError) as error:
        say(f"error: {error or 'out of memory'}")
        return 1
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    return 0


def _run(options: argparse.Namespace) -> None:
    _check_outputs(options)
    model = chosen_model(given := given_flags(options))
    data = read_files(options)

    post = None
    if options.command == "sample" and options.n_tiers is not None:
        checked_n_tiers(options.n_tiers, inner(data))  # before the wait
    if options.command == "sample" or options.html or options.save or options.history or options.judges_csv:
        settings = {name: given[name] for name in ("draws", "chains", "seed", "thin") if name in given}
        post = rt.sample(data, model=model, **settings)
    if post and options.command == "sample":
        if options.n_tiers is not None:
            post = rt.Posterior(inner(post).cut_into(options.n_tiers))
        result: rt.Ranking | rt.Posterior = post
        table = post.leaderboard()
    else:
        result = rt.fit(
            data, model=model, n_tiers=options.n_tiers, refine=options.refine, seed=options.seed or 0
        )
        table = result.to_frame()

    if post and options.save:
        post.save(options.save)
    if post and options.history:
        history = post.history().rename(index=as_spreadsheet_text, level="item")
        write(options.history, history.to_csv(lineterminator="\n"), "utf-8-sig")
        say(ONE_DRIFT)
    if post and options.judges_csv:
        _write_judges(post, options.judges_csv)
    if post and options.html:
        rt.explore(post).save_html(options.html)
    if options.json or options.csv:
        written = _with_every_column(result, table) if isinstance(result, rt.Posterior) else table
    if options.json:
        facts = _facts(result) if isinstance(result, rt.Ranking) else _posterior_facts(result)
        records = written.reset_index().to_dict("records")
        write(options.json, json.dumps(facts | {"items": records}, indent=2, default=str) + "\n")
    if options.csv:
        write(options.csv, written.rename(index=as_spreadsheet_text).to_csv(lineterminator="\n"), "utf-8-sig")
    if "-" not in (options.json, options.csv):
        print("\n".join(map(printable, _report(result, table))))


def _write_judges(post: rt.Posterior, path: str) -> None:
    analysis = inner(post).analysis
    opinion, table = opinion_known(analysis, None, lambda: None), post.judges()
    table = table.assign(camp=opinion.camps_by_judge(analysis.data)).rename(index=as_spreadsheet_text)
    write(path, table.to_csv(lineterminator="\n"), "utf-8-sig")
    if not post.model.weigh_judges:  # else the report says so
        say(verdicts_in_words(judging_of(analysis)))
    say(division_in_words(opinion, analysis.data.index))


def _with_every_column(post: rt.Posterior, leaderboard: pd.DataFrame) -> pd.DataFrame:
    added = leaderboard[["rank", "in_tier"]].rename(columns={"rank": "own_rank"})
    return pd.concat([post.summary(), post.scores().add_prefix("own_"), added], axis=1)


def _report(result: rt.Ranking | rt.Posterior, table: pd.DataFrame) -> list[str]:
    if isinstance(result, rt.Posterior):
        lines, tiers, decimals = posterior_report(inner(result))
        key = [f"{ranges_in_words(inner(result).problem.unit, 0.9)} in_tier says how sure the tier is."]
    else:
        lines, tiers, decimals = tiers_report(inner(result))._replace(table=None)  # the items' says it all
        key = []
    table = table.reset_index()
    if "few_results" in table:
        marks = table.pop("few_results").map({True: FEW_RESULTS_MARK, False: ""})
        table["item"] = table["item"].map(str) + marks
    tables = [*([] if tiers is None else aligned(tiers, decimals)), "", *key, *aligned(table, decimals)]
    return [*map(in_flags, lines), *tables]


def _check_outputs(options: argparse.Namespace) -> None:
    """Refuse outputs that clash or cannot be written, before the wait."""
    if options.json == options.csv == "-":
        raise rt.InputError("--json and --csv cannot both print. Give one of them a file name.")
    if options.history and (not options.drift or options.history == "-"):
        raise rt.InputError("--history needs --drift, and the name of a file.")
    if options.judges_csv and (not options.judge or options.drift or options.judges_csv == "-"):
        raise rt.InputError(
            "--judges-csv needs --judge and the name of a file, and does not go with --drift."
        )
    outputs = [options.json, options.csv, options.html, options.save, options.history, options.judges_csv]
    paths = [check_writable(path) for path in outputs if path not in (None, "-")]
    inputs = {Path(file).expanduser().resolve() for file in options.files}
    if len({*paths} - inputs) < len(paths):
        raise rt.InputError("Each output needs a file of its own, other than the input.")


def _facts(ranking: rt.Ranking) -> dict[str, Any]:
    analysis = inner(ranking).analysis
    return {
        "model": repr(analysis.problem.model),
        "notes": [*analysis.notes(), *weak_margins_in_words(analysis), *change_in_words(analysis)],
        "tiers": ranking.tiers,
        "scores": inner(ranking).shown_scores.tolist(),
        "description_length": ranking.description_length,
        "log_odds": ranking.log_odds,
        "effective_tiers": ranking.effective_tiers,
        "parameters": ranking.parameters,
    }


def _posterior_facts(post: rt.Posterior) -> dict[str, Any]:
    def by_row(frame: pd.DataFrame) -> Any:
        return json.loads(frame.to_json(orient="index"))  # NaN becomes null

    effects = (
        post.group_effects().reset_index().to_dict("records") if inner(post).analysis.group_effects else []
    )
    misfit = misfit_in_words(inner(post).misfit, inner(post).data.index)
    return _facts(post.consensus()) | {
        **({"group_effects": effects} if effects else {}),
        **({"misfit": " ".join(misfit), "matchups": _worst_matchups(post)} if misfit else {}),
        **({"reliability": json.loads(post.reliability().to_json())} if inner(post).data.judges else {}),
        "n_tiers": post.n_tiers().to_dict(),
        "parameters": by_row(post.parameters()),
        "converged": post.converged,
        "diagnostics": by_row(diagnostics(inner(post).draws, inner(post).problem)),
        "seed": post.seed,
    }


def _worst_matchups(post: rt.Posterior) -> list[dict[Any, Any]]:
    worst = post.matchups().head(_MOST_MATCHUPS).reset_index()
    return worst.astype(object).where(worst.notna(), None).to_dict("records")
