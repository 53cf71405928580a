"""Run the benchmarks and print their tables as Markdown. `docs/benchmarks.md` gives the methods."""

import argparse
import os
import platform
import warnings

import collecting
import explorer
import growth
import judges
import leaderboards
import margins
import one_answer
import over_time
import own_scores
import prediction
import pytest
import sampler
import scale
import solver
import teams
import whole_answer

import ranktiers as rt

TABLES = {
    table.__name__: table
    for table in [
        solver.modes,
        solver.plain_ranking,
        sampler.efficiency,
        sampler.default_runs,
        whole_answer.whole_answer,
        sampler.threads_and_watching,
        sampler.models,
        sampler.calibration,
        prediction.held_out,
        one_answer.consensus,
        one_answer.seeds,
        one_answer.misfit_alarms,
        one_answer.misfit_cost,
        own_scores.own_coverage,
        own_scores.own_held_out,
        own_scores.gaps,
        leaderboards.approximation,
        leaderboards.group_coverage,
        leaderboards.beside_arena_rank,
        leaderboards.benchmark_tables,
        leaderboards.many_votes,
        judges.weighing,
        judges.crowd_votes,
        judges.weighing_cost,
        judges.within_coverage,
        judges.camps,
        judges.reliability,
        over_time.forecasts,
        over_time.drift_coverage,
        over_time.change_check,
        over_time.drift_cost,
        teams.beach_volleyball,
        teams.team_coverage,
        teams.team_cost,
        margins.american_football,
        margins.margin_coverage,
        collecting.chosen_pairs,
        collecting.replayed_votes,
        collecting.adaptive_coverage,
        collecting.forecast_votes,
        collecting.planning_time,
        collecting.next_pair_time,
        explorer.response,
        growth.growth,
        growth.sparse_route,
        scale.sweeps,
        scale.large_jobs,
        scale.first_calls,
        solver.published_code,
    ]
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of: {', '.join(TABLES)}")
    parser.add_argument("--quick", action="store_true", help="leave out the published code's hour")
    options = parser.parse_args()
    warnings.simplefilter("ignore", rt.DataWarning)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in options.tables or [name for name in TABLES if name != "published_code" or not options.quick]:
        print(f"\n## {name}\n\n{TABLES[name].__doc__}\n", flush=True)
        try:
            print(TABLES[name]().round(3).to_markdown(floatfmt=",.6g"), flush=True)
        except pytest.skip.Exception as missing:
            print(f"Not run: {missing}")
