"""`AutoClusterer`: `auto_cluster` as an estimator."""

from typing import Any, Literal, Self

import numpy as np
from sklearn.base import ClusterMixin
from sklearn.utils.validation import check_is_fitted

from pytsclust.auto._auto_cluster import auto_cluster
from pytsclust.core._checks import Integer
from pytsclust.core._seed import Seed
from pytsclust.core._typing import IntArray
from pytsclust.engine._requirements import whole_series
from pytsclust.sklearn._base import MeasureEstimator


class AutoClusterer(ClusterMixin, MeasureEstimator):  # type: ignore[misc]
    """Cluster series with no measure to choose, as `pytsclust.auto_cluster` does.

    Parameters
    ----------
    n_clusters : int, optional
        By default it is chosen, and may be 1.
    by : {"auto", "shape", "dynamics", "level"}, default "auto"
        What makes series alike.
    na : {"error", "interpolate", "trim", "trim+interpolate", "auto"}, default "error"
        What to do with NaN. ``"trim"`` takes rows padded with NaN as series of unequal length.
    n_jobs : int, optional
        Threads. As in scikit-learn, None is one and -1 is every core.
    random_state : int, Generator or RandomState, default 1
        The ``seed`` of `pytsclust.auto_cluster`.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each training series' cluster, from 0.
    n_clusters_ : int
        The number of clusters.
    result_ : AutoClustering
        The evidence, to print or plot. Its labels count from 1.
    n_features_in_ : int
        The length of the training series, if they have one length.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 6, 1, 0], [0, -5, 0, 0], [0, -4, -1, 0]]
    >>> model = AutoClusterer(2).fit(X)
    >>> model.labels_
    array([0, 0, 1, 1])
    >>> model.predict([[0, -3, -1, 0]])
    array([1])
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        by: Literal["auto", "shape", "dynamics", "level"] = "auto",
        na: str = "error",
        n_jobs: int | None = None,
        random_state: Seed = 1,
    ) -> None:
        self.n_clusters = n_clusters
        self.by = by
        self.na = na
        self.n_jobs = n_jobs
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the series in the rows of `X`, which may also be a list of unequal series."""
        k = None if self.n_clusters is None else Integer(1)("n_clusters", self.n_clusters)
        self._needs = whole_series("AutoClusterer")
        panel = self._read(X, None, 1 if self.by == "level" else 3)
        if len(panel) < max(k or 2, 2):
            raise ValueError(f"n_samples={len(panel)} is too few for n_clusters={k}.")
        self.result_ = auto_cluster(
            panel, k, by=self.by, seed=self.random_state, n_jobs=self._threads
        )
        self.labels_, self.n_clusters_ = self.result_.clustering - 1, self.result_.k
        return self

    def predict(self, X: Any) -> IntArray:
        """Return the cluster of each series of `X`."""
        check_is_fitted(self, "result_")
        panel = self._read(X, self.result_._portrait.panel)
        return np.asarray(self.result_.predict(panel)) - 1
