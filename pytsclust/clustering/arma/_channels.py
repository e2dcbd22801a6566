"""Series made ready for ARMA likelihoods: differenced, split by variable, and centred."""

from dataclasses import dataclass

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray

_LARGEST_VALUE = 1e140  # sums of squares must stay finite
_LEAST_SPREAD = 1e-140
_ROUNDING = 1e-15
_LEAST_SHARE_OF_VARIANCE = 1e-10


@dataclass(frozen=True, eq=False)
class Channels:
    """Channel ``v * n_series + i`` is variable ``v`` of series ``i``.

    A value is ``centres[v] + levels[channel] + values[t]``. Keeping the three apart saves the
    digits of series that vary little about a high level.

    Attributes
    ----------
    values, offsets
        Channel ``c``, less its mean, is ``values[offsets[c]:offsets[c + 1]]``.
    given
        The likelihood is conditional on this many values at the start of each channel.
    counts
        The number of residuals in each channel.
    """

    values: FloatArray
    offsets: IntArray
    levels: FloatArray
    centres: FloatArray
    given: int
    counts: IntArray

    @property
    def n_variables(self) -> int:
        return len(self.centres)

    @property
    def n_series(self) -> int:
        return len(self.levels) // self.n_variables


def make_channels(panel: Panel, d: int, given: int) -> Channels:
    """Difference the series `d` times. Each must be longer than ``d + given``."""
    sizes = _magnitudes(panel)
    if sizes.max() > _LARGEST_VALUE:
        raise ValueError(
            f"{panel.describe(int(sizes.argmax()) % len(panel))} has values so large that their "
            "variance overflows. Rescale the series."
        )
    values, lengths = panel.values.T.flatten(), np.tile(panel.lengths, panel.n_variables)
    for _ in range(d):
        values = np.delete(np.diff(values), lengths.cumsum()[:-1] - 1)
        lengths = lengths - 1
    offsets = np.append(0, lengths.cumsum())
    means = np.add.reduceat(values, offsets[:-1]) / lengths
    values -= np.repeat(means, lengths)
    by_variable = means.reshape(panel.n_variables, -1)
    # Subtracting the mean nearest to zero costs no series any of its digits.
    centres = np.array([row[np.abs(row).argmin()] for row in by_variable])
    levels = (by_variable - centres[:, None]).ravel()
    return Channels(values, offsets, levels, centres, given, lengths - given)


def least_variances(channels: Channels, panel: Panel, d: int) -> FloatArray:
    """Return, for each variable, the noise variance below which a component has collapsed.

    It is a minute share of the mean squared step of the calmest series that moves at all.
    """
    starts = channels.offsets[:-1]
    steps = np.diff(channels.values, prepend=0)
    steps[starts] = 0
    spreads = np.sqrt(np.add.reduceat(steps**2, starts) / np.diff(channels.offsets))
    moving = spreads > np.maximum(_magnitudes(panel) * _ROUNDING * 2.0**d, _LEAST_SPREAD)
    calmest = np.where(moving, spreads, np.inf).reshape(panel.n_variables, -1).min(axis=1)
    if np.isinf(calmest).any():
        where = f" in variable {int(calmest.argmax())}" if panel.n_variables > 1 else ""
        raise ValueError(
            f"Every series is constant{where}{' after differencing' if d else ''}, or varies too "
            "little for floating point, so there is no noise to model. "
            f"{'Use a smaller d' if d else 'Check the series'}, or rescale them."
        )
    return _LEAST_SHARE_OF_VARIANCE * calmest**2


def _magnitudes(panel: Panel) -> FloatArray:
    return np.maximum.reduceat(np.abs(panel.values), panel.offsets[:-1]).T.ravel()
