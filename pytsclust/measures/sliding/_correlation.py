"""The normalised cross-correlation of two series at every shift, and the shift at which it peaks.

A single-precision FFT finds the shifts that can be the best, and only those are then evaluated
term by term in double precision. That is faster than a double-precision FFT and also more exact:
equal series are at exactly 0, and no value depends on the size of the transform.
"""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from pytsclust.core._jit import jit_sums
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray

# Correlations lie in [-1, 1], where the transform errs by a few times 1e-7.
_TRANSFORM_SLACK = 1e-5
# Of two shifts whose distances differ by a smaller share than this, the first is taken.
_TIE = 1e-13
_VALUES_IN_CACHE = 2**16


class Shapes(NamedTuple):
    """Series scaled to norm 1, laid out as in a `Panel`, with their Fourier transforms."""

    values: FloatArray
    offsets: IntArray
    #: Series by variables by frequencies.
    spectra: NDArray[np.complex64]
    #: Which series are all zero, and so cannot be scaled.
    flat: NDArray[np.bool_]


def shapes(panel: Panel, znorm: bool, longest: int | None = None) -> Shapes:
    """Prepare series for `best_shifts`. Two sets that are to meet need the same `longest`."""
    size = 2 * scipy.fft.next_fast_len(int(longest or panel.lengths.max()), real=True)
    require_memory(
        4 * size * len(panel) * panel.n_variables,
        "The Fourier transforms of the series, each as long as the longest,",
        "Use fewer or shorter series.",
    )
    values = np.empty_like(panel.values)
    spectra = np.empty((len(panel), panel.n_variables, size // 2 + 1), np.complex64)
    flat = np.empty(len(panel), np.bool_)
    step = max(1, _VALUES_IN_CACHE // (size * panel.n_variables))
    for start in range(0, len(panel), step):
        part = slice(start, start + step)
        offsets = panel.offsets[start : start + step + 1]
        padded = np.zeros((len(offsets) - 1, panel.n_variables, size), np.float32)
        _normalise(panel.values, offsets, znorm, values, padded, flat[part])
        spectra[part] = scipy.fft.rfft(padded)
    return Shapes(values, panel.offsets, spectra, flat)


def best_shifts(
    xs: Shapes, ys: Shapes, first: IntArray, second: IntArray
) -> tuple[FloatArray, IntArray]:
    """Return 1 minus the peak correlation of each pair, and by how much to delay y to reach it.

    A pair with a flat series gets 1 and no shift.
    """
    n_frequencies = xs.spectra.shape[2]
    if ys.spectra.shape[1:] != xs.spectra.shape[1:]:
        raise ValueError("The two sets were prepared for different lengths or variables.")
    distances, shifts = np.empty(len(first)), np.empty(len(first), np.int64)
    step = max(4, _VALUES_IN_CACHE // (2 * n_frequencies))
    products = np.empty((min(step, len(first)), n_frequencies), np.complex64)
    for start in range(0, len(first), step):
        part = slice(start, start + step)
        x, y = first[part], second[part]
        _cross_spectra(xs.spectra, ys.spectra, x, y, products)
        rough = scipy.fft.irfft(products[: len(x)])
        _refine(
            rough, xs.values, xs.offsets, ys.values, ys.offsets, x, y, distances[part], shifts[part]
        )
    flat = xs.flat[first] | ys.flat[second]
    distances[flat], shifts[flat] = 1.0, 0
    return distances, shifts


def cross_correlation(x: FloatArray, y: FloatArray) -> FloatArray:
    """Return the sums of ``x[t + s] * y[t]`` over both norms, for s from ``1 - m`` to ``n - 1``."""
    size = scipy.fft.next_fast_len(len(x) + len(y) - 1, real=True)
    sums = scipy.fft.irfft(scipy.fft.rfft(x, size) * scipy.fft.rfft(y[::-1], size), size)[
        : len(x) + len(y) - 1
    ]
    correlations: FloatArray = sums / (np.linalg.norm(x) * np.linalg.norm(y) or 1.0)
    return correlations


def delayed(y: FloatArray, shift: int, length: int) -> FloatArray:
    """Return `y` delayed by `shift`, cut or filled with zeros to `length` points."""
    moved = np.zeros((length, *y.shape[1:]))
    start, stop = max(shift, 0), min(len(y) + shift, length)
    moved[start:stop] = y[start - shift : stop - shift]
    return moved


@jit_sums
def _normalise(
    values: FloatArray,
    offsets: IntArray,
    znorm: bool,
    out: FloatArray,
    padded: NDArray[np.float32],
    flat: NDArray[np.bool_],
) -> None:
    n_variables = values.shape[1]
    for series in range(len(flat)):
        raw = values[offsets[series] : offsets[series + 1]]
        unit = out[offsets[series] : offsets[series + 1]]
        # With znorm each variable is scaled alone, and otherwise all together.
        width = 1 if znorm else n_variables
        n_scaled = 0
        for left in range(0, n_variables, width):
            reach = total = squares = 0.0
            for variable in range(left, left + width):
                origin = raw[0, variable] if znorm else 0.0
                for time in range(len(raw)):
                    # Halves, whose difference cannot overflow.
                    unit[time, variable] = raw[time, variable] / 2 - origin / 2
                    reach = max(reach, abs(unit[time, variable]))
            if reach == 0:
                continue
            n_scaled += 1
            for variable in range(left, left + width):
                for time in range(len(raw)):
                    unit[time, variable] /= reach
                    total += unit[time, variable]
            mean = total / len(raw) if znorm else 0.0
            for variable in range(left, left + width):
                for time in range(len(raw)):
                    unit[time, variable] -= mean
                    squares += unit[time, variable] ** 2
            for variable in range(left, left + width):
                for time in range(len(raw)):
                    unit[time, variable] /= np.sqrt(squares)
        flat[series] = n_scaled == 0
        share = 1 / np.sqrt(max(n_scaled, 1))
        for variable in range(n_variables):
            for time in range(len(raw)):
                unit[time, variable] *= share
                padded[series, variable, time] = unit[time, variable]


@jit_sums
def _cross_spectra(
    xs: NDArray[np.complex64],
    ys: NDArray[np.complex64],
    first: IntArray,
    second: IntArray,
    out: NDArray[np.complex64],
) -> None:
    for pair in range(len(first)):
        total = out[pair]
        for frequency in range(len(total)):
            total[frequency] = 0
        for variable in range(xs.shape[1]):
            x, y = xs[first[pair], variable], ys[second[pair], variable]
            for frequency in range(len(total)):
                total[frequency] += x[frequency] * y[frequency].conjugate()


@jit_sums
def _refine(
    rough: NDArray[np.float32],
    x_values: FloatArray,
    x_offsets: IntArray,
    y_values: FloatArray,
    y_offsets: IntArray,
    first: IntArray,
    second: IntArray,
    distances: FloatArray,
    shifts: IntArray,
) -> None:
    size, width = rough.shape[1], x_values.shape[1]
    all_x, all_y = x_values.ravel(), y_values.ravel()
    # Floats of one sign are ordered as their bits are, and a maximum of integers vectorises.
    ranks = rough.view(np.int32)
    for pair in range(len(first)):
        x = all_x[x_offsets[first[pair]] * width : x_offsets[first[pair] + 1] * width]
        y = all_y[y_offsets[second[pair]] * width : y_offsets[second[pair] + 1] * width]
        n, m = len(x) // width, len(y) // width
        row, rank = rough[pair], ranks[pair]  # negative shifts come last
        for place in range(size):
            row[place] += np.float32(2)
        for place in range(n, size - m + 1):  # no overlap
            row[place] = 0
        peak = np.int32(0)
        for place in range(size):
            peak = max(peak, rank[place])
        least = peak - np.int32(_TRANSFORM_SLACK * 2**22)  # floats near 2 are 2**-22 apart
        best, best_shift = np.inf, 0
        for shift in range(1 - m, n):
            if rank[np.uint64(shift + size if shift < 0 else shift)] < least:
                continue
            # For norms of 1, half the squared distance is 1 minus the correlation.
            start, stop = max(shift, 0) * width, min(m + shift, n) * width
            y_start, y_stop = start - shift * width, stop - shift * width
            total = _squares(x[:start]) + _squares(x[stop:])
            total += _squares(y[:y_start]) + _squares(y[y_stop:])
            x_shared, y_shared = x[start:stop], y[y_start:y_stop]
            for term in range(len(x_shared)):
                total += (x_shared[term] - y_shared[term]) ** 2
            if total / 2 < best * (1 - _TIE):
                best, best_shift = total / 2, shift
        distances[pair], shifts[pair] = best, best_shift


@jit_sums
def _squares(values: FloatArray) -> float:
    total = 0.0
    for term in range(len(values)):
        total += values[term] ** 2
    return total
