"""Fuzzy c-means and c-medoids."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy

from pytsclust.centroids._base import CentroidRule
from pytsclust.centroids._by_name import check_centroid, is_squared
from pytsclust.centroids._medoid import Medoid
from pytsclust.clustering._algorithm import Fit, Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering.centroid._base import CENTROID_HELP, AroundCentroids, fit_of
from pytsclust.clustering.centroid._result import by_cluster, shared_fields
from pytsclust.clustering.centroid._search import (
    Geometry,
    Solution,
    checked_series,
    has_stalled,
    raised,
    require_distinct,
    search,
)
from pytsclust.clustering.fuzzy._result import FuzzyPartition
from pytsclust.clustering.fuzzy._steps import memberships, weighted_centres
from pytsclust.core._checks import Number
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._typing import FloatArray, MissingPolicy, SeriesSet
from pytsclust.core._warnings import warn
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._options import option
from pytsclust.engine._space import Centre, Space
from pytsclust.engine._sweep import Engine
from pytsclust.rstats._random import generator

_SETTLED = 1e-4  # the most by which a membership may still change
_MOST_ITERATIONS = 300
_LEAST_GAIN = 1e-6
_INDISTINCT = 0.05  # the share of their memberships in which two merged clusters still differ


def fuzzy_cmeans(
    series: SeriesSet,
    k: int,
    METHOD: Method = "EUCL",
    *arguments: Any,
    centroid: str = "auto",
    fuzziness: float = 1.5,
    standardize: bool | None = None,
    restarts: int = 10,
    max_iter: int = _MOST_ITERATIONS,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> FuzzyPartition:
    r"""Give each series a degree of membership in each cluster (R: ``dtwclust::tsclust``, fuzzy).

    With :math:`d_{ic}` the dissimilarity of series :math:`i` from centroid :math:`c`, it lowers

    .. math:: \frac{1}{n} \sum_i \sum_c u_{ic}^f \, d_{ic}^2, \qquad
              u_{ic} \propto d_{ic}^{-2 / (f - 1)}, \quad \sum_c u_{ic} = 1

    Each centroid is computed from all series, with the weights :math:`u_{ic}^f`. A measure that is
    already a sum of squares (SOFT.DTW, or DTWARP with ``"sqEuclidean"``) is not squared again.
    Starts, restarts and memory are as in `kcentroids`.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`.
    k : int
        The number of clusters.
    METHOD, *arguments
        As in `diss`; ``"EUCL"`` by default.
    centroid : {"auto", "mean", "median", "medoid", "dba", "shape", "soft_dtw"}
        As in `kcentroids`.
    fuzziness : float, default 1.5
        The :math:`f` above, more than 1. Near 1 the memberships are crisp. If it is too large for
        the data, centroids merge, and a warning says so. That often happens to time series at 2,
        which is the default elsewhere.
    standardize, restarts, max_iter, seed, na, n_jobs, progress, **options
        As in `kcentroids`, but `max_iter` is 300.

    Returns
    -------
    FuzzyPartition
        With ``.membership``, ``.clustering``, ``.centroids``, ``.predict()`` and ``.plot()``.

    References
    ----------
    Bezdek (1981). *Pattern Recognition with Fuzzy Objective Function Algorithms*. Plenum.
    doi:10.1007/978-1-4757-0450-1

    Examples
    --------
    >>> series = {"a": [0, 0], "b": [0, 1], "c": [9, 9], "d": [9, 8], "e": [4, 4]}
    >>> fuzzy_cmeans(series, 2, fuzziness=2, seed=1).membership.round(1)
    cluster    1    2
    a        1.0  0.0
    b        1.0  0.0
    c        0.0  1.0
    d        0.0  1.0
    e        0.7  0.3
    """
    if callable(centroid):
        raise TypeError("A function cannot weigh the series. Give the name of a centroid.")
    seed = as_seed(seed)
    measure = resolve_method(METHOD, arguments, options).seeded(seed)
    geometry = Geometry.chosen(measure, centroid, standardize)
    space = geometry.space(checked_series(series, na, geometry.needs), Engine(n_jobs, progress))
    return _partition(geometry, space, k, fuzziness, restarts, max_iter, seed)


def _partition(
    geometry: Geometry,
    space: Space,
    k: int,
    fuzziness: float,
    restarts: int,
    max_iter: int,
    seed: int | None,
) -> FuzzyPartition:
    k, fuzziness = check_k(k, len(space)), Number(1, exclusive=True)("fuzziness", fuzziness)
    power = 1 if is_squared(space.measure) else 2
    run = partial(_run, geometry.rule, power, fuzziness)
    found = search(space, geometry.rule, run, k, power, restarts, max_iter, generator(seed))
    table = space.to(found.centres)
    shares, codes = memberships(table, fuzziness, power), table.argmin(axis=1)
    if len(np.unique(codes)) < k:
        require_distinct(space, k)
    order, fields = shared_fields(geometry, space, found, codes, table.min(axis=1))
    shares = shares[:, order]
    _warn_if_merged(shares, fuzziness)
    membership = by_cluster(shares, space.panel.names)
    return FuzzyPartition(*fields, membership=membership, fuzziness=fuzziness, _power=power)


def fuzzy_cmedoids(
    series: SeriesSet,
    k: int,
    METHOD: Method = "EUCL",
    *arguments: Any,
    fuzziness: float = 1.5,
    standardize: bool = False,
    restarts: int = 10,
    max_iter: int = _MOST_ITERATIONS,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> FuzzyPartition:
    r"""Give each series a degree of membership in clusters around `k` of the series.

    This is `fuzzy_cmeans` with medoids, which suit every measure but need the distance matrix. The
    medoid of cluster :math:`c` is the series :math:`j` with the least
    :math:`\sum_i u_{ic}^f \, d_{ij}^2`, and no two clusters take the same one. In R it is
    ``dtwclust::tsclust(type = "fuzzy", centroid = "fcmdd")``, which does not square there.

    Parameters
    ----------
    series, k, METHOD, *arguments, fuzziness, standardize
        As in `fuzzy_cmeans`.
    restarts, max_iter, seed, na, n_jobs, progress, **options
        As in `kcentroids`.

    Returns
    -------
    FuzzyPartition
        With ``.membership``, ``.clustering``, ``.medoids``, ``.predict()`` and ``.plot()``.

    References
    ----------
    Krishnapuram, Joshi, Nasraoui and Yi (2001). Low-complexity fuzzy relational clustering
    algorithms for web mining. *IEEE Transactions on Fuzzy Systems* 9(4), 595-607.
    doi:10.1109/91.940971

    Examples
    --------
    >>> series = {"a": [0, 0], "b": [0, 1], "c": [0, 2], "d": [9, 7], "e": [9, 8], "f": [9, 9]}
    >>> fuzzy_cmedoids(series, 2, "EUCL", seed=1).medoids
    ['b', 'e']
    """
    return fuzzy_cmeans(
        series,
        k,
        METHOD,
        *arguments,
        centroid="medoid",
        fuzziness=fuzziness,
        standardize=standardize,
        restarts=restarts,
        max_iter=max_iter,
        seed=seed,
        na=na,
        n_jobs=n_jobs,
        progress=progress,
        **options,
    )


def _run(
    rule: CentroidRule,
    power: int,
    fuzziness: float,
    space: Space,
    centres: Sequence[Centre],
    max_iter: int,
    tick: Callable[[], None],
) -> Solution:
    history: list[float] = []
    shares = np.full((len(space), len(centres)), np.inf)
    while True:
        table, before = space.to(centres), shares
        shares = memberships(table, fuzziness, power)
        weights = shares**fuzziness
        history.append(float((weights * raised(table, power)).sum(axis=1).mean()))
        tick()
        converged = np.abs(shares - before).max() <= _SETTLED or has_stalled(history, _LEAST_GAIN)
        if converged or len(history) == max_iter:
            return Solution(list(centres), history[-1], len(history), bool(converged))
        if isinstance(rule, Medoid):
            centres = _distinct_medoids(space, rule, weights, power)
        else:
            centres = weighted_centres(space, rule, weights, centres)


def _distinct_medoids(space: Space, rule: Medoid, weights: FloatArray, power: int) -> list[Centre]:
    """Choose the cheapest medoids that differ: clusters that once share one never part again."""
    costs = rule.costs(space, np.arange(len(space)), weights, power)
    positions, clusters = scipy.optimize.linear_sum_assignment(costs)
    return [space.centre_at(position) for position in positions[np.argsort(clusters)]]


def _warn_if_merged(shares: FloatArray, fuzziness: float) -> None:
    for cluster, own in enumerate(shares.T[:-1], 1):
        later = shares[:, cluster:]
        differing = np.abs(later - own[:, None]).sum(axis=0) / (later.sum(axis=0) + own.sum())
        if differing.min() < _INDISTINCT:
            warn(
                f"Clusters {cluster} and {cluster + 1 + differing.argmin()} have merged: their "
                "memberships are almost the same, so the split between them means little. "
                f"Try fuzziness={1 + (fuzziness - 1) / 2:g}, or a lower k."
            )
            return


@dataclass(frozen=True)
class _Fuzzy(AroundCentroids):
    method = "EUCL"
    fuzziness: float = option(
        1.5, "Above 1; the larger, the more evenly a series is shared.", Number(1, exclusive=True)
    )


@dataclass(frozen=True)
class FuzzyMeans(_Fuzzy):
    """Degrees of membership in clusters around averages, by `fuzzy_cmeans`."""

    name = "fuzzy-cmeans"
    sentence = "{measure} and fuzzy c-means with {fit.result.centroid} centroids"
    aliases = ("fcm",)
    function = staticmethod(fuzzy_cmeans)
    centroid: str = option("auto", CENTROID_HELP, check_centroid)


@dataclass(frozen=True)
class FuzzyMedoids(_Fuzzy):
    """Degrees of membership in clusters around medoids, by `fuzzy_cmedoids`."""

    name = "fuzzy-cmedoids"
    sentence = "{measure} and fuzzy c-medoids"
    aliases = ("fcmdd",)
    all_pairs = True
    function = staticmethod(fuzzy_cmedoids)

    def fit(self, task: Task, k: Any) -> Fit:
        return next(self.fit_each(task, [k]))

    def fit_each(self, task: Task, counts: Iterable[int]) -> Iterator[Fit]:
        panel, measure = task.series
        geometry = Geometry(measure.seeded(task.seed), Medoid())
        space = geometry.space(panel, Engine(**task.running))
        if measure.symmetric and measure.zero_for_equal and not measure.random:
            space.require_room()
            space.matrix = scipy.spatial.distance.squareform(np.asarray(task.dist))
        for k in counts:
            settings = self.fuzziness, self.restarts, _MOST_ITERATIONS, task.seed
            yield fit_of(_partition(geometry, space, k, *settings))
