"""Functions that compiled code calls."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from ranktiers._jit.pipeline import compile_helper

Function = TypeVar("Function", bound=Callable[..., Any])
Emit = Callable[[Any, Any, Any, Any], Any]  # of context, builder, signature and arguments


def typed_by(function: Callable[..., Any], signature_for: Callable[..., Any]) -> type:
    """A template for Numba's type inference. `signature_for` takes the arguments' types."""

    class Template(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return None if keywords else signature_for(*arguments)

        def get_impl_key(self, _signature: Any) -> Any:
            return function

    return Template


def primitive(signature_for: Callable[..., Any], emit: Emit) -> Callable[[Function], Function]:
    """Compiled code gets the instructions from `emit`. The Python body says what they mean."""

    def register(function: Function) -> Function:
        infer_global(function, types.Function(typed_by(function, signature_for)))
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return function

    return register


def helper(function: Function, inline: bool = False) -> Function:
    """Compile a function for kernels to call. From Python it runs as plain Python."""
    compiled = cache(partial(compile_helper, function, inline))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = compiled(*signature.args)
        context.add_linking_libs([found.library])
        return context.call_internal(builder, found.fndesc, found.signature, arguments)

    return primitive(lambda *arguments: compiled(*arguments).signature, emit)(function)


def inlined(function: Function) -> Function:
    """A `helper` whose code is put into its callers, so that a call costs nothing."""
    return helper(function, inline=True)
