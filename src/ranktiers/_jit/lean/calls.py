"""Functions that compiled code calls."""

from functools import cache, partial
from typing import Any

from ranktiers._jit.lean.pipeline import compile_helper
from ranktiers._jit.primitives import Function, primitive


def helper(function: Function, inline: bool = False) -> Function:
    """Compile a function for kernels to call. From Python it runs as plain Python."""
    compiled = cache(partial(compile_helper, function, inline))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = compiled(*signature.args)
        context.add_linking_libs([found.library])
        return context.call_internal(builder, found.fndesc, found.signature, arguments)

    return primitive(lambda *arguments: compiled(*arguments).signature, emit)(function)
