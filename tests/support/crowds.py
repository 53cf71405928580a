"""Judges, simulated from the definitions."""

import numpy as np
import pandas as pd
from scipy.special import expit, softmax

import ranktiers as rt
from ranktiers._routes.routes import analyse
from ranktiers._summaries.judges import judges_table

from support.votes import own_scores


def crowd(seed, sharpness, each=60, items=30, spread=1.0, taste=0.0, camps=None):
    """Votes, and the centred scores. Judge g sees `sharpness[g]` times the scores of camp `camps[g]`."""
    rng, n = np.random.default_rng(seed), len(sharpness)
    camps = np.zeros(n, int) if camps is None else np.asarray(camps)
    score = spread * rng.standard_normal((camps.max() + 1, items))
    judge = np.repeat(np.arange(n), each)
    left = rng.integers(items, size=len(judge))
    right = (left + rng.integers(1, items, len(judge))) % items
    seen = np.asarray(sharpness)[:, None] * score[camps]
    seen += taste * rng.standard_normal(seen.shape)
    won = rng.random(len(judge)) < expit(seen[judge, left] - seen[judge, right])
    table = {"left": left, "right": right, "winner": np.where(won, "left", "right"), "worker": judge}
    return pd.DataFrame(table), (score - score.mean(axis=1, keepdims=True)).squeeze()


def mixed(n=40, random=0.25, turned=0.15):
    """Sharpnesses: the random judges, then the reversed, then the careful."""
    counts = [round(random * n), round(turned * n)]
    return np.repeat([0.0, -1.0, 1.0], [*counts, n - sum(counts)])


def panel(seed, sharpness, each=12, items=20, length=4, camps=None):
    """Likewise, rankings under Plackett-Luce."""
    rng, n = np.random.default_rng(seed), len(sharpness)
    camps = np.zeros(n, int) if camps is None else np.asarray(camps)
    score, judge = rng.standard_normal((camps.max() + 1, items)), np.repeat(np.arange(n), each)
    offered = rng.random((len(judge), items)).argsort(axis=1)[:, :length]
    seen = (np.asarray(sharpness)[:, None] * score[camps])[judge[:, None], offered]
    ranked = np.take_along_axis(offered, np.argsort(-rng.gumbel(seen)), axis=1)
    table = pd.DataFrame(ranked, columns=[f"rank{k + 1}" for k in range(length)]).map("i{:02}".format)
    return table.assign(worker=judge), (score - score.mean(axis=1, keepdims=True)).squeeze()


def wrongly_ordered(score, truth):
    """The share of the pairs."""
    score, n = np.asarray(score), len(truth)
    return ((score[:, None] - score) * (truth[:, None] - truth) < 0).sum() / (n * (n - 1))


def adaptive(seed, items=100, rounds=10, spread=1.0, by_score=1.0):
    """In the last share `by_score` of the rounds, each item meets its neighbour by the wins so far."""
    rng, rows = np.random.default_rng(seed), []
    score, guess = spread * rng.standard_normal(items), np.zeros(items)
    for done in range(rounds):
        a, b = (
            np.argsort((done >= (1 - by_score) * rounds) * guess + 1e-3 * rng.random(items)).reshape(-1, 2).T
        )
        won = rng.random(len(a)) < expit(score[a] - score[b])
        rows += zip(np.where(won, a, b), np.where(won, b, a), strict=True)
        winner, loser = np.array(rows).T
        for _ in range(50):  # towards the mode under a normal prior
            upset = expit(guess[loser] - guess[winner])
            slope = np.bincount(winner, upset, items) - np.bincount(loser, upset, items) - guess / 4
            guess += slope / (1 + len(rows) / items)
    return pd.DataFrame(rows, columns=["winner", "loser"]), score - score.mean()


def survey(seed, size=600, items=12, shown=4):
    """Best-worst tasks, ten to a respondent, and the centred scores."""
    rng = np.random.default_rng(seed)
    score, rows = rng.standard_normal(items), []
    for _ in range(size):
        offered = rng.choice(items, shown, replace=False)
        best = rng.choice(offered, p=softmax(score[offered]))
        rest = offered[offered != best]
        rows.append([*offered, best, rng.choice(rest, p=softmax(-score[rest]))])
    columns = [*(f"shown{k + 1}" for k in range(shown)), "best", "worst"]
    table = pd.DataFrame(rows, columns=columns).map("i{:02}".format)
    return table.assign(respondent=np.arange(size) // 10), score - score.mean()


def verdicts(table, model=None, **options):
    return judges_table(analyse(rt.read(table, judge="worker", **options), model)).sort_index()


def trials(make, sharpness, n):
    """By trial: pairs in the wrong order without and with weighing, coverage, and who is accused."""
    found = []
    for seed in range(n):
        table, truth = make(seed, sharpness)
        data = rt.read(table, judge="worker")
        plain, weighed = analyse(data).solver.plain.item_scores, own_scores(data, rt.Model(weigh_judges=True))
        accused = verdicts(table)["verdict"].isin(["random", "reversed"]).to_numpy()
        found.append(
            {
                "plain": wrongly_ordered(plain, truth),
                "weighed": wrongly_ordered(weighed["score"], truth),
                "covered": ((weighed["low"] < truth) & (truth < weighed["high"])).mean(),
                "found": accused[sharpness <= 0].sum() / max((sharpness <= 0).sum(), 1),
                "accused": accused[sharpness > 0].mean(),
            }
        )
    return pd.DataFrame(found).mean()
