"""Euclidean distances between rows, at about the speed of a matrix product.

A Gram matrix would lose the digits of near-equal rows, and would round a pair by its place in the
product, which splits ties. For long rows, each vector lane holds one pair and adds its squared gaps
from the first term to the last, so a pair gets the same bits in whatever company it is computed.

numba keeps no tile of sums in registers by itself, so the two inner loops are written for LLVM.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._typing import FloatArray, IntArray

# Shorter rows gain less from tiles, and keep the order of summing, and so the digits, of earlier
# releases. Only the width may decide, or a pair's value would depend on its company.
_LEAST_WIDTH_FOR_LANES = 256
_LANES = 8
_TILE_ROWS = 4  # their sums and the operands fit in the 16 registers of AVX2
_TERMS_A_LOAD = 4
_LEAST_TERMS_FOR_TILES = 2**20  # less work than this is not worth a second kernel
_LEAST_SIDE_FOR_TILES = 16  # fewer rows do not repay the transposing of the columns
_VECTOR = ir.VectorType(ir.DoubleType(), _LANES)


def euclidean(rows: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    """Return the distance between ``rows[first[k]]`` and ``rows[second[k]]``, for each k."""
    rows, count = np.ascontiguousarray(rows, np.float64), len(first)
    distances, width = np.empty(count + _LANES), rows.shape[1]
    if width < _LEAST_WIDTH_FOR_LANES:
        _one_by_one(rows, first, second, distances)
        return distances[:count]
    if count * width >= _LEAST_TERMS_FOR_TILES:
        top, left = first.min(), second.min()
        xs, ys = rows[top : first.max() + 1], rows[left : second.max() + 1]
        tiles = -(-len(xs) // _TILE_ROWS), -(-len(ys) // _LANES)
        # A block of a distance matrix fills its rectangle, or half of it on the diagonal.
        if len(xs) >= _LEAST_SIDE_FOR_TILES and len(xs) * tiles[1] * _LANES <= 3 * count:
            table = np.empty((tiles[0] * _TILE_ROWS, tiles[1] * _LANES))
            _by_tiles(xs, ys, first, second, top, left, np.zeros(tiles, bool), table, distances)
            return distances[:count]
    _by_pairs(rows, first, second, distances)
    return distances[:count]


@jit_sums
def _one_by_one(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(first)):
        x, y = first[pair], second[pair]
        total = 0.0
        for term in range(rows.shape[1]):
            gap = rows[x, term] - rows[y, term]
            total += gap * gap
        out[pair] = math.sqrt(total)


@jit
def _by_pairs(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for start in range(0, len(first), _LANES):
        _fill_lanes(rows, first, second, start, out)


@jit
def _by_tiles(
    xs: FloatArray,
    ys: FloatArray,
    first: IntArray,
    second: IntArray,
    top: int,
    left: int,
    wanted: Any,
    table: FloatArray,
    out: FloatArray,
) -> None:
    """Fill the tiles of `table` that hold a pair. `xs` and `ys` start at rows `top` and `left`."""
    for pair in range(len(first)):
        row, column = np.uint32(first[pair] - top), np.uint32(second[pair] - left)
        wanted[row // np.uint32(_TILE_ROWS), column // np.uint32(_LANES)] = True
    columns = np.empty((ys.shape[1], _LANES))  # numba's arrays are aligned for vector loads
    for across in range(wanted.shape[1]):
        for term in range(len(columns)):
            for lane in range(_LANES):
                columns[term, lane] = ys[np.uint64(min(across * _LANES + lane, len(ys) - 1)), term]
        for down in range(len(wanted)):
            if wanted[down, across]:
                _fill_tile(xs, columns, down * _TILE_ROWS, across * _LANES, table)
    for pair in range(len(first)):
        out[pair] = table[np.uint64(first[pair] - top), np.uint64(second[pair] - left)]


@intrinsic  # type: ignore[untyped-decorator]
def _fill_lanes(_: Any, rows: Any, first: Any, second: Any, start: Any, out: Any) -> Any:
    """Write the distances of the pairs from `start` on. The last pair fills any spare lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        code = _Code(context, builder, signature, arguments)
        rows, first, second, start, out = range(5)
        pairs = code.following(arguments[start], _LANES, first)
        sides = [[code.index_at(side, pair) for pair in pairs] for side in (first, second)]
        total, width = code.zeros(), code.size(rows, 1)
        whole = builder.and_(width, width.type(-_TERMS_A_LOAD))
        for begin, end, step in (width.type(0), whole, _TERMS_A_LOAD), (whole, width, 1):
            with cgutils.for_range_slice(builder, begin, end, width.type(step)) as (term, _):
                xs, ys = ([code.load(step, rows, row, term) for row in side] for side in sides)
                gaps = [builder.fsub(x, y) for x, y in zip(xs, ys, strict=True)]
                for place in range(step):
                    code.add_squares(total, code.across(gaps, place))
        code.store_roots(total, out, arguments[start])

    return types.void(rows, first, second, start, out), generate


@intrinsic  # type: ignore[untyped-decorator]
def _fill_tile(_: Any, xs: Any, columns: Any, top: Any, left: Any, table: Any) -> Any:
    """Write the distances between the rows of `xs` from `top` on and the `columns`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        code = _Code(context, builder, signature, arguments)
        xs, columns, top, left, table = range(5)
        totals = [(row, code.zeros()) for row in code.following(arguments[top], _TILE_ROWS, xs)]
        with cgutils.for_range(builder, code.size(xs, 1)) as loop:
            y = code.load(_LANES, columns, loop.index, loop.index.type(0))
            for row, total in totals:
                x = code.across([code.load(1, xs, row, loop.index)] * _LANES, 0)
                code.add_squares(total, builder.fsub(x, y))
        for row, total in totals:
            code.store_roots(total, table, row, arguments[left])

    return types.void(xs, columns, top, left, table), generate


class _Code:
    """Emits vector instructions. An array is named by its place among the arguments."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        self._context, self._builder, self._types = context, builder, signature.args
        self._arrays = {
            place: context.make_array(kind)(context, builder, arguments[place])
            for place, kind in enumerate(signature.args)
            if isinstance(kind, types.Array)
        }

    def size(self, array: int, axis: int) -> Any:
        return self._builder.extract_value(self._arrays[array].shape, axis)

    def following(self, start: Any, count: int, array: int) -> list[Any]:
        """Return `count` indices from `start` on, none beyond the array's last."""
        builder = self._builder
        last = builder.sub(self.size(array, 0), start.type(1))
        indices = [builder.add(start, start.type(step)) for step in range(count)]
        return [builder.select(builder.icmp_signed("<", at, last), at, last) for at in indices]

    def index_at(self, array: int, place: Any) -> Any:
        value = self._builder.load(self._address(array, [place]))
        return self._context.cast(self._builder, value, self._types[array].dtype, types.intp)

    def load(self, count: int, array: int, *indices: Any) -> Any:
        return self._builder.load(self._vector_address(count, array, indices), align=8)

    def across(self, vectors: Sequence[Any], place: int) -> Any:
        """Return the vector of each one's element at `place`."""
        result = _VECTOR(ir.Undefined)
        for lane, vector in enumerate(vectors):
            element = self._builder.extract_element(vector, cgutils.int32_t(place))
            result = self._builder.insert_element(result, element, cgutils.int32_t(lane))
        return result

    def zeros(self) -> Any:
        return cgutils.alloca_once_value(self._builder, _VECTOR(None))

    def add_squares(self, total: Any, gaps: Any) -> None:
        self._builder.store(self._call("fmuladd", gaps, gaps, self._builder.load(total)), total)

    def store_roots(self, total: Any, array: int, *indices: Any) -> None:
        roots = self._call("sqrt", self._builder.load(total))
        self._builder.store(roots, self._vector_address(_LANES, array, indices), align=8)

    def _call(self, name: str, *vectors: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
        name = f"llvm.{name}.v{_LANES}f64"
        function = cgutils.get_or_insert_function(self._builder.module, kind, name)
        return self._builder.call(function, vectors)

    def _address(self, array: int, indices: Sequence[Any]) -> Any:
        return cgutils.get_item_pointer(
            self._context, self._builder, self._types[array], self._arrays[array], indices
        )

    def _vector_address(self, count: int, array: int, indices: Sequence[Any]) -> Any:
        kind = ir.VectorType(ir.DoubleType(), count).as_pointer()
        return self._builder.bitcast(self._address(array, indices), kind)
