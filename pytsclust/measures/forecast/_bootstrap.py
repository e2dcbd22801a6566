"""Bootstrap forecasts from a kernel regression of each value on the one before."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.forecast._regression import CLIP, KernelRegression, predict_each
from pytsclust.rstats._bandwidth import dpik, or_rule_of_thumb
from pytsclust.rstats._dpill import dpill_scattered

BURN_IN = 100  # TSclust's choice, matched to its seeded answers in r_reference/
_VALUES_AT_ONCE = 2**18
_TABLE_SIZE = 2048


class Transformed(NamedTuple):
    """A series made stationary and scaled to unit variance, with what it takes to undo that."""

    values: FloatArray
    scale: float
    mean: float
    logarithm: bool
    last_values: tuple[float, ...]

    def restored(self, paths: FloatArray) -> FloatArray:
        """Turn paths that continue `values`, one a row, into the series' values at their ends."""
        paths = paths * self.scale
        for last in reversed(self.last_values):
            paths = last + np.cumsum(paths, axis=1)
        ends = paths[:, -1] + self.mean
        return np.exp(ends) if self.logarithm else ends


def transform(x: FloatArray, logarithm: bool, differences: int, kept: int) -> Transformed:
    """Take logarithms, centre, difference, and keep the last `kept` values."""
    if logarithm:
        if x.min() <= 0:
            raise ValueError(
                f"Its logarithm is undefined at position {np.argmax(x <= 0)}, where the value is "
                "not positive. Shift the series, or take no logarithm."
            )
        x = np.log(x)
    mean = float(x.mean())
    values, last_values = x - mean, []
    noise = 2.0**differences * 4 * np.spacing(np.abs(x).max())
    for _ in range(differences):
        last_values.append(float(values[-1]))
        values = np.diff(values)
    values = values[-kept:]
    spread = np.ptp(values)
    if not spread > noise:
        raise ValueError("Nothing varies after differencing. Use fewer differences.")
    scale = float(spread * (values / spread).std(ddof=1))
    return Transformed(values / scale, scale, mean, logarithm, tuple(last_values))


@dataclass(frozen=True)
class KernelAutoregression:
    """A fit: its bandwidth, centred residuals, and the bandwidth that smooths those."""

    values: FloatArray
    bandwidth: float
    residuals: FloatArray
    jitter: float

    @classmethod
    def fit(cls, values: FloatArray, bandwidth: float) -> Self:
        """Fit with that bandwidth. `jitter` is NaN if the residuals have no plug-in bandwidth."""
        residuals = values[1:] - KernelRegression(values, bandwidth)(values[:-1])
        residuals -= residuals.mean()
        return cls(values, bandwidth, residuals, dpik(residuals))

    @classmethod
    def data_driven(cls, values: FloatArray) -> Self:
        plug_in = dpill_scattered(values[:-1], values[1:])
        fit = cls.fit(values, or_rule_of_thumb(plug_in, values))
        jitter = or_rule_of_thumb(fit.jitter, fit.residuals)
        return cls(values, fit.bandwidth, fit.residuals, jitter)

    def innovations(self, picks: IntArray, normals: FloatArray) -> FloatArray:
        """Turn random numbers into draws from the residuals' kernel density."""
        return self.residuals[picks] + self.jitter * normals

    def paths(self, innovations: FloatArray) -> FloatArray:
        """Continue the series once for each row, by a regression of twice the bandwidth."""
        starts = np.full(len(innovations), self.values[-1])
        return KernelRegression(self.values, 2 * self.bandwidth).paths(starts, innovations)

    def refitted_paths(self, count: int, horizon: int, rng: "np.random.Generator") -> FloatArray:
        """Return paths that each follow a regression on a newly simulated series."""
        # Simulating takes millions of predictions, so they are read from a table.
        reach = CLIP + np.abs(self.residuals).max() + 6 * self.jitter
        grid = np.linspace(-reach, reach, _TABLE_SIZE)
        table = KernelRegression(self.values, self.bandwidth)(grid)
        length = BURN_IN + len(self.values)
        step = max(1, _VALUES_AT_ONCE // (length + horizon))
        batches = []
        for start in range(0, count, step):
            shape = min(step, count - start), length + horizon
            picks = rng.integers(len(self.residuals), size=shape)
            noise = self.innovations(picks, rng.standard_normal(shape))
            _simulate(table, float(reach), length, noise)
            samples, paths = noise[:, BURN_IN:length], noise[:, length:].copy()
            latest = np.full(len(paths), self.values[-1])
            for time in range(horizon):
                paths[:, time] += predict_each(samples, latest, 2 * self.bandwidth)
                latest = paths[:, time]
            batches.append(paths)
        return np.concatenate(batches)


@jit
def _simulate(table: FloatArray, reach: float, length: int, rows: FloatArray) -> None:
    """Turn the first `length` innovations of each row into a series, in place."""
    last = len(table) - 1
    for time in range(1, length):
        for row in range(len(rows)):
            place = min(max((rows[row, time - 1] / reach + 1) / 2, 0.0), 1.0) * last
            left = min(int(place), last - 1)
            rows[row, time] += table[left] + (place - left) * (table[left + 1] - table[left])
