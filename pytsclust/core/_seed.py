"""What ``seed=`` takes, everywhere."""

from typing import Any, TypeAlias

import numpy as np

from pytsclust.core._checks import Integer

Seed: TypeAlias = "int | np.random.Generator | np.random.RandomState | None"

# R's integers have 32 bits, and the lowest stands for NA.
LARGEST_R_SEED = 2**31 - 1


def as_seed(seed: Any) -> int | None:
    """Return a whole number that fixes the draws, or None to follow `set_seed`.

    A generator yields a new number at each call, as drawing from it would.
    """
    if seed is None:
        return None
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(LARGEST_R_SEED))
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(LARGEST_R_SEED))
    try:
        return int(Integer()("seed", seed))
    except TypeError:
        raise TypeError(
            f"seed must be a whole number, a NumPy Generator or RandomState, or None, not {seed!r}."
        ) from None
