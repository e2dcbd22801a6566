"""Clusters with their centroids: what can place new series and draw itself."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.centroids._base import as_given
from pytsclust.clustering._contract import Clustering
from pytsclust.clustering.centroid._search import Geometry, Solution
from pytsclust.core import _names
from pytsclust.core._pictures import draw
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._needs import Needs
from pytsclust.engine._space import Centre, Space, require_common_options
from pytsclust.engine._sweep import Engine

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class CentroidPartition(Clustering):
    """The result of `kcentroids`, `kshape`, `kdba` and `tadpole`.

    Attributes
    ----------
    clustering : Series or ndarray
        Each series' cluster, counting from 1 in order of first appearance.
    distances : Series or ndarray
        Each series' dissimilarity from the centroid of its cluster.
    objective : float
        The mean cost of a series, which the algorithm has minimised.
    iterations : int
        How many times the series were assigned in the run that was kept.
    converged : bool
        False if that run was stopped by ``max_iter``.

    Examples
    --------
    >>> from pytsclust import kcentroids
    >>> found = kcentroids({"a": [0, 1], "b": [0, 3], "c": [9, 9]}, 2, seed=1)
    >>> found.centroids
    array([[0., 2.],
           [9., 9.]])
    >>> found.predict([[8, 8], [1, 1]])
    array([2, 1])
    """

    clustering: Any
    distances: Any
    objective: float
    iterations: int
    converged: bool
    _centres: list[Centre]
    _geometry: Geometry
    _space: Space
    _times = None  # where 0.2.0 kept the times, which are now in the panel

    @property
    def k(self) -> int:
        """The number of clusters."""
        return len(self._centres)

    @property
    def centroid(self) -> str:
        """The kind of centroid, such as ``"mean"`` or ``"dba"``."""
        return self._geometry.rule.name

    @property
    def times(self) -> pd.Index | None:
        """The time of each step of a centroid, if the series came with times and share them."""
        panel = self._space.panel
        shared = None if panel.has_own_times else panel.times
        return shared if self._times is None else self._times

    @property
    def centroids(self) -> Any:
        """An array with a centroid a row, or a list if their lengths differ."""
        each = [as_given(centre.values) for centre in self._centres]
        return np.array(each) if len({len(values) for values in each}) == 1 else each

    @property
    def id_med(self) -> IntArray | None:
        """The positions of the centroids from 0, if they are medoids; otherwise None."""
        if self.centroid != "medoid":
            return None
        return np.array([centre.position for centre in self._centres], np.int64)

    @property
    def medoids(self) -> list[Hashable] | None:
        """The names of the centroids, or their positions, if they are medoids; otherwise None."""
        if (positions := self.id_med) is None:
            return None
        names = self._space.panel.names
        return [int(i) if names is None else names[i] for i in positions]

    @property
    def clusinfo(self) -> pd.DataFrame:
        """For each cluster: its size, and the largest and mean distance from its centroid."""
        groups = pd.Series(np.asarray(self.distances)).groupby(np.asarray(self.clustering))
        table = groups.agg(size="size", max_diss="max", av_diss="mean")
        return table.reindex(range(1, self.k + 1), fill_value=0)

    def transform(
        self, series: SeriesSet, *, na: MissingPolicy = "error", n_jobs: int | None = None
    ) -> pd.DataFrame:
        """Return the dissimilarity of each new series (a row) from each centroid (a column)."""
        space = self._space_of(series, na, n_jobs)
        return by_cluster(space.to(self._loose_centres), space.panel.names)

    def predict(
        self, series: SeriesSet, *, na: MissingPolicy = "error", n_jobs: int | None = None
    ) -> Any:
        """Return the cluster of the nearest centroid for each new series."""
        space = self._space_of(series, na, n_jobs)
        return _names.by_name(space.nearest(self._loose_centres)[0] + 1, space.panel.names)

    def plot(self, **options: Any) -> "Axes":
        """Draw each centroid over the members of its cluster; see `plot_centroids`."""
        axes: Axes = draw("plot_centroids", self, **options)
        return axes

    @property
    def _loose_centres(self) -> list[Centre]:
        return [Centre(centre.values) for centre in self._centres]

    @property
    def _needs(self) -> Needs:
        return self._geometry.needs

    def _space_of(self, series: SeriesSet, na: str, n_jobs: int | None) -> Space:
        require_common_options(self._geometry.measure)
        panel = as_panel(series, na, self._needs, least=1, like=self._space.panel)
        return self._geometry.space(panel, Engine(n_jobs))

    def _columns(self) -> dict[str, Any]:
        columns = {"av_diss": self.clusinfo["av_diss"].to_numpy()}
        if self.medoids is not None:
            columns["medoid"] = [_names.printable(name) for name in self.medoids]
        return columns

    def __repr__(self) -> str:
        geometry = self._geometry
        table = self._size_table(self._columns())
        return (
            f"{self.k} clusters of {len(self.clustering):,} "
            f"{'standardised ' * geometry.standardize}series by {geometry.measure.name}, with "
            f"{self.centroid} centroids{'' if self.converged else ' (not converged)'}\n{table}"
        )


def shared_fields(
    geometry: Geometry, space: Space, found: Solution, codes: IntArray, distances: FloatArray
) -> tuple[IntArray, tuple[Any, ...]]:
    """Return the clusters in order of first appearance, and the fields of a result."""
    order = pd.unique(np.concatenate([codes, np.arange(len(found.centres))]))
    names = space.panel.names
    return order, (
        _names.by_name(np.argsort(order)[codes] + 1, names),
        _names.by_name(distances, names),
        found.objective,
        found.iterations,
        found.converged,
        [found.centres[code] for code in order],
        replace(geometry, measure=space.measure),
        Space(space.measure, space.panel, Engine(space.engine.n_jobs)),  # without what it computed
    )


def by_cluster(table: FloatArray, names: Sequence[Hashable] | None) -> pd.DataFrame:
    clusters = pd.RangeIndex(1, table.shape[1] + 1, name="cluster")
    return pd.DataFrame(table, None if names is None else list(names), clusters)
