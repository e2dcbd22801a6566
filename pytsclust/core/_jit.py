"""The package's one way to compile a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from pytsclust.core._kernel_cache import KernelCache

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
    kernel = numba.njit(nogil=True, error_model="numpy", fastmath=fastmath)(function)
    kernel._cache = KernelCache(kernel)
    return cast("Kernel", kernel)
