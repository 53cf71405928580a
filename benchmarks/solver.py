"""The solver, beside the best known values and beside other packages."""

import os
import time
import warnings
from multiprocessing import get_context
from typing import Any

import choix
import evalica
import numpy as np
import pandas as pd
from measure import timed, warm_seconds
from scipy.sparse.csgraph import connected_components

import ranktiers as rt

from support import PAPER_SETS, paper_set, reference

LARGE_SETS = ["business_depts", "history_depts", "cs_depts", "chess", "tennis", "soccer"]
SEEDS = 8
ACCURACY = 1e-6


def modes() -> pd.DataFrame:
    """L of the greedy search, and the range over seeds of the refined L less the best known."""
    known, rows = pd.read_csv(reference("expected/map.csv"), index_col=0)["best_L"], {}
    for name in PAPER_SETS:
        data = paper_set(name)
        runs = pd.DataFrame([timed(rt.fit, data, seed=seed) for seed in range(SEEDS)], columns=["s", "fit"])
        excess = runs["fit"].map(lambda found: found.description_length) - known[name]
        rows[name] = {
            "items": len(data.items),
            "greedy L": rt.fit(data, refine=False).description_length,
            "best known L": known[name],
            "lowest": excess.min(),
            "highest": excess.max(),
            "seconds": runs["s"].median(),
        }
    return pd.DataFrame(rows).T.round(2)


def published_code() -> pd.DataFrame:
    """Seconds of `fit` and of paninipy, which is stopped once it has taken 1,000 times the greedy search."""
    rows = {}
    for name in LARGE_SETS:
        data = paper_set(name)
        greedy, refined = warm_seconds(rt.fit, data, refine=False), warm_seconds(rt.fit, data)
        limit = max(200, 1000 * greedy)
        with get_context("forkserver").Pool(1) as process:
            running = process.apply_async(_paninipy, (reference(f"data/paper/{name}.txt"),))
            running.wait(limit + 20)  # its imports are not counted
            theirs = running.get() if running.ready() else limit
            rows[name] = {
                "greedy": greedy,
                "refined": refined,
                "paninipy": theirs,
                "finished": running.ready(),
            }
        rows[name] |= {"x greedy": round(theirs / greedy), "x refined": round(theirs / refined)}
    return pd.DataFrame.from_dict(rows, orient="index")


def _paninipy(path: Any) -> float:
    from paninipy.partial_rankings import functions as theirs

    matches = np.loadtxt(path, dtype=str, comments=None)
    start = time.process_time()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # it prints as it goes
    with warnings.catch_warnings(action="ignore"):
        theirs.partial_rankings(theirs.get_N(matches), theirs.get_M(matches), *theirs.get_edges(matches))
    return time.process_time() - start


def plain_ranking() -> pd.DataFrame:
    """Milliseconds to the maximum likelihood within 1e-6, on each set's largest strongly connected part."""
    return pd.DataFrame(
        {name: _plain(paper_set(name)) for name in ["dogs", "nba", "cs_depts", "chess", "tennis"]}
    ).T


def _plain(whole: rt.Comparisons) -> dict[str, float]:
    group = connected_components(whole.wins, connection="strong")[1]
    kept = np.flatnonzero(group == np.bincount(group).argmax())
    wins = whole.wins[kept][:, kept].tocoo()
    frame = pd.DataFrame({"winner": wins.row, "loser": wins.col, "count": wins.data})
    dense, data = wins.toarray(), rt.read(frame)
    truth = choix.ilsr_pairwise_dense(dense, tol=1e-11, max_iter=10_000)
    sides = wins.row.tolist(), wins.col.tolist(), [evalica.Winner.X] * wins.nnz

    def by_evalica(tolerance: float) -> Any:
        found = evalica.bradley_terry(*sides, weights=wins.data.tolist(), tolerance=tolerance, limit=10**6)
        return np.log(found.scores.sort_index())

    solvers = {
        "ranktiers": lambda _: rt.bradley_terry(data, method="mle").sort_index(),
        "choix": lambda tolerance: choix.ilsr_pairwise_dense(dense, tol=tolerance, max_iter=10_000),
        "evalica": by_evalica,
    }
    row = {"items": float(len(kept))}
    for name, solve in solvers.items():
        for tolerance in 10.0 ** -np.arange(3, 14):  # each gets the loosest that is accurate enough
            if np.ptp(solve(tolerance) - truth) < 2 * ACCURACY:
                row[name] = round(1000 * warm_seconds(solve, tolerance), 1)
                break
    return row
