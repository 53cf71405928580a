"""Send a problem to the workers at the start and not with every step, whatever the executor.

A task names the problem by a key. A worker that does not know the key says so, and gets the task again with
the problem. So a worker that is new, or takes over from a lost one, needs nothing special.
"""

from dataclasses import dataclass, field, replace
from uuid import uuid4

from ranktiers._model.problem import Problem

_MOST_KEPT = 4  # runs that can share a worker without sending their problems again
_received: dict[str, Problem] = {}


@dataclass(frozen=True)
class Parcel:
    problem: Problem | None
    key: str | None = field(default_factory=lambda: uuid4().hex)  # None: it does not travel

    def label(self) -> "Parcel":
        """The key without the problem, for a worker that may have that already."""
        return replace(self, problem=None) if self.key else self

    def opened(self) -> Problem | None:
        if self.key is None:
            return self.problem
        if self.problem is None:
            return _received.get(self.key)
        _received[self.key] = self.problem
        for old in list(_received)[:-_MOST_KEPT]:
            _received.pop(old, None)
        return self.problem
