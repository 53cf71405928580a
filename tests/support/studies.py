"""Studies with a simulated judge, whose pairs are chosen in several ways."""

import warnings

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktiers as rt
from ranktiers._gaussian.of_results import of_results
from ranktiers._observations.pairs import RowObservations
from ranktiers._results.next_pairs import next_pairs
from ranktiers._results.votes_needed import VotesNeeded
from ranktiers._routes.gaussian import GaussianAnalysis
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores

from support.crowds import wrongly_ordered


def fitted(votes, exact):
    """An analysis and its own scores, without tiers. The Gaussian fit is some ten times as quick."""
    with warnings.catch_warnings(action="ignore", category=rt.DataWarning):
        data = rt.read(pd.DataFrame(votes, columns=["winner", "loser"]))
    analysis = analyse(data)
    if not exact:
        rows = RowObservations(analysis.data, analysis.problem.model)
        analysis = GaussianAnalysis(data, rows, of_results(rows))
    return analysis, OwnScores.of(analysis)


def judged(pairs, truth, rng):
    """As (vote, winner and loser)."""
    won = rng.random(len(pairs)) < expit(truth[pairs[:, 0]] - truth[pairs[:, 1]])
    return np.where(won[:, None], pairs, pairs[:, ::-1])


def in_rounds(n, n_items, order):
    """Rounds in which each item meets its neighbour in an `order`."""
    rounds = [order()[: n_items // 2 * 2].reshape(-1, 2) for _ in range(-(-n // (n_items // 2)))]
    return np.vstack(rounds)[:n]


def choose(way, n, n_items, known, rng):
    """`known` is what `fitted` gives, or None at the start. The items are numbered from 0."""
    if way == "random":
        first = rng.integers(n_items, size=n)
        return np.column_stack([first, (first + rng.integers(1, n_items, n)) % n_items])
    if known is None:
        return in_rounds(n, n_items, lambda: rng.permutation(n_items))
    if way == "neighbours":  # the jitter is of about one place, or the same two would always meet
        return in_rounds(n, n_items, lambda: np.argsort(known[1].rank + rng.standard_normal(n_items)))
    return next_pairs(*known, n, {"order": None, "best five": 5}[way], None, 0)[["a", "b"]].to_numpy()


def study(way, truth, totals, rng, exact=False):
    """After each batch, which brings the votes up to the next of `totals`: how good the own scores are."""
    votes, known, n = np.zeros((0, 2), int), None, len(truth)
    for total in totals:
        pairs = choose(way, total - len(votes), n, known, rng)
        votes = np.vstack([votes, judged(pairs, truth, rng)])
        analysis, own = known = fitted(votes, exact)
        centred, ends, score = truth[analysis.data.items], own.columns(0.9), np.zeros(n)
        centred, score[analysis.data.items] = centred - centred.mean(), own.mean
        covered = np.mean((ends["low"] < centred) & (centred < ends["high"]))
        yield {"votes": total, "covered": covered} | mistakes(score, truth)


def mistakes(score, truth):
    """The share of the pairs in the wrong order, and how many of the best five are missed."""
    missed = np.setdiff1d(np.argsort(-truth)[:5], np.argsort(-score)[:5])
    return {"order": wrongly_ordered(score, truth), "best five": len(missed)}


def votes_it_took(seed, spread=1.0, n_items=10, before=200, exact=False):
    """For two neighbours, the forecast, and the votes until a new fit of all the results settled the gap."""
    rng = np.random.default_rng(seed)
    truth, small = spread * rng.standard_normal(n_items), np.log(0.55 / 0.45)
    votes = judged(choose("random", before, n_items, None, rng), truth, rng)
    analysis, own = fitted(votes, exact)
    pair = own.order[rng.integers(n_items - 1) :][:2]
    forecast = VotesNeeded(analysis, own, *pair.tolist(), 0.55, 0.95, 10_000, 0.9)
    while True:
        gaps = own.draws.score[:, pair] @ [1, -1]
        if max(np.mean(gaps > 0), np.mean(gaps < 0), np.mean(np.abs(gaps) < small)) >= 0.95:
            return forecast, len(votes) - before
        more = max(1, int(0.05 * (len(votes) - before)))
        votes = np.vstack([votes, judged(np.tile(pair, (more, 1)), truth, rng)])
        own = fitted(votes, exact)[1]


def vote_in(path, judge, together):
    """For another process. Every second vote is taken back."""
    collector = rt.collect(range(100), path, judge=judge)
    together.wait(120)
    for _ in range(60):
        collector.vote("skip")
        collector.vote("tie")
        collector.undo()
