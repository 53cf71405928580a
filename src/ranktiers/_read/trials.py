"""Try the calls that an error would suggest, so that it can say what each of them means."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ranktiers._errors import InputError
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.reading import Reading
from ranktiers._text import printable

_MOST_CALLS, _MOST_QUESTIONS = 12, 3


def tried(error: AmbiguousError, read_with: Callable[[Choice], Reading]) -> AmbiguousError:
    """The same question, with only the calls that work."""
    failures: list[InputError] = []

    def working(choices: Sequence[Choice], questions: int) -> Iterator[tuple[Choice, str, str]]:
        for choice in choices:
            try:
                reading = read_with(choice)
            except AmbiguousError as further:
                if questions < _MOST_QUESTIONS:
                    more = [{**choice, **other} for other in further.choices]
                    yield from working([other for other in more if other != choice], questions + 1)
            except InputError as failure:
                failures.append(failure)
            else:
                if reading.example:
                    yield choice, reading.example, reading.size_in_words()

    found = [call for _, call in zip(range(_MOST_CALLS), working(error.choices, 1), strict=False)]
    if not found:
        return AmbiguousError(" ".join([error.question, *(f"Besides: {why}" for why in failures[:1])]), [])
    alike = Counter(example for _, example, _ in found)
    meanings = [printable(example + f" ({size})" * (alike[example] > 1)) for _, example, size in found]
    return AmbiguousError(error.question, [choice for choice, _, _ in found], meanings)
