"""TADPole: density peaks under DTW, with bounds that spare most of the warping."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pytsclust.centroids._medoid import Medoid
from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering.centroid._base import WINDOW_HELP
from pytsclust.clustering.centroid._bounded import (
    BoundedWarping,
    EuclideanWarping,
    inherited,
    least_in_runs,
)
from pytsclust.clustering.centroid._result import CentroidPartition, shared_fields
from pytsclust.clustering.centroid._search import (
    Geometry,
    Solution,
    checked_series,
    scaled,
    too_few_distinct,
)
from pytsclust.core import _names
from pytsclust.core._checks import Flag, Integer, Number
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.times._needs import Needs
from pytsclust.engine._measure import Measure
from pytsclust.engine._neighbors import nearest
from pytsclust.engine._options import option
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._sweep import Engine

_WINDOW_SHARE = 0.05
_PAIRS_FOR_CUTOFF = 20_000
_SLACK = 1 + 1e-12  # a bound and the distance itself round differently

_NEEDS = whole_series("tadpole", unequal_lengths=False)


class _PeakPartition(CentroidPartition):
    _needs = _NEEDS

    def predict(
        self, series: SeriesSet, *, na: MissingPolicy = "error", n_jobs: int | None = None
    ) -> Any:
        """Return for each new series the cluster of the nearest series that was clustered."""
        new, known = self._space_of(series, na, n_jobs), self._space.panel
        assert isinstance(new.measure, EuclideanWarping)
        prepared = new.engine.prepare(new.measure.squared, new.panel, known)
        positions, _ = nearest(prepared, prepared.grid(len(known)), 1, new.engine)
        return _names.by_name(np.asarray(self.clustering)[positions[:, 0]], new.panel.names)


class DensityPeaks:
    """The work of TADPole that every number of clusters shares."""

    def __init__(
        self,
        panel: Panel,
        dc: float | None,
        window_size: int | None,
        standardize: bool,
        engine: Engine,
    ) -> None:
        standardize = Flag()("standardize", standardize)
        if window_size is None:
            window_size = _default_window(panel)
        panel = scaled(panel) if standardize else panel
        self._pairs = pairs = BoundedWarping(panel, Integer(0)("window_size", window_size), engine)
        self._geometry = Geometry(pairs.space.measure, Medoid(), standardize)
        cutoff = _cutoff(pairs) if dc is None else Number(0, exclusive=True)("dc", dc)
        self._densities = pairs.densities(cutoff)
        if dc is not None and self._densities.mean() in (0, len(panel) - 1):
            raise ValueError(
                f"{'Every' if self._densities.any() else 'No'} pair of series lies within "
                f"dc={dc:g}, so no series is denser than another. Leave dc out, which here makes "
                f"it {_cutoff(pairs):.3g}."
            )
        self._order = np.argsort(-self._densities, kind="stable")
        self._parents, self._gaps = pairs.nearest_earlier(self._order, partial(_pruned, pairs))

    def partition(self, k: int) -> CentroidPartition:
        space, order = self._pairs.space, self._order
        k, gaps = check_k(k, len(space)), self._gaps[order]
        peaks = order[np.lexsort((-gaps, -self._densities[order] * gaps))[:k]]
        if (distinct := max(int(np.count_nonzero(gaps)), 1)) < k:
            raise too_few_distinct(space, k, distinct)
        codes = inherited(order, self._parents, peaks)
        distances = space.pairs(np.arange(len(space)), peaks[codes])
        centres = [space.centre_at(peak) for peak in peaks]
        found = Solution(centres, float(distances.mean()), 1, True)
        _, fields = shared_fields(self._geometry, space, found, codes, distances)
        return _PeakPartition(*fields)


def _default_window(panel: Panel) -> int:
    """Return a share of the longest length, and enough for a path between any two series."""
    longest = int(panel.lengths.max())
    return max(math.ceil(_WINDOW_SHARE * longest), math.ceil(longest / panel.shortest))


def _cutoff(pairs: BoundedWarping) -> float:
    """Return the distance within which each of n series has about sqrt(n) neighbours."""
    size = len(pairs.space)
    if math.comb(size, 2) <= _PAIRS_FOR_CUTOFF:
        first, second = np.triu_indices(size, 1)
    else:
        random = np.random.default_rng(0)
        first = random.integers(size, size=_PAIRS_FOR_CUTOFF)
        second = (first + random.integers(1, size, _PAIRS_FOR_CUTOFF)) % size
    return float(np.quantile(pairs.space.pairs(first, second), size**-0.5))


def _pruned(pairs: BoundedWarping, first: IntArray, second: IntArray) -> FloatArray:
    """Return the distances, but infinity where another y is known to be nearer to that x."""
    likely = least_in_runs(first, pairs.upper(first, second))
    limits = np.zeros(len(pairs.space))
    limits[first[likely]] = pairs.exact(first[likely], second[likely])
    possible = pairs.lower(first, second) <= limits[first] * _SLACK
    possible[likely] = True
    distances = np.full(len(first), np.inf)
    distances[possible] = pairs.exact(first[possible], second[possible])
    return distances


def tadpole(
    series: SeriesSet,
    k: int,
    dc: float | None = None,
    window_size: int | None = None,
    *,
    standardize: bool = False,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> CentroidPartition:
    r"""Cluster around the series that lie in dense regions, under DTW (R: ``dtwclust::TADPole``).

    The density :math:`\rho_i` of a series is the number of others within `dc`, and its gap
    :math:`\delta_i` is its distance from the nearest denser series. The `k` series with the largest
    :math:`\rho_i \delta_i` are the centroids, and every other series joins its nearest denser one.
    Clusters can therefore have any form, and nothing is random.

    The distance is the root of the least sum of squared gaps along a warping path. Bounds spare
    its computation where they can, and do not change the result, as they may in R. Memory grows
    in proportion to the number of series, and time with its square.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`. The bounds help only with univariate series of one length.
    k : int
        The number of clusters.
    dc : float, optional
        The radius of a neighbourhood. By default, each of :math:`n` series has about
        :math:`\sqrt n` neighbours on average.
    window_size : int, optional
        How many steps a path may stray from the diagonal; by default 5% of the length.
    standardize : bool, default False
        Give each series mean 0 and standard deviation 1 first, here and in ``predict``.
    na, n_jobs, progress
        As in `diss`.

    Returns
    -------
    CentroidPartition
        With ``.clustering``, ``.medoids`` and ``.plot()``. Its ``.predict()`` gives the cluster of
        the nearest series, because a member need not be nearest to its own centroid.

    References
    ----------
    Begum, Ulanova, Wang and Keogh (2015). Accelerating dynamic time warping clustering with a novel
    admissible pruning strategy. *Proceedings of KDD 2015*, 49-58. doi:10.1145/2783258.2783286

    Rodriguez and Laio (2014). Clustering by fast search and find of density peaks. *Science* 344.
    doi:10.1126/science.1242072

    Examples
    --------
    >>> levels = [[level] * 4 for level in (0, 1, 2, 10, 11, 12)]
    >>> found = tadpole(levels, 2, dc=2.5)
    >>> found.clustering, found.medoids
    (array([1, 1, 1, 2, 2, 2]), [1, 4])
    """
    panel = checked_series(series, na, _NEEDS)
    k = check_k(k, len(panel))
    peaks = DensityPeaks(panel, dc, window_size, standardize, Engine(n_jobs, progress))
    return peaks.partition(k)


@dataclass(frozen=True)
class Tadpole(Algorithm):
    """Clusters around the series in dense regions, under DTW, by `tadpole`."""

    name = "tadpole"
    sentence = "TADPole, which finds density peaks under dynamic time warping"
    starts_from = "series"
    method = "DTWARP"
    takes_method = False
    all_pairs = False
    predicts = True
    dc: float | None = option(None, "The radius of a neighbourhood.", Number(0, exclusive=True))
    window_size: int | None = option(None, WINDOW_HELP, Integer(0))

    def fit_each(self, task: Task, counts: Iterable[int]) -> Iterator[Fit]:
        engine = Engine(**task.running)
        peaks = DensityPeaks(task.series[0], self.dc, self.window_size, False, engine)
        for k in counts:
            found = peaks.partition(k)
            yield Fit(found.clustering, found, predict=found.predict)

    def needs(self, measure: Measure[Any]) -> Needs:
        return _NEEDS

    def code(self, run: AsAsked, fit: Fit) -> str:
        return f"{run.on_series('tadpole', fit.k, **self.settings)}.clustering"
