"""Clusters of points in a Euclidean space, found with no random start."""

from functools import cached_property

import numpy as np
import pandas as pd
import scipy

from pytsclust.clustering._silhouette import widths_and_neighbours
from pytsclust.clustering._spread import spread
from pytsclust.core._dist import Dist
from pytsclust.core._typing import FloatArray, IntArray

_MOST_ROUNDS = 30


class Points:
    """At least two points, a row each. Ward's tree starts k-means for any number of clusters."""

    def __init__(self, rows: FloatArray) -> None:
        self.rows = rows
        self.dist = Dist(scipy.spatial.distance.pdist(rows))

    @cached_property
    def _tree(self) -> FloatArray:
        tree = scipy.cluster.hierarchy.linkage(np.asarray(self.dist), "ward")
        tree[:, 2] = np.arange(1, len(tree) + 1)  # equal heights could not be cut apart
        return tree

    def partition(self, k: int) -> IntArray:
        """Return codes from 0, in order of first appearance, of exactly `k` clusters."""
        if k == len(self.rows):
            return np.arange(k)
        codes = scipy.cluster.hierarchy.fcluster(self._tree, k, "maxclust") - 1
        for _ in range(_MOST_ROUNDS):
            moved = nearest_centres(self.rows, centres(self.rows, codes))
            if np.array_equal(moved, codes) or len(np.unique(moved)) < k:
                break
            codes = moved
        return pd.factorize(codes)[0].astype(np.int64)


def centres(rows: FloatArray, codes: IntArray) -> FloatArray:
    """Return the mean row of each cluster."""
    members = np.arange(codes.max() + 1)[:, None] == codes
    return members @ rows / members.sum(axis=1, keepdims=True)


def nearest_centres(rows: FloatArray, means: FloatArray) -> IntArray:
    return ((means * means).sum(axis=1) - 2 * rows @ means.T).argmin(axis=1)


def widths(dist: Dist, codes: IntArray) -> FloatArray:
    """Return each series' silhouette width, for codes from 0 of at least two clusters."""
    return widths_and_neighbours(spread(dist, codes), bounded=True)[0]
