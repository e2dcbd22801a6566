"""Arithmetic on `LANES` numbers at once that, when it runs, writes the instructions for itself.

A cell rule is an ordinary Python function of these values. It is called once, and what it did
becomes the body of a vector loop. That takes milliseconds where numba's type inference takes
seconds, so every measure and every step pattern can have machine code of its own.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Protocol, TypeAlias

MANTISSA_BITS = 52
_LONGEST_UNROLLED = 4

Operand: TypeAlias = "Lanes | float"


class Writer(Protocol):
    """Writes one function of ``(memory, places, line, start, stop)``, a step at a time."""

    @property
    def arguments(self) -> Sequence[Any]:
        """The values of line, start and stop."""

    def constant(self, number: float) -> Any:
        """Return an int as a whole number, and a float in every lane."""

    def apply(self, operation: str, *operands: Any) -> Any:
        """Write an operation, and return its value. Arithmetic has LLVM's names."""

    def loop(
        self, start: Any, stop: Any, step: int, body: Callable[..., Sequence[Any]], carried: Any
    ) -> Sequence[Any]:
        """Write `loop`, on bare values."""


@dataclass(frozen=True, eq=False)
class Index:
    """A whole number that is the same in every lane."""

    writer: Writer
    value: Any

    def like(self, other: "Index | int") -> "Index":
        """Return `other` as an index of the same function."""
        if isinstance(other, Index):
            return other
        return Index(self.writer, self.writer.constant(int(other)))

    def apply(self, operation: str, *others: "Index | int") -> "Index":
        operands = (self.like(other).value for other in others)
        return Index(self.writer, self.writer.apply(operation, self.value, *operands))

    def __add__(self, other: "Index | int") -> "Index":
        return self.apply("add", other)

    __radd__ = __add__

    def __sub__(self, other: "Index | int") -> "Index":
        return self.apply("sub", other)

    def __mul__(self, other: "Index | int") -> "Index":
        return self.apply("mul", other)

    def to_lanes(self, operation: str = "spread") -> "Lanes":
        """Return this number in every lane, or what another operation makes of it."""
        return Lanes(self.writer, self.writer.apply(operation, self.value))


@dataclass(frozen=True, eq=False)
class Lanes:
    """`LANES` float64 values. Each operation rounds as it does in NumPy."""

    writer: Writer
    value: Any

    def constant(self, number: float) -> "Lanes":
        return Lanes(self.writer, self.writer.constant(float(number)))

    def apply(self, operation: str, *others: Operand) -> "Lanes":
        operands = ((x if isinstance(x, Lanes) else self.constant(x)).value for x in others)
        return Lanes(self.writer, self.writer.apply(operation, self.value, *operands))

    def __add__(self, other: Operand) -> "Lanes":
        return self.apply("fadd", other)

    def __sub__(self, other: Operand) -> "Lanes":
        return self.apply("fsub", other)

    def __rsub__(self, other: float) -> "Lanes":
        return self.constant(other) - self

    def __mul__(self, other: Operand) -> "Lanes":
        return self.apply("fmul", other)

    def __truediv__(self, other: Operand) -> "Lanes":
        return self.apply("fdiv", other)

    def __abs__(self) -> "Lanes":
        return self.apply("fabs")

    def root(self) -> "Lanes":
        return self.apply("sqrt")

    def times_plus(self, factor: Operand, term: Operand) -> "Lanes":
        """Return ``self * factor + term``, with one rounding where the processor can."""
        return self.apply("fmuladd", factor, term)

    def choose(self, relation: str, other: Operand, then: Operand, otherwise: Operand) -> "Lanes":
        """Return `then` in the lanes where, say, ``self < other``. No relation holds for NaN."""
        return self.apply(relation, other, then, otherwise)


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
    writer = start.writer

    def on_values(counter: Any, *values: Any) -> list[Any]:
        results = body(Index(writer, counter), *(Lanes(writer, value) for value in values))
        return [each.value for each in results]

    values = [each.value for each in carried]
    last = writer.loop(start.value, start.like(stop).value, step, on_values, values)
    return [Lanes(writer, value) for value in last]


def fold(
    combine: Callable[[Lanes, Lanes], Lanes], term: Callable[[Index | int], Lanes], over: range
) -> Lanes:
    """Combine ``term(k)`` over a range, in order. A long range becomes a loop, to compile fast."""
    if len(over) <= _LONGEST_UNROLLED:
        return reduce(combine, map(term, over))
    first = term(over.start)
    second = Index(first.writer, first.writer.constant(over.start + 1))
    return loop(second, over.stop, 1, lambda k, so_far: [combine(so_far, term(k))], [first])[0]


def exp(x: Lanes) -> Lanes:
    """Return e to a power of at most 0. Powers below -600, and NaN, count as -600."""
    x = larger(x, -600.0)  # subnormal numbers are slow
    # Adding this rounds to a whole number, which is left in the low bits as a biased exponent.
    rounder = 1.5 * 2**MANTISSA_BITS + 1023
    rounded = x.times_plus(1 / math.log(2), rounder)
    rest = (rounded - rounder).times_plus(-math.log(2), x)
    power_of_two = rounded.apply("into_exponent")
    return _polynomial(rest, [1 / math.factorial(k) for k in range(14)]) * power_of_two


def log(x: Lanes) -> Lanes:
    """Return the logarithm of a positive, normal number."""
    # The exponent of x * sqrt(2) is the power of two nearest to x.
    biased = (x * math.sqrt(2)).apply("out_of_exponent")
    nearest = biased.apply("into_exponent")
    exponent = biased.apply("join_bits", 2**MANTISSA_BITS)
    # log(a / b) = 2 artanh((a - b) / (a + b))
    z = (x - nearest) / (x + nearest)
    rest = z * _polynomial(z * z, [2 / (2 * k + 1) for k in range(10)])
    return (exponent - (2**MANTISSA_BITS + 1023)).times_plus(math.log(2), rest)


def _polynomial(x: Lanes, coefficients: Sequence[float]) -> Lanes:
    total = x.constant(coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total = total.times_plus(x, coefficient)
    return total
