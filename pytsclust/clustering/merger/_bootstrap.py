"""The bootstrap test of k - 1 spectral clusters against k."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from pytsclust.clustering._distances import check_k, row_starts
from pytsclust.clustering._tree import Tree, cut
from pytsclust.clustering.hierarchical._hclust import hclust
from pytsclust.clustering.merger._hsm import MERGERS, SpectralTree, hsm
from pytsclust.core import _names
from pytsclust.core._checks import REPEATS, Choice, Integer
from pytsclust.core._dist import Dist
from pytsclust.core._jit import jit_sums
from pytsclust.core._seed import Seed
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.engine._threads import threaded
from pytsclust.engine._workers import Workers
from pytsclust.measures.spectral._lag_window import band_shares
from pytsclust.measures.spectral._tv import total_variation
from pytsclust.rstats._acf import autocorrelations
from pytsclust.rstats._random import generator

_VALUES_A_TASK = 2**18


@dataclass(frozen=True, eq=False, repr=False)
class HsmTest:
    """The result of `hsm_test`.

    Attributes
    ----------
    k : int
        The number of clusters under the alternative; the null hypothesis has ``k - 1``.
    statistic : float
        The distance between the two clusters that the next step would join.
    p_value : float
        Small if those two clusters have different spectra, so that `k` clusters are needed.
    bootstrap : ndarray
        The distances that were simulated under the null hypothesis.
    clustering : Series or ndarray
        Each series' cluster among the `k`, as from `cutree`.
    joined : tuple of int
        The labels of the two clusters that were compared.
    method : str
        How the series were clustered.

    Examples
    --------
    >>> from pytsclust import hsm_test, simulate
    >>> hsm_test(simulate.arima(500, ar=0.5, count=6, seed=1), 2, n_boot=99, seed=1)
    Test of 1 against 2 clusters (hsm, single): TV = ..., p = ... from 99 bootstrap samples
    """

    k: int
    statistic: float
    p_value: float
    bootstrap: FloatArray
    clustering: Any
    joined: tuple[int, int]
    method: str

    def __repr__(self) -> str:
        return (
            f"Test of {self.k - 1} against {self.k} clusters ({self.method}): "
            f"TV = {self.statistic:.4g}, p = {self.p_value:.3g} "
            f"from {len(self.bootstrap)} bootstrap samples"
        )


def hsm_test(
    series: "SeriesSet | SpectralTree",
    k: int,
    merger: Literal["single", "average"] | None = None,
    *,
    linkage: Literal["complete", "average"] | None = None,
    n_boot: int = 999,
    lags: int | None = None,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> HsmTest:
    r"""Test ``k - 1`` spectral clusters against `k` by the bootstrap (not in TSclust).

    The statistic :math:`d` is the distance between the two of the `k` clusters that would be joined
    next. Under the null hypothesis they share a spectrum :math:`f`, and an estimate of it is
    simulated as :math:`f` times the estimated spectrum of white noise, scaled to area 1. The merger
    compares two such estimates; a linkage compares two sets, as large as the two clusters. From
    :math:`B` simulated distances :math:`d^*`,

    .. math:: p = \frac{1 + \#\{d^* \ge d\}}{1 + B}.

    The bootstrap ignores that the clusters were chosen for being apart. With a linkage, above all
    the average one, the test therefore finds too many clusters more often than its level says.

    Parameters
    ----------
    series : array, DataFrame, list, dict or SpectralTree
        The series, as for `hsm`, or the tree that `hsm` made of them.
    k : int
        The number of clusters under the alternative, at least 2.
    merger : {"single", "average"}, optional
        As for `hsm`; by default that of the tree, or ``"single"``.
    linkage : {"complete", "average"}, optional
        Test the clusters of ``hclust(diss(series, "TV"), linkage)`` instead of the merger's.
    n_boot : int, default 999
        The number :math:`B` of bootstrap samples.
    lags : int, optional
        As for `hsm`.
    seed : int or numpy.random.Generator, optional
        By default the draws follow `set_seed`.
    na, n_jobs, progress
        As for `hsm`. The result does not depend on the number of threads.

    Returns
    -------
    HsmTest
        With ``.statistic`` and ``.p_value``.

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    >>> from pytsclust import hsm, simulate
    >>> slow = simulate.ar2(1000, peak=0.1, modulus=1.05, count=3, seed=3)
    >>> fast = simulate.ar2(1000, peak=0.3, modulus=1.05, count=3, seed=2)
    >>> tree = hsm([*slow, *fast], "average")
    >>> hsm_test(tree, 2, seed=1).p_value
    0.001
    >>> hsm_test(tree, 3, seed=1).p_value > 0.05
    True
    """
    k, n_boot = Integer(2)("k", k), REPEATS("n_boot", n_boot)
    link = None if linkage is None else Choice("complete", "average")("linkage", linkage)
    if link is not None and merger is not None:
        raise ValueError("Give either merger or linkage: they are two ways to cluster the series.")
    if isinstance(series, SpectralTree):
        spectral = _as_it_was_made(series, merger, lags)
    elif isinstance(series, Tree):
        raise TypeError(
            "This tree has no spectra. Pass the series themselves, with linkage='complete' or "
            "linkage='average', or a tree from hsm()."
        )
    else:
        merger = "single" if merger is None else merger
        spectral = hsm(series, merger, lags=lags, na=na, n_jobs=n_jobs, progress=progress)
    size = spectral.size
    check_k(k, size)

    tree = spectral if link is None else hclust(_distances(spectral._shares[:size]), link)
    labels, fewer = cut(tree, k), cut(tree, k - 1)
    # Labels go by first appearance, so the first series to change shows who joined whom.
    changed = int(np.argmax(labels != fewer))
    joined = int(fewer[changed]), int(labels[changed])
    first, second = (spectral._lengths[labels == label] for label in joined)
    if link is None:
        common = spectral._shares[size + size - k]
        first, second = (np.array([round(lengths.mean())]) for lengths in (first, second))
    else:
        common = spectral._shares[:size][fewer == joined[0]].mean(axis=0)

    null = _Null(common, spectral.lags, np.append(first, second), len(first), link == "complete")
    bootstrap = null.sample(n_boot, seed, threaded(n_jobs, "hsm_test", "batches", progress))
    statistic = float(tree.height[size - k])
    p_value = (1 + int((bootstrap >= statistic).sum())) / (1 + n_boot)
    clustering = _names.by_name(labels, spectral.labels)
    return HsmTest(k, statistic, p_value, bootstrap, clustering, joined, tree.method)


def _as_it_was_made(tree: SpectralTree, merger: str | None, lags: int | None) -> SpectralTree:
    other_merger = merger is not None and MERGERS("merger", merger) != tree.merger
    if other_merger or lags not in (None, tree.lags):
        raise ValueError(
            f"This tree was made with merger={tree.merger!r} and lags={tree.lags}. "
            "To test others, pass the series instead."
        )
    return tree


def _distances(shares: FloatArray) -> Dist:
    size = len(shares)
    values = np.empty(size * (size - 1) // 2)
    for first, start in enumerate(row_starts(size)):
        later = np.arange(first + 1, size)
        values[start + later] = total_variation(shares, np.full(len(later), first), later)
    return Dist(values)


@dataclass(frozen=True)
class _Null:
    """Two sets of series with one spectrum: the first `split` of `lengths`, and the rest."""

    shares: FloatArray
    lags: int
    lengths: IntArray
    split: int
    complete: bool

    def sample(self, count: int, seed: Seed, workers: Workers) -> FloatArray:
        values_a_draw = int(np.maximum(self.lengths, len(self.shares)).sum())
        batch = max(1, _VALUES_A_TASK // values_a_draw)
        streams = generator(seed).spawn(-(-count // batch))

        def draw(task: int) -> FloatArray:
            return self._draw(min(batch, count - task * batch), streams[task])

        return np.concatenate(workers(draw, len(streams)))

    def _draw(self, count: int, random: "np.random.Generator") -> FloatArray:
        spectra = np.empty((count, len(self.lengths), len(self.shares)))
        for length in np.unique(self.lengths):
            members = np.flatnonzero(self.lengths == length)
            noise = random.standard_normal((count * len(members), length))
            white = band_shares(autocorrelations(noise, self.lags - 1))
            spectra[:, members] = self.shares * white.reshape(count, len(members), -1)
        spectra /= spectra.sum(axis=2, keepdims=True)
        distances = np.empty(count)
        _link(spectra, self.split, self.complete, distances)
        return distances


@jit_sums
def _link(spectra: FloatArray, split: int, complete: bool, out: FloatArray) -> None:
    _, members, bands = spectra.shape
    for draw in range(len(out)):
        largest = total = 0.0
        for x in range(split):
            for y in range(split, members):
                apart = 0.0
                for band in range(bands):
                    apart += abs(spectra[draw, x, band] - spectra[draw, y, band])
                largest, total = max(largest, apart), total + apart
        out[draw] = (largest if complete else total / (split * (members - split))) / 2
