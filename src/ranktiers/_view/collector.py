"""`Collector`: the widget that asks for votes, and `collect`, which starts one."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import anywidget
import traitlets

from ranktiers._api.sample import sample
from ranktiers._collect.names import judge_name, listed
from ranktiers._collect.standing import Standing
from ranktiers._collect.study import Study
from ranktiers._collect.vote_file import VoteFile
from ranktiers._errors import DataWarning, InputError, listing, warn, whole_number
from ranktiers._read.options import Options
from ranktiers._read.read import as_comparisons
from ranktiers._results.next_pairs import checked_top
from ranktiers._results.posterior import Posterior
from ranktiers._results.verdict import NO_ORDER_BETWEEN_SETS
from ranktiers._text import amount, credible, printable
from ranktiers._view import hosts
from ranktiers._view.exhibit import Exhibit, check_files, exhibit
from ranktiers._view.page import STATIC


class Collector(anywidget.AnyWidget):
    """Two items to choose between, as returned by `collect`. A program can vote through it too."""

    _esm = (STATIC / "collector.js").read_text("utf-8")
    _css = (STATIC / "collector.css").read_text("utf-8")

    _turn = traitlets.Dict().tag(sync=True)
    _figures = traitlets.Dict().tag(sync=True)

    def __init__(self, study: Study, items: Mapping[str, Any], show: Callable[[str], Any]) -> None:
        self._study, self._items, self._show = study, items, show
        self._with_ranking = self._is_fitting = False
        sides = [exhibit(show(name)) for name in study.pair]  # a fault in `show` is best raised in the cell
        super().__init__(_turn=self._next_turn(0, sides), _figures=self._current_figures())
        self.on_msg(self._obey)

    @property
    def pair(self) -> tuple[Any, Any]:
        """The left and the right item."""
        left, right = self._study.pair
        return self._items[left], self._items[right]

    def vote(self, choice: Literal["left", "right", "tie", "skip"]) -> None:
        """Write this vote on `pair` to the file, and go on to the next pair."""
        with self._study.lock:
            try:
                self._study.vote(choice, may_fit=True)
            finally:
                self._publish()

    def undo(self) -> None:
        """Remove this collector's last vote from the file, and ask about its pair again."""
        with self._study.lock:
            self._study.undo()
            self._publish()

    def sample(self, **options: Any) -> Posterior:
        """The posterior from all the votes in the file, whoever gave them. `options` go to `sample`.

        Its items are the names as text, as in any CSV file.
        """
        reading = {name: options.pop(name) for name in [*options] if hasattr(Options, name)}
        with self._study.lock, self._study.file.locked():
            if not any(row.winner in ("left", "right") for row in self._study.file.rows):
                raise InputError(f"No vote in {self._study.file.path.name} has a winner yet.")
            data = as_comparisons(self._study.file.path, {"judge": "judge"} | reading)
            voted = {name for row in self._study.file.rows if row.winner != "skip" for name in row[:2]}
        if idle := [name for name in self._items if name not in voted]:
            warn(f"Left out: {amount(len(idle), 'item')} with no vote yet ({listing(idle, 5)}).", DataWarning)
        return sample(data, **options)

    def _obey(self, _widget: Any, message: Any, _buffers: Any) -> None:
        """A message about an earlier turn is a second click, or comes from a view that lags."""
        try:
            match message:
                case {"type": "ranking", "shown": bool(shown)}:
                    self._with_ranking = shown
                case {"type": "undo", "turn": turn} if turn == self._turn["number"]:
                    self.undo()
                case {"type": "vote", "turn": turn, "choice": choice} if turn == self._turn["number"]:
                    with self._study.lock:
                        self._study.vote(choice, may_fit=False)
                        self._publish()
        except Exception as error:  # or it would go to a log that the judge never sees
            self._publish(f"Not saved: {error}")
        with self._study.lock:
            self._figures = self._current_figures()
            self.send_state("_figures")  # some hosts drop what other threads send
            if message.get("type") != "ranking" and not self._is_fitting:
                self._is_fitting = True
                hosts.thread_class()(target=self._keep_up, name="ranktiers-collector", daemon=True).start()

    def _keep_up(self) -> None:
        study, fitted = self._study, None
        try:
            while True:
                with study.lock:
                    self._figures = self._current_figures()
                    if fitted == study.file.rows:
                        self._is_fitting = False
                        return
                    fitted = study.file.rows
                study.refresh()
        except Exception as error:
            self._is_fitting = False
            self._figures = self._figures | {
                "reliability": f"The votes are saved, but their fit failed: {error}"
            }

    def _publish(self, error: str = "") -> None:
        sides = [self._exhibit(name) for name in self._study.pair]
        with self.hold_sync():
            self._turn = self._next_turn(self._turn["number"] + 1, sides, error)
            self._figures = self._current_figures()

    def _exhibit(self, name: str) -> Exhibit:
        try:
            return exhibit(self._show(name))
        except Exception as error:
            return Exhibit(kind="failure", content=f"{name} cannot be shown. {type(error).__name__}: {error}")

    def _next_turn(self, number: int, sides: list[Exhibit], error: str = "") -> dict[str, Any]:
        return {
            "number": number,
            "sides": sides,
            "judge": self._study.judge,
            "progress": self._progress(),
            "canUndo": bool(self._study.undoable),
            "error": error,
        }

    def _n_votes(self, judge: str | None = None) -> int:
        return sum(row.winner != "skip" and judge in (None, row.judge) for row in self._study.file.rows)

    def _progress(self) -> str:
        n, own = self._n_votes(), self._n_votes(self._study.judge)
        yours = f", {own:,} of them yours" * (own < n)
        return f"{amount(n, 'vote')} on {len(self._items):,} items in {self._study.file.path.name}{yours}"

    def _current_figures(self) -> dict[str, Any]:
        """The ranking leaves the kernel only while the judge asks for it."""
        standing = self._study.standing
        return {
            "reliability": _reliability_in_words(standing),
            "ranking": [place._asdict() for place in standing.ranking] if self._with_ranking else None,
            "note": NO_ORDER_BETWEEN_SETS * (not standing.is_joined),
        }

    def __repr__(self) -> str:
        return printable(f"Collector: {self._progress()}")


def _reliability_in_words(standing: Standing) -> str:
    if not standing.reliability:
        return "The reliability appears once every item has had a vote."
    found, low, high = standing.reliability.values()
    votes = amount(standing.n_votes, "vote")
    return f"Reliability after {votes}: {found:.2f} {credible(f'{low:.2f} to {high:.2f}')}."


def collect(
    items: Iterable[Any] | Mapping[Any, Any],
    path: str | os.PathLike[str],
    *,
    judge: str = "anonymous",
    show: Callable[[Any], Any] | None = None,
    top: int | None = None,
    seed: int = 0,
) -> Collector:
    """Ask for votes in the notebook, a pair at a time. Each is in the file before the next pair is shown.

    The pairs are chosen as in `Posterior.next_pairs`, from everyone's votes so far, and avoid those that this
    judge has had. The same call carries on later, or beside others in other notebooks.

    Args:
        items: Names, which are shown as text; or paths of pictures or text files; or a dictionary from names
            to texts, paths or anything else that `show` may return.
        path: A CSV file that is new, or that `collect` wrote.
        judge: Who votes. Give each person a name of their own.
        show: From an item, or a dictionary's key, to what the judge sees: text, a path, a picture's bytes or
            pixels, a matplotlib figure, or an object that shows as a picture or as HTML in a notebook.
        top: Aim to find the best so many, and not the whole order.
        seed: Of the choice of pairs.
    """
    given, shown = listed(items)
    judge, top, seed = judge_name(judge), checked_top(top, len(given)), whole_number("seed", seed, 0)
    if show is not None and not callable(show):
        raise InputError("show must be a function from an item to its text or picture.")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file, such as 'votes.csv', not {listing([path])}.")
    if not show:
        check_files(list(shown.values()))
    file = VoteFile(path, "".join([judge, *given]).isascii())
    if others := sorted({name for row in file.rows for name in row[:2]} - given.keys()):
        warn(
            f"{file.path.name} has votes on {amount(len(others), 'other item')} ({listing(others, 5)}). They "
            "count, but those items are not asked about. If this is another study, give it a new file.",
            DataWarning,
        )
    study = Study(list(given), file, judge, top, seed)
    return Collector(study, given, (lambda name: show(given[name])) if show else shown.__getitem__)
