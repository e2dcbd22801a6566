"""Compare lanes into the bits of one small integer."""

from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic

from pytsclust.measures.elastic._lanes import LANES


def _below(typing_context: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(builder.fcmp_ordered("<", *arguments), ir.IntType(LANES))

    return types.Integer.from_bitwidth(LANES, signed=False)(a, b), generate


#: Bit ``lane`` of ``below(a, b)`` is set if `a` is less than `b` in that lane.
below = intrinsic(_below)
