"""A band of frequencies, which users give in cycles per unit of time."""

import dataclasses
from typing import Any, TypeAlias

import numpy as np

from pytsclust.core._checks import Number
from pytsclust.core._panel import Panel
from pytsclust.measures.spectral._periodogram import require_one_frequency

FrequencyBand: TypeAlias = tuple[float, float]

BAND_HELP = (
    "The lowest and the highest frequency to compare, in cycles per observation, or per unit of "
    "time for ts series; by default all."
)


def check_band(name: str, value: Any) -> FrequencyBand:
    try:
        low, high = [value] if isinstance(value, str) else value
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} must be the lowest and the highest frequency, such as (8, 12), not {value!r}."
        ) from None
    low, high = (Number(0)(f"Each end of {name}", end) for end in (low, high))
    if low >= high:
        raise ValueError(f"{name} must go from a lower frequency to a higher, not {value!r}.")
    return low, high


def sampled_at(panel: Panel, frequency: float | None) -> Panel:
    """Give all the series this sampling frequency, if there is one."""
    require_one_frequency(panel)
    if frequency is None:
        return panel
    rate = Number(0, exclusive=True)("frequency", frequency)
    return dataclasses.replace(panel, frequencies=np.full(len(panel), rate))


def sampling_frequency(panel: Panel) -> float:
    """Return the frequency that the series are marked with, or else 1."""
    marked = panel.frequencies[panel.frequencies != 1]
    return float(marked[0]) if len(marked) else 1.0


def per_observation(band: FrequencyBand | None, panel: Panel) -> FrequencyBand:
    """Return the band in cycles per observation."""
    if band is None:
        return 0.0, 0.5
    rate = sampling_frequency(panel)
    if band[1] > rate / 2:
        raise ValueError(
            f"band reaches {band[1]:g}, but series with a sampling frequency of {rate:g} show no "
            f"frequency above {rate / 2:g}. Give the sampling frequency in the unit of band, "
            "by frequency= or by ts(x, frequency=...), or give band in cycles per observation."
        )
    return band[0] / rate, band[1] / rate
