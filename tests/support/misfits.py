"""Results that do and do not come from a ladder."""

import warnings

import numpy as np

import ranktiers as rt
from ranktiers._results.verdict import misfit_in_words
from ranktiers._routes.routes import analyse
from ranktiers._summaries.misfit import Misfit
from ranktiers._summaries.own_scores import OwnScores

# Of a difference in pairs, and of one item's merit in rankings. Only the first of each is our model's.
PAIR_NOISE = {
    "logistic": lambda rng, size: rng.logistic(size=size),
    "normal": lambda rng, size: rng.normal(0, 1.7, size),
    "heavy-tailed": lambda rng, size: 1.4 * rng.standard_t(2, size),
}
RANKING_NOISE = {
    "Gumbel": lambda rng, size: rng.gumbel(size=size),
    "normal": lambda rng, size: rng.normal(0, 1.3, size),
}


def read(source, **options):
    with warnings.catch_warnings(action="ignore", category=rt.DataWarning):
        return rt.read(source, **options)


def pairs(lead, n_results, rng, noise="logistic"):
    """`lead[a, b]` is a's log odds against b."""
    a = rng.integers(len(lead), size=n_results)
    b = (a + rng.integers(1, len(lead), size=n_results)) % len(lead)
    won = PAIR_NOISE[noise](rng, n_results) < lead[a, b]
    return read([(f"i{x}", f"i{y}") for x, y in zip(np.where(won, a, b), np.where(won, b, a), strict=True)])


def rankings(scores, length, rng, noise="Gumbel"):
    """`scores[voter, item]`. Each voter ranks so many items, chosen at random."""
    seen = rng.random(scores.shape).argsort(axis=1)[:, :length]
    merit = np.take_along_axis(scores, seen, 1) + RANKING_NOISE[noise](rng, seen.shape)
    ballots = np.take_along_axis(seen, np.argsort(-merit), 1)
    return read([[f"i{item}" for item in ballot] for ballot in ballots], layout="ballots")


def _log_uniform(rng, low, high):
    return round(np.exp(rng.uniform(np.log(low), np.log(high))))


def ladder_of_pairs(seed, noise="logistic"):
    rng = np.random.default_rng(seed)
    score = rng.normal(0, rng.uniform(0, 2.5), _log_uniform(rng, 5, 150))
    return pairs(score[:, None] - score, _log_uniform(rng, 15, 10_000), rng, noise)


def ladder_of_rankings(seed, noise="Gumbel"):
    rng = np.random.default_rng(seed)
    score = rng.normal(0, rng.uniform(0, 2.5), _log_uniform(rng, 5, 150))
    length = _log_uniform(rng, 3, min(len(score), 20))
    return rankings(np.tile(score, (_log_uniform(rng, 15, 10_000 / length), 1)), length, rng, noise)


def cycle(n_items, n_results, seed, edge=1.0):
    """Three kinds of item, as rock, paper and scissors, on top of a ladder."""
    rng, kind = np.random.default_rng(seed), np.arange(n_items) % 3
    score = rng.normal(0, 0.5, n_items)
    return pairs(score[:, None] - score + edge * np.array([0, 1, -1])[kind - kind[:, None]], n_results, rng)


def camps(n_items, n_voters, length, seed, minority=0.5):
    """The minority holds the reverse order."""
    rng = np.random.default_rng(seed)
    side = np.where(rng.random(n_voters) < minority, -1, 1)
    return rankings(np.outer(side, np.linspace(2, -2, n_items)), length, rng)


def announced(data, model=None):
    analysis = analyse(data, model)
    return " ".join(misfit_in_words(Misfit.of(analysis, OwnScores.of(analysis)), analysis.data.index))
