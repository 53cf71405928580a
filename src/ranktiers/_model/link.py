"""How a likelihood's link is compiled, and called from a kernel by address."""

from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types

from ranktiers._jit import address_of
from ranktiers._jit.primitives import data_of, primitive
from ranktiers._types import Floats

Link: TypeAlias = Callable[[float, Floats], tuple[float, float]]

_TWO_FLOATS = types.UniTuple(types.float64, 2)
_SIGNATURE = _TWO_FLOATS(types.float64, types.CPointer(types.float64))


def link_address(link: Link) -> Any:
    return address_of(link, _SIGNATURE)


def _emit_call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address, d, theta = arguments
    double = ir.DoubleType()
    function = ir.FunctionType(ir.ArrayType(double, 2), [double, double.as_pointer()])
    data = data_of(context, builder, signature.args[2], theta)
    return builder.call(builder.inttoptr(address, function.as_pointer()), [d, data])


@primitive(lambda _address, _d, theta: _TWO_FLOATS(types.intp, types.float64, theta), _emit_call)
def call_link(address: Any, d: float, theta: Floats) -> tuple[float, float]:
    return address(d, theta)
