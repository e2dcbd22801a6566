"""The hierarchical spectral merger."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from pytsclust.clustering._algorithm import AsAsked, Fit, Task, TreeAlgorithm
from pytsclust.clustering._tree import Tree, merge_and_order
from pytsclust.clustering.merger._merging import (
    Averaging,
    Concatenating,
    correlations_in,
    merge_all,
    summarise,
)
from pytsclust.clustering.merger._spectral_tree import SpectralTree
from pytsclust.core._checks import Choice
from pytsclust.core._memory import require_memory, use_clara
from pytsclust.core._typing import MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._options import option
from pytsclust.engine._requirements import require_suitable, whole_series
from pytsclust.engine._tables import compute_tables
from pytsclust.engine._workers import each_chunk, serially
from pytsclust.measures.spectral._frequency_band import (
    FrequencyBand,
    sampled_at,
    sampling_frequency,
)
from pytsclust.measures.spectral._lag_window import Grid, window_lags
from pytsclust.measures.spectral._tv import TotalVariation

MERGERS = Choice("single", "average")


def hsm(
    series: SeriesSet,
    merger: Literal["single", "average"] = "single",
    *,
    lags: int | None = None,
    frequency: float | None = None,
    band: FrequencyBand | None = None,
    grid_size: int | None = None,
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
        half the shortest series if that is less. The authors' R package, HMClust, counts one more:
        its default ``a = 100`` is ``lags=99``, and one lag can change the clusters.
    frequency : float, optional
        The sampling frequency, in observations per unit of time. It sets the unit of `band` and
        the axis of the spectra. By default that of `ts` series, or else 1.
    band : (float, float), optional
        Compare only the frequencies between these two, with each spectrum scaled to area 1 there.
    grid_size : int, optional
        The number of frequencies at which spectra are compared. By default 512, or more for over
        128 lags.
    na : str, default "error"
        What to do with missing values, as in `diss`.
    n_jobs : int, optional
        Threads for the first distance matrix; by default all cores.
    progress : bool, optional
        Whether to show a progress bar; by default only for long work in a terminal or notebook.

    Returns
    -------
    SpectralTree
        With ``.partition(k)``, ``.trajectory``, ``.spectra(k)`` and ``.reassign(k)``. `cutree` and
        the plots take it.

    See Also
    --------
    hsm_test, hsm_from_spectra, hcc, plot_elbow, plot_spectra, cut_segments, diss_TV

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35. doi:10.1007/s00357-018-9250-5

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
    measure = TotalVariation(lags=lags, band=band, grid_size=grid_size)
    panel = as_panel(series, na, whole_series("hsm", measure))
    require_suitable(measure, panel)
    panel = sampled_at(panel, frequency)
    lags, grid = window_lags(measure.lags, panel), measure.grid(panel)
    require_room_to_merge(len(panel), grid)

    tables = compute_tables(measure, panel, n_jobs=n_jobs, progress=progress)
    shares = tables.prepared.features
    summaries = each_chunk(panel, partial(summarise, lags=lags), 3 * lags, serially)
    single = merger_name == "single"
    pooling = Concatenating(summaries, grid.estimator(lags)) if single else Averaging(shares)
    pairs, height, nodes = merge_all(shares, np.asarray(tables.dissimilarities), pooling)
    merge, order = merge_and_order(pairs)
    return SpectralTree(
        merge,
        height,
        order,
        panel.names,
        f"hsm, {merger_name}",
        merger_name,
        lags,
        sampling_frequency(panel),
        panel.lengths,
        nodes,
        grid,
        correlations_in(summaries),
    )


def require_room_to_merge(size: int, grid: Grid) -> None:
    require_memory(
        4 * size**2 + 32 * size * len(grid.widths),
        f"The spectral merger of {size:,} series",
        f"{use_clara('TV')} needs no distance matrix.",
    )


@dataclass(frozen=True)
class SpectralMerger(TreeAlgorithm):
    """Hierarchical clustering that pools the spectra of each cluster, by `hsm`."""

    name = "hsm"
    sentence = "the hierarchical spectral merger"
    starts_from = "series"
    method = "TV"
    takes_method = False
    predicts = True
    merger: Any = option("single", "How a cluster's spectrum is estimated.", MERGERS)

    def tree(self, task: Task) -> Tree:
        panel, measure = task.series
        tv = measure if isinstance(measure, TotalVariation) else TotalVariation()
        return hsm(
            panel, self.merger, lags=tv.lags, band=tv.band, grid_size=tv.grid_size, **task.running
        )

    def code(self, run: AsAsked, fit: Fit) -> str:
        return f"cutree({run.on_series('hsm', **self.settings, **run.method_options)}, {fit.k})"
