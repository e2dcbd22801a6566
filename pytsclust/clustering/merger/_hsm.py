"""The hierarchical spectral merger."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from pytsclust.clustering._algorithm import Fit, Spelling, Task, TreeAlgorithm
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._tree import Tree, children, cut, merge_and_order
from pytsclust.clustering.merger._merging import Averaging, Concatenating, merge_all
from pytsclust.core._checks import Choice, Number
from pytsclust.core._code import call
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel, as_panel
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.engine._options import option
from pytsclust.engine._requirements import require_suitable
from pytsclust.engine._tables import compute_tables
from pytsclust.measures.spectral._lag_window import band_centres, band_count, window_lags
from pytsclust.measures.spectral._tv import TotalVariation

MERGERS = Choice("single", "average")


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
        The width of Parzen's window.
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

    @property
    def trajectory(self) -> pd.Series:
        """The least distance between two of ``k`` clusters, for ``k`` from 2 upwards."""
        return pd.Series(self.height[::-1], pd.RangeIndex(2, self.size + 1, name="k"), name="TV")

    def spectra(self, k: int | None = None) -> pd.DataFrame:
        """Return the normalised spectrum of each cluster.

        Parameters
        ----------
        k : int, optional
            The number of clusters. By default the spectra of the series themselves are returned.

        Returns
        -------
        DataFrame
            A column for each cluster, numbered as by `cutree`, and a row for each frequency from 0
            to half of `frequency`. The area under each column is 1.
        """
        if k is None:
            shares, columns = self._shares[: self.size], self.labels
        else:
            k = check_k(k, self.size)
            shares, columns = self._shares[self._nodes(k)], pd.RangeIndex(1, k + 1, name="cluster")
        bands = shares.shape[1]
        index = pd.Index(band_centres(bands) * self.frequency, name="frequency")
        return pd.DataFrame(shares.T * (2 * bands / self.frequency), index, columns)

    def _nodes(self, k: int) -> IntArray:
        """Return the node at the top of each of `k` clusters, in the order of their labels."""
        labels = cut(self, k).tolist()
        for child in children(self.merge)[: self.size - k, 0]:
            labels.append(labels[child])
        tops = np.zeros(k, np.int64)
        np.maximum.at(tops, np.array(labels) - 1, np.arange(len(labels)))
        return tops


def hsm(
    series: SeriesSet,
    merger: Literal["single", "average"] = "single",
    *,
    lags: int | None = None,
    frequency: float | None = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> SpectralTree:
    r"""Cluster series by the hierarchical spectral merger (not in TSclust).

    Each step joins the two clusters whose normalised spectra are nearest in total variation,

    .. math:: d(f, g) = 1 - \int \min(f, g),

    and estimates one spectrum from all the series of the new cluster. Levels and units do not
    enter: series that oscillate alike belong together.

    Parameters
    ----------
    series : array, DataFrame, list or dict
        Series of at least 4 values, none constant, sampled at one rate. Lengths may differ.
    merger : {"single", "average"}, default "single"
        How a cluster's spectrum is estimated. ``"single"`` centres and scales the members, and
        joins them end to end into a single series. ``"average"`` takes the mean of their spectra.
    lags : int, optional
        The width of Parzen's window: more lags give sharper, noisier spectra. By default 100, or
        half the shortest series if that is less.
    frequency : float, optional
        The sampling frequency, in observations per unit of time. It sets the axis of the spectra
        and changes no distance. By default that of `ts` series, or else 1.
    na : str, default "error"
        What to do with missing values, as in `diss`.
    n_jobs : int, optional
        Threads for the first table of distances; by default all cores.
    progress : bool, optional
        Whether to show a progress bar; by default only for long work in a terminal or notebook.

    Returns
    -------
    SpectralTree
        With ``.trajectory`` and ``.spectra(k)``. `cutree` and the plots accept it.

    See Also
    --------
    hsm_test, plot_elbow, plot_spectra, cut_segments, diss_TV

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    >>> from pytsclust import cutree, simulate
    >>> slow = simulate.ar2(1000, peak=0.1, modulus=1.05, count=3, seed=1)
    >>> fast = simulate.ar2(1000, peak=0.3, modulus=1.05, count=3, seed=2)
    >>> tree = hsm([*slow, *fast], frequency=100)
    >>> cutree(tree, 2)
    array([1, 1, 1, 2, 2, 2])
    >>> tree.spectra(2).idxmax().round().tolist()
    [10.0, 30.0]
    """
    merger_name = MERGERS("merger", merger)
    measure = TotalVariation(lags=lags)
    panel = as_panel(series, na)
    require_suitable(measure, panel)
    rate = _sampling_frequency(frequency, panel)
    lags, size = window_lags(measure.lags, panel), len(panel)
    require_memory(
        4 * size**2 + 32 * size * band_count(lags),
        f"The spectral merger of {size:,} series",
        'clara(series, k, "TV") needs no table of all pairs.',
    )

    tables = compute_tables(measure, panel, n_jobs=n_jobs, progress=progress)
    shares = tables.prepared.features
    pooling = Concatenating(panel, lags) if merger_name == "single" else Averaging(shares)
    pairs, height, nodes = merge_all(shares, np.asarray(tables.dissimilarities), pooling)
    merge, order = merge_and_order(pairs)
    method = f"hsm, {merger_name}"
    return SpectralTree(
        merge, height, order, panel.names, method, merger_name, lags, rate, panel.lengths, nodes
    )


def _sampling_frequency(given: float | None, panel: Panel) -> float:
    if given is not None:
        return Number(0, exclusive=True)("frequency", given)
    marked = panel.frequencies[panel.frequencies != 1]
    return float(marked[0]) if len(marked) else 1.0


@dataclass(frozen=True)
class SpectralMerger(TreeAlgorithm):
    """Hierarchical clustering that pools the spectra of each cluster, by `hsm`."""

    name = "hsm"
    starts_from = "series"
    method = "TV"
    takes_method = False
    merger: Any = option("single", "How a cluster's spectrum is estimated.", MERGERS)

    def tree(self, task: Task) -> Tree:
        panel, measure = task.series
        lags = measure.lags if isinstance(measure, TotalVariation) else None
        return hsm(panel, self.merger, lags=lags, **task.running)

    def described(self, measure: str, fit: Fit) -> str:
        return "the hierarchical spectral merger"

    def code(self, run: Spelling, fit: Fit) -> str:
        return f"cutree({call('hsm', 'series', **self.settings, **run.method_options)}, {fit.k})"
