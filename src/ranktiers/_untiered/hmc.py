"""Draw from the untiered posterior by Hamiltonian Monte Carlo. The seed is fixed, so results repeat."""

from collections.abc import Callable
from math import ceil
from typing import NamedTuple

import numpy as np

from ranktiers._mcmc import mixing
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._types import Floats, Ints
from ranktiers._untiered.likelihood import CHAINS
from ranktiers._untiered.soft import SoftDirections
from ranktiers._untiered.target import Position, WhitenedPosterior, by_chain, in_rows

_WARM_UP = (15, 25)  # iterations before and after the reference point is moved to the chains' mean
_FEWEST_DRAWS, _MOST_DRAWS, _WORK = 128, 500, 4e6  # of each chain; work is draws x the size of the data
_BEST_ACCEPTANCE = 0.8
_LENGTHS = (1.7, 5.0, 15.0, 45.0)  # of a path; a quarter turn of a standard normal is 1.57
_MOST_LEAPS = 200
_LEAST_ESS = 160


class OwnDraws(NamedTuple):
    problem: Problem
    score: Floats  # [draw, item]; the chains take turns. Centred draw by draw unless the unit has a level
    theta: Floats
    spread: Floats
    converged: bool

    def item_scores(self, items: slice | Ints) -> Floats:
        return self.score[:, items].astype(float)


def hmc_draws(problem: Problem, mode: Tiers, checkpoint: Callable[[], None]) -> OwnDraws:
    """`mode` has a tier for each item. `checkpoint` is called before each move, and may wait or raise."""
    slots = [parameter.slot for parameter in problem.terms.parameters]
    with np.errstate(all="ignore"):  # a path that diverges is refused
        chains = _Chains(problem, np.concatenate([mode.item_scores, mode.theta[slots]]), checkpoint)
        size = 5 * problem.n_items + problem.evidence.gradient_work
        for length in _LENGTHS:
            kept, control = chains.keep(int(np.clip(_WORK / size, _FEWEST_DRAWS, _MOST_DRAWS)), length)
            if (converged := _has_mixed(kept)) or length > _MOST_LEAPS * chains.step:
                break
    kept, n = kept.reshape(-1, kept.shape[-1]), problem.n_items
    kept[:, :n] += control - control.mean()
    theta = np.zeros((len(kept), problem.n_varying))
    theta[:, slots] = kept[:, n:-1]
    return OwnDraws(problem, kept[:, :n], theta, np.exp(kept[:, -1]), converged)


class _Chains:
    def __init__(self, problem: Problem, reference: Floats, checkpoint: Callable[[], None]) -> None:
        self._checkpoint = checkpoint
        self._rng, self._n, likelihood = (
            np.random.default_rng(0),
            problem.n_items,
            problem.evidence.for_chains(problem),
        )
        self.step = len(reference) ** -0.25
        for iterations in _WARM_UP:
            self._target = WhitenedPosterior(problem, likelihood, reference)
            self._position = self._target.at(self._rng.standard_normal((self._target.size, CHAINS)))
            self._soft = SoftDirections.of(self._target, self._position.z[:, 0])
            reference = self._tune(iterations, _LENGTHS[0])

    def keep(self, draws: int, length: float) -> tuple[Floats, Floats]:
        """As (draw, chain, scores and parameters and log spread); and the mean control variate."""
        if length != _LENGTHS[0]:
            self._tune(_WARM_UP[-1], length)
        kept, control = np.empty((draws, CHAINS, self._target.size), np.float32), np.zeros(self._n)
        for row in kept:
            self._move(length)
            point = self._position.point
            row[:, : self._n] = (point[: self._n] - point[: self._n].mean(axis=0)).T
            row[:, self._n : -1], row[:, -1] = point[self._n :].T, self._position.log_spread
            control += self._target.control(self._position).mean(axis=1) / draws
        return kept, control

    def _tune(self, iterations: int, length: float) -> Floats:
        """Adapt the step. Returns the mean point of the later iterations."""
        points = []
        for iteration in range(iterations):
            self.step *= np.exp((self._move(length) - _BEST_ACCEPTANCE) * 1.5 / np.sqrt(1 + iteration))
            self._rescue()
            points.append(self._position.point.mean(axis=1))
        return np.mean(points[iterations // 3 :], axis=0)

    def _rescue(self) -> None:
        """Move chains that lie far below the best to it. Lopsided records make cliffs that no step leaves."""
        density = np.nan_to_num(self._position.log_density, nan=-np.inf)
        lost = density < density.max() - 10 - 4 * np.sqrt(self._target.size)
        source = np.where(lost, density.argmax(), np.arange(CHAINS))
        self._position = Position(*(part.take(source, axis=-1) for part in self._position))

    def _move(self, length: float) -> float:
        """One path for each chain. Returns their mean chance of acceptance."""
        self._checkpoint()
        rng, start, stretched = self._rng, self._position, self._soft.stretched
        leaps = min(ceil(length / self.step), _MOST_LEAPS)
        # Varied steps keep paths from closing on themselves, and free a chain from a steep place.
        step = in_rows(min(self.step, length / leaps) * rng.uniform(0.6, 1.4, CHAINS), len(start.z))
        momentum, end = rng.standard_normal(start.z.shape), start
        gain = by_chain(momentum, momentum) / 2 - start.log_density
        for leap in range(leaps):
            momentum += (step if leap else step / 2) * stretched(end.slope)
            end = self._target.at(end.z + step * stretched(momentum), leap == leaps - 1)
        momentum += step / 2 * stretched(end.slope)
        gain += end.log_density - by_chain(momentum, momentum) / 2
        chance = np.where(np.isfinite(gain), np.exp(np.minimum(gain, 0)), 0.0)
        accepted = rng.random(CHAINS) < chance
        self._position = Position(
            *(np.where(accepted, new, old) for new, old in zip(end, start, strict=True))
        )
        return float(chance.mean())


def _has_mixed(kept: Floats) -> bool:
    """Of (draw, chain, quantity). The spread, which comes last, is always looked at."""
    by_chain = kept.swapaxes(0, 1)
    watched = np.append(mixing.most_disputed(by_chain), -1)
    return bool(mixing.bulk_ess(by_chain[..., watched]).min() >= _LEAST_ESS)
