"""Eight floats in one vector register.

The sampler's hottest loop adds up table rows of about ten numbers. That is too short for the
compiler to vectorise by itself, so these operations say it outright. LLVM lowers them to
whatever the processor has.
"""

from math import factorial
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="ranktiers.Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _VECTOR)


def _pointer(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [offset]), _VECTOR.as_pointer())


def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])


def _spread(builder: Any, value: Any) -> Any:
    vector = ir.Constant(_VECTOR, None)
    for lane in range(LANES):
        vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
    return vector


@intrinsic
def zeros(_context: Any) -> Any:
    return _Lanes()(), lambda *_: ir.Constant(_VECTOR, None)


@intrinsic
def add_scaled(_context: Any, total: Any, factor: Any, array: Any, offset: Any) -> Any:
    """`total + factor * array.flat[offset : offset + LANES]`."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        factors = _spread(builder, arguments[1])
        values = builder.load(_pointer(context, builder, array, *arguments[2:]), align=8)
        return _multiply_add(builder, factors, values, arguments[0])

    return total(total, types.float64, array, types.intp), generate


@intrinsic
def store(_context: Any, total: Any, array: Any, offset: Any) -> Any:
    """`array.flat[offset : offset + LANES] = total`."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        builder.store(arguments[0], _pointer(context, builder, array, *arguments[1:]), align=8)

    return types.void(total, array, types.intp), generate


@intrinsic
def exponentiate(_context: Any, array: Any, offset: Any, top: Any) -> Any:
    """Replace each x <= top in `array[offset : offset + LANES]` by exp(x - top), within 1e-13.

    It is a Taylor series of exp(x / 128), squared seven times; below exp(-40) it is zero.
    """

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        pointer = _pointer(context, builder, array, *arguments[:2])
        x = builder.fsub(builder.load(pointer, align=8), _spread(builder, arguments[2]))
        value = ir.Constant(_VECTOR, [1 / factorial(7) / 128**7] * LANES)
        for k in reversed(range(7)):
            value = _multiply_add(
                builder, value, x, ir.Constant(_VECTOR, [1 / factorial(k) / 128**k] * LANES)
            )
        for _ in range(7):
            value = builder.fmul(value, value)
        matters = builder.fcmp_ordered(">", x, ir.Constant(_VECTOR, [-40.0] * LANES))
        builder.store(builder.select(matters, value, ir.Constant(_VECTOR, None)), pointer, align=8)

    return types.void(array, types.intp, types.float64), generate
