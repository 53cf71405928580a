"""The work behind an explorer: solve, sample, and publish pictures on the way."""

import time
from collections.abc import Callable, Generator
from copy import copy
from typing import Any

import numpy as np

from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._jit import interpreted
from ranktiers._jit.disk import nothing_is_cached
from ranktiers._model.tiers import Tiers
from ranktiers._parallel import meanwhile
from ranktiers._results.history import USUAL_DATES, Standing, chosen_dates, standings
from ranktiers._results.inference import Inference
from ranktiers._results.posterior import Posterior
from ranktiers._routes.analysis import Analysis
from ranktiers._run.run import Run, Settings
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Floats, Ints
from ranktiers._view import frame, parts, past, scene, words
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
        self,
        analysis: Analysis,
        shown: Ints | None,
        title: str,
        metadata: list[dict[str, Any]],
        executor: Any,
        dates: Floats | None,
        has_parts: bool = True,
    ) -> None:
        self.earlier: dict[str, Standing] = {}  # by the date's name
        self.parts: dict[str, Posterior] = {}  # of groups and camps, by name
        self._dates, self._has_parts = dates, has_parts
        self.analysis, self.title, self._shown = analysis, title, shown
        self.posterior: Posterior | None = None
        self.own: OwnScores | None = None
        self.activity, self.progress = "Finding the tiers", 0.0
        self.publish: Callable[..., None] = lambda **_: None
        self._metadata, self._executor, self._run = metadata, executor, Run(analysis.problem, executor)

    def sampling(self, settings: Settings, checkpoint: Checkpoint) -> Steps:
        self._run, self.progress = Run(self.analysis.problem, self._executor), 0.0
        yield from self._solving(checkpoint, lambda: {})
        yield from self._watch(self._run.starting(self.analysis.solver.start, settings), checkpoint)

    def showing(self, posterior: Posterior, checkpoint: Checkpoint) -> Steps:
        inference = inner(posterior)
        self.posterior, self.own = posterior, inference.known_own

        def without_mode() -> dict[str, Any]:
            inference.known_own = self.own
            return self._without_mode(inference, checkpoint)

        result = yield from self._solving(checkpoint, without_mode)
        self.publish(**self._with_mode(inference, result))
        self._publish_the_rest(posterior, checkpoint)

    def extending(self, posterior: Posterior, draws: int, checkpoint: Checkpoint) -> Steps:
        self.progress = 0.0
        yield from self._watch(self._run.extending(inner(posterior).sample, draws), checkpoint)

    def so_far(self) -> Posterior | None:
        if not (sample := self._run.sample()):
            return self.posterior
        return Posterior(Inference(self.analysis, sample, self.own))

    def result(self, posterior: Posterior, checkpoint: Checkpoint = lambda: None) -> dict[str, Any]:
        return self._with_mode(inner(posterior), self._without_mode(inner(posterior), checkpoint))

    def history(self, posterior: Posterior, checkpoint: Checkpoint) -> dict[str, Any]:
        affordable = int(USUAL_DATES * (_ITEMS_FOR_ALL_DATES / self.analysis.data.n_items) ** 2)
        known, found = self.analysis.whole.need_dates(), []
        dates = self._dates
        if dates is None:
            dates = chosen_dates(self.analysis, min(max(affordable, _FEWEST_DATES), USUAL_DATES))
        dates = np.union1d(dates, known.end)
        for standing in standings(inner(posterior), dates):
            found.append(standing)
            self.progress = len(found) / len(dates)
            checkpoint()
        self.earlier = {known.in_words(one.date): one for one in found[:-1]}
        return past.history(self.analysis, found, self.items)

    @property
    def items(self) -> Ints:
        if self._shown is None:
            self._shown = scene.items_to_show(self.analysis)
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
        self.activity, self.progress = "Summing up", 1.0
        self.publish()
        self.publish(**self.result(self.posterior, checkpoint))
        self._publish_the_rest(self.posterior, checkpoint)

    def _without_mode(self, inference: Inference, checkpoint: Checkpoint) -> dict[str, Any]:
        return {
            "frame": frame.of_draws(inference, self.items, final=True),
            "consensus": frame.consensus(inference, self.items, checkpoint),
        }

    def _with_mode(self, inference: Inference, result: dict[str, Any]) -> dict[str, Any]:
        return result | {"frame": result["frame"] | frame.of_mode(inference, self.items, final=True)}

    def _solving(
        self, checkpoint: Checkpoint, after_own: Callable[[], dict[str, Any]]
    ) -> Generator[None, None, dict[str, Any]]:
        """Beside the solver, a thread finds the own scores and then what `after_own` gives."""
        problem = self.analysis.problem
        is_quick = problem.n_items * (problem.n_items + len(problem.evidence.rows.first)) <= _MOST_INTERPRETED
        if (
            is_quick
            and problem.evidence.quick_without_compiling
            and not problem.terms.parameters
            and nothing_is_cached()
        ):
            first_sight = copy(self.analysis)
            first_sight.solver = copy(first_sight.solver)  # since plain Python may round differently
            with interpreted():
                self._publish_scene(first_sight, scene.path(first_sight))
            yield
        _ = self.analysis.solver.plain  # once, before two threads need it
        with meanwhile(lambda: (self._own_picture(checkpoint), after_own())) as beside:
            self._publish_scene(self.analysis, path := scene.path(self.analysis))
            yield
            yield from self.analysis.solver.finding_mode()
            self.activity = "Working out the scores"
        own, result = beside.result()
        self.publish(solved=self._solved(self.analysis, path) | {"own": own})
        return result

    def _own_picture(self, checkpoint: Checkpoint) -> dict[str, Any]:
        self.own = self.own or OwnScores.of(self.analysis, checkpoint)
        return own_scores(self.analysis, self.own, self.items)

    def _publish_scene(self, analysis: Analysis, path: list[Tiers]) -> None:
        theta = (analysis.solver.known_mode or analysis.solver.greedy).theta
        self.publish(
            scene=scene.scene(analysis, self.items, self.title, self._metadata, theta),
            solved=self._solved(analysis, path),
        )

    def _solved(self, analysis: Analysis, path: list[Tiers]) -> dict[str, Any]:
        merit = self.own.mean if self.own else analysis.solver.plain.item_scores.round(9)
        return {
            "mode": scene.solved_layout(
                analysis.solver.known_mode or analysis.solver.greedy, merit, self.items
            ),
            "path": [scene.solved_layout(found, merit, self.items) for found in path],
            "own": None,
        }

    def _publish_the_rest(self, posterior: Posterior, checkpoint: Checkpoint) -> None:
        self.progress = 1.0
        if self.analysis.allows("history()"):
            self.activity = "Working out the history"
            self.publish(history=self.history(posterior, checkpoint))
        if self._has_parts and parts.has_parts(inner(posterior)):
            self.activity = "Looking at the groups and judges"
            self.publish()
            self.publish(parts=self._parts(inner(posterior), checkpoint))

    def _parts(self, whole: Inference, checkpoint: Checkpoint) -> dict[str, Any]:
        """If a part is refused, the whole is still worth showing."""
        pictures, judges, refusal = [], None, ""
        try:
            judges = parts.judges(whole, checkpoint)
            for part in parts.parts_of(whole, checkpoint):
                pictures.append(self._picture_of(part, checkpoint))
        except InputError as error:
            refusal = f"Not all the groups and judges can be shown. {words.without_advice(str(error))}"
        return {"judges": judges, "pictures": [one for one in pictures if one], "refusal": refusal}

    def _picture_of(self, part: parts.Part, checkpoint: Checkpoint) -> dict[str, Any] | None:
        """All that a session of its own would publish. A camp may lack some of the items."""
        ours, analysis = self.analysis.data.index, part.inference.analysis
        in_whole = ours.get_indexer(analysis.data.index)
        if len(shown := np.flatnonzero(np.isin(in_whole, self.items))) < 2:
            return None
        metadata = [scene.column_of(column, in_whole) for column in self._metadata]
        session = Session(
            analysis, shown, f"{self.title} · {part.name}", metadata, None, None, has_parts=False
        )
        places = np.searchsorted(self.items, in_whole[shown]).tolist()
        picture = {"name": part.name, "kind": part.kind, "places": places, "judges": part.judges}
        session.publish = picture.update
        self.parts[part.name] = Posterior(part.inference)
        for _ in session.showing(self.parts[part.name], checkpoint):
            checkpoint()
        return picture
