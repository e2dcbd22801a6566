"""`TimeSeriesClusterer`: a measure and a clustering algorithm as one estimator."""

from typing import Any, Self

import numpy as np
from sklearn.base import ClusterMixin

from pytsclust.clustering._by_name import check_algorithm, clusterer, medoid_positions
from pytsclust.clustering.medoids._pam import pam
from pytsclust.core._checks import Integer
from pytsclust.core._panel import Panel
from pytsclust.core._typing import IntArray
from pytsclust.engine._method import Method
from pytsclust.evaluation._choose_k import choose_k
from pytsclust.sklearn._base import MeasureEstimator


class TimeSeriesClusterer(ClusterMixin, MeasureEstimator):  # type: ignore[misc]
    """Cluster series by any measure, and place new series in the clusters.

    With ``"pam"`` a new series joins the cluster of the nearest medoid. A tree's clusters need not
    be round, so there it joins the cluster of the nearest training series.

    Parameters
    ----------
    n_clusters : int or None, default 2
        None lets `pytsclust.choose_k` choose.
    metric : str or callable, default "DTWARP"
        A METHOD of `pytsclust.diss`.
    metric_params : dict, optional
        The measure's options.
    algorithm : str, default "pam"
        ``"pam"``, ``"diana"`` or a method of `pytsclust.hclust`.
    na : {"error", "interpolate", "trim", "trim+interpolate"}, default "error"
        What to do with NaN. ``"trim"`` takes rows padded with NaN as series of unequal length.
    n_jobs : int, optional
        Threads. As in scikit-learn, None is one and -1 is every core.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each training series' cluster, from 0.
    n_clusters_ : int
        The number of clusters.
    medoid_indices_ : ndarray of shape (n_clusters,)
        The row of each cluster's most central series.
    metric_params_ : dict
        All options of the measure, with those that it chose from the training series.
    n_features_in_ : int
        The length of the training series, if they have one length.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 6, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = TimeSeriesClusterer(2, metric="DTWARP").fit(X)
    >>> model.labels_
    array([0, 0, 1, 1])
    >>> model.predict([[0, -3, -3, 0]])
    array([1])
    """

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        metric: Method = "DTWARP",
        metric_params: dict[str, Any] | None = None,
        algorithm: str = "pam",
        na: str = "error",
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.metric_params = metric_params
        self.algorithm = algorithm
        self.na = na
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the series in the rows of `X`, which may also be a list of unequal series."""
        algorithm = check_algorithm("algorithm", self.algorithm)
        k = None if self.n_clusters is None else Integer(1)("n_clusters", self.n_clusters)
        panel = self._fit_measure(X)
        if len(panel) < (k or 3):
            raise ValueError(f"n_samples={len(panel)} is too few for n_clusters={k}.")
        self.labels_, self.medoid_indices_ = self._cluster(panel, k, algorithm)
        self.n_clusters_ = len(self.medoid_indices_)
        references = self.medoid_indices_ if algorithm == "pam" else np.arange(len(panel))
        self._references = panel.take(references)
        self._reference_labels = self.labels_[references]
        return self

    def predict(self, X: Any) -> IntArray:
        """Return the cluster of each series of `X`."""
        nearest = self._against(X, "_references").argmin(axis=1)
        return self._reference_labels[nearest]

    def _cluster(self, panel: Panel, k: int | None, algorithm: str) -> tuple[IntArray, IntArray]:
        if len(panel) == 1:
            return np.zeros(1, np.int64), np.zeros(1, np.int64)
        d = self._within(panel)
        k = k or choose_k(d, method=algorithm).k
        if algorithm == "pam":
            partition = pam(d, k)
            return partition.clustering - 1, partition.id_med
        labels = clusterer(d, algorithm).clustering(k)
        return labels - 1, medoid_positions(d, labels)
