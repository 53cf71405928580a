"""Chances of winning, losing and tying the next comparison."""

from typing import Protocol

import numpy as np
from scipy.special import ndtri

from ranktiers._data.lineups import SINGLES, Lineups
from ranktiers._model.design import Design
from ranktiers._model.margins import Points
from ranktiers._model.outcomes import LOSS, ON_NEUTRAL_GROUND, WIN, log_weights
from ranktiers._model.problem import Problem
from ranktiers._types import Floats, Ints

_BLOCK_CELLS = 1_000_000


class Scored(Protocol):
    """Draws along one axis, with tiers or without."""

    @property
    def theta(self) -> Floats: ...

    def item_scores(self, items: Ints) -> Floats: ...


def log_chances(
    problem: Problem,
    thetas: Floats,
    d: Floats,
    venue: Ints | int = ON_NEUTRAL_GROUND,
    players: Ints | int = 2,
) -> Floats:
    """Log probabilities as (outcome, draw, pair), from leads as (draw, pair). `players` are of both sides."""
    pair_model, out = problem.pair_model, np.empty((3, *d.shape))
    for one_venue in np.unique(venue).tolist():
        pairs = np.broadcast_to(venue == one_venue, d.shape[1])
        if problem.group_noise:
            for n in np.unique(players).tolist():
                alike = pairs & (players == n)
                out[:, :, alike] = _in_a_new_group(problem, d[:, alike], one_venue, problem.noise_among(n))
        elif not problem.terms.parameters:
            out[:, :, pairs] = log_weights(pair_model, problem.theta, d[:, pairs], one_venue)
        else:
            for draw, theta in enumerate(thetas):
                out[:, draw, pairs] = log_weights(
                    pair_model, problem.whole_theta(theta), d[draw, pairs], one_venue
                )
    return out - np.logaddexp(out[WIN], out[LOSS]) if problem.model.likelihood == "springrank" else out


def _in_a_new_group(problem: Problem, d: Floats, venue: int, noise: float) -> Floats:
    """Log probabilities, from a table of the chances averaged over what the group adds to d."""
    from scipy.ndimage import gaussian_filter1d

    grid, step = np.linspace(-1, 1, 2001, retstep=True)
    reach = 25 + 5 * noise
    table = np.exp(log_weights(problem.pair_model, problem.theta, reach * grid, venue))
    table = gaussian_filter1d(table, noise / (reach * step), mode="nearest", truncate=5)
    with np.errstate(divide="ignore"):
        return np.log([np.interp(d, reach * grid, row) for row in table])


def even_quantiles(n: int) -> Floats:
    """Of the standard normal."""
    return ndtri((np.arange(n) + 0.5) / n)


def blocks(n_pairs: int, n_draws: int) -> list[slice]:
    width = max(1, _BLOCK_CELLS // n_draws)
    return [slice(start, start + width) for start in range(0, n_pairs, width)]


def chances(
    problem: Problem,
    pooled: Scored,
    first: Ints,
    second: Ints,
    venue: Ints | int = ON_NEUTRAL_GROUND,
    shift: Floats | float = 0.0,
    lineups: Lineups = SINGLES,
) -> Floats:
    """Probabilities as (outcome, draw, pair). `shift` is what covariates add."""
    d = Design.of_sides(first, second, lineups).leads(pooled.item_scores) + shift
    return np.exp(log_chances(problem, pooled.theta, d, venue, lineups.sizes(first) + lineups.sizes(second)))


def mean_chances(
    problem: Problem,
    pooled: Scored,
    first: Ints,
    second: Ints,
    venue: Ints,
    shift: Floats | float = 0.0,
    lineups: Lineups = SINGLES,
) -> Floats:
    """Probabilities as (outcome, pair)."""
    means, shifts = np.empty((3, len(first))), np.broadcast_to(shift, len(first))
    for block in blocks(len(first), len(pooled.theta)):
        means[:, block] = chances(
            problem, pooled, first[block], second[block], venue[block], shifts[block], lineups
        ).mean(axis=1)
    return means


def mean_margins(
    problem: Problem,
    pooled: Scored,
    first: Ints,
    second: Ints,
    shift: Floats,
    lineups: Lineups,
    points: Points,
    prob: float,
) -> Floats:
    """As `Points.forecast` gives them. Each draw meets a new group of its own."""
    n, found = len(pooled.theta), np.empty((3, len(first)))
    group = np.random.default_rng(0).permutation(even_quantiles(n))[:, None]
    noise = problem.noise_among(lineups.sizes(first) + lineups.sizes(second))
    for block in blocks(len(first), max(n, 4000)):
        leads = Design.of_sides(first[block], second[block], lineups).leads(pooled.item_scores)
        found[:, block] = points.forecast(leads + shift[block] + group * noise[block], prob)
    return found
