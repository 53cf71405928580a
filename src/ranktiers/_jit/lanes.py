"""Eight floats in one vector register.

The sampler's hottest loop adds up table rows of about ten numbers. That is too short for the
compiler to vectorise by itself, so these operations say it outright. LLVM lowers them to
whatever the processor has.
"""

import operator
from math import factorial, log, sqrt
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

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


def _constant(value: float) -> Any:
    return ir.Constant(_VECTOR, [value] * LANES)


def _spread(builder: Any, value: Any) -> Any:
    vector = ir.Constant(_VECTOR, None)
    for lane in range(LANES):
        vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
    return vector


@intrinsic
def zeros(_context: Any) -> Any:
    return _Lanes()(), lambda *_: ir.Constant(_VECTOR, None)


@intrinsic
def load(_context: Any, array: Any, offset: Any) -> Any:
    """`array.flat[offset : offset + LANES]`."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.load(_pointer(context, builder, array, *arguments), align=8)

    return _Lanes()(array, types.intp), generate


def _define(operation: Any, instruction: str) -> None:
    """Let an operator take lanes on one side or both."""

    @intrinsic
    def apply(_context: Any, left: Any, right: Any) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            sides = [side if side.type == _VECTOR else _spread(builder, side) for side in arguments]
            return getattr(builder, instruction)(*sides, flags=["contract"])

        return _Lanes()(*(side if side == _Lanes() else types.float64 for side in (left, right))), generate

    @overload(operation)
    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba wants the lambda's signature
        return (lambda left, right: apply(left, right)) if _Lanes() in (left, right) else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


@intrinsic
def logarithm(_context: Any, x: Any) -> Any:
    """Of positive finite numbers, within 1e-14.

    The bits give x = 2^e m with m near 1, and log m is a series in f = (m - 1) / (m + 1).
    """

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        words, half_words = (ir.VectorType(ir.IntType(bits), LANES) for bits in (64, 32))
        one, shift = _constant(1.0), ir.Constant(words, [52] * LANES)
        bits = builder.bitcast(arguments[0], words)
        e = builder.ashr(builder.sub(bits, builder.bitcast(_constant(sqrt(0.5)), words)), shift)
        m = builder.bitcast(builder.sub(bits, builder.shl(e, shift)), _VECTOR)
        f = builder.fdiv(builder.fsub(m, one), builder.fadd(m, one))
        series, square = _constant(2 / 17), builder.fmul(f, f)
        for k in range(15, 0, -2):
            series = _multiply_add(builder, series, square, _constant(2 / k))
        exponent = builder.sitofp(builder.trunc(e, half_words), _VECTOR)
        return _multiply_add(builder, exponent, _constant(log(2)), builder.fmul(series, f))

    return x(x), generate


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
        value = _constant(1 / factorial(7) / 128**7)
        for k in reversed(range(7)):
            value = _multiply_add(builder, value, x, _constant(1 / factorial(k) / 128**k))
        for _ in range(7):
            value = builder.fmul(value, value)
        matters = builder.fcmp_ordered(">", x, _constant(-40.0))
        builder.store(builder.select(matters, value, ir.Constant(_VECTOR, None)), pointer, align=8)

    return types.void(array, types.intp, types.float64), generate
