"""Lanes as LLVM's vectors.

Spelling the vectors out keeps them in registers and leaves nothing to the auto-vectoriser; LLVM
splits them to whatever width the processor has.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from pytsclust.core.compiler import _vector_distances as distance_loops
from pytsclust.core.compiler._traced import Writer
from pytsclust.core.compiler._vector_writer import (
    LANES,
    LINE,
    VECTOR,
    call,
    compile_lines,
    in_every_lane,
)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="pytsclust.Lanes")


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, VECTOR)


register_model(_LanesType)(_LanesModel)
_lanes = _LanesType()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    start = builder.mul(arguments[1], arguments[1].type(LANES))
    return builder.bitcast(builder.gep(array.data, [start]), VECTOR.as_pointer())


def _load(typing_context: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _lanes(array, types.intp), generate


def _store(typing_context: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.void(array, types.intp, _lanes), generate


def _operation(result: Any, arguments: list[Any], build: Callable[..., Any]) -> Any:
    """Return the signature and the code of ``build(builder, *arguments)``."""
    return result(*arguments), lambda context, builder, signature, values: build(builder, *values)


def _binary(build: Callable[[Any, Any, Any], Any], result: Any = _lanes) -> Any:
    return intrinsic(lambda typing_context, a, b: _operation(result, [_lanes] * 2, build))


def _repeat(typing_context: Any, value: Any) -> Any:
    return _operation(_lanes, [types.float64], in_every_lane)


def _absolute(typing_context: Any, value: Any) -> Any:
    return _operation(_lanes, [_lanes], lambda builder, x: call(builder, "fabs", x))


def _times_plus(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    return _operation(_lanes, [_lanes] * 3, lambda builder, *abc: call(builder, "fmuladd", *abc))


def _run(
    typing_context: Any, code: Any, memory: Any, places: Any, line: Any, start: Any, stop: Any
) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values, entries = (
            context.make_array(signature.args[k])(context, builder, arguments[k]).data
            for k in (1, 2)
        )
        function = builder.inttoptr(arguments[0], LINE.as_pointer())
        builder.call(function, [values, values, entries, *arguments[3:]])
        return context.get_dummy_value()

    return types.void(types.int64, memory, places, *[types.int64] * 3), generate


load, store, run = intrinsic(_load), intrinsic(_store), intrinsic(_run)
repeat, absolute, times_plus = intrinsic(_repeat), intrinsic(_absolute), intrinsic(_times_plus)
plus = _binary(lambda builder, a, b: builder.fadd(a, b))
minus = _binary(lambda builder, a, b: builder.fsub(a, b))
times = _binary(lambda builder, a, b: builder.fmul(a, b))
smaller = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
below = _binary(
    lambda builder, a, b: builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(LANES)),
    types.Integer.from_bitwidth(LANES, signed=False),
)


def try_out() -> None:
    """Use each of numba's internals that the vector code relies on, and check the outcome."""

    def write_root(writer: Writer) -> None:
        at = writer.constant(0)
        writer.apply("store_cell", at, writer.apply("sqrt", writer.apply("load_cell", at)))

    def use_all(code: int, memory: Any, rows: Any, pairs: Any) -> None:
        distance_loops.fill_lanes(rows, pairs[0], pairs[1], 0, memory)
        store(memory, 0, absolute(minus(repeat(1.0), load(memory, 0))))
        run(code, memory, pairs[0], 0, 0, 1)

    memory, rows = np.zeros(LANES), np.array([[0.0, 0.0], [3.0, 4.0]])
    numba.njit(use_all)(*compile_lines(write_root), memory, rows, np.array([[0], [1]]))
    if memory[0] != 2:
        raise ArithmeticError("its vector code gave a wrong result")
