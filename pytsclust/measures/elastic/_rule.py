"""A cell rule: how one cell of an elastic measure's table follows from earlier cells.

`compiled` turns a rule into a loop along one line of the table, which `_sweep` calls for line
after line. A line is a row of the tables of `LANES` pairs, or an anti-diagonal of one pair's.
"""

import itertools
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from pytsclust.measures.elastic._lanes import LANES
from pytsclust.measures.elastic._traced import INDEX, VECTOR, Index, Lanes, fold, larger, loop

#: The entries of ``places``, which says where in memory a line finds things: x, y, the rule's
#: parameters, the distance between variables, then this line and each earlier one.
X, Y, PARAMETERS, STRIDE, LINES = range(5)

Point: TypeAlias = Callable[[Index | int], Lanes]
"""The value of each variable at one time."""

_MEMORY = ir.DoubleType().as_pointer()
# (memory to read, the same memory for the table, places, line, start, stop)
_LINE = ir.FunctionType(ir.VoidType(), [_MEMORY, _MEMORY, INDEX.as_pointer(), INDEX, INDEX, INDEX])
_serial_numbers = itertools.count()


@dataclass(frozen=True, eq=False)
class Rule:
    """A recurrence that is to be minimised. Cells outside the table or its window are infinite."""

    #: The value of any cell but the first.
    step: "Callable[[Cell], Lanes]"
    #: The value of the first cell.
    first: "Callable[[Cell], Lanes]"
    #: How many rows, and how many columns, `step` looks back.
    depth: int = 1
    margin: int = 1
    #: 1 if the table starts with a row and a column for the empty prefixes of the series.
    lead: int = 0
    #: The fewest and the most columns that a path can advance for each row.
    slopes: tuple[float, float] = (0, np.inf)

    @property
    def in_place(self) -> bool:
        """Whether a row may overwrite the one above it, which spares the processor's cache."""
        return self.depth == self.margin == 1


class Cell:
    """The cell (i, j) as a rule sees it. This class lays the lanes out as a pair each."""

    def __init__(self, function: Any, n_variables: int, line: Index, position: Index) -> None:
        self._inputs, self._table, self._places = function.args[:3]
        self._builder = line.builder
        self._n_variables, self._line, self._position = n_variables, line, position
        self.known: dict[tuple[int, Any], Lanes] = {}

    def total(self, rows_back: int, columns_back: Index | int) -> Lanes:
        """Return the value of an earlier cell."""
        if (rows_back, columns_back) in self.known:
            return self.known[rows_back, columns_back]
        return self._load(self._table, self._cell_at(rows_back, columns_back))

    def x(self, back: int = 0) -> Point:
        """Return the point i - `back` of x."""
        return self._point(self._place(X) + self._x_at(back))

    def y(self, back: int = 0) -> Point:
        """Return the point j - `back` of y."""
        return self._point(self._place(Y) + self._y_at(back))

    def parameter(self, number: int) -> Lanes:
        return self._load(self._inputs, self._place(PARAMETERS) + number * LANES)

    def constant(self, number: float) -> Lanes:
        return Lanes(self._builder, VECTOR([float(number)] * LANES))

    def lag(self) -> Lanes:
        """Return i - j."""
        return (self._line - self._position).in_lanes()

    def gap(self, a: Point, b: Point, kind: str = "Euclidean") -> Lanes:
        """Return the "Euclidean", "sqEuclidean", "Manhattan" or "maximum" gap of two points."""

        def square(variable: Index | int) -> Lanes:
            difference = a(variable) - b(variable)
            return difference * difference

        variables = range(self._n_variables)
        if kind == "sqEuclidean":
            return fold(operator.add, square, variables)
        if kind == "Euclidean" and len(variables) > 1:
            return fold(operator.add, square, variables).root()
        combine = larger if kind == "maximum" else operator.add
        return fold(combine, lambda variable: abs(a(variable) - b(variable)), variables)

    def store(self, value: Lanes) -> None:
        self._builder.store(value.value, self._address(self._table, self._cell_at(0, 0)), align=8)

    def _cell_at(self, rows_back: int, columns_back: Index | int) -> Index:
        return self._place(LINES + rows_back) + (self._position - columns_back) * LANES

    def _x_at(self, back: int) -> Index:
        return (self._line - back) * LANES

    def _y_at(self, back: int) -> Index:
        return (self._position - back) * LANES

    def _point(self, start: Index) -> Point:
        return lambda variable: self._load(self._inputs, start + self._place(STRIDE) * variable)

    def _place(self, entry: Index | int) -> Index:
        position = entry.value if isinstance(entry, Index) else INDEX(int(entry))
        return Index(self._builder, self._builder.load(self._builder.gep(self._places, [position])))

    def _address(self, memory: Any, at: Index) -> Any:
        return self._builder.bitcast(self._builder.gep(memory, [at.value]), VECTOR.as_pointer())

    def _load(self, memory: Any, at: Index) -> Lanes:
        return Lanes(self._builder, self._builder.load(self._address(memory, at), align=8))


class _DiagonalCell(Cell):
    """The lanes are consecutive rows on the anti-diagonal i + j = line, and y lies reversed."""

    def lag(self) -> Lanes:
        later_rows = Lanes(self._builder, VECTOR([2.0 * lane for lane in range(LANES)]))
        return (self._position * 2 - self._line).in_lanes() + later_rows

    def _cell_at(self, rows_back: int, columns_back: Index | int) -> Index:
        return self._place(columns_back + (LINES + rows_back)) + self._position - rows_back

    def _x_at(self, back: int) -> Index:
        return self._position - back

    def _y_at(self, back: int) -> Index:
        return self._position - self._line + back


@cache
def compiled(rule: Rule, n_variables: int, diagonals: bool) -> tuple[int, int]:
    """Return the addresses of the code for a line and for the first cell; see `run`."""
    with global_compiler_lock:
        name = f"pytsclust_rule_{next(_serial_numbers)}"
        library = cpu_target.target_context.codegen().create_library(name)
        module = library.create_ir_module(name)
        step, first = (ir.Function(module, _LINE, f"{name}_{part}") for part in ("step", "first"))
        kind = _DiagonalCell if diagonals else Cell

        builder, line, start, _ = _begin(first)
        cell = kind(first, n_variables, line, start)
        cell.store(rule.first(cell))
        builder.ret_void()
        (_write_diagonal if diagonals else _write_row)(step, rule, n_variables)

        library.add_ir_module(module)
        address = library.get_pointer_to_function
        return address(step.name), address(first.name)


def _begin(function: Any) -> tuple[Any, Index, Index, Index]:
    for pointer in function.args[:3]:
        pointer.add_attribute("noalias")  # so that what a line shares is computed once
    builder = ir.IRBuilder(function.append_basic_block())
    line, start, stop = (Index(builder, argument) for argument in function.args[3:])
    return builder, line, start, stop


def _write_row(function: Any, rule: Rule, n_variables: int) -> None:
    builder, row, start, stop = _begin(function)

    # The cells to the left and above-left stay in registers.
    def advance(column: Index, left: Lanes, diagonal: Lanes) -> Sequence[Lanes]:
        cell = Cell(function, n_variables, row, column)
        above = cell.total(1, 0)
        cell.known = {(0, 1): left, (1, 1): diagonal} if rule.in_place else {(0, 1): left}
        value = rule.step(cell)
        cell.store(value)
        return value, above

    cell = Cell(function, n_variables, row, start)
    # Only in the first row can something lie left of the start: the first cell.
    left = row.in_lanes().choose("==", 0, cell.total(0, 1), np.inf)
    loop(start, stop, 1, advance, [left, cell.total(1, 1)])
    builder.ret_void()


def _write_diagonal(function: Any, rule: Rule, n_variables: int) -> None:
    builder, diagonal, start, stop = _begin(function)

    def advance(row: Index) -> Sequence[Lanes]:
        cell = _DiagonalCell(function, n_variables, diagonal, row)
        cell.store(rule.step(cell))
        return ()

    loop(start, stop, LANES, advance)
    builder.ret_void()


def _run(
    typing_context: Any, code: Any, memory: Any, places: Any, line: Any, start: Any, stop: Any
) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values, entries = (
            context.make_array(signature.args[k])(context, builder, arguments[k]).data
            for k in (1, 2)
        )
        function = builder.inttoptr(arguments[0], _LINE.as_pointer())
        builder.call(function, [values, values, entries, *arguments[3:]])
        return context.get_dummy_value()

    return types.void(types.int64, memory, places, *[types.int64] * 3), generate


#: ``run(code, memory, places, line, start, stop)``, in a kernel, fills a stretch of a line that is
#: not empty. On an anti-diagonal it may write up to `LANES` cells past `stop`.
run = intrinsic(_run)
