"""Choosing pairs, forecasting votes, and the widget that collects them."""

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import timed, warm_seconds
from threadpoolctl import threadpool_limits

import ranktiers as rt
from ranktiers._plan.outlook import Outlook
from ranktiers._plan.pairs import Goal, Seen, plan_pairs
from ranktiers._read.vocabulary.headers import VOTE_COLUMNS

from support import planted, reference, short_run
from support.hosts import JUPYTER, run_notebook, served
from support.pages import chromium
from support.studies import choose, fitted, mistakes, study, votes_it_took

SPREADS, GOALS = (0.5, 1.0, 2.0), ("order", "best five")
BATCHES, DOUBLINGS = range(80, 801, 80), [200 * 2**k for k in range(8)]


def _in_parallel(work, jobs):
    with ProcessPoolExecutor(mp_context=get_context("forkserver"), initializer=_quiet) as processes:
        return list(processes.map(work, *zip(*jobs, strict=True), chunksize=4))


def _quiet():
    threadpool_limits(1)
    warnings.simplefilter("ignore", rt.DataWarning)


def _simulated(spread, way, seed, exact=False):
    truth = spread * np.random.default_rng(seed).standard_normal(40)
    found = study(
        way, truth, DOUBLINGS if way == "random" else BATCHES, np.random.default_rng([seed, 1]), exact
    )
    return pd.DataFrame(found).assign(case=f"spread {spread:g}", way=way, seed=seed)


def _as_good_as(runs, votes):
    """By way and goal, the votes that random pairs need to err as little, over those that the way had."""
    mean = runs.groupby(["way", "votes"])[list(GOALS)].mean()
    found = {}
    for way, goal in [*zip(GOALS, GOALS, strict=True), *product(["neighbours"], GOALS)]:
        curve = mean.loc["random", goal].cummin()[::-1]
        needed = np.interp(np.log(mean.loc[(way, votes), goal]), np.log(curve), np.log(curve.index), np.inf)
        found[f"{goal}, {'next_pairs' if way == goal else way}"] = np.exp(needed) / votes
    return pd.Series(found)


def _savings(runs, totals):
    rows, rng = {}, np.random.default_rng(0)
    for (case, some), votes in product(runs.groupby("case"), totals):
        by_seed = some.set_index("seed")
        seeds = by_seed.index.unique()
        again = [_as_good_as(by_seed.loc[rng.choice(seeds, len(seeds))], votes) for _ in range(200)]
        errors = pd.DataFrame(again).quantile([0.16, 0.84]).diff().iloc[1] / 2
        rows[f"{case}, {votes:,} votes"] = {
            name: f"{ratio:.2f} ± {errors[name]:.2f}" for name, ratio in _as_good_as(some, votes).items()
        }
    return pd.DataFrame(rows).T


def chosen_pairs():
    """The votes that random pairs need to do as well, as a multiple. 40 items, over 300 simulations."""
    jobs = product(SPREADS, ["random", "neighbours", *GOALS], range(300))
    return _savings(pd.concat(_in_parallel(_simulated, jobs)), [400, 800])


@cache
def _pool(name):
    """As (vote, winner and loser), and the own scores from all of them."""
    wins = rt.read(reference(f"data/wild/{name}.csv")).wins.tocoo()
    votes = np.repeat(np.column_stack([wins.row, wins.col]), wins.data, axis=0)
    return votes, fitted(votes, exact=True)[1].mean


def _replayed(name, way, seed):
    """Each pair that is asked for gets one of its real votes that has not been used."""
    (pool, truth), rng = _pool(name), np.random.default_rng(seed)
    n, pool = len(truth), rng.permutation(pool)
    key, free, known, found = np.sort(pool) @ [n, 1], np.ones(len(pool), bool), None, []
    for total in [*BATCHES[::2], 800, 1200, 1800, 2700, 4000] if way == "random" else BATCHES:
        while (wanted := total - (~free).sum()) > 0:
            if way in GOALS and known:
                spent = np.setdiff1d(np.flatnonzero(np.triu(np.ones((n, n)), 1)), key[free])
                never = Seen(np.repeat(np.column_stack(np.divmod(spent, n)), 5, axis=0), np.zeros(n, int))
                outlook = Outlook.of(*known, range(n)).only(range(n))
                goal = Goal(5 if way == "best five" else None)
                pairs = np.column_stack(plan_pairs(outlook, goal, wanted, rng, never)[:2])
            else:
                is_whole = known and known[0].data.n_items == n
                pairs = choose(way if is_whole else "random", 4 * n, n, known, rng)
            for asked in np.sort(pairs) @ [n, 1]:
                free[np.flatnonzero(free & (key == asked))[: int(total > (~free).sum())]] = False
        known, score = fitted(pool[~free], exact=False), np.zeros(n)
        score[known[0].data.items] = known[1].mean
        found.append({"case": name, "way": way, "seed": seed, "votes": total} | mistakes(score, truth))
    return pd.DataFrame(found)


def replayed_votes():
    """The same multiple for the 5,460 decided votes on 59 models, judged against all of them. 100 replays."""
    jobs = product(["llmfao_crowd-comparisons"], ["random", "neighbours", *GOALS], range(100))
    return _savings(pd.concat(_in_parallel(_replayed, jobs)), [400, 800])


def adaptive_coverage():
    """Of the 90% intervals of the own scores, as `sample` gives them. 40 items, over 40 simulations."""
    runs = pd.concat(_in_parallel(_simulated, product(SPREADS, GOALS, range(40), [True])))
    by_case = runs[runs["votes"].isin([160, 400, 800])].groupby(["case", "way", "votes"])["covered"]
    return by_case.agg(["mean", "sem"]).unstack()


def _forecast(spread, seed):
    forecast, took = votes_it_took(seed, spread)
    ends = {"under": took < forecast.low, "within": forecast.low <= took <= forecast.high}
    ends |= {"over": took > forecast.high, "by the median": took <= forecast.median}
    return {"spread": spread, "was open": forecast.high > 0} | ends


def forecast_votes():
    """Where the votes that it took lay in the 90% range. Two neighbours of 10, after 200 random votes."""
    found = pd.DataFrame(_in_parallel(_forecast, product(SPREADS, range(200))))
    by_spread = found[found.pop("was open")].groupby("spread")
    return by_spread.mean().assign(pairs=by_spread.size())


def planning_time():
    """Seconds, with ten votes an item. The own scores are worked out once, by whatever asks first."""
    rows = {}
    for n in (200, 2000):
        post = short_run(planted(np.random.default_rng(0).standard_normal(n), 10 * n))
        rows[f"{n:,} items"] = {
            "own scores": timed(post.scores)[0],
            "100 pairs": warm_seconds(post.next_pairs, 100),
            "100 pairs, top=5": warm_seconds(post.next_pairs, 100, top=5),
            "votes_needed": warm_seconds(post.votes_needed, *post.scores().index[:2]),
        }
    return pd.DataFrame(rows).T


# From the key to the end of the frame that shows the next pair.
STOPWATCH = """() => {
    const booth = document.querySelector(".rt-booth");
    window.times = [];
    addEventListener("keydown", (event) => { window.asked = event.timeStamp }, true);
    const stop = () => setTimeout(() => times.push(performance.now() - asked));
    const turns = { attributeFilter: ["data-turn"] };
    new MutationObserver(() => requestAnimationFrame(stop)).observe(booth, turns);
}"""


def next_pair_time():
    """Milliseconds from a key to the next pair, in JupyterLab. 200 items, and 100 votes at three a second."""
    rows = {}
    with TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        with served(["jupyterlab", *JUPYTER], folder, folder) as address:
            for before in (0, 4000):
                earlier = planted(np.random.default_rng(0).standard_normal(200), before, names=[*range(200)])
                table = pd.DataFrame(
                    [(*pair, "left", "simulated", "") for pair in earlier], columns=VOTE_COLUMNS
                )
                table.to_csv(folder / f"{before}.csv", index=False)
                page = browser.new_page()
                page.problems = []
                cell = f"import ranktiers as rt\nrt.collect(range(200), '{before}.csv')"
                run_notebook(page, (address, folder), f"after{before}", [cell])
                page.get_by_text("Which is better?").click(timeout=90_000)
                page.evaluate(STOPWATCH)
                for done in range(100):
                    page.wait_for_timeout(300)
                    page.keyboard.press("ArrowLeft")
                    page.wait_for_function(f"times.length > {done}")
                times = np.quantile(page.evaluate("times"), [0.5, 0.95, 1]).round()
                rows[f"after {before:,} votes"] = dict(zip(["median", "95%", "worst"], times, strict=True))
                page.close()
    return pd.DataFrame(rows).T
