"""Slow, literal versions of the measures, for the calls on which TSclust has no usable answer.

They share no code with the measures. They do use the parts of R that `rstats` rebuilds, such as the
periodogram and the bandwidths, which the tests hold against R one by one.
"""

import bz2
import lzma
import math
import zlib
from collections import Counter
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.parity._call import Call
from pytsclust.parity._outcome import Outcome
from pytsclust.rstats._dpill import dpill
from pytsclust.rstats._format import as_character
from pytsclust.rstats._periodogram import fourier_frequencies, periodogram

LIKELIHOOD_GRID = 50
_CELLS_AT_ONCE = 2**20
_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    "gzip": lambda text: zlib.compress(text),
    "bzip2": bz2.compress,
    "xz": lambda text: lzma.compress(text, check=lzma.CHECK_CRC32, preset=9 | lzma.PRESET_EXTREME),
}


def wavelet_twin(call: Call) -> Outcome:
    """DWT, by the Haar pyramid of the zero-padded series."""
    smooth = np.array(call.series)
    length = smooth.shape[1]
    smooth = np.pad(smooth, [(0, 0), (0, 2 ** math.ceil(math.log2(length)) - length)])
    smooth -= smooth[:, :1].mean()  # changes no detail and no distance, and keeps their digits
    sums, energies = [], []
    while smooth.shape[1] > 1:
        even, odd = smooth[:, ::2], smooth[:, 1::2]
        smooth = even + odd
        sums.append(smooth)
        energies.append(((even - odd) ** 2).sum() / 2 ** len(sums))
    rising = (at for at in range(len(sums) - 1) if energies[at] < energies[at + 1])
    level = next(rising, len(sums) - 1)
    rows = sums[level] / math.sqrt(2 ** (level + 1))
    gaps = [np.linalg.norm(rows[at + 1 :] - row, axis=1) for at, row in enumerate(rows)]
    return Outcome.of(np.concatenate(gaps))


def pattern_twin(call: Call) -> Outcome:
    """PDC, by sorting every window."""
    size, delay = call.arguments.get("m"), call.arguments.get("t") or 1
    if size is None:
        sizes = range(3, max(4, min(8, *map(len, call.series))))
        size = min(sizes, key=lambda m: round(sum(_entropy(x, m) for x in call.series), 11))
    shares = [_pattern_shares(x, size, delay) for x in call.series]
    overlaps = [
        sum(math.sqrt(share * q.get(pattern, 0)) for pattern, share in p.items())
        for p, q in combinations(shares, 2)
    ]
    return Outcome.of(4 * (1 - np.array(overlaps)))


def _pattern_shares(x: FloatArray, size: int, delay: int) -> dict[bytes, float]:
    windows = np.lib.stride_tricks.sliding_window_view(x, (size - 1) * delay + 1)[:, ::delay]
    counts = Counter(order.tobytes() for order in np.argsort(windows, kind="stable"))
    return {pattern: count / len(windows) for pattern, count in counts.items()}


def _entropy(x: FloatArray, size: int) -> float:
    shares = np.array(list(_pattern_shares(x, size, 1).values()))
    return -shares @ np.log(shares) / math.log(len(shares)) if len(shares) > 1 else 0.0


def spectral_twin(call: Call) -> Outcome:
    """SPEC.LLR, SPEC.ISD or SPEC.GLK, with every local fit made on its own."""
    given, first = call.arguments, call.series[0]
    per_unit = getattr(first, "frequency", 1.0)
    frequencies = fourier_frequencies(len(first)) * per_unit
    ordinates = periodogram(np.array(call.series)) / per_unit
    if call.method == "SPEC.GLK":
        logs = [(np.log(row), _likelihood_fit(frequencies, row, frequencies)) for row in ordinates]
        return Outcome.of([_likelihood_ratio(*x, *y) for x, y in combinations(logs, 2)])

    count = len(first) if given.get("n") is None else given["n"]
    fine = 2_001 if call.smooths_by_likelihood else 40_001  # in place of adaptive integration
    grid = np.linspace(frequencies[0], frequencies[-1], count or fine)
    step = grid[1] - grid[0]
    if not call.smooths_by_likelihood:
        fits = [np.log(_least_squares_fit(frequencies, row, grid).clip(1e-4)) for row in ordinates]
    elif count == 0:
        fits = [_likelihood_fit(frequencies, row, grid) for row in ordinates]
    else:
        coarse = np.linspace(grid[0], grid[-1], LIKELIHOOD_GRID)
        above = np.searchsorted(grid, coarse).clip(1, count - 1)
        needed = grid[np.union1d(above - 1, above)]
        fits = [
            np.interp(coarse, needed, _likelihood_fit(frequencies, row, needed))[:count]
            for row in ordinates
        ]
        step = max(step, coarse[1] - coarse[0])  # below 50 points, TSclust's flaw
    gaps = (x - y for x, y in combinations(fits, 2))
    return Outcome.of([np.trapezoid(_integrand(call, gap), dx=step) for gap in gaps])


def _integrand(call: Call, log_ratio: FloatArray) -> FloatArray:
    if call.method == "SPEC.ISD":
        return log_ratio**2
    alpha = call.arguments.get("alpha", 0.5)
    return np.log1p(alpha * np.expm1(log_ratio)) + np.log1p(alpha * np.expm1(-log_ratio))


def _likelihood_ratio(x: FloatArray, x_fit: FloatArray, y: FloatArray, y_fit: FloatArray) -> float:
    def log_density(z: FloatArray) -> Any:
        return (z - 2 * np.logaddexp(0, z)).sum()

    return float(log_density(x - y - (x_fit - y_fit)) - log_density(x - y))


def _bandwidth(frequencies: FloatArray, values: FloatArray) -> float:
    [steps] = dpill(values[None])
    if np.isnan(steps):
        return float(1.06 * frequencies.std(ddof=1) * len(values) ** -0.2)
    return float(max(steps, 0.05) * frequencies[0])


def _offsets(frequencies: FloatArray, points: FloatArray) -> list[FloatArray]:
    """Return each frequency's offset from each point, a point a row, in parts that fit memory."""
    parts = np.array_split(points, 1 + len(points) * len(frequencies) // _CELLS_AT_ONCE)
    return [frequencies - part[:, None] for part in parts if len(part)]


def _least_squares_fit(frequencies: FloatArray, row: FloatArray, points: FloatArray) -> FloatArray:
    bandwidth, levels = _bandwidth(frequencies, row), []
    for u in _offsets(frequencies, points):
        squares = (u / bandwidth) ** 2
        weights = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2)
        weights /= weights.sum(axis=1, keepdims=True)
        # Measured from the nearest ordinate, so that weights like 1e-50 still give the slope.
        nearest = squares.argmin(axis=1)
        across, up = frequencies - frequencies[nearest, None], row - row[nearest, None]
        mean_across, mean_up, square, product = (
            (weights * term).sum(axis=1) for term in (across, up, across**2, across * up)
        )
        slope = (product - mean_across * mean_up) / (square - mean_across**2)
        reach = mean_across + u[np.arange(len(u)), nearest]
        levels.append(row[nearest] + mean_up - slope * reach)
    return np.concatenate(levels)


def _likelihood_fit(frequencies: FloatArray, row: FloatArray, points: FloatArray) -> FloatArray:
    """Maximise each local Whittle likelihood by bisection on its slope, within ±101."""
    logs = np.log(row)
    bandwidth, levels = 0.93 * _bandwidth(frequencies, logs), []
    for u in _offsets(frequencies, points):
        log_weights = -((u / bandwidth) ** 4) / 2
        log_weights -= np.logaddexp.reduce(log_weights, axis=1, keepdims=True)
        mean_offset = (np.exp(log_weights) * u).sum(axis=1, keepdims=True)
        slope = np.zeros((len(u), 1))
        for halving in range(1, 36):
            terms = log_weights + logs - slope * u
            largest = terms.max(axis=1, keepdims=True)
            masses = np.exp(terms - largest)
            level = (largest + np.log(masses.sum(axis=1, keepdims=True))).clip(
                logs.min(), logs.max()
            )
            pull = np.exp(largest - level) * (masses * u).sum(axis=1, keepdims=True)
            slope += np.sign(pull - mean_offset) * 101 / 2**halving
        levels.append(level[:, 0])
    return np.concatenate(levels)


def compression_twin(call: Call, gzip_sizes: Callable[[list[str]], Any] | None = None) -> Outcome:
    """CDM or NCD, with every text compressed whole; for gzip by `gzip_sizes`, if it is given."""
    singles = ["\n".join(as_character(series)) for series in call.series]
    texts = singles + [f"{x}\n{y}" for x, y in combinations(singles, 2)]
    kind, found = call.arguments.get("type", "min"), []
    for name in _COMPRESSORS if kind == "min" else [kind]:
        if name == "gzip" and gzip_sizes:
            found.append(gzip_sizes(texts))
        else:
            found.append([len(_COMPRESSORS[name](text.encode())) for text in texts])
    alone, joint = np.split(np.min(found, axis=0), [len(singles)])
    x, y = np.transpose(list(combinations(alone, 2)))
    if call.method == "CDM":
        return Outcome.of(joint / (x + y))
    return Outcome.of((joint - np.minimum(x, y)) / np.maximum(x, y))


def two_series_twin(call: Call) -> Outcome:
    """pvalues.clust of two series: one cluster, unless the test tells them apart."""
    p_values = np.asarray(call.arguments["pvalues"])
    p_value = p_values[0] if p_values.ndim == 1 else p_values[1, 0]
    return Outcome.of([1, 1 if p_value >= call.arguments["significance"] else 2])
