"""Checks and scaling that the measures on periodograms share."""

from collections.abc import Callable

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.rstats._periodogram import padded_length, periodogram

_ROUNDING = 8 * np.finfo(float).eps


def require_one_frequency(panel: Panel) -> None:
    """Refuse series marked with different ``ts`` frequencies, whose spectra do not line up."""
    marked = np.flatnonzero(panel.frequencies != 1)
    odd = marked[panel.frequencies[marked] != panel.frequencies[marked[:1]]]
    if len(odd):
        raise ValueError(
            f"{panel.describe(marked[0])} has the frequency {panel.frequencies[marked[0]]:g} and "
            f"{panel.describe(odd[0])} has {panel.frequencies[odd[0]]:g}, so their spectra cannot "
            "be compared. Resample one, or pass plain arrays."
        )


def per_unit_of_time(
    panel: Panel, transform: Callable[[FloatArray], FloatArray], workers: Workers
) -> FloatArray:
    require_one_frequency(panel)
    features = each_chunk(panel, transform, padded_length(panel.shortest) // 2, workers)
    features /= panel.frequencies[:, None]
    return features


def without_rounding_noise(rows: FloatArray) -> FloatArray:
    """Return periodograms that are exactly 0 for a straight line, however its values rounded."""
    power = periodogram(rows)
    power[np.sqrt(power.mean(axis=1)) < _ROUNDING * np.abs(rows).max(axis=1)] = 0
    return power


def require_power(panel: Panel, power: FloatArray, where: str, culprit: str) -> None:
    weakest = int(power.argmin())
    if power[weakest] == 0:
        raise ValueError(
            f"The periodogram of {panel.describe(weakest)} is 0 {where}, as that of a straight "
            f"line is once its trend is removed. Leave the series out, or use {culprit}=False."
        )
