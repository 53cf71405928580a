"""Wait for a run, with a progress bar, and keep its draws if the user interrupts."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from typing import TypeVar

from ranktiers._run.run import Run, Sample

_LAYOUT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
_PATIENCE_SECONDS = 2
T = TypeVar("T")


def gathered(steps: Iterable[T], total: int, activity: str, progress: bool) -> list[T]:
    """The bar appears only for a real wait."""
    from tqdm.auto import tqdm

    looks = {"desc": activity, "leave": False, "bar_format": _LAYOUT, "delay": _PATIENCE_SECONDS}
    return list(tqdm(steps, total=total, disable=not progress, **looks))


def follow(run: Run, steps: Generator[None, None, None], progress: bool) -> Sample:
    from tqdm.auto import tqdm

    run.compile()
    try:
        with (
            closing(steps),
            tqdm(total=1, leave=False, disable=not progress, bar_format=_LAYOUT, miniters=0) as bar,
        ):
            for _ in steps:
                bar.set_description_str("Warming up" if run.warming_up else "Sampling", refresh=False)
                bar.update(run.progress - bar.n)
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
