"""Several measures as one, by reciprocal rank fusion (Cormack, Clarke and Buettcher, 2009).

Two series are near if any good measure ranks them as close neighbours. Units do not matter, and a
measure that sees only noise does little harm.
"""

from collections.abc import Sequence

import numpy as np

from pytsclust.clustering.spectral._graph import neighbour_ranks, ranks
from pytsclust.core._typing import FloatArray

_OFFSET = 2
_LEAST_WEIGHT = 1e-6


def clarity_weights(gaps: Sequence[FloatArray]) -> FloatArray:
    """Weigh each measure by the largest eigengap of its graph: how clearly it sees any groups."""
    largest = [each.max(initial=0) + _LEAST_WEIGHT for each in gaps]
    return np.array(largest) / sum(largest)


def fused(squares: Sequence[FloatArray], weights: FloatArray) -> FloatArray:
    """Return a symmetric matrix of the typical rank at which two series are neighbours."""
    closeness = _closeness([neighbour_ranks(square) for square in squares], weights)
    square = ((closeness + closeness.T) / 2) ** -2.0
    np.fill_diagonal(square, 0)
    return square


def fused_closeness(rectangles: Sequence[FloatArray], weights: FloatArray) -> FloatArray:
    """Score how near each new series (a row) is to each known one (a column)."""
    return _closeness([ranks(rectangle) for rectangle in rectangles], weights)


def _closeness(rankings: Sequence[FloatArray], weights: FloatArray) -> FloatArray:
    total = np.zeros(rankings[0].shape)
    for weight, ranking in zip(weights, rankings, strict=True):
        total += weight / np.sqrt(ranking + _OFFSET)
    return total
