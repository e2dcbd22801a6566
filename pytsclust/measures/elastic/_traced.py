"""Arithmetic on `LANES` numbers at once that, when it runs, writes the instructions for itself.

A cell rule is an ordinary Python function of these values. It is called once, and what it did
becomes the body of a vector loop. That takes milliseconds where numba's type inference takes
seconds, so every measure and every step pattern can have machine code of its own.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

from llvmlite import ir
from numba.core import cgutils

from pytsclust.measures.elastic._lanes import LANES

INDEX = ir.IntType(64)
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(INDEX, LANES)
_MANTISSA_BITS = 52
_LONGEST_UNROLLED = 4

Operand: TypeAlias = "Lanes | float"


@dataclass(frozen=True, eq=False)
class Index:
    """A whole number that is the same in every lane."""

    builder: Any
    value: Any

    def _of(self, other: "Index | int") -> Any:
        return other.value if isinstance(other, Index) else INDEX(int(other))

    def __add__(self, other: "Index | int") -> "Index":
        return Index(self.builder, self.builder.add(self.value, self._of(other)))

    __radd__ = __add__

    def __sub__(self, other: "Index | int") -> "Index":
        return Index(self.builder, self.builder.sub(self.value, self._of(other)))

    def __mul__(self, other: "Index | int") -> "Index":
        return Index(self.builder, self.builder.mul(self.value, self._of(other)))

    def in_lanes(self) -> "Lanes":
        builder, position = self.builder, ir.IntType(32)
        number = builder.sitofp(self.value, ir.DoubleType())
        first = builder.insert_element(VECTOR(ir.Undefined), number, position(0))
        everywhere = ir.VectorType(position, LANES)(None)
        return Lanes(builder, builder.shuffle_vector(first, first, everywhere))


@dataclass(frozen=True, eq=False)
class Lanes:
    """`LANES` float64 values. Each operation rounds as it does in NumPy."""

    builder: Any
    value: Any

    def constant(self, number: float) -> "Lanes":
        return Lanes(self.builder, VECTOR([float(number)] * LANES))

    def _of(self, other: Operand) -> Any:
        return (other if isinstance(other, Lanes) else self.constant(other)).value

    def __add__(self, other: Operand) -> "Lanes":
        return Lanes(self.builder, self.builder.fadd(self.value, self._of(other)))

    def __sub__(self, other: Operand) -> "Lanes":
        return Lanes(self.builder, self.builder.fsub(self.value, self._of(other)))

    def __rsub__(self, other: float) -> "Lanes":
        return self.constant(other) - self

    def __mul__(self, other: Operand) -> "Lanes":
        return Lanes(self.builder, self.builder.fmul(self.value, self._of(other)))

    def __truediv__(self, other: Operand) -> "Lanes":
        return Lanes(self.builder, self.builder.fdiv(self.value, self._of(other)))

    def __abs__(self) -> "Lanes":
        return self._call("fabs")

    def root(self) -> "Lanes":
        return self._call("sqrt")

    def times_plus(self, factor: Operand, term: Operand) -> "Lanes":
        """Return ``self * factor + term``, with one rounding where the processor can."""
        return self._call("fmuladd", factor, term)

    def choose(self, relation: str, other: Operand, then: Operand, otherwise: Operand) -> "Lanes":
        """Return `then` in the lanes where, say, ``self < other``. No relation holds for NaN."""
        holds = self.builder.fcmp_ordered(relation, self.value, self._of(other))
        return Lanes(self.builder, self.builder.select(holds, self._of(then), self._of(otherwise)))

    def _call(self, name: str, *others: Operand) -> "Lanes":
        arguments = [self.value, *map(self._of, others)]
        kind = ir.FunctionType(VECTOR, [VECTOR] * len(arguments))
        full_name = f"llvm.{name}.v{LANES}f64"
        function = cgutils.get_or_insert_function(self.builder.module, kind, full_name)
        return Lanes(self.builder, self.builder.call(function, arguments))


def smaller(a: Lanes, b: Operand) -> Lanes:
    return a.choose("<", b, a, b)


def larger(a: Lanes, b: Operand) -> Lanes:
    return a.choose(">", b, a, b)


def loop(
    start: Index,
    stop: Index | int,
    step: int,
    body: Callable[..., Sequence[Lanes]],
    carried: Sequence[Lanes] = (),
) -> Sequence[Lanes]:
    """Write ``for k in range(start, stop, step): carried = body(k, *carried)``, never empty."""
    builder = start.builder
    entry, inside = builder.block, builder.append_basic_block()
    builder.branch(inside)
    builder.position_at_end(inside)
    before = [start.value, *(each.value for each in carried)]
    joins = [builder.phi(value.type) for value in before]
    counter = Index(builder, joins[0])
    results = body(counter, *(Lanes(builder, join) for join in joins[1:]))
    after = [(counter + step).value, *(each.value for each in results)]
    for join, first, later in zip(joins, before, after, strict=True):
        join.add_incoming(first, entry)
        join.add_incoming(later, builder.block)
    end = stop.value if isinstance(stop, Index) else INDEX(stop)
    outside = builder.append_basic_block()
    builder.cbranch(builder.icmp_signed("<", after[0], end), inside, outside)
    builder.position_at_end(outside)
    return results


def fold(
    combine: Callable[[Lanes, Lanes], Lanes], term: Callable[[Index | int], Lanes], over: range
) -> Lanes:
    """Combine ``term(k)`` over a range, in order. A long range becomes a loop, to compile fast."""
    if len(over) <= _LONGEST_UNROLLED:
        return reduce(combine, map(term, over))
    first = term(over.start)
    second = Index(first.builder, INDEX(over.start + 1))
    return loop(second, over.stop, 1, lambda k, so_far: [combine(so_far, term(k))], [first])[0]


def exp(x: Lanes) -> Lanes:
    """Return e to a power of at most 0. Powers below -600, and NaN, count as -600."""
    builder = x.builder
    x = larger(x, -600.0)  # subnormal numbers are slow
    # Adding this rounds to a whole number, which is left in the low bits as a biased exponent.
    rounder = 1.5 * 2**_MANTISSA_BITS + 1023
    rounded = x.times_plus(1 / math.log(2), rounder)
    rest = (rounded - rounder).times_plus(-math.log(2), x)
    bits = builder.shl(builder.bitcast(rounded.value, _BITS), _BITS([_MANTISSA_BITS] * LANES))
    power_of_two = Lanes(builder, builder.bitcast(bits, VECTOR))
    return _polynomial(rest, [1 / math.factorial(k) for k in range(14)]) * power_of_two


def log(x: Lanes) -> Lanes:
    """Return the logarithm of a positive, normal number."""
    builder = x.builder
    # The exponent of x * sqrt(2) is the power of two nearest to x.
    bits = builder.bitcast((x * math.sqrt(2)).value, _BITS)
    biased = builder.lshr(bits, _BITS([_MANTISSA_BITS] * LANES))
    nearest_bits = builder.shl(biased, _BITS([_MANTISSA_BITS] * LANES))
    nearest = Lanes(builder, builder.bitcast(nearest_bits, VECTOR))
    carrier = builder.bitcast(x.constant(2**_MANTISSA_BITS).value, _BITS)
    exponent = Lanes(builder, builder.bitcast(builder.or_(biased, carrier), VECTOR))
    # log(a / b) = 2 artanh((a - b) / (a + b))
    z = (x - nearest) / (x + nearest)
    rest = z * _polynomial(z * z, [2 / (2 * k + 1) for k in range(10)])
    return (exponent - (2**_MANTISSA_BITS + 1023)).times_plus(math.log(2), rest)


def _polynomial(x: Lanes, coefficients: Sequence[float]) -> Lanes:
    total = x.constant(coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total = total.times_plus(x, coefficient)
    return total
