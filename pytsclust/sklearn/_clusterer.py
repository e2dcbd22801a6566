"""`TimeSeriesClusterer`: a measure and a clustering algorithm as one estimator."""

import hashlib
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from sklearn.base import ClusterMixin
from sklearn.utils.validation import check_is_fitted

from pytsclust.clustering._algorithm import Algorithm, Fit, Task
from pytsclust.clustering._registry import find_algorithm
from pytsclust.clustering._spread import medoid_positions
from pytsclust.core._checks import Integer
from pytsclust.core._panel import Panel
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._typing import IntArray
from pytsclust.engine._method import Method
from pytsclust.evaluation._fitting import fit_clusters
from pytsclust.sklearn._base import MeasureEstimator


class TimeSeriesClusterer(ClusterMixin, MeasureEstimator):  # type: ignore[misc]
    """Cluster series by any measure, and place new series in the clusters.

    With k-medoids a new series joins the cluster of the nearest medoid. An algorithm with centroids
    or models places it by those. A tree's clusters need not be round, so there, and with any other
    algorithm, it joins the cluster of the nearest training series.

    Parameters
    ----------
    n_clusters : int or None, default 2
        None lets the algorithm choose if it can, and else `pytsclust.choose_k`.
    metric : str or callable, default "DTWARP"
        A METHOD of `pytsclust.diss`. Leave it out if the algorithm has a measure of its own.
    metric_params : dict, optional
        The measure's options.
    algorithm : str, default "pam"
        Any :doc:`algorithm </algorithms>`.
    algorithm_params : dict, optional
        The algorithm's options.
    na : {"error", "interpolate", "trim", "trim+interpolate", "overlap", "auto"}, default "error"
        What to do with NaN. ``"trim"`` takes rows padded with NaN as series of unequal length.
    n_jobs : int, optional
        Threads. As in scikit-learn, None is one and -1 is every core.
    random_state : int, Generator or RandomState, optional
        The ``seed`` of an algorithm that is random. By default the draws follow ``set_seed``.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each training series' cluster, from 0.
    n_clusters_ : int
        The number of clusters.
    medoid_indices_ : ndarray of shape (n_clusters,)
        The row of each cluster's most central series; None if the algorithm needs neither medoids
        nor a distance matrix.
    result_ : object
        For an algorithm that starts from series or features, what its own function returns.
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

    # For estimators that were pickled before these existed.
    algorithm_params: dict[str, Any] | None = None
    random_state: Seed = None
    _predict: Callable[[Panel], Any] | None = None
    _training_digests: tuple[bytes, ...] = ()

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        metric: Method = "DTWARP",
        metric_params: dict[str, Any] | None = None,
        algorithm: str = "pam",
        algorithm_params: dict[str, Any] | None = None,
        na: str = "error",
        n_jobs: int | None = None,
        random_state: Seed = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.metric_params = metric_params
        self.algorithm = algorithm
        self.na = na
        self.n_jobs = n_jobs
        self.algorithm_params = algorithm_params
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the series in the rows of `X`, which may also be a list of unequal series."""
        algorithm = find_algorithm((self.algorithm, self.algorithm_params or {}))
        k = None if self.n_clusters is None else Integer(1)("n_clusters", self.n_clusters)
        panel = self._fit_measure(X, self._metric_for(algorithm), algorithm.needs)
        algorithm.check_measure(self._measure)
        if len(panel) < (k or 3):
            raise ValueError(f"n_samples={len(panel)} is too few for n_clusters={k}.")
        seed = as_seed(self.random_state)
        if getattr(self._measure, "seed", None) is None:
            self._measure = self._measure.seeded(seed)
        task = Task(panel, self._measure, seed, self._threads)
        alone = Fit(np.ones(1, np.int64), medoids=np.zeros(1, np.int64))
        fit = alone if len(panel) == 1 else fit_clusters(algorithm, task, k)
        # A result of dissimilarities may hold the whole distance matrix.
        self.result_ = (
            None if algorithm.starts_from == "dissimilarities" else fit.tree or fit.result
        )
        self._predict = fit.predict
        self.labels_, self.n_clusters_ = np.asarray(fit.clustering) - 1, fit.k
        references = np.arange(len(panel)) if fit.medoids is None else fit.medoids
        self.medoid_indices_ = fit.medoids
        if fit.medoids is None and algorithm.all_pairs:
            self.medoid_indices_ = medoid_positions(task.dist, fit.clustering)
        self._training_digests = _digests(panel)
        self._references = panel.take(references)
        self._reference_labels = self.labels_[references]
        return self

    def predict(self, X: Any) -> IntArray:
        """Return the cluster of each series of `X`. A training series keeps its own."""
        check_is_fitted(self, "_references")
        panel = self._read(X, self._references)
        if self._predict is not None:
            return np.asarray(self._predict(panel)) - 1
        # Measuring a training series again need not lead back to its cluster: a measure may draw
        # random numbers (PRED), or tie and depend on the order of a pair (MINDIST.SAX).
        digests = _digests(panel)
        if digests == self._training_digests:  # in which copies may have fallen apart
            return self.labels_.copy()
        known = dict(zip(self._training_digests, self.labels_, strict=False))
        labels = np.array([known.get(digest, -1) for digest in digests], np.int64)
        if (new := np.flatnonzero(labels < 0)).size:
            nearest = self._between(panel.take(new), self._references).argmin(axis=1)
            labels[new] = self._reference_labels[nearest]
        return labels

    def _metric_for(self, algorithm: Algorithm) -> Method:
        if algorithm.takes_method or algorithm.method is None:
            return self.metric
        if self.metric not in ("DTWARP", algorithm.method):
            raise ValueError(f"algorithm={self.algorithm!r} has its own measure. Leave out metric.")
        return algorithm.method


def _digests(panel: Panel) -> tuple[bytes, ...]:
    return tuple(hashlib.blake2b(series.tobytes(), digest_size=16).digest() for series in panel)
