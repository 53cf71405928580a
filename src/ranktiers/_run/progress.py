"""Wait for a run, with a progress bar, and keep its draws if the user interrupts."""

from collections.abc import Callable, Generator
from contextlib import closing

from ranktiers._run.run import Run, Sample
from ranktiers._waiting import stage


def follow(run: Run, steps: Generator[None, None, None]) -> Sample:
    with stage("Compiling the sampler"):
        run.compile()
    try:
        with closing(steps), stage("Warming up") as now:
            for _ in steps:
                now.name, now.share = "Warming up" if run.warming_up else "Sampling", run.progress
    except KeyboardInterrupt:
        if run.sample() is None:
            raise KeyboardInterrupt("Stopped in warm-up, before there were any draws.") from None
    sample = run.sample()
    assert sample is not None
    return sample


def finish(
    run: Run, steps: Generator[None, None, None], checkpoint: Callable[[], None] = lambda: None
) -> Sample:
    """Without a bar, and with nothing kept of a run that is cut short."""
    with closing(steps):
        for _ in steps:
            checkpoint()
    sample = run.sample()
    assert sample is not None
    return sample
