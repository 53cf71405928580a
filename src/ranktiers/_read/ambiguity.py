"""An input that could be read in several ways, and the calls that settle it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from ranktiers._errors import InputError

Choice: TypeAlias = Mapping[str, Any]  # arguments of `read`


def in_python(choice: Choice) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in choice.items())


class AmbiguousError(InputError):
    """A question, and `choices` of arguments that may answer it. `read` tries each, and adds `meanings`."""

    has_header = True  # of the table in question

    def __init__(self, question: str, choices: Sequence[Choice], meanings: Sequence[str] = ()) -> None:
        super().__init__(question, choices, meanings)
        self.question, self.choices, self.meanings = question, choices, meanings

    def lines(self, spell: Callable[[Choice], str]) -> list[str]:
        if not self.meanings:
            return [self.question]
        lead = "Pass one of these:" if len(self.choices) > 1 else "If this is right, pass it:"
        calls = zip(map(spell, self.choices), self.meanings, strict=True)
        return [f"{self.question} {lead}", *(f"  {call}  # {meaning}" for call, meaning in calls)]

    def __str__(self) -> str:
        return "\n".join(self.lines(in_python))
