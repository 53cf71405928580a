"""Chains that use only some of the moves."""

import numpy as np

import ranktiers as rt
from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.results import Rows
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.draws import Draws, join
from ranktiers._mcmc.sweep import Mix
from ranktiers._routes.routes import analyse

MOVES = {
    "single items": Mix(jumps=0),
    "single items, no score moves": Mix(jumps=0, score_rounds=0),
    "split-merge": Mix(item_passes=0, jumps=3),
    "split-merge, short reach": Mix(item_passes=0, jumps=3, reach=1.0),
    "insertions, and a few splits": Mix(item_passes=0, jumps=1, insertions=10),
    "all": Mix(insertions=2),
}


def from_matrix(wins):
    first, second = np.nonzero(wins)
    results = Rows.of_wins(first, second, np.array(wins, float)[first, second]).summed()
    return rt.Comparisons(Dataset(item_index(range(len(wins))), results))


def problem_of(wins):
    return analyse(from_matrix(wins)).problem


def draws_of(problem, mix, draws=10_000, thin=4, n_tiers=1):
    parts, tier = [], np.arange(problem.n_items) % n_tiers
    for seed in np.random.SeedSequence(0).spawn(4):
        chain = Chain.starting(tier, np.arange(float(n_tiers)), problem.theta, seed)
        chain = chain.advance(problem, mix, 1, 200)[0]
        parts.append(Draws.of_one_chain(chain.advance(problem, mix, draws, thin)[1]))
    return join(parts, 0)
