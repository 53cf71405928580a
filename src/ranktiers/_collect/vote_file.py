"""`VoteFile`: a CSV file to which several processes add votes."""

import codecs
import csv
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from ranktiers._errors import InputError, listing
from ranktiers._files import check_csv, write_file
from ranktiers._read import cells
from ranktiers._read.own_tables import VOTE_LABELS
from ranktiers._read.vocabulary.headers import VOTE_COLUMNS
from ranktiers._text import as_spreadsheet_text, from_spreadsheet_text

_MARK = codecs.BOM_UTF8  # Excel needs it to see UTF-8
_HEADER = ",".join(VOTE_COLUMNS)
_PATIENCE_SECONDS = 10


class VoteRow(NamedTuple):
    left: str
    right: str
    winner: str  # one of `VOTE_LABELS`
    judge: str
    voted_at: str


class VoteFile:
    """`rows` are as of the last call. Every call reads the file again, since others may have written to it.

    The lock is a file of its own, because taking a vote back replaces the file of votes.
    """

    def __init__(self, path: str | os.PathLike[str], is_ascii: bool) -> None:
        self.path = check_csv(path)
        if self.path.exists():
            self._check_is_ours()  # before a lock is left beside it
        self._lock = FileLock(self.path.with_name(f".{self.path.name}.lock"))
        self._start = _MARK * (not is_ascii) + f"{_HEADER}\n".encode()
        self._content, self.rows = b"", list[VoteRow]()
        with self.locked():
            self._append(b"")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Nobody else writes meanwhile, and `rows` are up to date."""
        try:
            with self._lock.acquire(_PATIENCE_SECONDS, poll_interval=0.002):
                self._read()
                yield
        except Timeout:
            raise InputError(
                f"Another notebook has kept {self.path.name} locked. Stop it, and try again."
            ) from None

    def add(self, row: VoteRow) -> None:
        with self.locked():
            self._append(_as_csv([row]))

    def remove(self, row: VoteRow) -> None:
        with self.locked():
            if row not in self.rows:
                raise InputError(f"That vote is no longer in {self.path.name} as it was written.")
            at = len(self.rows) - 1 - self.rows[::-1].index(row)
            rest = _as_csv([VOTE_COLUMNS, *self.rows[:at], *self.rows[at + 1 :]])
            write_file(self.path, content := _MARK * self._content.startswith(_MARK) + rest)
            self._take_in(content)

    def _append(self, lines: bytes) -> None:
        """It is on the disk when this returns. If it fails, no part of it stays."""
        before = self._start if not self._content else b"" if self._content.endswith(b"\n") else b"\n"
        try:
            with self.path.open("ab") as file:
                file.write(before + lines)
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            with suppress(OSError):
                os.truncate(self.path, len(self._content))
            raise
        self._take_in(self._content + before + lines)

    def _read(self) -> None:
        if self.path.exists():
            self._check_is_ours()
        elif self._content:
            raise InputError(
                f"{self.path.name} has been moved or deleted. Put it back, or run the cell again."
            )
        self._take_in(self.path.read_bytes() if self.path.exists() else b"")

    def _take_in(self, content: bytes) -> None:
        if self._content.endswith(b"\n") and content.startswith(self._content):
            self.rows = self.rows + self._parsed(content, len(self._content))
        else:
            self.rows = self._parsed(content, content.find(b"\n") + 1 or len(content))
        self._content = content

    def _check_is_ours(self) -> None:
        if not self.path.is_file() or _first_line(self.path) not in (None, _HEADER.encode()):
            raise InputError(
                f"{self.path.name} does not begin with {_HEADER!r}, as a file of collect does. "
                "It is left as it is. Give the name of a new file; rt.read([old, new]) reads both."
            )

    def _parsed(self, content: bytes, start: int) -> list[VoteRow]:
        """Line by line, so that a quote that is left open cannot swallow the votes below it."""
        found = []
        for number, line in enumerate(content[start:].split(b"\n"), content.count(b"\n", 0, start) + 1):
            try:
                row = next(csv.reader([line.decode()], strict=True), [])
            except (UnicodeDecodeError, csv.Error):
                row = ["?"]
            if len(row) == len(VOTE_COLUMNS) and row[2] in VOTE_LABELS and row[0] and row[1]:
                found.append(VoteRow(*(cells.text(from_spreadsheet_text(cell)) for cell in row)))
            elif any(map(str.strip, row)):
                raise InputError(
                    f"In {self.path.name}: Row {number} is no vote in UTF-8: "
                    f"{listing([line.decode(errors='replace').strip()])}. Correct it, or remove it."
                )
        return found


def _first_line(path: Path) -> bytes | None:
    with path.open("rb") as file:
        line = file.readline(1000)
    return line.removeprefix(_MARK).rstrip(b"\r\n").replace(b'"', b"") if line else None


def _as_csv(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([*map(as_spreadsheet_text, row)] for row in rows)
    return text.getvalue().encode()
