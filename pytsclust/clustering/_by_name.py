"""Clustering algorithms chosen by name, for `choose_k`, the command line and the estimator."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust.clustering._distances import check_k, read_dissimilarities
from pytsclust.clustering._labels import LabelsLike, read_labels
from pytsclust.clustering._spread import spread
from pytsclust.clustering._tree import Tree, TreeLike, cut, tree_of
from pytsclust.clustering.hierarchical._diana import diana
from pytsclust.clustering.hierarchical._hclust import LINKAGES, check_linkage, hclust
from pytsclust.clustering.medoids._pam import pam
from pytsclust.core import _names
from pytsclust.core._dist import Dist, DistLike
from pytsclust.core._typing import IntArray

_OTHERS = ("pam", "diana")
ALGORITHMS = (*LINKAGES, *_OTHERS)


def check_algorithm(name: str, value: str) -> str:
    """Return the full name of one of `ALGORITHMS`; `name` is the option's, for errors."""
    return check_linkage(name, value, *_OTHERS)


@dataclass(frozen=True, eq=False)
class Clusterer:
    """An algorithm set up on some dissimilarities. `tree` is None if it builds none."""

    dist: Dist
    algorithm: str
    tree: Tree | None

    def clustering(self, k: int) -> Any:
        """Return labels from 1 for `k` clusters, as `cutree` does."""
        if self.tree is None:
            return pam(self.dist, k).clustering
        return _names.by_name(cut(self.tree, check_k(k, self.dist.size)), self.dist.labels)


def clusterer(d: DistLike, algorithm: str | TreeLike = "complete") -> Clusterer:
    """Do the work of `algorithm` that every number of clusters shares; a tree has done it."""
    dist = read_dissimilarities(d)
    if not isinstance(algorithm, str):
        tree = tree_of(dist, algorithm)
        return Clusterer(dist, tree.method, tree)
    algorithm = check_algorithm("method", algorithm)
    if algorithm == "pam":
        return Clusterer(dist, algorithm, None)
    tree = diana(dist).as_hclust() if algorithm == "diana" else hclust(dist, algorithm)
    return Clusterer(dist, algorithm, tree)


def medoid_positions(dist: Dist, clustering: LabelsLike) -> IntArray:
    """Find, in the order of the labels, the member nearest in sum to the rest of each cluster."""
    labels = read_labels(clustering, "clustering", dist.size, dist.labels)
    sums = spread(dist, labels.codes).own_sums
    return np.array([members[sums[members].argmin()] for members in labels.members()], np.int64)
