"""`Study`: one judge's side of a study. It keeps some pairs ready, so that no vote waits for a fit."""

import threading
import time
import zlib
from collections import Counter
from datetime import UTC, datetime

import numpy as np

from ranktiers._collect.standing import Standing
from ranktiers._collect.vote_file import VoteFile, VoteRow
from ranktiers._errors import InputError, one_of
from ranktiers._plan.outlook import Outlook
from ranktiers._plan.pairs import Goal, Seen, plan_pairs
from ranktiers._read.own_tables import VOTE_LABELS

Pair = tuple[str, str]
_FEWEST_READY, _MOST_READY = 5, 50
_ANSWER_SECONDS = 0.05


class Study:
    """`refresh` may run in another thread. All else needs the `lock`."""

    def __init__(self, names: list[str], file: VoteFile, judge: str, top: int | None, seed: int) -> None:
        self.names, self.file, self.judge, self.lock = names, file, judge, threading.RLock()
        self._goal, self._seed = Goal(top), [seed, zlib.crc32(judge.encode())]
        self._ready, self.undoable = list[Pair](), list[VoteRow]()
        self.pair: Pair = ("", "")
        self._answered_by = 0.0
        self.standing = Standing(0, Outlook.before_any_vote(names))
        self._advance(may_fit=True)

    def vote(self, choice: str, may_fit: bool) -> None:
        """`may_fit` allows a wait, if no pair is ready."""
        one_of("choice", choice, VOTE_LABELS)
        now = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        self.file.add(row := VoteRow(*self.pair, choice, self.judge, now))
        self.undoable.append(row)
        self._advance(may_fit)

    def undo(self) -> None:
        """The pair comes back."""
        if not self.undoable:
            raise InputError("There is no vote to undo. Earlier ones can be removed from the file.")
        self.file.remove(self.undoable[-1])
        self._ready.insert(0, self.pair)
        self.pair = self.undoable.pop()[:2]

    def refresh(self) -> None:
        """Fit the votes so far, and plan anew."""
        self._give_way()
        with self.lock:
            rows = self.file.rows
        self._plan(Standing.of(rows, self.names, self._give_way), rows)

    def _plan(self, standing: Standing, rows: list[VoteRow]) -> None:
        n = int(np.clip(len(self.names) // 2, _FEWEST_READY, _MOST_READY))
        rng = np.random.default_rng([*self._seed, len(rows)])
        plan = plan_pairs(standing.outlook, self._goal, n, rng, self._seen(rows))
        pairs = [(self.names[a], self.names[b]) for a, b in zip(plan.first, plan.second, strict=True)]
        with self.lock:
            since = [{*self.pair}, *({*row[:2]} for row in self.file.rows[len(rows) :])]
            self.standing, self._ready = standing, [pair for pair in pairs if {*pair} not in since] or pairs

    def _give_way(self) -> None:
        """Two busy threads slow each other, so the fit rests while a vote is written and answered."""
        with self.lock:
            rest = self._answered_by - time.monotonic()
        time.sleep(max(rest, 0))

    def _advance(self, may_fit: bool) -> None:
        try:
            if may_fit and not self._ready:
                self.refresh()
        finally:  # even after an interrupt, or the same pair would get two votes
            self._take_next()
            self._answered_by = time.monotonic() + _ANSWER_SECONDS * (not may_fit)

    def _take_next(self) -> None:
        if not self._ready:
            self._plan(self.standing, self.file.rows)
        a, b = self._ready.pop(0)
        lean = Counter(row.left for row in self.file.rows)
        lean.subtract(Counter(row.right for row in self.file.rows))
        self.pair = (b, a) if lean[a] > lean[b] else (a, b)

    def _seen(self, rows: list[VoteRow]) -> Seen:
        place = {name: at for at, name in enumerate(self.names)}
        own = [row for row in rows if row.judge == self.judge and row.left in place and row.right in place]
        pairs, (undecided, last) = [], np.zeros((2, len(place)))
        for at, row in enumerate(own):
            pairs.append(pair := [place[row.left], place[row.right]])
            undecided[pair], last[pair] = 0 if row.winner in ("left", "right") else undecided[pair] + 1, at
        fading = np.exp(2 * (last - len(own)) / len(place))
        return Seen(np.array(pairs, int).reshape(-1, 2), undecided * fading)
