"""k-means on a table of features."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering.centroid._feature_rows import (
    AroundMeans,
    read_rows,
    warn_if_rows_are_times,
)
from pytsclust.core import _names
from pytsclust.core._checks import REPEATS, Integer
from pytsclust.core._code import call
from pytsclust.core._jit import jit_sums
from pytsclust.core._seed import Seed
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._warnings import warn
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.measures._features import features, require_features
from pytsclust.rstats._random import generator

_MOST_SWEEPS = 1000
_CLEAR_GAIN = 1 - 1e-12  # rounding must not send a tied row back and forth


@dataclass(frozen=True, eq=False)
class KMeans(AroundMeans):
    """The result of `kmeans`, with the field names of R's.

    Attributes
    ----------
    cluster : ndarray or Series
        Each row's cluster, from 1 in order of first appearance; by name if the rows have names.
    centers : DataFrame
        The mean features of each cluster, indexed by its label.
    withinss : ndarray
        Each cluster's sum of squared distances from its centre.
    size : ndarray
        The number of rows in each cluster.

    Examples
    --------
    >>> kmeans([[0, 0], [9, 9], [0, 2], [9, 7]], 2, seed=1).predict([[8, 8]])
    array([2])
    """

    cluster: Any
    centers: pd.DataFrame
    withinss: FloatArray
    size: IntArray

    @property
    def tot_withinss(self) -> float:
        """The sum of `withinss`, which k-means makes small."""
        return float(self.withinss.sum())

    def __repr__(self) -> str:
        return f"KMeans(size={self.size.tolist()}, tot_withinss={self.tot_withinss:.6g})"


def kmeans(
    x: ArrayLike | pd.DataFrame,
    k: int,
    *,
    restarts: int = 10,
    seed: Seed = None,
) -> KMeans:
    r"""Group the rows of a table of features around `k` means (R: ``kmeans``).

    .. math:: \text{minimise} \sum_{c=1}^{k} \sum_{i \in c} \lVert x_i - \bar x_c \rVert^2

    Each restart picks its first centres by k-means++, then moves one row at a time while that
    lowers the sum (Hartigan's method). The random starts are not R's;
    `pytsclust.compat.kmeans` has those.

    Parameters
    ----------
    x : array_like or DataFrame
        A series a **row** and a feature a column, as `features` returns them.
    k : int
        The number of clusters, at most the number of distinct rows.
    restarts : int, default 10
        The number of random starts. The best result is kept.
    seed : int or numpy.random.Generator, optional
        By default the draws follow `set_seed`.

    Returns
    -------
    KMeans
        With ``cluster``, ``centers``, ``withinss``, ``tot_withinss`` and ``size``, and with
        ``.predict()`` and ``.plot()``.

    Warns
    -----
    UserWarning
        If `x` is indexed by time, as a table with a series a column is. `kcentroids` takes that.

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10). doi:10.1016/j.csda.2005.04.012

    Examples
    --------
    >>> fit = kmeans([[0, 0], [9, 9], [0, 2], [9, 7]], 2, seed=1)
    >>> fit.cluster
    array([1, 2, 1, 2])
    >>> fit.centers
         0    1
    1  0.0  1.0
    2  9.0  8.0
    """
    warn_if_rows_are_times(x)
    return _best_of(x, k, restarts, seed)


def _best_of(x: Any, k: int, restarts: int, seed: Seed) -> KMeans:
    rows, names = read_rows(x)
    k, restarts = Integer(1)("k", k), REPEATS("restarts", restarts)
    if k > len(rows):
        raise ValueError(
            f"{setting('k', k)} is more than the {len(rows)} rows of x. A series is a row of x."
        )
    random = generator(seed)

    # Shifting keeps the digits of rows that lie close together, and scaling keeps squares in range.
    origin = rows[0]
    points = np.ascontiguousarray(rows / 2 - origin / 2)
    exponent = int(np.frexp(np.abs(points).max())[1])
    points = np.ldexp(points, -exponent)
    fits = (_descend(points, _spread_start(points, k, random), k) for _ in range(restarts))
    labels, centres, squares = min(fits, key=lambda fit: fit[2].sum())

    labels, order = pd.factorize(labels)
    with np.errstate(over="ignore"):
        withinss = np.ldexp(np.bincount(labels, squares), 2 * exponent + 2)
        if not np.isfinite(withinss.sum()):
            raise ValueError("The sums of squares are too large for floating point. Rescale x.")
    centers = pd.DataFrame(
        2 * (origin / 2 + np.ldexp(centres[order], exponent)),
        index=pd.RangeIndex(1, k + 1),
        columns=x.columns if isinstance(x, pd.DataFrame) else None,
    )
    return KMeans(_names.by_name(labels + 1, names), centers, withinss, np.bincount(labels))


def _spread_start(points: FloatArray, k: int, random: np.random.Generator) -> IntArray:
    """Draw `k` distinct rows by k-means++, and label each row by the nearest of them."""
    labels = np.zeros(len(points), np.int64)
    nearest, squares = np.full(len(points), np.inf), np.empty(len(points))
    weights = np.ones(len(points))
    for cluster in range(k):
        if not weights.any():
            raise ValueError(f"{setting('k', k)} is more than the {cluster} distinct rows of x.")
        chosen = random.choice(len(points), p=weights / weights.sum())
        _squares(points, points, np.full(len(points), chosen, np.int64), squares)
        labels[squares < nearest] = cluster
        weights = nearest = np.minimum(nearest, squares)
    return labels


def _descend(
    points: FloatArray, labels: IntArray, k: int
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Return the labels at a local minimum, the centres, and each row's squared distance."""
    centres, squares = np.empty((k, points.shape[1])), np.empty(len(points))
    sizes = np.bincount(labels).astype(np.float64)
    _means(points, labels, sizes, centres)
    for _ in range(_MOST_SWEEPS):
        if _sweep(points, labels, sizes, centres) == 0:
            break
        _means(points, labels, sizes, centres)  # clears the rounding of the updates
    else:
        warn(f"A start of kmeans was still improving after {_MOST_SWEEPS} passes over the rows.")
    _squares(points, centres, labels, squares)
    return labels, centres, squares


@jit_sums
def _squares(points: FloatArray, centres: FloatArray, labels: IntArray, out: FloatArray) -> None:
    for row in range(len(points)):
        cluster, total = labels[row], 0.0
        for term in range(points.shape[1]):
            gap = points[row, term] - centres[cluster, term]
            total += gap * gap
        out[row] = total


@jit_sums
def _means(points: FloatArray, labels: IntArray, sizes: FloatArray, out: FloatArray) -> None:
    out.fill(0.0)
    for row in range(len(points)):
        cluster = labels[row]
        for term in range(points.shape[1]):
            out[cluster, term] += points[row, term]
    for cluster in range(len(out)):
        for term in range(points.shape[1]):
            out[cluster, term] /= sizes[cluster]


@jit_sums
def _sweep(points: FloatArray, labels: IntArray, sizes: FloatArray, centres: FloatArray) -> int:
    """Move each row in turn to where it adds least to the sum, and count the moves."""
    moves = 0
    for row in range(len(points)):
        home = labels[row]
        if sizes[home] == 1:
            continue
        best, least = home, np.inf
        for cluster in range(len(centres)):
            square = 0.0
            for term in range(points.shape[1]):
                gap = points[row, term] - centres[cluster, term]
                square += gap * gap
            size = sizes[cluster]
            cost = square * size * (_CLEAR_GAIN / (size - 1) if cluster == home else 1 / (size + 1))
            if cost < least or (cost == least and cluster == home):
                best, least = cluster, cost
        if best != home:
            sizes[home] -= 1
            sizes[best] += 1
            for term in range(points.shape[1]):
                centres[home, term] -= (points[row, term] - centres[home, term]) / sizes[home]
                centres[best, term] += (points[row, term] - centres[best, term]) / sizes[best]
            labels[row] = best
            moves += 1
    return moves


@dataclass(frozen=True)
class MeansOfFeatures(Algorithm):
    """k-means on the features of a measure, by `kmeans`."""

    name = "kmeans"
    sentence = "k-means on the features of {measure}"
    starts_from = "features"
    method = "EUCL"
    all_pairs = False
    predicts = True
    restarts: int = option(10, "The number of starts.", REPEATS)

    def check_measure(self, measure: Measure[Any]) -> None:
        require_features(measure)

    def fit_each(self, task: Task, counts: Iterable[int]) -> Iterator[Fit]:
        rows = features(*task.series, **task.running)
        for k in counts:
            found = _best_of(rows, k, self.restarts, task.seed)
            yield Fit(_names.by_name(np.asarray(found.cluster), task.series[0].names), found)

    def code(self, run: AsAsked, fit: Fit) -> str:
        rows = run.on_series("features", run.method, **run.method_options)
        return f"{call('kmeans', rows, fit.k, **self.settings, seed=run.seed)}.cluster"
