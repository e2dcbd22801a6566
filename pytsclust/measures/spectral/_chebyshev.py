"""Read a smooth curve at many points from few of its values, by piecewise Chebyshev series."""

from collections.abc import Callable

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray

N_NODES = 32
_ANGLES = np.linspace(np.pi, 0, N_NODES)
_NODES = (1 + np.cos(_ANGLES)) / 2  # rising from 0 to 1
_TO_COEFFICIENTS = 2 / (N_NODES - 1) * np.cos(np.outer(_ANGLES, np.arange(N_NODES)))
_TO_COEFFICIENTS[[0, -1]] /= 2
_TO_COEFFICIENTS[:, [0, -1]] /= 2
_CHECKED_TERMS = 6


def interpolated(
    curve: Callable[[FloatArray], FloatArray],
    points: FloatArray,
    widest: float,
    *,
    rtol: float = 0.0,
    atol: float = 0.0,
) -> FloatArray:
    """Return ``curve(points)``, for points that rise strictly.

    The first pieces are at most `widest`, within which the curve must have no detail that the
    nodes could miss. A piece whose last coefficients exceed the tolerance is halved, until it holds
    so few points that the curve itself is as cheap.
    """
    out = np.empty(len(points))
    direct = np.full(len(points), True)
    edges = np.linspace(points[0], points[-1], int((points[-1] - points[0]) / widest) + 2)
    bounds = np.append(points.searchsorted(edges[:-1]), len(points))
    starts, stops = bounds[:-1], bounds[1:]
    while (crowded := stops - starts > 1.5 * N_NODES).any():
        starts, stops = starts[crowded], stops[crowded]
        low, high = points[starts, None], points[stops - 1, None]
        values = curve((low + (high - low) * _NODES).ravel()).reshape(-1, N_NODES)
        coefficients = np.einsum("pn,nk->pk", values, _TO_COEFFICIENTS)
        error = np.abs(coefficients[:, -_CHECKED_TERMS:]).max(axis=1)
        good = error <= atol + rtol * np.abs(values).min(axis=1)
        _sum_series(coefficients[good], starts[good], stops[good], points, out, direct)
        starts, stops = starts[~good], stops[~good]
        middles = (starts + stops) // 2
        starts, stops = np.append(starts, middles), np.append(middles, stops)
    if direct.any():
        out[direct] = curve(points[direct])
    return out


@jit
def _sum_series(
    coefficients: FloatArray,
    starts: np.ndarray,
    stops: np.ndarray,
    points: FloatArray,
    out: FloatArray,
    direct: np.ndarray,
) -> None:
    """Sum each piece's series at its points by Clenshaw's recurrence, and mark them as done."""
    for piece in range(len(starts)):
        low, high = points[starts[piece]], points[stops[piece] - 1]
        for at in range(np.uint64(starts[piece]), np.uint64(stops[piece])):
            u = 2 * (points[at] - low) / (high - low) - 1
            latest = earlier = 0.0
            for term in range(N_NODES - 1, 0, -1):
                latest, earlier = coefficients[piece, term] - earlier + 2 * u * latest, latest
            out[at], direct[at] = coefficients[piece, 0] - earlier + u * latest, False
