"""The one way in to a public object.

Every public name is a promise, so public classes are thin. Each holds an inner value, whose plain
names the packages share freely. A function that is handed a public object opens it here, once.
"""

from typing import Protocol, TypeVar

Inner = TypeVar("Inner", covariant=True)


class Facade(Protocol[Inner]):
    @property
    def _inner(self) -> Inner: ...


def inner(facade: Facade[Inner]) -> Inner:
    return facade._inner  # noqa: SLF001
