"""Functions that compiled code calls.

Numba optimises every function that it compiles, with all that it calls, and makes machine code of it.
A helper three calls deep would go through that four times. Ours go through it once, in their kernel.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from numba import types
from numba.core import compiler, registry
from numba.core.codegen import JITCodeLibrary
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

Function = TypeVar("Function", bound=Callable[..., Any])
Emit = Callable[[Any, Any, Any, Any], Any]  # of context, builder, signature and arguments

# Sums may be reordered, but infinities and NaN keep their meaning.
OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "error_model": "numpy",
    "_nrt": False,
}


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
    compiled = cache(partial(_compiled, function, inline))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = compiled(*signature.args)
        context.add_linking_libs([found.library])
        return context.call_internal(builder, found.fndesc, found.signature, arguments)

    return primitive(lambda *arguments: compiled(*arguments).signature, emit)(function)


def inlined(function: Function) -> Function:
    """A `helper` whose code is put into its callers, so that a call costs nothing."""
    return helper(function, inline=True)


class _Unfinished(JITCodeLibrary):
    """Code that is only ever linked. If Numba renames these steps, compiling is merely slower."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._final_module.data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _compiled(function: Callable[..., Any], inline: bool, *arguments: Any) -> Any:
    target, flags = registry.cpu_target, compiler.Flags()
    unwrapped = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "nopython": True}
    target.options.parse_as_flags(flags, OPTIONS | unwrapped | {"forceinline": inline})
    flags.no_compile = flags.no_rewrites = True
    library = _Unfinished(target.target_context.codegen(), function.__qualname__)
    contexts = target.typing_context, target.target_context
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library)
