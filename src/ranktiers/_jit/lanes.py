"""Eight floats in one vector register.

The sampler's hottest loops work on about ten numbers. That is too few for the compiler to
vectorise by itself, so these operations say it outright. LLVM lowers them to whatever the
processor has. Lanes also take + - * / and an index.
"""

import operator
from collections.abc import Callable
from math import factorial, log, prod, sqrt
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model

from ranktiers._jit.primitives import Function, data_of, declare, primitive
from ranktiers._types import Floats

LANES, HALF = 8, 4
NEVER = -1e300  # the log weight of a lane that is not in use
_NEGLIGIBLE = -40.0
_VECTOR, _WORDS, _HALF_WORDS = (
    ir.VectorType(element, LANES) for element in (ir.DoubleType(), ir.IntType(64), ir.IntType(32))
)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="ranktiers.Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _VECTOR)


def _constant(value: float, kind: Any = _VECTOR) -> Any:
    return ir.Constant(kind, [value] * LANES)


def _shuffled(builder: Any, x: Any, sources: list[int]) -> Any:
    """A source of `LANES` gives 0."""
    return builder.shuffle_vector(x, _constant(0.0), ir.Constant(_HALF_WORDS, sources))


def _spread(builder: Any, x: Any) -> Any:
    if x.type == _VECTOR:
        return x
    return _shuffled(builder, builder.insert_element(_constant(0.0), x, ir.IntType(32)(0)), [0] * LANES)


def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])


def _polynomial(builder: Any, x: Any, coefficients: list[float]) -> Any:
    """From the constant up, by Estrin's scheme, whose steps wait little for each other."""
    terms = [_constant(c) for c in coefficients]
    while len(terms) > 1:
        paired = [
            _multiply_add(builder, odd, x, even) for even, odd in zip(terms[::2], terms[1::2], strict=False)
        ]
        terms, x = paired + terms[2 * len(paired) :], builder.fmul(x, x)
    return terms[0]


def _signature(*arguments: Any) -> Any:
    return _Lanes()(*(side if side == _Lanes() else types.float64 for side in arguments))


def _emitting(build: Callable[..., Any]) -> Callable[..., Any]:
    """`build` takes the builder and lanes. A number stands for eight of itself."""
    return lambda _context, builder, _types, arguments: build(
        builder, *(_spread(builder, x) for x in arguments)
    )


def _made_by(build: Callable[..., Any]) -> Callable[[Function], Function]:
    return primitive(_signature, _emitting(build))


def _define(operation: Any, signature_for: Callable[..., Any], emit: Callable[..., Any]) -> None:
    declare(operation, lambda *sides: signature_for(*sides) if _Lanes() in sides else None)
    for sides in (_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes):
        lower_builtin(operation, *sides)(emit)


_define(operator.add, _signature, _emitting(lambda builder, x, y: builder.fadd(x, y, flags=["contract"])))
_define(operator.sub, _signature, _emitting(lambda builder, x, y: builder.fsub(x, y, flags=["contract"])))
_define(operator.mul, _signature, _emitting(lambda builder, x, y: builder.fmul(x, y, flags=["contract"])))
_define(operator.truediv, _signature, _emitting(lambda builder, x, y: builder.fdiv(x, y)))
_define(
    operator.getitem,
    lambda x, _lane: types.float64(x, types.intp),
    lambda _context, builder, _types, arguments: builder.extract_element(*arguments),
)


def _pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = data_of(context, builder, signature.args[-2], arguments[-2])
    return builder.bitcast(builder.gep(data, [arguments[-1]]), _VECTOR.as_pointer())


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[0], _pointer(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


@primitive(
    lambda array, _offset: _Lanes()(array, types.intp),
    lambda context, builder, *call: builder.load(_pointer(context, builder, *call), align=8),
)
def load(array: Floats, offset: int) -> Floats:
    return array.flat[offset : offset + LANES]


@primitive(lambda x, array, _offset: types.none(x, array, types.intp), _store)
def store(x: Floats, array: Floats, offset: int) -> None:
    array.flat[offset : offset + LANES] = x


def zeros(*shape: int) -> Floats:
    """It begins at a cache line. Lanes that straddle two take twice as long to load."""
    size = prod(shape)
    room = np.zeros(size + LANES)
    skip = -room.ctypes.data // room.itemsize % LANES
    return room[skip : skip + size].reshape(shape)


@_made_by(lambda _builder, x: x)
def full(x: float) -> Floats:
    return np.full(LANES, x)


def _maximum(builder: Any, x: Any, y: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", x, y), x, y)


@_made_by(_maximum)
def maximum(x: Floats, y: Floats | float) -> Floats:
    return np.maximum(x, y)


def _largest_by_half(builder: Any, x: Any) -> Any:
    for step in 1, 2:
        x = _maximum(builder, x, _shuffled(builder, x, [lane ^ step for lane in range(LANES)]))
    return x


@_made_by(_largest_by_half)
def largest_by_half(x: Floats) -> Floats:
    return x.reshape(2, HALF).max(axis=1).repeat(HALF)


def _running_sum_by_half(builder: Any, x: Any) -> Any:
    for step in 1, 2:
        earlier = [lane - step if lane % HALF >= step else LANES for lane in range(LANES)]
        x = builder.fadd(x, _shuffled(builder, x, earlier))
    return x


def _running_sum(builder: Any, x: Any) -> Any:
    x = _running_sum_by_half(builder, x)
    return builder.fadd(x, _shuffled(builder, x, [LANES] * HALF + [HALF - 1] * HALF))


@_made_by(_running_sum)
def running_sum(x: Floats) -> Floats:
    return x.cumsum()


def _count_at_most(_context: Any, builder: Any, _types: Any, arguments: Any) -> Any:
    flags = builder.fcmp_ordered("<=", arguments[0], _spread(builder, arguments[1]))
    return builder.zext(builder.ctpop(builder.bitcast(flags, ir.IntType(LANES))), ir.IntType(64))


@primitive(lambda x, _limit: types.int64(x, types.float64), _count_at_most)
def count_at_most(x: Floats, limit: float) -> int:
    return int(np.sum(x <= limit))


def _logarithm(builder: Any, x: Any) -> Any:
    """The bits give x = 2^e m with m near 1, and log m is a series in f = (m - 1) / (m + 1)."""
    one, shift, bits = _constant(1.0), _constant(52, _WORDS), builder.bitcast(x, _WORDS)
    e = builder.ashr(builder.sub(bits, builder.bitcast(_constant(sqrt(0.5)), _WORDS)), shift)
    m = builder.bitcast(builder.sub(bits, builder.shl(e, shift)), _VECTOR)
    f = builder.fdiv(builder.fsub(m, one), builder.fadd(m, one))
    series = _polynomial(builder, builder.fmul(f, f), [2 / k for k in range(1, 18, 2)])
    exponent = builder.sitofp(builder.trunc(e, _HALF_WORDS), _VECTOR)
    return _multiply_add(builder, exponent, _constant(log(2)), builder.fmul(series, f))


@_made_by(_logarithm)
def logarithm(x: Floats) -> Floats:
    """Of positive finite numbers, within 1e-14."""
    return np.log(x)


def _exponential(builder: Any, x: Any) -> Any:
    """It is 2^e exp(r), with r small. Adding 1.5 x 2^52 rounds e, and leaves it in the lowest bits."""
    rounder = _constant(1.5 * 2**52)
    rounded = _multiply_add(builder, x, _constant(1 / log(2)), rounder)
    e = builder.fsub(rounded, rounder, flags=["contract"])  # without a flag, Numba lets this be cancelled
    r = _multiply_add(builder, e, _constant(-log(2)), x)
    series = _polynomial(builder, r, [1 / factorial(k) for k in range(12)])
    exponent = builder.shl(builder.bitcast(rounded, _WORDS), _constant(52, _WORDS))
    value = builder.bitcast(builder.add(builder.bitcast(series, _WORDS), exponent), _VECTOR)
    return builder.select(builder.fcmp_ordered(">", x, _constant(_NEGLIGIBLE)), value, _constant(0.0))


@_made_by(_exponential)
def exponential(x: Floats) -> Floats:
    """Of numbers up to 700, within 1e-13. Below exp(-40) it is zero."""
    return np.exp(np.where(x > _NEGLIGIBLE, x, -np.inf))
