"""`sample`: the posterior over tiers."""

from typing import Any, Literal

from ranktiers._model.model import Model
from ranktiers._read.read import as_comparisons
from ranktiers._results.inference import Inference
from ranktiers._results.posterior import Posterior
from ranktiers._routes.routes import analyse
from ranktiers._run.progress import follow
from ranktiers._run.run import Run, Settings
from ranktiers._waiting import stage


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
        inference = Inference(analysis, follow(run, run.starting(analysis.solver.start, settings)))
    inference.warn_unless_converged()
    return Posterior(inference)
