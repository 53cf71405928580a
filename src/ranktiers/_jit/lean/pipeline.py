"""Numba's compiler, less the work that our code has no use for. That halves the first wait.

Numba optimises every function that it compiles, with all that it calls, and makes machine code of it.
A helper three calls deep would go through that four times. Ours go through it once, in their kernel.

The steps that are left out are private to Numba. If it renames them, compiling is merely slower.
"""

import gc
from collections.abc import Callable
from typing import Any

from numba.core import compiler, registry
from numba.core.codegen import JITCodeLibrary

from ranktiers._jit.primitives import OPTIONS

LEAN_OPTIONS = OPTIONS | {"_nrt": False}  # without reference counting
_IDLE_PASSES = {"inline_closure_likes", "inline_inlinables", "inline_overloads", "with_lifting"}


class _KernelLibrary(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._final_module.data_layout


class _HelperLibrary(_KernelLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class LeanCompiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for pipeline in pipelines:
            pipeline.passes = [entry for entry in pipeline.passes if entry[0].name() not in _IDLE_PASSES]
        return pipelines

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        library = _HelperLibrary if self.state.flags.no_compile else _KernelLibrary
        self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        collecting = gc.isenabled()
        gc.disable()  # millions of small objects set off collections that find nothing
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()


def compile_helper(function: Callable[..., Any], inline: bool, *arguments: Any) -> Any:
    """For these types of argument. The result can only be linked into a kernel."""
    target, flags = registry.cpu_target, compiler.Flags()
    unwrapped = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "nopython": True}
    target.options.parse_as_flags(flags, LEAN_OPTIONS | unwrapped | {"forceinline": inline})
    flags.no_compile = flags.no_rewrites = True
    contexts = target.typing_context, target.target_context
    return compiler.compile_extra(
        *contexts, function, arguments, None, flags, {}, pipeline_class=LeanCompiler
    )
