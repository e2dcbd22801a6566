"""`DistanceTransformer`: series in, dissimilarities from the training series out."""

from typing import Any, Self

from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin

from pytsclust.core._typing import FloatArray
from pytsclust.engine._method import Method
from pytsclust.sklearn._base import MeasureEstimator


class DistanceTransformer(ClassNamePrefixFeaturesOutMixin, TransformerMixin, MeasureEstimator):  # type: ignore[misc]
    """Turn each series into its dissimilarities from the training series.

    The result suits any estimator that takes ``metric="precomputed"``. Entry :math:`(i, j)` is the
    measure with new series :math:`i` as x and training series :math:`j` as y.

    Parameters
    ----------
    metric : str or callable, default "DTWARP"
        A METHOD of `pytsclust.diss`.
    metric_params : dict, optional
        The measure's options.
    na : {"error", "interpolate", "trim", "trim+interpolate", "overlap", "auto"}, default "error"
        What to do with NaN. ``"trim"`` takes rows padded with NaN as series of unequal length.
    n_jobs : int, optional
        Threads. As in scikit-learn, None is one and -1 is every core.

    Attributes
    ----------
    metric_params_ : dict
        All options of the measure, with those that it chose from the training series.
    n_samples_fit_ : int
        The number of training series, and so of columns in the result.
    n_features_in_ : int
        The length of the training series, if they have one length.

    Examples
    --------
    >>> from sklearn.neighbors import KNeighborsClassifier
    >>> from sklearn.pipeline import make_pipeline
    >>> nearest = KNeighborsClassifier(1, metric="precomputed")
    >>> model = make_pipeline(DistanceTransformer("DTWARP"), nearest)
    >>> model.fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["peak", "dip"]).predict([[0, 0, 4, 0]])
    array(['peak'], dtype='<U4')
    """

    def __init__(
        self,
        metric: Method = "DTWARP",
        *,
        metric_params: dict[str, Any] | None = None,
        na: str = "error",
        n_jobs: int | None = None,
    ) -> None:
        self.metric = metric
        self.metric_params = metric_params
        self.na = na
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Keep the series in the rows of `X`, which may also be a list of unequal series."""
        self._training = self._fit_measure(X)
        self.n_samples_fit_ = self._n_features_out = len(self._training)
        return self

    def transform(self, X: Any) -> FloatArray:
        """Return a row for each series of `X`, and a column for each training series."""
        return self._against(X, "_training")

    def fit_transform(self, X: Any, y: Any = None) -> FloatArray:
        """Fit and transform, comparing each pair only once where the measure allows."""
        self.fit(X)
        if self._measure.symmetric and self._measure.zero_for_equal and self.n_samples_fit_ > 1:
            return self._within(self._training).as_matrix().to_numpy(copy=True)
        return self._against(X, "_training")
