"""Functions and operators that compiled code gets as instructions of our own. Only public Numba is used."""

from collections.abc import Callable
from functools import partial
from inspect import Parameter, Signature
from typing import Any, TypeVar

from numba import types
from numba.extending import lower_builtin, type_callable

Function = TypeVar("Function", bound=Callable[..., Any])
Emit = Callable[[Any, Any, Any, Any], Any]  # of context, builder, signature and arguments

NEWEST_TESTED = (0, 68)  # version of Numba
# Sums may be reordered, but infinities and NaN keep their meaning.
OPTIONS: dict[str, Any] = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"}
# Numba would pack `*arguments` into one tuple, but it trims optional ones to those that are given.
_ANY_ARGUMENTS = Signature(
    [Parameter(f"a{k}", Parameter.POSITIONAL_OR_KEYWORD, default=None) for k in range(32)]
)


def declare(function: Callable[..., Any], signature_for: Callable[..., Any]) -> None:
    """Tell Numba's type inference of a function. `signature_for` takes the arguments' types."""
    typer = partial(signature_for)
    typer.pysig = _ANY_ARGUMENTS  # type: ignore[attr-defined]
    type_callable(function)(lambda _context: typer)


def primitive(signature_for: Callable[..., Any], emit: Emit) -> Callable[[Function], Function]:
    """Compiled code gets the instructions from `emit`. The Python body says what they mean."""

    def register(function: Function) -> Function:
        declare(function, signature_for)
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return function

    return register


def data_of(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """The pointer of an array, or of a view of one, which begins with it."""
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, value).data
    return builder.extract_value(value, 0)
