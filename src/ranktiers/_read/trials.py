"""Try the calls that an error would suggest, so that it offers only sound ones, and says what each means."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ranktiers._errors import InputError
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._text import printable

_MOST_CALLS, _MOST_QUESTIONS = 12, 3


class Trial(NamedTuple):
    """What a call gives."""

    example: str
    size: str
    lost: float = 0.0  # rows in which it finds no result


def tried(error: AmbiguousError, read_with: Callable[[Choice], Trial]) -> AmbiguousError:
    """The same question, with only the calls that work, and that lose no rows which another keeps."""
    failures: list[InputError] = []

    def working(choices: Sequence[Choice], questions: int) -> Iterator[tuple[Choice, Trial]]:
        for choice in choices:
            try:
                trial = read_with(choice)
            except AmbiguousError as further:
                failures.append(further)
                if questions < _MOST_QUESTIONS:
                    more = [{**choice, **other} for other in further.choices]
                    yield from working([other for other in more if other != choice], questions + 1)
            except InputError as failure:
                failures.append(failure)
            else:
                if trial.example:
                    yield choice, trial

    found = list(islice(working(error.choices, 1), _MOST_CALLS))
    if not found:
        return AmbiguousError(" ".join([error.question, *(f"Besides: {why}" for why in failures[-1:])]), [])
    # To let one side always win keeps every row, also those that have no result.
    least = min((trial.lost for choice, trial in found if "loser" not in choice), default=0)
    found = [(choice, trial) for choice, trial in found if trial.lost == least]
    meanings = [printable(f"{trial.example} ({trial.size})") for _, trial in found]
    return AmbiguousError(error.question, [choice for choice, _ in found], meanings)
