"""The processes and scores that several papers share."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from pytsclust import Dist, TSclustFlawWarning, cutree, diss, hclust, simulate
from pytsclust.core._typing import FloatArray, IntArray

# Caiado's twelve models as (ar, d, ma). The papers' MA coefficients have the opposite sign.
_NEAR_UNIT_ROOT: list[tuple[list[float], int, list[float]]] = [
    ([0.9], 0, []),
    ([0.95, -0.1], 0, []),
    ([0.95], 0, [-0.1]),
    ([-0.1], 0, [0.95]),
    ([], 0, [0.9]),
    ([], 0, [0.95, 0.1]),
    ([-0.1], 1, []),
    ([], 1, []),
    ([], 1, [-0.1]),
    ([], 1, [0.1]),
    ([0.1], 1, [0.1]),
    ([0.05], 1, [0.05]),
]
IS_STATIONARY = np.array([d == 0 for _, d, _ in _NEAR_UNIT_ROOT])


def stationary_and_integrated(
    length: int, random: np.random.Generator, pure_ma_sign: int = 1
) -> FloatArray:
    """Simulate six stationary series, and then six with a unit root.

    `pure_ma_sign` multiplies the coefficients of the two moving averages, models (e) and (f).
    """
    models = [
        (ar, d, ma if ar or d else [pure_ma_sign * each for each in ma])
        for ar, d, ma in _NEAR_UNIT_ROOT
    ]
    return np.array(
        [simulate.arima(length, ar=ar, d=d, ma=ma, seed=random) for ar, d, ma in models]
    )


def nonlinear(random: np.random.Generator, count: int = 4, length: int = 200) -> FloatArray:
    """Simulate `count` series each from TAR, EXPAR, MA and NLMA, in that order."""
    return np.vstack(
        [
            simulate.tar(length, count=count, seed=random),
            simulate.expar(length, count=count, seed=random),
            simulate.arima(length, ma=-0.4, count=count, seed=random),
            simulate.nlma(length, count=count, seed=random),
        ]
    )


@contextmanager
def as_published() -> Iterator[None]:
    """Accept TSclust's flaws and randomly broken ties in silence: the papers had them too."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TSclustFlawWarning)
        warnings.filterwarnings("ignore", "The vote of the nearest neighbours")
        yield


def distances(series: FloatArray, method: str, /, **options: Any) -> Dist:
    """Call `diss`; of Maharaj's test, take the statistic."""
    with as_published():
        result = diss(series, method, n_jobs=1, progress=False, **options)
    return getattr(result, "statistic", result)


def success(labels: IntArray, truth: np.ndarray = IS_STATIONARY) -> float:
    """Return the share of series that two clusters place rightly, named in the better way."""
    matched = float(np.mean((labels == 1) == truth))
    return max(matched, 1 - matched)


def tree_success(d: Dist, linkage: str = "complete") -> float:
    """Score the last two clusters of a tree as stationary and not."""
    return success(cutree(hclust(d, linkage), 2))
