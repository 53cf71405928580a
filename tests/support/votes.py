"""Votes on prompts, real and simulated from the definitions."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktiers as rt
from ranktiers._data.context import Context
from ranktiers._data.results import FIRST, TIE, Rows
from ranktiers._results.groups import _analysis, group_named
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores

from support import reference


def votes(seed, items=40, groups=12, size=6000, spread=0.8, effects=(), home=0.0, tie=0.0, balanced=True):
    """The votes and the items' centred scores. Covariates are x0, x1, ...; x0 goes with the items too."""
    rng = np.random.default_rng(seed)
    score, wordiness = 0.8 * rng.standard_normal(items), rng.standard_normal(items)
    in_group = score + spread * rng.standard_normal((groups, items))
    share = np.ones(groups) if balanced else rng.lognormal(0, 1.2, groups)
    group, left = rng.choice(groups, size, p=share / share.sum()), rng.integers(items, size=size)
    right = (left + rng.integers(1, items, size)) % items
    x = rng.standard_normal((size, len(effects)))
    x[:, :1] += (wordiness[left] - wordiness[right])[:, None]
    d = in_group[group, left] - in_group[group, right] + x @ np.array(effects) + home
    tied = rng.random(size) < tie / (2 * np.cosh(d / 2) + tie)
    winner = np.select([tied, rng.random(size) < expit(d)], ["tie", "left"], "right")
    columns = {"left": left, "right": right, "winner": winner, "prompt": group}
    return pd.DataFrame(columns | {f"x{k}": x[:, k] for k in range(len(effects))}), score - score.mean()


def rankings(seed, items=20, groups=12, size=600, length=4, spread=0.8):
    """Ballots by judge, under Plackett-Luce; and the items' centred scores."""
    rng = np.random.default_rng(seed)
    score = 0.8 * rng.standard_normal(items)
    in_group, judge = score + spread * rng.standard_normal((groups, items)), rng.integers(groups, size=size)
    offered = rng.random((size, items)).argsort(axis=1)[:, :length]
    ranked = np.take_along_axis(offered, np.argsort(-rng.gumbel(in_group[judge[:, None], offered])), axis=1)
    table = pd.DataFrame(ranked, columns=[f"rank{k + 1}" for k in range(length)]).map("i{:02}".format)
    return table.assign(panel=judge), score - score.mean()


def own_scores(data, model=None, **options):
    """`Posterior.scores` in the items' order, without the wait for tiers."""
    analysis = analyse(rt.read(data, **options), model)
    return pd.DataFrame(OwnScores.of(analysis).columns(0.9), analysis.data.index)


def through_the_approximation(comparisons):
    """Plain data with an empty context, which sends it down the Gaussian route."""
    data = comparisons._inner
    first, second, tied, venue, times = data.results
    rows = Rows(first, second, np.where(tied, TIE, FIRST), venue, times)
    return rt.Comparisons(replace(data, listed=rows, context=Context((), (), np.zeros((len(times), 0)))))


def llmfao(name):
    """The votes, with the logarithms of the answers' lengths."""
    found = pd.read_csv(reference(f"data/wild/llmfao_{name}-comparisons.csv"))
    answers = pd.read_json(reference("data/wild/llmfao_results.jsonl"), lines=True)
    length = np.log1p(answers.set_index(["prompt", "model"])["result"].str.len())
    for side, model in [("left", "model_x"), ("right", "model_y")]:
        found[f"{side}_log_len"] = length.loc[
            list(zip(found["prompt"], found[model], strict=True))
        ].to_numpy()
    return found


def share_that_differs(found, seed, scores=own_scores, **options):
    """Of the items, between two random halves of the prompts, beyond a 90% interval."""
    prompts = np.random.default_rng(seed).permutation(found["prompt"].unique())
    half = found["prompt"].isin(prompts[: len(prompts) // 2])
    one, other = scores(found[half], **options).align(scores(found[~half], **options), "inner", 0)
    gap = one["score"] - other["score"]
    return ((gap - gap.mean()).abs() > np.hypot(one.high - one.low, other.high - other.low) / 2).mean()


def in_categories(seed, items=20, sizes=(1500, 600, 300, 100, 20), by_prompt=0.0):
    """Votes with four prompts to a category, and the centred scores by category."""
    rng = np.random.default_rng(seed)
    score = rng.standard_normal(items) + 0.6 * rng.standard_normal((len(sizes), items))
    category = np.repeat(np.arange(len(sizes)), sizes)
    prompt, left = 4 * category + rng.integers(4, size=len(category)), rng.integers(items, size=len(category))
    right = (left + rng.integers(1, items, len(left))) % items
    seen = np.repeat(score, 4, axis=0) + by_prompt * rng.standard_normal((4 * len(sizes), items))
    won = rng.random(len(left)) < expit(seen[prompt, left] - seen[prompt, right])
    table = {"left": left, "right": right, "winner": np.where(won, "left", "right"), "prompt": prompt}
    table = pd.DataFrame(table).assign(category=[f"c{k}" for k in category])
    return table, score - score.mean(axis=1, keepdims=True)


def part_of(whole, label, by=None):
    return _analysis(whole, group_named(whole, label, by))
