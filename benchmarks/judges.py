"""Judges, camps, reliability, and scores within a group."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import in_new_process, timed
from scipy.special import expit

import ranktiers as rt
from ranktiers._routes.routes import analyse
from ranktiers._summaries.camps import opinion_of
from ranktiers._summaries.own_scores import OwnScores

from support import reference, short_run
from support.crowds import adaptive, crowd, mixed, trials
from support.votes import in_categories, part_of

WEIGHED = rt.Model(weigh_judges=True)


def weighing():
    """30 items and 40 judges, over 40 simulations. Of the bad ones, 25% are random and 15% reversed."""
    rows = {}
    for name, sharpness in {"40% bad": mixed(), "none bad": np.ones(40)}.items():
        for each in (20, 60, 150):
            found = trials(lambda seed, judges, each=each: crowd(seed, judges, each), sharpness, 40)
            rows[f"{name}, {each} votes each"] = found
    return pd.DataFrame(rows).T


def _ours(past, later, weigh, **options):
    post = short_run(past, judge="worker", model=rt.Model(weigh_judges=weigh), **options)
    scores = post.score_draws()
    leads = scores[later["left"]].to_numpy() - scores[later["right"]].to_numpy()
    if not weigh:
        return expit(leads).mean(axis=0)
    weights = post.judges()["weight"]
    return 0.5 + later["worker"].map(weights).fillna(weights.mean()).to_numpy() * (
        expit(leads).mean(axis=0) - 0.5
    )


def _crowd_kit(past, later):
    from crowdkit.aggregation import NoisyBradleyTerry

    fitted = NoisyBradleyTerry().fit(
        past.assign(label=past["left"].where(past["winner"] == "left", past["right"]))
    )
    # It reports the logistic of each score. A worker answers by skill with that chance, and else by bias.
    score = np.log(fitted.scores_ / (1 - fitted.scores_))
    skill, bias = (later["worker"].map(x).fillna(x.mean()) for x in (fitted.skills_, fitted.biases_))
    return (
        skill * expit(later["left"].map(score) - later["right"].map(score)) + (1 - skill) * bias
    ).to_numpy()


def crowd_votes():
    """Log loss on the llmfao votes with a winner, in ten folds. `error` is that of the gap to weighing."""
    votes = pd.read_csv(reference("data/wild/llmfao_crowd-comparisons.csv")).query("winner != 'tie'")
    fold = np.random.default_rng(0).permutation(len(votes)) % 10
    methods = {
        "weighed": lambda past, later: _ours(past, later, True),
        "unweighed": lambda past, later: _ours(past, later, False),
        "crowd-kit": _crowd_kit,
    }
    losses = {}
    for name, predict in methods.items():
        chance = np.zeros(len(votes))
        for k in range(10):
            chance[fold == k] = predict(votes[fold != k], votes[fold == k])
        losses[name] = -np.log(np.where(votes["winner"] == "left", chance, 1 - chance))
    losses = pd.DataFrame(losses)
    return pd.DataFrame({"log loss": losses.mean(), "error": losses.sub(losses["weighed"], axis=0).sem()})


def _weighed(file):
    seconds, post = timed(rt.sample, file, judge="worker", model=WEIGHED, seed=0, progress=False)
    return {
        "seconds": seconds + timed(lambda: (repr(post), post.judges()))[0],
        "camps": timed(post.camps, progress=False)[0],
        "reliability": timed(post.reliability)[0],
    }


def weighing_cost():
    """From a file of a million votes, by 50,000 judges on 200 items, to the printout and the verdicts."""
    with tempfile.TemporaryDirectory() as folder:
        crowd(0, mixed(50_000), 20, 200)[0].to_csv(file := Path(folder, "votes.csv"), index=False)
        return pd.Series(in_new_process(_weighed, file), name="a million votes").to_frame()


def within_coverage():
    """How often 90% intervals hold the scores of 20 items within a category, over 60 simulations."""
    rows = {}
    for name, by_prompt, group in [
        ("categories", 0, "category"),
        ("and prompts", 0.5, ["category", "prompt"]),
    ]:
        covered = []
        for seed in range(60):
            table, truth = in_categories(seed, by_prompt=by_prompt)
            whole = analyse(rt.read(table, group=group))
            found = [OwnScores.of(part_of(whole, f"c{k}")).columns(0.9) for k in range(5)]
            covered.append(
                [(one["low"] < t) & (t < one["high"]) for one, t in zip(found, truth, strict=True)]
            )
        rows[name] = np.mean(covered, axis=(0, 2))
    return pd.DataFrame(rows, ["1,500 votes", "600", "300", "100", "20"]).T


def camps():
    """40 judges and 30 items, over 40 simulations. Two camps have 24 and 16 judges, and unrelated orders."""
    one, two, rows = np.zeros(40, int), 1 * (np.arange(40) % 5 < 2), {}
    settings = {
        "one crowd": (one, 0),
        "tastes of 0.5": (one, 0.5),
        "tastes of 1": (one, 1),
        "two camps": (two, 0),
    }
    for name, (truth, taste) in (settings | {"two, with tastes of 0.5": (two, 0.5)}).items():
        for each in (20, 60, 300):
            tables = (crowd(seed, np.ones(40), each, taste=taste, camps=truth)[0] for seed in range(40))
            found = [
                opinion_of(analyse(rt.read(table, judge="worker")), None, lambda: None) for table in tables
            ]
            rows[f"{name}, {each} votes each"] = {
                "right number": np.mean([x.chance.shape[1] == truth.max() + 1 for x in found]),
                "placed": np.mean([pd.crosstab(truth, x.camp).max().sum() / 40 for x in found]),
            }
    return pd.DataFrame(rows).T


def reliability():
    """100 items in 20 rounds, over 10 simulations. `covered` is how often the interval holds the truth."""
    rows = {}
    for name, by_score in {"random": 0, "the last 15 adaptive": 0.75, "all adaptive": 1}.items():
        for spread in (0.3, 1, 2):
            found = []
            for seed in range(10):
                table, truth = adaptive(seed, rounds=20, spread=spread, by_score=by_score)
                post = short_run(table, draws=4)
                true, said = (
                    np.corrcoef(post.scores()["score"].sort_index(), truth)[0, 1] ** 2,
                    post.reliability(),
                )
                found.append({"true": true, **said, "covered": said["low"] < true < said["high"]})
            rows[f"{name}, spread {spread}"] = pd.DataFrame(found).mean()
    essays = short_run(reference("data/wild/essays_bisson2019.csv"), judge="judge")
    return pd.DataFrame(rows | {"essays": essays.reliability()}).T[[*found[0]]]
