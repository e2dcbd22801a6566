"""The package's one way to compile a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from pytsclust.core.compiler._fallback import fall_back

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def jit(function: Kernel) -> Kernel:
    """Compile on first use into a serial kernel that releases the GIL.

    Threads come from the engine: numba's own parallel layers abort under threads or after a fork.
    """
    return _compile(function, fastmath=False)


def jit_sums(function: Kernel) -> Kernel:
    """Like `jit`, but sums may be reordered, so that they vectorise. Infinities survive."""
    return _compile(function, fastmath={"reassoc", "contract"})


def _compile(function: Kernel, fastmath: bool | set[str]) -> Kernel:
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    kernel = numba.njit(nogil=True, error_model="numpy", fastmath=fastmath)(function)
    try:
        from pytsclust.core.compiler._cache import attach_cache

        attach_cache(kernel)
    except Exception as error:
        fall_back("kernels are compiled anew in each process", error)
    return cast("Kernel", kernel)


def _interpreted(function: Kernel) -> Kernel:
    """Run a kernel in Python, as silent about infinities and NaN as its machine code is."""
    return np.errstate(all="ignore")(function)
