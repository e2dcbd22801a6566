"""The inner loops of Euclidean distances. numba keeps no tile of sums in registers by itself."""

from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from pytsclust.core.compiler._vector_writer import call

PAIRS = 8
TILE_ROWS = 4  # their sums and the operands fit in the 16 registers of AVX2
_TERMS_A_LOAD = 4
_VECTOR = ir.VectorType(ir.DoubleType(), PAIRS)


@intrinsic  # type: ignore[untyped-decorator]
def fill_lanes(_: Any, rows: Any, first: Any, second: Any, start: Any, out: Any) -> Any:
    """Write the distances of the pairs from `start` on. The last pair fills any spare lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        code = _Code(context, builder, signature, arguments)
        rows, first, second, start, out = range(5)
        pairs = code.following(arguments[start], PAIRS, first)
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
def fill_tile(_: Any, xs: Any, columns: Any, top: Any, left: Any, table: Any) -> Any:
    """Write the distances between the rows of `xs` from `top` on and the `columns`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        code = _Code(context, builder, signature, arguments)
        xs, columns, top, left, table = range(5)
        totals = [(row, code.zeros()) for row in code.following(arguments[top], TILE_ROWS, xs)]
        with cgutils.for_range(builder, code.size(xs, 1)) as loop:
            y = code.load(PAIRS, columns, loop.index, loop.index.type(0))
            for row, total in totals:
                x = code.across([code.load(1, xs, row, loop.index)] * PAIRS, 0)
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
        self._builder.store(
            call(self._builder, "fmuladd", gaps, gaps, self._builder.load(total)), total
        )

    def store_roots(self, total: Any, array: int, *indices: Any) -> None:
        roots = call(self._builder, "sqrt", self._builder.load(total))
        self._builder.store(roots, self._vector_address(PAIRS, array, indices), align=8)

    def _address(self, array: int, indices: Sequence[Any]) -> Any:
        return cgutils.get_item_pointer(
            self._context, self._builder, self._types[array], self._arrays[array], indices
        )

    def _vector_address(self, count: int, array: int, indices: Sequence[Any]) -> Any:
        kind = ir.VectorType(ir.DoubleType(), count).as_pointer()
        return self._builder.bitcast(self._address(array, indices), kind)
