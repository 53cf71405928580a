"""`Explorer`: the widget, and `explore`, which starts one."""

import os
import threading
import time
from collections.abc import Iterable
from functools import partial
from typing import Any, Literal
from uuid import uuid4

import anywidget
import numpy as np
import traitlets

from ranktiers._errors import InputError, listing, whole_number
from ranktiers._facade import inner
from ranktiers._files import write_file
from ranktiers._model.model import Model
from ranktiers._read.read import as_comparisons
from ranktiers._results.history import chosen_dates
from ranktiers._results.posterior import Posterior
from ranktiers._results.reported import ReportedTiers
from ranktiers._routes.routes import analyse
from ranktiers._run.run import Settings
from ranktiers._types import Item
from ranktiers._view import hosts, scene, still, words
from ranktiers._view.job import Job, Work
from ranktiers._view.page import STATIC, page
from ranktiers._view.session import Session
from ranktiers._waiting import stage, staged

_STATUS_SECONDS = 0.2
_PICTURE = ("_scene", "_solved", "_frame", "_consensus", "_history", "_parts")
_GRACE_SECONDS = 1.5  # a view that is moved closes, and opens again


class Explorer(anywidget.AnyWidget):
    """A live view of the tiers and their uncertainty, as returned by `explore`.

    Attributes:
        selection: The names of the selected items. Read it, set it, or `observe` it.
    """

    _esm = (STATIC / "explorer.js").read_text("utf-8")
    _css = (STATIC / "explorer.css").read_text("utf-8")

    selection: Any = traitlets.List()

    # State lives in traits, not in messages, so that it survives a reload of the page.
    _scene = traitlets.Any().tag(sync=True)
    _solved = traitlets.Any().tag(sync=True)
    _frame = traitlets.Any().tag(sync=True)
    _consensus = traitlets.Any().tag(sync=True)
    _history = traitlets.Any().tag(sync=True)
    _parts = traitlets.Any().tag(sync=True)
    _status = traitlets.Dict().tag(sync=True)
    _selected: Any = traitlets.List().tag(sync=True)
    _choice: Any = traitlets.Dict(
        default_value={"basis": "consensus", "level": 0, "edit": None, "date": "", "part": ""}
    ).tag(sync=True)

    def __init__(self, session: Session, work: Work, level: int = 0) -> None:
        self._session, self._stills = session, list[Any]()
        self._still_name = f"ranktiers-{uuid4().hex}"
        self._status_time, self._version, self._versions, self._pulses = 0.0, 0, dict[str, int](), 0
        self._views, self._waiting, self._closed = set[str](), False, False
        self._work, self._job, self._sending = work, Job(work, self._report), threading.RLock()
        super().__init__(_status=self._current_status())
        self._choice = self._choice | {"level": level}
        session.publish = self._publish
        self.on_msg(self._obey)
        hosts.when_run_again(self._stop)
        self._job.start()

    def wait(self, timeout: float | None = None) -> Posterior:
        """Block until the run is over, resuming it if it is paused, and return the posterior.

        An interrupt pauses the run and returns the draws so far; so does `close`. An error in
        the background is raised here, and `TimeoutError` after `timeout` seconds.
        """
        self._waiting = True
        self.resume()
        try:
            self._await_job(timeout)
        except KeyboardInterrupt:
            self.pause()
            if self._session.so_far() is None:
                raise
        finally:
            self._waiting = False
        if self._job.error:
            raise self._job.error
        posterior = self._session.posterior if self._job.state == "done" else self._session.so_far()
        if posterior is None:
            raise RuntimeError("The explorer was closed before it had any draws.")
        self._update_stills()  # some hosts drop what other threads send
        self._catch_up(-1)
        inner(posterior).warn_unless_converged()
        return posterior

    def pause(self) -> None:
        """Pause the chains."""
        self._job.pause()

    def resume(self) -> None:
        """Let paused chains go on. A run that was stopped with its cell or its view starts again."""
        if self._job.stopping and not self._closed:
            self._job.wait(None)
            self._start(self._work)
        self._job.resume()

    def extend(self, draws: int = 1000) -> None:
        """Add `draws` to each chain of a finished run, in the background."""
        if self._job.state != "done" or self._session.posterior is None:
            raise RuntimeError("Only a finished run can be extended. Call wait() first.")
        self._start(partial(self._session.extending, self._session.posterior, whole_number("draws", draws)))

    @property
    def tiers(self) -> list[list[Item]]:
        """The tiers on display, best first: of the date, group or camp shown, with any moves made by hand."""
        session, choice = self._session, self._choice
        post, level = session.parts.get(choice.get("part"), session.posterior), choice["level"]
        analysis = inner(post).analysis if post else session.analysis
        if then := session.earlier.get(choice.get("date")):
            order = scene.best_first(then.tier, then.score)
            items, tier = analysis.whole.index[then.items[order]], then.tier[order]
            return [items[tier == number].tolist() for number in np.unique(tier)]
        if choice["edit"] is not None:
            tier = np.array(choice["edit"])
            return [analysis.data.index[tier == number].tolist() for number in np.unique(tier)]
        if choice["basis"] == "consensus" and post:
            return post.consensus(level or None).tiers
        found = analysis.solver.path.at(analysis.problem, level) if level else analysis.solver.known_mode
        return ReportedTiers.of(analysis, found or analysis.solver.greedy).tiers()

    def save_html(self, path: str | os.PathLike[str]) -> None:
        """Write one page that works offline. It waits for a running job; a paused one is saved as it is.

        The page holds the names, the results, any metadata, and the verdicts on any judges.
        """
        is_solved = self._solved and self._solved["own"]
        paused = self._session.so_far() if self._job.state == "paused" and is_solved else None
        if paused is None:
            self.wait()
        with stage("Saving the page"):
            state = {name: getattr(self, name) for name in (*_PICTURE, "_selected", "_choice")}
            if paused is not None:
                state |= {f"_{name}": part for name, part in self._session.result(paused).items()}
            state["_status"] = self._current_status() | {"state": "saved", "still": ""}
            write_file(path, page(state).encode())

    def close(self) -> None:
        """Stop the chains and remove the widget."""
        self._closed = True
        self._stop()
        super().close()

    def _await_job(self, timeout: float | None) -> None:
        """A widget on display shows the progress itself."""
        with stage(self._session.activity, shown=not self._views) as now:

            def tell() -> None:
                share = self._session.progress
                now.name, now.share = self._session.activity, share if 0 < share < 1 else None

            if not self._job.wait(timeout, tell):
                raise TimeoutError(f"The run is still going after {timeout} s. Call wait() again.")

    def _start(self, work: Work) -> None:
        self._work, self._job, self._session.progress = work, Job(work, self._report), 0.0
        self._report()
        self._job.start()

    def _stop(self) -> None:
        self._job.stop()

    def _stop_if_unseen(self) -> None:
        if not self._views and not self._waiting:
            self._stop()

    def _publish(self, **parts: Any) -> None:
        if parts:
            self._version += 1
        with self._sending, self.hold_sync():
            for name, value in parts.items():
                self._versions[f"_{name}"] = self._version
                setattr(self, f"_{name}", value)
            if parts or time.monotonic() - self._status_time > _STATUS_SECONDS:
                self._status_time, self._status = time.monotonic(), self._current_status()

    def _current_status(self) -> dict[str, Any]:
        error = self._job.error
        return {
            "state": self._job.state,
            "activity": self._session.activity,
            "progress": round(self._session.progress, 3),
            "error": f"{type(error).__name__}: {error}" if error else None,
            "version": self._version,
            "pulse": self._pulses,
            "still": self._still_name,
        }

    def _report(self) -> None:
        with self._sending:
            self._pulses += 1
            self._status = self._current_status()
        self._update_stills()

    def _obey(self, _widget: Any, message: Any, _buffers: Any) -> None:
        match message:
            case {"type": "pause"}:
                self.pause()
            case {"type": "resume"}:
                self.resume()
            case {"type": "more"} if self._job.state == "done" and self._session.posterior:
                self.extend(inner(self._session.posterior).draws.per_chain)
            case {"type": "opened", "view": str(view)}:
                self._views.add(view)
            case {"type": "closed", "view": str(view)}:
                self._views.discard(view)
                timer = threading.Timer(_GRACE_SECONDS, self._stop_if_unseen)
                timer.daemon = True
                timer.start()
            case {"type": "poll", "version": int(seen)}:
                self._catch_up(seen)
                self.send({"type": "polled"})

    def _catch_up(self, seen: int) -> None:
        """Send again from this thread: Colab shows nothing that a background thread sends."""
        self.send_state(
            ["_status", *(name for name, version in self._versions.copy().items() if version > seen)]
        )

    @traitlets.validate("selection")
    def _checked_selection(self, proposal: Any) -> list[Item]:
        names = list(dict.fromkeys(proposal["value"]))
        hidden = np.setdiff1d(self._session.analysis.data.positions(names), self._session.items)
        if hidden.size:
            missing = listing(self._session.analysis.data.index[hidden])
            raise InputError(
                f"{missing} is not among the items shown. Choose those with explore(..., items=)."
            )
        return names

    @traitlets.observe("selection")
    def _send_selection(self, change: Any) -> None:
        positions = self._session.analysis.data.positions(change["new"])
        self._selected = np.searchsorted(self._session.items, positions).tolist()

    @traitlets.observe("_selected")
    def _receive_selection(self, change: Any) -> None:
        self.selection = self._session.analysis.data.index[self._session.items[change["new"]]].tolist()

    def __repr__(self) -> str:
        post, summary = self._session.posterior, self._session.activity
        if post and self._consensus:
            summary = "{}. {} {}".format(*words.heading(inner(post)))
        return f"Explorer ({self._job.state}): {summary}"

    def _ipython_display_(self) -> None:
        """The widget, and under it a picture that shows only where the widget does not."""
        from IPython.display import display

        still.load()
        if hosts.is_headless() and self._job.state in ("running", "done"):
            self.wait()
            display(self._still(), raw=True)  # type: ignore[no-untyped-call]
            return
        if self._job.stopping:
            self.resume()
        bundle, metadata = self._repr_mimebundle_() or ({}, {})
        display(bundle, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]
        state = self._job.state
        self._stills.append(display(self._still(), raw=True, display_id=True))  # type: ignore[no-untyped-call]
        if self._job.state != state:
            self._update_stills()

    def _still(self) -> dict[str, str]:
        """A picture of the latest finished run, or else what became of the run."""
        title, post, error = self._session.title, self._session.posterior, self._job.error
        if post and self._consensus:
            return still.picture(post, [title, *words.heading(inner(post))], self._still_name)
        fate = f"failed ({type(error).__name__}: {error})" if error else "has not finished"
        return still.message(
            f"{title}: the run {fate}. Run this cell again to see the tiers.", self._still_name
        )

    def _update_stills(self) -> None:
        if self._stills and self._job.state in ("done", "failed"):
            bundle = self._still()
            for handle in self._stills:
                handle.update(bundle, raw=True)


@staged("Preparing the explorer")
def explore(
    data: Any,
    *,
    model: Model | None = None,
    title: str | None = None,
    metadata: Any = None,
    items: Iterable[Item] | None = None,
    dates: int | Iterable[Any] | None = None,
    draws: int = 1000,
    chains: int = 4,
    seed: int | None = None,
    thin: int | Literal["auto"] = "auto",
    executor: Any = None,
    **read_options: Any,
) -> Explorer:
    """Show the tiers at once, and sharpen the picture while the chains run in the background.

    Args:
        data: A `Posterior` to show, or `Comparisons` or anything that `read` takes, to sample.
        model: As in `sample`.
        title: The default is the name of the file or of the example data.
        metadata: A data frame indexed by item. Its columns go into tooltips, and can colour and
            filter the items.
        items: Show only these, at most 2,500. Of more items than that, the default is the best 1,500.
        dates: With drift, the stops of the date slider: their number, or a list as in `Posterior.history`.
            The latest date is always one. The default is 30, or fewer above 500 items.
        draws: As in `sample`.
        chains: As in `sample`.
        seed: As in `sample`, with the same draws.
        thin: As in `sample`.
        executor: As in `sample`.
        **read_options: Passed to `read`.
    """
    settings = Settings.checked(draws, chains, seed, thin)
    if isinstance(data, Posterior):
        if read_options or model or (draws, chains, seed, thin) != (1000, 4, None, "auto"):
            raise InputError(
                "A posterior is shown as it is. Give the data instead to sample it with other options."
            )
        analysis = inner(data).analysis
    else:
        analysis = analyse(as_comparisons(data, read_options), model)
    shown = None if items is None else np.unique(analysis.data.positions(items))
    if shown is not None and not 2 <= len(shown) <= scene.MOST_SHOWN:
        raise InputError(f"items must name between 2 and {scene.MOST_SHOWN:,} items, not {len(shown):,}.")
    columns = [] if metadata is None else scene.metadata_columns(metadata, analysis.data.index)
    session = Session(
        analysis,
        shown,
        analysis.data.name or "Leaderboard" if title is None else str(title),
        columns,
        executor,
        None if dates is None else chosen_dates(analysis, dates),
    )
    if hosts.can_display():  # a script that only saves the page is spared matplotlib
        still.load()
    if not isinstance(data, Posterior):
        return Explorer(session, partial(session.sampling, settings))
    asked = inner(data).asked_tiers
    return Explorer(session, partial(session.showing, data), asked.n_tiers if asked else 0)
