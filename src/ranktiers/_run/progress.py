"""Wait for a run, with a progress bar, and keep its draws if the user interrupts."""

from collections.abc import Generator
from contextlib import closing

from ranktiers._run.run import Run, Sample


def follow(run: Run, steps: Generator[None, None, None], progress: bool) -> Sample:
    from tqdm.auto import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    try:
        with (
            closing(steps),
            tqdm(total=1, leave=False, disable=not progress, bar_format=layout, miniters=0) as bar,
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
