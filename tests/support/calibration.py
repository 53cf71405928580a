"""Simulation-based calibration (Talts and others, 2018).

With the truth drawn from the prior, its rank among the posterior draws is uniform.
"""

import numpy as np
from scipy.special import factorial

import ranktiers as rt
from ranktiers._mcmc.chain import Chain
from ranktiers._routes.routes import analyse
from ranktiers._run.run import balanced_mix


def calibration_ranks(replicates, seed, n=30, comparisons=400, draws=60, thin=15):
    rng, ranks = np.random.default_rng(seed), []
    r = np.arange(1, n + 1)
    for chain_seed in np.random.SeedSequence(seed).spawn(replicates):
        n_tiers = rng.choice(r, p=1 / factorial(r) / (1 / factorial(r)).sum())
        cuts = np.sort(rng.choice(r[:-1], n_tiers - 1, replace=False))
        tier = rng.permutation(np.searchsorted(cuts, np.arange(n), side="right"))
        truth = rng.logistic(size=n_tiers)[tier]
        a = np.concatenate([np.arange(n), rng.integers(n, size=comparisons - n)])
        b = (a + rng.integers(1, n, size=comparisons)) % n
        won = rng.logistic(size=comparisons) < truth[a] - truth[b]
        winner, loser = np.where(won, a, b), np.where(won, b, a)

        problem = analyse(rt.read(list(zip(winner.tolist(), loser.tolist(), strict=True)))).problem
        chain = Chain.starting(np.zeros(n, int), np.zeros(1), problem.theta, chain_seed)
        mix = balanced_mix(problem, 3)
        kept = chain.advance(problem, mix, 1, 200)[0].advance(problem, mix, draws, thin)[1]
        s = np.vstack([truth, np.take_along_axis(kept.score, kept.tier, axis=1)])
        quantities = {
            "n_tiers": np.array([len(set(row)) for row in s]),
            "score": s[:, 0],
            "difference": s[:, 1] - s[:, 2],
            "tier size": (s == s[:, :1]).sum(axis=1),
            "log likelihood": -np.logaddexp(0, s[:, loser] - s[:, winner]).sum(axis=1).round(8),
        }
        ranks.append(
            {
                name: ((x < x[0]).sum() + rng.random() * (x == x[0]).sum()) / len(x)
                for name, x in quantities.items()
            }
        )
    return {name: [row[name] for row in ranks] for name in ranks[0]}
