"""How clusters hold up when series are left out (Hennig, 2007), and which series stand alone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pytsclust.core._typing import FloatArray, IntArray

RESAMPLES = 20
_KEPT = 0.75
_LEAST_FOR_OUTLIERS = 10


class Stability(NamedTuple):
    """Means over the resamples.

    Attributes
    ----------
    clusters
        Each cluster's Jaccard similarity to its best match.
    series
        How often each series is in a cluster made up mostly of its own cluster's members.
    """

    clusters: FloatArray
    series: FloatArray


def stability(
    codes: IntArray, recluster: Callable[[IntArray], IntArray], random: np.random.Generator
) -> Stability:
    """Cluster random subsets again. `recluster` takes their positions and returns codes from 0."""
    size, k = len(codes), int(codes.max()) + 1
    if k in (1, size):
        return Stability(np.full(k, np.nan), np.ones(size))
    kept = max(k, int(np.ceil(_KEPT * size)) - (size < 4))
    similarity, present = np.zeros((2, k))
    loyal, drawn = np.zeros((2, size))
    for _ in range(RESAMPLES):
        chosen = np.sort(random.permutation(size)[:kept])
        old, new = codes[chosen], recluster(chosen)
        shared = np.zeros((k, new.max() + 1))
        np.add.at(shared, (old, new), 1)
        sizes = shared.sum(axis=1)
        similarity += (shared / (sizes[:, None] + shared.sum(axis=0) - shared)).max(axis=1)
        present += sizes > 0
        # It stays with most of its old cluster, or that cluster was split but not mixed.
        loyal[chosen] += shared[old, new] >= np.minimum(
            shared.max(axis=1)[old], shared.max(axis=0)[new]
        )
        drawn[chosen] += 1
    return Stability(similarity / np.maximum(present, 1), (loyal + (drawn == 0)) / drawn.clip(1))


def isolated(square: FloatArray, factor: float) -> np.typing.NDArray[np.bool_]:
    """Mark series whose nearest neighbour is `factor` times as far as is usual, even around it."""
    size = len(square)
    if size < _LEAST_FOR_OUTLIERS:
        return np.zeros(size, bool)
    others = np.where(np.eye(size, dtype=bool), np.inf, square)
    nearest = others.min(axis=1)
    around = np.median(nearest[others.argsort(axis=1)[:, :5]], axis=1)
    return nearest > factor * np.maximum(around, np.quantile(nearest, 0.75))
