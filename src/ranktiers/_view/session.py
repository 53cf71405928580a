"""The work behind an explorer: solve, sample, and publish pictures on the way."""

import time
from collections.abc import Callable, Generator
from copy import copy
from typing import Any

from ranktiers._facade import inner
from ranktiers._jit import interpreted
from ranktiers._jit.disk import nothing_is_cached
from ranktiers._results.findings import Findings
from ranktiers._results.history import USUAL_DATES, chosen_dates, standings
from ranktiers._results.posterior import Posterior
from ranktiers._run.run import Run, Settings
from ranktiers._solve.search import Search
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Ints
from ranktiers._view import frame, past, scene
from ranktiers._view.job import Checkpoint
from ranktiers._view.own import own_scores

_FRAME_SECONDS = 0.3
_MOST_INTERPRETED = 40_000  # items x results: about where compiling the solver becomes quicker
_ITEMS_FOR_ALL_DATES, _FEWEST_DATES = 500, 4  # the cost of a date grows with the square of the items
_REST_PER_FRAME_SECOND = 12  # pictures take at most a thirteenth of the time

Steps = Generator[None, None, None]


class Session:
    """Calls `publish(name=value)` with each part of the widget's state as it becomes known."""

    def __init__(
        self, search: Search, shown: Ints | None, title: str, metadata: list[dict[str, Any]], executor: Any
    ) -> None:
        self.search, self.title, self._shown = search, title, shown
        self.posterior: Posterior | None = None
        self.own: OwnScores | None = None
        self.activity, self.progress = "Finding the tiers", 0.0
        self.publish: Callable[..., None] = lambda **_: None
        self._metadata, self._executor, self._run = metadata, executor, Run(search.problem, executor)

    def sampling(self, settings: Settings, checkpoint: Checkpoint) -> Steps:
        self._run, self.progress = Run(self.search.problem, self._executor), 0.0
        yield from self._solving(checkpoint)
        yield from self._watch(self._run.starting(self.search.start, settings), checkpoint)

    def showing(self, posterior: Posterior, checkpoint: Checkpoint) -> Steps:
        findings = inner(posterior)
        self.posterior, self.own = posterior, findings.known_own
        yield from self._solving(checkpoint)
        findings.known_own = self.own
        self._publish_result(posterior, checkpoint)

    def extending(self, posterior: Posterior, draws: int, checkpoint: Checkpoint) -> Steps:
        self.progress = 0.0
        yield from self._watch(self._run.extending(inner(posterior).sample, draws), checkpoint)

    def so_far(self) -> Posterior | None:
        if not (sample := self._run.sample()):
            return self.posterior
        return Posterior(Findings(self.search, sample, self.own))

    def result(self, posterior: Posterior, checkpoint: Checkpoint = lambda: None) -> dict[str, Any]:
        return {
            "frame": frame.frame(inner(posterior), self.items, final=True),
            "consensus": frame.consensus(inner(posterior), self.items, checkpoint),
        }

    def history(self, posterior: Posterior, checkpoint: Checkpoint) -> dict[str, Any]:
        affordable = int(USUAL_DATES * (_ITEMS_FOR_ALL_DATES / self.search.data.n_items) ** 2)
        dates, found = chosen_dates(self.search, min(max(affordable, _FEWEST_DATES), USUAL_DATES)), []
        for standing in standings(inner(posterior), dates):
            found.append(standing)
            self.progress = len(found) / len(dates)
            checkpoint()
        return past.history(self.search, found, self.items)

    @property
    def items(self) -> Ints:
        if self._shown is None:
            self._shown = scene.items_to_show(self.search)
        return self._shown

    def _watch(self, steps: Steps, checkpoint: Checkpoint) -> Steps:
        run, next_frame, most_draws = self._run, 0.0, 0
        try:
            for _ in steps:
                self.activity, self.progress = "Warming up" if run.warming_up else "Sampling", run.progress
                started = time.monotonic()
                if started >= next_frame and run.has_draws and (posterior := self.so_far()):
                    # A run that is made longer thins its draws first. The picture must not get worse.
                    if inner(posterior).draws.lp.size >= most_draws:
                        most_draws = inner(posterior).draws.lp.size
                        self.publish(frame=frame.frame(inner(posterior), self.items, final=False))
                    # The first frame also compiles, which says nothing of the next.
                    spent = time.monotonic() - started if next_frame else 0.0
                    next_frame = time.monotonic() + max(_FRAME_SECONDS, _REST_PER_FRAME_SECOND * spent)
                self.publish()
                yield
        finally:
            steps.close()
        self.posterior = self.so_far()
        assert self.posterior
        self._publish_result(self.posterior, checkpoint)

    def _solving(self, checkpoint: Checkpoint) -> Steps:
        problem = self.search.problem
        is_quick = problem.n_items * (problem.n_items + len(problem.rows.first)) <= _MOST_INTERPRETED
        if is_quick and not (problem.has_ballots or problem.terms.parameters) and nothing_is_cached():
            with interpreted():  # on a copy, since plain Python may round differently
                self._publish_scene(copy(self.search))
            yield
        self._publish_scene(self.search)
        yield
        yield from self.search.finding_mode()
        self.activity = "Working out the scores"
        self.own = self.own or OwnScores.of(self.search, checkpoint)
        self.publish(
            solved=self._solved(self.search) | {"own": own_scores(self.search, self.own, self.items)}
        )

    def _publish_scene(self, search: Search) -> None:
        theta = (search.known_mode or search.greedy).theta
        self.publish(
            scene=scene.scene(search, self.items, self.title, self._metadata, theta),
            solved=self._solved(search),
        )

    def _solved(self, search: Search) -> dict[str, Any]:
        merit = self.own.mean if self.own else search.plain.item_scores.round(9)
        return {
            "mode": scene.solved_layout(search.known_mode or search.greedy, merit, self.items),
            "path": scene.path(search, merit, self.items),
            "own": None,
        }

    def _publish_result(self, posterior: Posterior, checkpoint: Checkpoint) -> None:
        self.activity, self.progress = "Summing up", 1.0
        self.publish()
        self.publish(**self.result(posterior, checkpoint))
        if self.search.drift:
            self.activity = "Working out the history"
            self.publish(history=self.history(posterior, checkpoint))
