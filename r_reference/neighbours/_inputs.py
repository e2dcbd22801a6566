"""Series for the calls."""

import numpy as np
from numpy.random import RandomState

from pytsclust.core._typing import FloatArray


def smooth(random: RandomState, length: int) -> FloatArray:
    """Return an autoregression, rounded so that no platform's last bit changes it."""
    values, weight = random.standard_normal(length), random.uniform(-0.5, 0.9)
    for time in range(1, length):
        values[time] += weight * values[time - 1]
    return values.round(4)


def tied(random: RandomState, *shape: int) -> FloatArray:
    """Return small whole numbers, among which paths and neighbours often tie."""
    return random.randint(4, size=shape).astype(float)


def rows(random: RandomState, count: int, length: int) -> FloatArray:
    """Return a matrix with a `smooth` series a row."""
    return np.array([smooth(random, length) for _ in range(count)])
