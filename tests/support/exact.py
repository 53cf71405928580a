"""The exact posterior of a tiny problem, by enumeration and quadrature.

It is written from the definitions and shares no code with the package.
"""

from itertools import combinations
from math import comb, factorial, prod

import numpy as np
from scipy.special import expit

from support import z_scores

GRID = np.arange(-15, 15.01, 0.75)


def partitions(n):
    labels = [[0]]
    for _ in range(n - 1):
        labels = [[*start, k] for start in labels for k in range(max(start) + 2)]
    return labels


def published(sizes):
    n = sum(sizes)
    return prod(map(factorial, sizes)) / (n * factorial(n) * comb(n - 1, len(sizes) - 1))


def logistic(s):
    return expit(s) * expit(-s)


def pairwise(wins):
    """The Bradley-Terry likelihood of a matrix of wins, as a function of the items' scores."""
    return lambda s: prod(expit(s[i] - s[j]) ** w for (i, j), w in np.ndenumerate(np.array(wins)) if w)


def events(tier):
    """Indicators of each number of tiers, and of each pair sharing one."""
    n = len(tier)
    n_tiers = sum(1 - np.any([tier[i] == tier[j] for j in range(i)], axis=0) for i in range(1, n)) + 1
    pairs = list(combinations(range(n), 2))
    return [n_tiers == r for r in range(1, n + 1)] + [tier[i] == tier[j] for i, j in pairs]


def weights(n, likelihood, partition_prior=published, score_prior=logistic, grid=GRID):
    """The unnormalised probability of each partition, and its integral of tanh(s_0 - s_last)."""
    found = []
    for labels in partitions(n):
        scores = np.meshgrid(*[grid] * (max(labels) + 1), indexing="ij", sparse=True)
        by_item = [scores[label] for label in labels]
        density = prod(score_prior(s) * (grid[1] - grid[0]) for s in scores) * likelihood(by_item)
        density = density * partition_prior(np.bincount(labels).tolist())
        found.append([density.sum(), (density * np.tanh((by_item[0] - by_item[-1]) / 2)).sum()])
    return np.array(found)


def three_own_scores(step=0.1):
    """Centred scores as (item, point), and each point's prior weight without tiers.

    They are normal in a plane, with a spread that is Gamma(2, 1). Over the spread, that gives the
    distance r from the origin the density r int exp(-x - r^2 / 2x^2) / x dx.
    """
    radius, angle = np.arange(step / 2, 20, step), np.linspace(0, 2 * np.pi, 120, endpoint=False)
    spread = np.geomspace(1e-4, 60, 2000)[:, None]
    weight = np.repeat(radius * np.exp(-spread - radius**2 / (2 * spread**2)).sum(axis=0), len(angle))
    directions = np.sqrt(2 / 3) * np.cos(angle + 2 * np.pi / 3 * np.arange(3)[:, None])
    return (radius[:, None] * directions[:, None, :]).reshape(3, -1), weight / weight.sum()


def expectations(n, found):
    total = found[:, 0].sum()
    indicators = np.array([events(np.array(labels)) for labels in partitions(n)], float)
    return np.append(found[:, 0] @ indicators, found[:, 1].sum()) / total


def worst_error(draws, truth):
    """The largest miss, in Monte Carlo errors. Among a few dozen, 4.5 has a chance of 1 in 5,000."""
    lead = draws.item_scores(np.array([0])) - draws.item_scores(np.array([-1]))
    seen = [*events(np.moveaxis(draws.tier, -1, 0)), np.tanh(lead[..., 0] / 2)]
    return np.abs(z_scores(np.stack(seen, axis=-1), truth)).max()
