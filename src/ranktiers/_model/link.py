"""How a likelihood's link is compiled, and called from a kernel by address."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ranktiers._jit import callback
from ranktiers._types import Floats

Link: TypeAlias = Callable[[float, Floats], tuple[float, float]]

_TWO_FLOATS = types.UniTuple(types.float64, 2)
_SIGNATURE = _TWO_FLOATS(types.float64, types.CPointer(types.float64))


@cache
def compiled(link: Link) -> Any:
    """The link as machine code. The cache keeps it, and so its address, alive."""
    return callback(link, _SIGNATURE)


@intrinsic
def call_link(_context: Any, address: Any, d: Any, theta: Any) -> Any:
    """`link(d, theta)` for the link at an address."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        function = ir.FunctionType(ir.ArrayType(double, 2), [double, double.as_pointer()])
        data = context.make_array(theta)(context, builder, arguments[2]).data
        return builder.call(builder.inttoptr(arguments[0], function.as_pointer()), [arguments[1], data])

    return _TWO_FLOATS(types.intp, types.float64, theta), generate
