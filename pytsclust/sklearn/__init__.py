"""Estimators for scikit-learn, with its conventions: a series a row, and labels from 0."""

from importlib.util import find_spec

if find_spec("sklearn") is None:
    raise ImportError(
        "pytsclust.sklearn needs scikit-learn, the extra [sklearn]: pip install scikit-learn"
    )

from pytsclust.sklearn._auto import AutoClusterer
from pytsclust.sklearn._clusterer import TimeSeriesClusterer
from pytsclust.sklearn._transformer import DistanceTransformer

__all__ = ["AutoClusterer", "DistanceTransformer", "TimeSeriesClusterer"]
