"""Drive the chains: warm them up, collect draws, and run longer until they converge.

The work is a generator of short steps, so that a caller can watch, pause or stop between them.
Each chain has its own random stream and the plan depends only on the draws, so the result is
the same on any number of threads or processes.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

import numpy as np

from ranktiers._errors import ConvergenceWarning, InputError, warn, whole_number, within_limits
from ranktiers._mcmc.chain import Chain, sweep_cost
from ranktiers._mcmc.draws import Draws, join
from ranktiers._mcmc.move_parameters import parameter_steps
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.problem import Problem
from ranktiers._model.tiers import Tiers
from ranktiers._parallel import n_cores
from ranktiers._run.parcel import Parcel
from ranktiers._run.remote import Remote, WorkersLostError
from ranktiers._summaries.convergence import Convergence
from ranktiers._types import Floats

WAKE_SECONDS = 0.2  # on Windows, an interrupt cannot end a wait that has no timeout
# Seconds are those of `sweep_cost`, summed over the chains.
_STEP_SECONDS = 0.08
_LEAST_SECONDS, _MOST_SECONDS = 0.4, 300.0
_WANTED_ESS = 800
_HEATING = (0.25, 0.5)  # powers of the likelihood that scatter the chains from their start
_TUNING_ROUNDS, _ROUND_SWEEPS = 3, 40
_WARM_UP_SHARE, _LONGEST_WARM_UP = 0.2, 10_000  # of the draws; in sweeps
_BEST_ACCEPTANCE = 0.3
_MOST_BYTES = 8e9


@dataclass(frozen=True)
class Settings:
    draws: int
    chains: int
    seed: int
    thin: int | None  # None: choose it

    @classmethod
    def checked(cls, draws: int, chains: int, seed: int | None, thin: int | str) -> "Settings":
        if isinstance(thin, str) and thin != "auto":
            raise InputError(f"thin must be 'auto' or a whole number, not {thin!r}.")
        if thin != "auto":
            within_limits("thin", whole_number("thin", thin), most=1e9)
        return cls(
            whole_number("draws", draws),
            whole_number("chains", chains),
            int(np.random.default_rng().integers(2**53)) if seed is None else whole_number("seed", seed, 0),
            None if thin == "auto" else int(thin),
        )


@dataclass(frozen=True)
class Sample:
    """Draws, and all that is needed to add to them."""

    draws: Draws
    chains: tuple[Chain, ...]
    mix: Mix
    thin: int
    seed: int


@dataclass(frozen=True)
class _Track:
    chain: Chain
    parts: tuple[Draws, ...] = ()
    acceptance: float = _BEST_ACCEPTANCE

    @property
    def length(self) -> int:
        return sum(part.per_chain for part in self.parts)


class Run:
    """Chains in progress. `sweeps` are done."""

    def __init__(self, problem: Problem, executor: Any = None) -> None:
        self.sweeps, self.warming_up, self.is_complete = 0, True, False
        self._stage = ([0, 1], [0.0, 0.0])  # sweeps and progress, at its start and its end
        self._problem, self._remote = problem, None if executor is None else Remote(executor)
        self._parcel = (
            Parcel(problem, None) if isinstance(executor, ThreadPoolExecutor | None) else Parcel(problem)
        )
        self._tracks: list[_Track] = []
        self._mix, self._thin, self._seed = Mix(), 1, 0

    @property
    def progress(self) -> float:
        """From 0 to 1. It never falls, even when the run is made longer."""
        return float(np.interp(self.sweeps, *self._stage))

    @property
    def has_draws(self) -> bool:
        return not self.warming_up and all(track.parts for track in self._tracks)

    def sample(self) -> Sample | None:
        """The draws so far, cut to the shortest chain."""
        if not self.has_draws:
            return None
        tracks = list(self._tracks)  # another thread may be adding to them
        length = min(track.length for track in tracks)
        draws = join([join(track.parts, 1).take(slice(length)) for track in tracks], 0)
        return Sample(draws, tuple(track.chain for track in tracks), self._mix, self._thin, self._seed)

    def compile(self) -> None:
        """In this thread, where it can be interrupted, and once for all the workers on this machine."""
        problem = self._problem
        one_tier = np.zeros(problem.n_items, np.int64), np.zeros(1), problem.theta
        Chain.starting(*one_tier, np.random.SeedSequence(0)).advance(
            problem, Mix(item_passes=0, jumps=0), 1, 1
        )

    def starting(self, start: Tiers, settings: Settings) -> Generator[None, None, None]:
        draws, self._seed = settings.draws, settings.seed
        self._check_room(draws * settings.chains)
        seeds = np.random.SeedSequence(settings.seed).spawn(settings.chains)
        self._tracks = [_Track(Chain.starting(start.tier, start.score, start.theta, seed)) for seed in seeds]
        self._plan(settings.chains * _ROUND_SWEEPS * (len(_HEATING) + _TUNING_ROUNDS), 0.05)
        share = 1.0 if settings.thin else 0.6  # the rest is for stages that may follow
        with self._workers() as workers:
            yield from self._tune(workers)
            per_thinning = self._cost() * draws * settings.chains
            self._thin = settings.thin or int(np.clip(_LEAST_SECONDS / per_thinning, 1, 10))
            burn = ceil(_WARM_UP_SHARE * draws)
            burn_sweeps = min(burn * self._thin, _LONGEST_WARM_UP)
            self._plan(settings.chains * (burn_sweeps + draws * self._thin), share)
            yield from self._discard(workers, burn_sweeps)
            self.warming_up = False
            yield from self._fill(workers, draws, self._thin)
            # Thinning what we have loses no work, and the warm-up grows in step with the run.
            while not settings.thin and (factor := self._stretch(_MOST_SECONDS / per_thinning)) > 1:
                self._rethin(burn, factor)
                self._plan(sum(draws - track.length for track in self._tracks) * self._thin, share)
                yield from self._fill(workers, draws, self._thin)
            self.is_complete = True

    def extending(self, sample: Sample, draws: int) -> Generator[None, None, None]:
        self._check_room((sample.draws.per_chain + draws) * len(sample.chains))
        self._mix, self._thin, self._seed, self.warming_up = sample.mix, sample.thin, sample.seed, False
        self._tracks = [
            _Track(chain, (Draws(*(column[[c]] for column in sample.draws)),))
            for c, chain in enumerate(sample.chains)
        ]
        self.sweeps, self._stage = 0, ([0, draws * sample.thin * len(sample.chains)], [0.0, 1.0])
        with self._workers() as workers:
            yield from self._fill(workers, sample.draws.per_chain + draws, self._thin)

    def _plan(self, sweeps: int, share: float) -> None:
        """The next `sweeps` take this share of the progress that is left."""
        now = self.progress
        self._stage = ([self.sweeps, self.sweeps + sweeps], [now, now + share * (1 - now)])

    def _check_room(self, total: int) -> None:
        if total * (self._problem.n_items + 200) > _MOST_BYTES:
            raise InputError(
                f"{total:,} draws of {self._problem.n_items:,} items would take over "
                f"{_MOST_BYTES / 1e9:.0f} GB. Ask for fewer draws, and raise thin to run longer."
            )

    @contextmanager
    def _workers(self) -> Iterator[Remote]:
        """If they are lost, the run ends with the draws that it has."""
        try:
            with ThreadPoolExecutor(min(n_cores(), len(self._tracks)), "ranktiers") as threads:
                yield self._remote or Remote(threads)
        except WorkersLostError as lost:
            if not self._remote or not (sample := self.sample()):
                raise
            kept = f"The {sample.draws.per_chain:,} draws of each chain so far are kept"
            warn(f"{lost} {kept}; extend() adds to them.", ConvergenceWarning)

    def _n_tiers(self) -> float:
        return float(np.mean([len(track.chain.score) for track in self._tracks]))

    def _cost(self) -> float:
        return sweep_cost(self._problem, self._n_tiers(), self._mix)

    def _tune(self, workers: Remote) -> Iterator[None]:
        self._mix = Mix(parameter_steps=self._parameter_steps())
        for power in _HEATING:
            yield from self._discard(workers, _ROUND_SWEEPS, power)
        for _ in range(_TUNING_ROUNDS):
            yield from self._discard(workers, _ROUND_SWEEPS)
            acceptance = float(np.mean([track.acceptance for track in self._tracks]))
            step = self._mix.step * float(np.exp(2.0 * (acceptance - _BEST_ACCEPTANCE)))
            self._mix = balanced_mix(self._problem, self._n_tiers())._replace(
                step=step, parameter_steps=self._parameter_steps()
            )

    def _parameter_steps(self) -> Floats:
        chains = [track.chain for track in self._tracks]
        return np.median([parameter_steps(self._problem, c.tier, c.score, c.theta) for c in chains], axis=0)

    def _stretch(self, most_thin: float) -> int:
        """How many times longer the chains should be, within the cap on effort."""
        sample = self.sample()
        assert sample is not None
        found, total = Convergence.of(sample.draws, self._problem), sample.draws.lp.size
        nearly_independent = found.ess >= total / 2 and found.items_agree  # thinning cannot help
        if np.isnan(found.ess) or nearly_independent or (found.reached and found.ess >= _WANTED_ESS):
            return 1
        wanted = np.clip(ceil(1.2 * min(_WANTED_ESS, total / 2) / found.ess), 2, 4)
        return int(min(wanted, most_thin / self._thin))

    def _rethin(self, burn: int, factor: int) -> None:
        tracks = []
        for track in self._tracks:
            later = np.arange(track.length - 1, burn - 1, -factor)[::-1]
            tracks.append(replace(track, parts=(join(track.parts, 1).take(later),)))
        self._tracks, self._thin = tracks, self._thin * factor

    def _discard(self, workers: Remote, sweeps: int, power: float = 1.0) -> Iterator[None]:
        thin = min(sweeps, 10)  # draws are the unit of work, even those that are thrown away
        yield from self._fill(workers, ceil(sweeps / thin), thin, power)
        self._tracks = [replace(track, parts=()) for track in self._tracks]

    def _fill(self, workers: Remote, draws: int, thin: int, power: float = 1.0) -> Iterator[None]:
        """Run each chain until it holds `draws`, a short step at a time."""
        per_step = ceil(_STEP_SECONDS / (self._cost() * thin))
        running: dict[Future[_Track | None], int] = {}

        def submit(c: int, parcel: Parcel) -> None:
            track = self._tracks[c]
            if (more := min(per_step, draws - track.length)) > 0:
                running[workers.submit(_step, parcel, track.chain, self._mix, more, thin, power)] = c

        try:
            for c in range(len(self._tracks)):
                submit(c, self._parcel.label())
            while running:
                for future in wait(running, WAKE_SECONDS, FIRST_COMPLETED).done:
                    c, step = running.pop(future), workers.result(future)
                    if step:
                        self._tracks[c] = replace(step, parts=self._tracks[c].parts + step.parts)
                        self.sweeps += step.length * thin
                    submit(c, self._parcel.label() if step else self._parcel)
                workers.check()
                yield
        finally:
            for future in running:
                with suppress(Exception):  # a closed client cannot be told
                    future.cancel()


def balanced_mix(problem: Problem, n_tiers: float) -> Mix:
    """About one jump for each tier, and more of the other moves where they are cheap beside the jumps.

    Insertions do far more for their cost than splits. Small tiers come and go mostly by single items, so
    few items need fewer jumps, and like many tiers they need several passes. Where a sweep is costly
    to begin, as with rankings, it may as well try more.
    """
    is_small = problem.n_items <= 50
    mix = Mix(
        item_passes=0,
        score_rounds=0,
        jumps=max(1, round(0.1 * n_tiers)),
        insertions=max(2, round((0.55 if is_small else 1.1) * n_tiers)),
    )
    jumps = sweep_cost(problem, n_tiers, mix)
    items = sweep_cost(problem, n_tiers, mix._replace(item_passes=1)) - jumps
    scores = sweep_cost(problem, n_tiers, mix._replace(score_rounds=1)) - jumps
    each = sweep_cost(problem, n_tiers, mix._replace(insertions=mix.insertions + 1)) - jumps
    return mix._replace(
        insertions=int(
            np.clip(problem.evidence.refresh_cost * 1e-9 / each, mix.insertions, 3 * mix.insertions)
        ),
        item_passes=int(np.clip(min(max(n_tiers / 12, 2 * is_small), 2 * jumps / items), 1, 4)),
        score_rounds=int(np.clip((jumps + items) / (6 * scores), 1, 2)),
    )


def _step(parcel: Parcel, chain: Chain, mix: Mix, draws: int, thin: int, power: float) -> _Track | None:
    """Advance a chain. A worker that lacks the problem returns None, and is then sent it."""
    if (problem := parcel.opened()) is None:
        return None
    chain, kept, acceptance = chain.advance(problem, mix, draws, thin, power)
    return _Track(chain, (Draws.of_one_chain(kept, centred=not problem.unit.has_level),), acceptance)
