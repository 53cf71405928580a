"""Pass a named tuple between compiled functions as one pointer.

Numba passes a tuple of arrays as hundreds of separate words, which doubles the time to compile
and slows every call. Through a reference, arrays are views, and methods that are helpers can be called.
"""

from functools import cache
from typing import Any, TypeVar
from zlib import crc32

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model

from ranktiers._jit.lean.view import View
from ranktiers._jit.primitives import primitive

Record = TypeVar("Record")


class _Reference(types.Type):
    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(name=f"Reference({record})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """A short name in the machine code, which would otherwise spell out every field."""
        return f"{self.record.instance_class.__name__}_{crc32(self.name.encode()):x}", ()


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.record).get_value_type().as_pointer())


@infer_getattr
class _Attributes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        if name not in reference.record.fields:
            return _method(self.context, reference, name)
        field = reference.record[reference.record.fields.index(name)]
        if isinstance(field, types.Array):
            assert field.layout == "C", name
            return View(field.dtype, field.ndim)
        holds_arrays = isinstance(field, types.BaseTuple) and isinstance(field[0], types.Array)
        return _Reference(field) if holds_arrays else field


@cache
def _method(typing: Any, reference: _Reference, name: str) -> Any:
    function = getattr(reference.record.instance_class, name)

    class Template(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            unbound = typing.resolve_value_type(function)
            found = typing.resolve_function_type(unbound, (reference, *arguments), keywords)
            return found.replace(args=found.args[1:], recvr=reference, pysig=None)

        def get_impl_key(self, _signature: Any) -> Any:
            return function

    return types.BoundFunction(Template, reference)


@lower_getattr_generic(_Reference)
def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    at = reference.record.fields.index(name)
    field = cgutils.gep_inbounds(builder, pointer, 0, at)
    seen = context.typing_context.resolve_getattr(reference, name)
    if not isinstance(seen, View):
        return field if isinstance(seen, _Reference) else builder.load(field)
    position = context.data_model_manager[reference.record[at]].get_field_position
    paths = [position("data")], [position("shape"), seen.ndim - 1]
    parts = [builder.load(cgutils.gep_inbounds(builder, field, 0, *path)) for path in paths]
    return cgutils.make_anonymous_struct(builder, parts)


@primitive(
    lambda record: _Reference(record)(record),
    lambda _context, builder, _signature, arguments: cgutils.alloca_once_value(builder, arguments[0]),
)
def reference(record: Record) -> Record:
    """Reads like the tuple itself. It lives on the stack, so it must not outlive its maker."""
    return record
