"""The results of the spectral merger: its tree, and its clusters for one k."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.clustering._distances import check_k
from pytsclust.clustering._tree import Tree, TreePartition, children, cut
from pytsclust.clustering.merger._reassigning import mean_shares, reassignments, to_clusters
from pytsclust.core import _names
from pytsclust.core._pictures import draw
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import require_length, require_suitable, whole_series
from pytsclust.engine._workers import each_chunk, serially
from pytsclust.measures.spectral._frequency_band import sampling_frequency
from pytsclust.measures.spectral._lag_window import Grid
from pytsclust.measures.spectral._tv import TotalVariation
from pytsclust.rstats._acf import autocorrelations

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class SpectralTree(Tree):
    """The result of `hsm`: a `Tree` that knows the spectrum of each of its clusters.

    Its heights are total variation distances. Pooling smooths a spectrum, so a step can be lower
    than the one before it: cut this tree by ``k``, not by height.

    Attributes
    ----------
    merger : str
        ``"single"`` or ``"average"``.
    lags : int
        The width of Parzen's window; 0 for a tree from `hsm_from_spectra`.
    frequency : float
        Observations per unit of time.

    See Also
    --------
    cutree, hsm_test, plot_elbow, plot_spectra

    Examples
    --------
    >>> from pytsclust import hsm, simulate
    >>> hsm(simulate.arima(500, ar=0.5, count=6, seed=1), "average")
    Tree of 6 series (hsm, average), heights ...
    """

    merger: str
    lags: int
    frequency: float
    _lengths: IntArray
    _shares: FloatArray  # a row for each series, and then for each step
    _grid: Grid | None = None  # None in trees that were stored before there was a choice
    _correlations: FloatArray | None = None

    @property
    def _frequencies(self) -> Grid:
        return self._grid or Grid.midpoints(self._shares.shape[1])

    @property
    def _limits(self) -> tuple[float, float]:
        """The ends of the band, per unit of time."""
        grid = self._frequencies
        margin = grid.widths[0] / 2 if self.lags else 0
        low, high = (grid.frequencies[[0, -1]] + [-margin, margin]) * self.frequency
        return float(low), float(high)

    @property
    def trajectory(self) -> pd.Series:
        """The least distance between two of ``k`` clusters, for ``k`` from 2 upwards."""
        return pd.Series(self.height[::-1], pd.RangeIndex(2, self.size + 1, name="k"), name="TV")

    def partition(self, k: int) -> "SpectralPartition":
        """Cut into `k` clusters, which know their spectra and can place new series."""
        return SpectralPartition(super().partition(k).clustering, self)

    def spectra(self, k: int | None = None) -> pd.DataFrame:
        """Return the normalised spectrum of each cluster.

        Parameters
        ----------
        k : int, optional
            The number of clusters. By default the spectra of the series themselves are returned.

        Returns
        -------
        DataFrame
            A column for each cluster, numbered as by `cutree`, and a row for each frequency that
            was compared. The area under each column is 1.
        """
        if k is None:
            shares, columns = self._shares[: self.size], self.labels
        else:
            k = check_k(k, self.size)
            shares, columns = self._shares[self._nodes(k)], pd.RangeIndex(1, k + 1, name="cluster")
        grid = self._frequencies
        index = pd.Index(grid.frequencies * self.frequency, name="frequency")
        return pd.DataFrame((shares / (grid.widths * self.frequency)).T, index, columns)

    def reassign(self, k: int) -> Any:
        """Cut the tree, and move series to the cluster with the nearest spectrum (R: check.clust).

        A merger never takes back a step, so a series can end in a cluster that has drifted away
        from it. Each round compares all series with the mean spectrum of each cluster and moves
        them to the nearest, until a round brings nothing new. No cluster is left empty.

        Parameters
        ----------
        k : int
            The number of clusters.

        Returns
        -------
        Series or ndarray
            Each series' cluster. The clusters keep their numbers from `cutree`.
        """
        shares, codes = self._shares[: self.size], cut(self, check_k(k, self.size)) - 1
        for moved, _ in reassignments(shares, codes, partial(mean_shares, shares)):
            codes = moved
        return _names.by_name(codes + 1, self.labels)

    def _nodes(self, k: int) -> IntArray:
        """Return the node at the top of each of `k` clusters, in the order of their labels."""
        labels = cut(self, k).tolist()
        for child in children(self.merge)[: self.size - k, 0]:
            labels.append(labels[child])
        tops = np.zeros(k, np.int64)
        np.maximum.at(tops, np.array(labels) - 1, np.arange(len(labels)))
        return tops


@dataclass(frozen=True, eq=False, repr=False)
class SpectralPartition(TreePartition):
    """The clusters of the spectral merger for one ``k``, from `SpectralTree.partition`.

    Examples
    --------
    >>> from pytsclust import hsm, simulate
    >>> slow = simulate.ar2(500, peak=0.1, modulus=1.05, count=4, seed=1)
    >>> fast = simulate.ar2(500, peak=0.3, modulus=1.05, count=3, seed=2)
    >>> found = hsm([*slow, *fast]).partition(2)
    >>> found.sizes, found.predict(simulate.ar2(400, peak=0.3, modulus=1.05, count=2, seed=3))
    (array([4, 3]), array([2, 2]))
    """

    tree: SpectralTree

    def spectra(self) -> pd.DataFrame:
        """Return the normalised spectrum of each cluster, as `SpectralTree.spectra` does."""
        return self.tree.spectra(self.k)

    def predict(self, series: SeriesSet, *, na: MissingPolicy = "error") -> Any:
        """Return for each new series the cluster whose spectrum is nearest in total variation."""
        tree = self.tree
        panel = as_panel(series, na, whole_series("hsm", least_length=tree.lags), least=1)
        if not tree.lags:
            raise ValueError(
                "This tree was made from spectra, so it is unknown how to estimate those of new "
                "series. Compare theirs with .spectra()."
            )
        if (rate := sampling_frequency(panel)) not in (1, tree.frequency):
            raise ValueError(
                f"The new series have the frequency {rate:g}, but those that were clustered have "
                f"{tree.frequency:g}. Resample them."
            )
        require_suitable(TotalVariation(), panel)
        require_length(panel, tree.lags, f"A window of {tree.lags} lags")
        estimate = tree._frequencies.estimator(tree.lags)
        pooled = tree._shares[tree._nodes(self.k)]

        def distances(rows: FloatArray) -> FloatArray:
            return to_clusters(estimate(autocorrelations(rows, tree.lags - 1)), pooled)

        table = each_chunk(panel, distances, self.k, serially)
        return _names.by_name(table.argmin(axis=1) + 1, panel.names)

    def plot(self, **options: Any) -> "Axes":
        """Draw the spectrum of each cluster over those of its members; see `plot_spectra`."""
        return draw("plot_spectra", self, **options)
