"""k-means for any measure and any kind of centroid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pytsclust.centroids._base import CentroidRule
from pytsclust.centroids._by_name import CentroidKind, check_centroid, is_squared
from pytsclust.centroids._pointwise import Mean
from pytsclust.clustering._distances import check_k
from pytsclust.clustering.centroid._base import CENTROID_HELP, AroundCentroids
from pytsclust.clustering.centroid._lloyd import Lloyd
from pytsclust.clustering.centroid._result import CentroidPartition, shared_fields
from pytsclust.clustering.centroid._search import (
    Geometry,
    Solution,
    checked_series,
    has_stalled,
    raised,
    require_distinct,
    search,
)
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._typing import MissingPolicy, SeriesSet
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._options import option
from pytsclust.engine._space import Centre, Space
from pytsclust.engine._sweep import Engine
from pytsclust.rstats._random import generator

_SETTLED = 1e-3  # the share of the series that may still move, and of the objective
_LEAST_GAIN = 1e-4


def kcentroids(
    series: SeriesSet,
    k: int,
    METHOD: Method = "EUCL",
    *arguments: Any,
    centroid: CentroidKind = "auto",
    standardize: bool | None = None,
    restarts: int = 10,
    max_iter: int = 100,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> CentroidPartition:
    r"""Cluster series around centroids, with any measure and any kind of centroid.

    This is k-means in general form (R: ``dtwclust::tsclust``, partitional). It alternates between
    giving each series to its nearest centroid and recomputing the centroids, to lower

    .. math:: \frac{1}{n} \sum_i \min_c d(x_i, \text{centroid}_c)^p

    with :math:`p = 2` for the mean and :math:`p = 1` otherwise. Each run starts by k-means++, and
    the best is kept. Of more than 4,000 series, the runs use a sample of 2,000 (or of 50 for each
    cluster), and the best of them continues on all. Only medoids need the distance matrix.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`.
    k : int
        The number of clusters.
    METHOD, *arguments
        As in `diss`; ``"EUCL"`` by default.
    centroid : {"auto", "mean", "median", "medoid", "dba", "shape", "soft_dtw"} or callable
        ``"auto"`` takes the centroid that belongs to the measure: the mean for EUCL, the median for
        MINKOWSKI with ``q=1``, `dba` for DTWARP, `shape_extraction` for SBD, `soft_dtw_barycenter`
        for SOFT.DTW, and otherwise the medoid. DBA and soft-DTW use the measure's window and
        ``gamma``. A function gets the list of a cluster's series, and returns one series.
    standardize : bool, optional
        Give each series mean 0 and standard deviation 1 first, here and in ``predict``. By default
        only ``centroid="shape"`` does.
    restarts : int, default 10
        The number of runs.
    max_iter : int, default 100
        The most iterations of a run. It ends sooner when the clusters have settled, or when five
        iterations have not lowered the objective.
    seed : int or numpy.random.Generator, optional
        For the starts, and for a measure that is random. By default, the stream of `set_seed`.
    na, n_jobs, progress, **options
        As in `diss`.

    Returns
    -------
    CentroidPartition
        With ``.clustering``, ``.centroids``, ``.predict()`` and ``.plot()``.

    References
    ----------
    Lloyd (1982). Least squares quantization in PCM.
    *IEEE Transactions on Information Theory* 28(2). doi:10.1109/TIT.1982.1056489

    Arthur and Vassilvitskii (2007). k-means++: the advantages of careful seeding.
    *Proceedings of SODA 2007*, 1027-1035.

    Examples
    --------
    >>> series = {"a": [0, 5, 0, 0], "b": [0, 0, 6, 0], "c": [0, 0, 5, 0, 0], "d": [0, -4, 0]}
    >>> kcentroids(series, 2, "DTWARP", centroid="medoid", seed=1)
    2 clusters of 4 series by DTWARP, with medoid centroids
     cluster  size  av_diss medoid
           1     3   0.6667      a
           2     1        0      d
    """
    seed = as_seed(seed)
    measure = resolve_method(METHOD, arguments, options).seeded(seed)
    geometry = Geometry.chosen(measure, centroid, standardize)
    space = geometry.space(checked_series(series, na, geometry.needs), Engine(n_jobs, progress))
    k, rule = check_k(k, len(space)), geometry.rule
    power = 2 if isinstance(rule, Mean) and not is_squared(space.measure) else 1
    run = partial(_run, rule, power)
    found = search(space, rule, run, k, power, restarts, max_iter, generator(seed))
    last = Lloyd(space, rule, found.centres)
    last.assign()
    if not last.sizes.all() or last.distances.max() < _SETTLED**3:
        require_distinct(space, k)
    _fill_empty(last)
    found = found._replace(centres=last.centres)
    _, fields = shared_fields(geometry, space, found, last.codes, last.distances)
    return CentroidPartition(*fields)


def _run(
    rule: CentroidRule,
    power: int,
    space: Space,
    centres: Sequence[Centre],
    max_iter: int,
    tick: Callable[[], None],
) -> Solution:
    run = Lloyd(space, rule, centres)
    history: list[float] = []
    while True:
        run.assign()
        _fill_empty(run)
        history.append(float(raised(run.distances, power).mean()))
        tick()
        converged = _has_settled(run, history) or has_stalled(history, _LEAST_GAIN)
        if converged or len(history) == max_iter:
            return Solution(run.centres, history[-1], len(history), converged)
        run.update(np.arange(len(centres)) if rule.refines else run.changed)


def _has_settled(run: Lloyd, history: list[float]) -> bool:
    if run.n_moved > _SETTLED * len(run.codes):
        return False
    exact = run.n_moved == 0 and not run.rule.refines
    return exact or abs(history[-1] - history[-2]) <= _SETTLED * history[-1]


def _fill_empty(run: Lloyd) -> None:
    """Give each empty cluster the series that is served worst, from a cluster that can spare it."""
    for cluster in np.flatnonzero(run.sizes == 0):
        worst = int(np.where(run.sizes[run.codes] > 1, run.distances, -np.inf).argmax())
        run.codes[worst], run.distances[worst] = cluster, 0.0
        run.centres[cluster] = run.space.centre_at(worst)


@dataclass(frozen=True)
class KCentroids(AroundCentroids):
    """k-means with any measure and any kind of centroid, by `kcentroids`."""

    name = "kcentroids"
    sentence = "{measure} and k-means with {fit.result.centroid} centroids"
    method = "EUCL"
    function = staticmethod(kcentroids)
    centroid: str = option("auto", CENTROID_HELP, check_centroid)
