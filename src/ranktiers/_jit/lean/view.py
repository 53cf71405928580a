"""An array as compiled code needs it: a pointer and a length.

A view can be indexed, from 0 up, and nothing else. That takes far less code than Numba's arrays do.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model

from ranktiers._jit.primitives import declare, primitive


class View(types.Type):
    """Of a contiguous array with one or two axes. The length is that of the last."""

    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(name=f"View({dtype}, {ndim})")


@register_model(View)
class _ViewModel(models.StructModel):
    def __init__(self, manager: Any, view: View) -> None:
        super().__init__(manager, view, [("data", types.CPointer(view.dtype)), ("length", types.intp)])


def _element(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    view, index = arguments[:2]
    if isinstance(signature.args[1], types.BaseTuple):
        row, column = cgutils.unpack_tuple(builder, index)
        index = builder.add(builder.mul(row, builder.extract_value(view, 1)), column)
    return builder.gep(builder.extract_value(view, 0), [index], inbounds=True)


def _index(view: View) -> Any:
    return types.intp if view.ndim == 1 else types.UniTuple(types.intp, 2)


def _define(operation: Any, signature_for: Any, emit: Any) -> None:
    def if_view(*arguments: Any) -> Any:
        return signature_for(arguments[0]) if isinstance(arguments[0], View) else None

    declare(operation, if_view)
    lower_builtin(operation, View, types.VarArg(types.Any))(emit)


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[2], _element(context, builder, signature, arguments))
    return context.get_dummy_value()


_define(
    operator.getitem,
    lambda view: view.dtype(view, _index(view)),
    lambda context, builder, *call: builder.load(_element(context, builder, *call)),
)
_define(operator.setitem, lambda view: types.none(view, _index(view), view.dtype), _store)
_define(
    len,
    lambda view: types.intp(view) if view.ndim == 1 else None,
    lambda _context, builder, _signature, arguments: builder.extract_value(arguments[0], 1),
)


def _prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = builder.bitcast(_element(context, builder, signature, arguments), cgutils.voidptr_t)
    kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
    to_read_and_keep_as_data = map(cgutils.int32_t, (0, 3, 1))
    builder.call(
        builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind),
        [address, *to_read_and_keep_as_data],
    )
    return context.get_dummy_value()


@primitive(lambda view, _index: types.none(view, types.intp), _prefetch)
def prefetch(view: Any, index: int) -> None:
    """A hint to bring this element into the processor's cache."""
