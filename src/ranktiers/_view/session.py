"""The work behind an explorer: solve, sample, and publish pictures on the way."""

import time
from collections.abc import Callable, Generator
from typing import Any

from ranktiers._facade import inner
from ranktiers._results.division import Division
from ranktiers._results.findings import Findings
from ranktiers._results.posterior import Posterior
from ranktiers._run.run import Run, Settings
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import Tiers
from ranktiers._types import Ints
from ranktiers._view import frame, scene

_FRAME_SECONDS = 0.3
_REST_PER_FRAME_SECOND = 12  # pictures take at most a thirteenth of the time

Steps = Generator[None, None, None]


class Session:
    """Calls `publish(name=value)` with each part of the widget's state as it becomes known."""

    def __init__(
        self, search: Search, shown: Ints | None, metadata: list[dict[str, Any]], executor: Any
    ) -> None:
        self.search, self._shown = search, shown
        self.posterior: Posterior | None = None
        self.mode: Tiers | None = None
        self.activity, self.progress = "Finding the tiers", 0.0
        self.publish: Callable[..., None] = lambda **_: None
        self._metadata, self._run = metadata, Run(search.problem, executor)

    def sampling(self, settings: Settings) -> Steps:
        self._publish_scene(self.search.greedy)
        for mode in self.search.refining(seed=0):  # noqa: B007
            yield
        self._publish_mode(mode)
        yield from self._watch(self._run.starting(mode, settings))

    def showing(self, posterior: Posterior) -> Steps:
        self.posterior = posterior
        self._publish_scene(inner(posterior).mode)
        yield
        self._publish_result(posterior)

    def extending(self, posterior: Posterior, draws: int) -> Steps:
        self.progress = 0.0
        yield from self._watch(self._run.extending(inner(posterior).sample, draws))

    def so_far(self) -> Posterior | None:
        sample = self._run.sample()
        return Posterior(Findings(self.search, self.mode, sample)) if sample and self.mode else self.posterior

    def _watch(self, steps: Steps) -> Steps:
        run, next_frame = self._run, 0.0
        try:
            for _ in steps:
                self.activity = "Warming up" if run.warming_up else "Sampling"
                self.progress = run.sweeps / max(run.planned, run.sweeps)
                started = time.monotonic()
                if started >= next_frame and run.has_draws and (posterior := self.so_far()):
                    self.publish(frame=frame.frame(inner(posterior), self.items, final=False))
                    # The first frame also loads libraries, which says nothing of the next.
                    spent = time.monotonic() - started if next_frame else 0.0
                    next_frame = time.monotonic() + max(_FRAME_SECONDS, _REST_PER_FRAME_SECOND * spent)
                self.publish()
                yield
        finally:
            steps.close()
        self.posterior = self.so_far()
        assert self.posterior
        self._publish_result(self.posterior)

    @property
    def items(self) -> Ints:
        if self._shown is None:
            self._shown = scene.items_to_show(self.search)
        return self._shown

    def _publish_scene(self, mode: Tiers) -> None:
        self._publish_mode(mode)
        self.publish(scene=scene.scene(self.search, self.items, self._metadata, mode.theta))

    def _publish_mode(self, mode: Tiers) -> None:
        self.mode = mode
        self.publish(mode=scene.layout(Division.of(self.search, mode), self.items))

    def _publish_result(self, posterior: Posterior) -> None:
        self.activity, self.progress = "Summing up", 1.0
        self.publish()
        self.publish(
            frame=frame.frame(inner(posterior), self.items, final=True),
            consensus=frame.consensus(inner(posterior), self.items),
        )
