"""`LANES` float64 values that a kernel treats as one number.

A warping recurrence is serial within a pair, so its kernel advances many pairs at once, a pair a
lane. Where vector code cannot be had, the same kernels run with a single lane.
"""

import re
from importlib import import_module
from typing import Any

import numba

from pytsclust.core.compiler._fallback import fall_back

_NEWEST_KNOWN_NUMBA = (0, 68)


def _choose_backend() -> Any:
    if not numba.config.DISABLE_JIT:
        try:
            vector = import_module("pytsclust.core.compiler._vector")
            if tuple(map(int, re.findall(r"\d+", numba.__version__)[:2])) > _NEWEST_KNOWN_NUMBA:
                vector.try_out()
        except Exception as error:
            fall_back("slower kernels are used", error)
        else:
            return vector
    return import_module("pytsclust.core.compiler._scalar")


_backend = _choose_backend()

LANES: int = _backend.LANES
#: ``load(array, row)`` and ``store(array, row, value)`` see a flat array as rows of LANES values.
load, store = _backend.load, _backend.store
repeat, absolute, smaller = _backend.repeat, _backend.absolute, _backend.smaller
plus, minus, times = _backend.plus, _backend.minus, _backend.times
#: ``a * b + c``, in one step where the processor can. Use it only where ``a * b`` is exact.
times_plus = _backend.times_plus
#: Bit ``lane`` of ``below(a, b)`` is set if `a` is less than `b` in that lane.
below = _backend.below
#: ``compile_lines(*writings)`` calls each with a `Writer`, and returns the code that it wrote.
compile_lines = _backend.compile_lines
#: ``run(code, memory, places, line, start, stop)``, in a kernel, runs such code.
run = _backend.run
#: The module of vector loops for Euclidean distances, or None.
distance_loops = _backend.distance_loops
