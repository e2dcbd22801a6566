"""Traced arithmetic as LLVM's vector instructions, compiled without numba's type inference."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core.cgutils import get_or_insert_function
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from pytsclust.core.compiler._traced import MANTISSA_BITS, Writer

LANES = 16
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(64)
_BITS = ir.VectorType(_INDEX, LANES)
_MEMORY = ir.DoubleType().as_pointer()
#: (memory to read, the same memory for the table, places, line, start, stop)
LINE = ir.FunctionType(ir.VoidType(), [_MEMORY, _MEMORY, _INDEX.as_pointer(), *[_INDEX] * 3])
_serial_numbers = itertools.count()


def call(builder: Any, name: str, *vectors: Any) -> Any:
    """Call one of LLVM's functions of vectors, such as "sqrt"."""
    vector = vectors[0].type
    kind = ir.FunctionType(vector, [vector] * len(vectors))
    function = get_or_insert_function(builder.module, kind, f"llvm.{name}.v{vector.count}f64")
    return builder.call(function, vectors)


def in_every_lane(builder: Any, number: Any) -> Any:
    position = ir.IntType(32)
    first = builder.insert_element(VECTOR(ir.Undefined), number, position(0))
    return builder.shuffle_vector(first, first, ir.VectorType(position, LANES)(None))


class _VectorWriter:
    def __init__(self, function: Any) -> None:
        self._inputs, self._table, self._places, *self.arguments = function.args
        for pointer in function.args[:3]:
            pointer.add_attribute("noalias")  # so that what a line shares is computed once
        self.builder = ir.IRBuilder(function.append_basic_block())

    def constant(self, number: float) -> Any:
        return _INDEX(number) if isinstance(number, int) else VECTOR([number] * LANES)

    def apply(self, operation: str, *operands: Any) -> Any:
        builder = self.builder
        match operation:
            case "<" | "<=" | "==" | ">=" | ">":
                return builder.select(builder.fcmp_ordered(operation, *operands[:2]), *operands[2:])
            case "fabs" | "sqrt" | "fmuladd":
                return call(builder, operation, *operands)
            case "spread":
                return in_every_lane(builder, builder.sitofp(*operands, ir.DoubleType()))
            case "lane_numbers":
                return VECTOR([float(lane) for lane in range(LANES)])
            case "into_exponent" | "out_of_exponent":
                shift = builder.shl if operation == "into_exponent" else builder.lshr
                return self._on_bits(shift, *operands, _BITS([MANTISSA_BITS] * LANES))
            case "join_bits":
                return self._on_bits(builder.or_, *operands)
            case "place":
                return builder.load(builder.gep(self._places, operands))
            case "load_input" | "load_cell":
                memory = self._inputs if operation == "load_input" else self._table
                return builder.load(self._address(memory, *operands), align=8)
            case "store_cell":
                return builder.store(operands[1], self._address(self._table, operands[0]), align=8)
        return getattr(builder, operation)(*operands)

    def loop(
        self, start: Any, stop: Any, step: int, body: Callable[..., Sequence[Any]], carried: Any
    ) -> Sequence[Any]:
        builder = self.builder
        entry, inside = builder.block, builder.append_basic_block()
        builder.branch(inside)
        builder.position_at_end(inside)
        before = [start, *carried]
        joins = [builder.phi(value.type) for value in before]
        results = body(*joins)
        after = [builder.add(joins[0], _INDEX(step)), *results]
        for join, first, later in zip(joins, before, after, strict=True):
            join.add_incoming(first, entry)
            join.add_incoming(later, builder.block)
        outside = builder.append_basic_block()
        builder.cbranch(builder.icmp_signed("<", after[0], stop), inside, outside)
        builder.position_at_end(outside)
        return results

    def _on_bits(self, operation: Callable[..., Any], *operands: Any) -> Any:
        bits = [self.builder.bitcast(each, _BITS) for each in operands]
        return self.builder.bitcast(operation(*bits), VECTOR)

    def _address(self, memory: Any, at: Any) -> Any:
        return self.builder.bitcast(self.builder.gep(memory, [at]), VECTOR.as_pointer())


def compile_lines(*writings: Callable[[Writer], None]) -> tuple[int, ...]:
    with global_compiler_lock:
        name = f"pytsclust_rule_{next(_serial_numbers)}"
        library = cpu_target.target_context.codegen().create_library(name)
        module = library.create_ir_module(name)
        names = [f"{name}_{part}" for part in range(len(writings))]
        for part, write in zip(names, writings, strict=True):
            writer = _VectorWriter(ir.Function(module, LINE, part))
            write(writer)
            writer.builder.ret_void()
        library.add_ir_module(module)
        return tuple(map(library.get_pointer_to_function, names))
