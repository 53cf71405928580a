"""`sample`: the posterior over tiers."""

import threading
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from functools import partial
from typing import Any, Literal

from ranktiers._model.model import Model
from ranktiers._parallel import meanwhile, n_cores
from ranktiers._read.read import as_comparisons
from ranktiers._results.inference import Inference
from ranktiers._results.posterior import Posterior
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import analyse
from ranktiers._run.progress import follow
from ranktiers._run.run import WAKE_SECONDS, Run, Settings
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._waiting import stage

_SLOW_OWN_SCORES = 500  # items


def sample(
    data: Any,
    *,
    model: Model | None = None,
    draws: int = 1000,
    chains: int = 4,
    seed: int | None = None,
    thin: int | Literal["auto"] = "auto",
    executor: Any = None,
    progress: bool = True,
    **read_options: Any,
) -> Posterior:
    """Draw tiers and scores from their posterior, by split-merge MCMC started from the greedy tiers.

    An interrupt returns the draws so far. A run that has not converged warns.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        model: The default is the paper's, or Plackett-Luce for rankings.
        draws: How many draws each chain keeps.
        chains: How many chains to run.
        seed: The same seed gives the same draws, however many workers there are.
        thin: Sweeps between draws. "auto" lengthens the run until it converges, up to a few
            minutes of work.
        executor: A `concurrent.futures` executor or a Dask client. The default is threads.
        progress: Show a progress bar.
        **read_options: Passed to `read`.
    """
    settings = Settings.checked(draws, chains, seed, thin)
    with stage("Finding a start", progress):
        analysis = analyse(as_comparisons(data, read_options), model)
        run = Run(analysis.problem, executor)
        has_spare_cores = executor is None and n_cores() > 1
        if has_spare_cores and analysis.problem.n_items >= _SLOW_OWN_SCORES:
            inference = _with_own_scores(analysis, run, settings)
        else:
            inference = Inference(analysis, follow(run, run.starting(analysis.solver.start, settings)))
    inference.warn_unless_converged()
    return Posterior(inference)


def _with_own_scores(analysis: Analysis, run: Run, settings: Settings) -> Inference:
    """Nearly every summary needs them. If they fail or are interrupted, the first that does tries again."""
    given_up = threading.Event()

    def checkpoint() -> None:
        if given_up.is_set():
            raise CancelledError

    _ = analysis.solver.plain  # once, before two threads need it
    with meanwhile(partial(OwnScores.of, analysis, checkpoint)) as own:
        try:
            drawn = follow(run, run.starting(analysis.solver.start, settings))
            with stage("Working out the scores"), suppress(KeyboardInterrupt):
                while run.is_complete and not own.done():
                    wait([own], WAKE_SECONDS)
        finally:
            given_up.set()
    return Inference(analysis, drawn, None if own.exception() else own.result())
