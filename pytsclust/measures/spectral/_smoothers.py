"""Local linear smoothers of periodograms, for many of one length at once: a periodogram a row.

Points, bandwidths and slopes are in steps between ordinates; the first ordinate stands at 0. As
the ordinates are evenly spaced, an exponential along them is a running product.
"""

import math
from collections.abc import Callable

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray
from pytsclust.measures.spectral._chebyshev import N_NODES, interpolated

# In bandwidths. Beyond these the weights are under 1e-31, too small for any peak to make up.
_GAUSSIAN_REACH = 12.0
_QUARTIC_REACH = 3.5
_NARROWEST = 0.05  # below this the weight of the next ordinate underflows
_LARGEST_EXPONENT = 300.0
_TOLERANCE = 1e-9
_MOST_STEPS = 200
_TERMS_A_CALL = 2**24  # short calls let Ctrl-C through

_GAUSSIAN_PIECE, _QUARTIC_PIECE = 4.0, 2.0  # in bandwidths
_LINES_RTOL, _LIKELIHOOD_ATOL = 1e-11, 1e-8
_LEAST_POINTS_A_PIECE = 3 * N_NODES
_LEAST_TERMS_TO_INTERPOLATE = 2**18  # points times ordinates


def local_lines(rows: FloatArray, bandwidths: FloatArray, points: FloatArray) -> FloatArray:
    """Fit a line around each point by least squares, with Gaussian weights; return its level."""
    bandwidths = np.maximum(bandwidths, _NARROWEST)
    bell = np.empty(rows.shape[1])

    def fit(some: slice, at: FloatArray, out: FloatArray) -> None:
        _local_lines(rows[some], bandwidths[some], at, bell, out)

    return _fits(fit, rows, _GAUSSIAN_PIECE * bandwidths, points, rtol=_LINES_RTOL)


def local_likelihood(
    rows: FloatArray, bandwidths: FloatArray, steepest: FloatArray, points: FloatArray
) -> FloatArray:
    """Fit a line to the log spectrum around each point by Whittle's likelihood; return its level.

    Weights are exp(-u^4 / 2). A level stays within the range of the row's logarithms, and a slope
    within the row's `steepest`.
    """
    bandwidths = np.maximum(bandwidths, _NARROWEST)
    largest = rows.max(axis=1, keepdims=True)
    shares = rows / largest
    lowest = np.log(shares.min(axis=1))
    work = np.empty(2 * rows.shape[1] + 1), np.empty(rows.shape[1])

    def fit(some: slice, at: FloatArray, out: FloatArray) -> None:
        limits = lowest[some], steepest[some]
        _local_likelihood(shares[some], bandwidths[some], *limits, at, *work, out)

    levels = _fits(fit, rows, _QUARTIC_PIECE * bandwidths, points, atol=_LIKELIHOOD_ATOL)
    return levels + np.log(largest)


def _fits(
    fit: Callable[[slice, FloatArray, FloatArray], None],
    rows: FloatArray,
    pieces: FloatArray,
    points: FloatArray,
    **tolerance: float,
) -> FloatArray:
    """Fit every row at the rising `points`. `pieces` has the width over which each is smooth.

    A window grows with the length of the series, so a fit at every point would cost nearly its
    square. Where a piece holds many points, they are interpolated.
    """

    def directly(some: slice, at: FloatArray) -> FloatArray:
        step = max(1, _TERMS_A_CALL // rows[some].size)
        parts = [at[start : start + step].copy() for start in range(0, len(at), step)]
        fits = [np.empty((len(rows[some]), len(part))) for part in parts]
        for part, out in zip(parts, fits, strict=True):
            fit(some, part, out)
        return np.hstack(fits)

    def one_row(row: int) -> FloatArray:
        def curve(at: FloatArray) -> FloatArray:
            return directly(slice(row, row + 1), at).ravel()

        if not crowded[row]:
            return curve(points)
        return interpolated(curve, points, pieces[row], **tolerance)

    crowded = pieces * len(points) > _LEAST_POINTS_A_PIECE * rows.shape[1]
    if len(points) * rows.shape[1] < _LEAST_TERMS_TO_INTERPOLATE or not crowded.any():
        return directly(slice(None), points)
    return np.array([one_row(row) for row in range(len(rows))])


@jit
def _local_lines(
    rows: FloatArray, bandwidths: FloatArray, points: FloatArray, bell: FloatArray, out: FloatArray
) -> None:
    size = rows.shape[1]
    for row in range(len(rows)):
        precision = 1 / bandwidths[row] ** 2
        reach = int(min(_GAUSSIAN_REACH * bandwidths[row] + 2, size - 1))
        for step in range(reach + 1):
            bell[step] = math.exp(-0.5 * precision * step * step)
        for at in range(len(points)):
            # Moments about the nearest ordinate, of weight 1, stay accurate for narrow windows.
            nearest = int(points[at] + 0.5)
            offset = points[at] - nearest
            s0, s1, s2, t0, t1 = 1.0, 0.0, 0.0, rows[row, nearest], 0.0
            for side in range(-1, 2, 2):
                ratio, tilt, u = math.exp(side * offset * precision), 1.0, 0.0
                for step in range(1, 1 + min(reach, nearest if side < 0 else size - 1 - nearest)):
                    tilt *= ratio
                    u += side
                    weight = bell[np.uint64(step)] * tilt
                    value = weight * rows[row, np.uint64(nearest + side * step)]
                    s0, s1, s2 = s0 + weight, s1 + weight * u, s2 + weight * u * u
                    t0, t1 = t0 + value, t1 + value * u
            slope = (s0 * t1 - s1 * t0) / (s0 * s2 - s1 * s1)
            out[row, at] = (t0 - slope * s1) / s0 + slope * offset


@jit
def _local_likelihood(
    rows: FloatArray,
    bandwidths: FloatArray,
    lowest: FloatArray,
    steepest: FloatArray,
    points: FloatArray,
    weights: FloatArray,
    masses: FloatArray,
    out: FloatArray,
) -> None:
    size = rows.shape[1]
    for row in range(len(rows)):
        reach = int(min(_QUARTIC_REACH * bandwidths[row] + 1, size - 1))
        limit = min(steepest[row], _LARGEST_EXPONENT / (reach + 1))
        slope, weighted_for = 0.0, math.nan
        for at in range(len(points)):
            nearest = int(points[at] + 0.5)
            offset = points[at] - nearest
            if offset != weighted_for:
                weighted_for, least = offset, (offset / bandwidths[row]) ** 4
                for step in range(2 * reach + 1):
                    u = (step - reach - offset) / bandwidths[row]
                    weights[step] = math.exp(0.5 * (least - u**4))
            start, stop = max(0, nearest - reach), min(size, nearest + reach + 1)
            total = moment = 0.0
            for k in range(start, stop):
                weight = weights[np.uint64(k - nearest + reach)]
                masses[np.uint64(k - start)] = weight * rows[row, np.uint64(k)]
                total, moment = total + weight, moment + weight * (k - points[at])
            out[row, at], slope = _likeliest_line(
                masses[: stop - start], start - points[at], total, moment, lowest[row], limit, slope
            )


@jit
def _likeliest_line(
    masses: FloatArray,
    first: float,
    total: float,
    moment: float,
    lowest: float,
    limit: float,
    slope: float,
) -> tuple[float, float]:
    """Minimise ``sum(masses * exp(-a - b u)) + a total + b moment``, with u counted from `first`.

    The best level a for a slope b has a closed form, and what remains is convex in b: Newton's
    method finds it, with bisection wherever a step leaves the bracket or fails to shrink.
    """
    low, high, last_move, level = -math.inf, math.inf, math.inf, 0.0
    for _ in range(_MOST_STEPS):
        ratio, tilt, u = math.exp(-slope), math.exp(-slope * first), first
        s0 = s1 = s2 = 0.0
        for k in range(len(masses)):
            mass = masses[k] * tilt
            s0, s1, s2 = s0 + mass, s1 + mass * u, s2 + mass * u * u
            tilt, u = tilt * ratio, u + 1
        level = math.log(s0 / total)
        scale, curvature = total / s0, s2 - s1 * s1 / s0
        if not lowest < level < 0:
            level = min(max(level, lowest), 0.0)
            scale, curvature = math.exp(-level), s2
        descent = scale * s1 - moment
        if descent > 0:
            low = slope
        else:
            high = slope
        move = descent / (scale * curvature)
        if abs(move) * len(masses) < _TOLERANCE:
            break
        if not (low < slope + move < high and abs(move) < 0.7 * last_move):
            move = (max(low, -limit) + min(high, limit)) / 2 - slope
        move = min(max(slope + move, -limit), limit) - slope
        last_move = abs(move)
        if last_move * len(masses) < _TOLERANCE:
            break
        slope += move
    return level, slope
