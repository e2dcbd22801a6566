"""Lanes of one value each, in plain kernels. It needs nothing of numba but `njit`."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.compiler._traced import Writer

LANES = 1
distance_loops = None

load = jit(lambda array, row: array[row])
repeat = jit(lambda value: value)
absolute = jit(lambda value: abs(value))
smaller = jit(lambda a, b: a if a < b else b)
plus = jit(lambda a, b: a + b)
minus = jit(lambda a, b: a - b)
times = jit(lambda a, b: a * b)
times_plus = jit(lambda a, b, c: a * b + c)
below = jit(lambda a, b: a < b)


@jit
def store(array: FloatArray, row: int, value: float) -> None:
    array[row] = value


@jit
def run(code: Any, memory: FloatArray, places: IntArray, line: int, start: int, stop: int) -> None:
    code(memory, places, line, start, stop)


def _on_bits(expression: str) -> str:
    operands = [f"np.float64({{{place}}}).view(np.int64)" for place in range(2)]
    return f"np.int64({expression.format(*operands)}).view(np.float64)"


_SPELLINGS = {
    **dict.fromkeys(("add", "fadd"), "{} + {}"),
    **dict.fromkeys(("sub", "fsub"), "{} - {}"),
    **dict.fromkeys(("mul", "fmul"), "{} * {}"),
    **{each: f"{{2}} if {{0}} {each} {{1}} else {{3}}" for each in ("<", "<=", "==", ">=", ">")},
    "fdiv": "{} / {}",
    "fabs": "abs({})",
    "sqrt": "np.sqrt({})",
    "fmuladd": "{} * {} + {}",
    "spread": "np.float64({})",
    "lane_numbers": "0.0",
    "into_exponent": _on_bits("{} << 52"),
    "out_of_exponent": _on_bits("{} >> 52"),
    "join_bits": _on_bits("{} | {}"),
    "place": "places[{}]",
    "load_input": "memory[{}]",
    "load_cell": "memory[{}]",
    "store_cell": "memory[{}] = {}",
}


class _PythonWriter:
    """Writes a function as Python source. A value is the name of a variable."""

    arguments = ("line", "start", "stop")

    def __init__(self) -> None:
        self.lines = ["def fill(memory, places, line, start, stop):"]
        self._depth = 1

    def constant(self, number: float) -> str:
        return f"({number!r})"

    def apply(self, operation: str, *operands: str) -> str:
        return self._assign(_SPELLINGS[operation].format(*operands))

    def loop(
        self, start: str, stop: str, step: int, body: Callable[..., Sequence[str]], carried: Any
    ) -> Sequence[str]:
        names = [self._assign(value) for value in carried]
        counter = f"k{len(self.lines)}"
        self._write(f"for {counter} in range({start}, {stop}, {step}):")
        self._depth += 1
        results = body(counter, *names)
        if names:
            self._write(f"{', '.join(names)} = {', '.join(results)}")
        self._depth -= 1
        return names

    def _assign(self, expression: str) -> str:
        name = f"v{len(self.lines)}"
        self._write(f"{name} = {expression}")
        return name

    def _write(self, statement: str) -> None:
        self.lines.append("    " * self._depth + statement)


def compile_lines(*writings: Callable[[Writer], None]) -> tuple[Any, ...]:
    kernels = []
    for write in writings:
        writer = _PythonWriter()
        write(writer)
        scope: dict[str, Any] = {"np": np, "inf": math.inf, "__name__": __name__}
        exec("\n".join(writer.lines), scope)
        kernels.append(jit(scope["fill"]))
    return tuple(kernels)
