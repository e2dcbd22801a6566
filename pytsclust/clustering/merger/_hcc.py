"""Hierarchical clustering by the coherence between whole clusters."""

from dataclasses import dataclass

import numpy as np
import scipy

from pytsclust.clustering._algorithm import AsAsked, Fit, Task, TreeAlgorithm
from pytsclust.clustering._tree import Tree, merge_and_order
from pytsclust.clustering.merger._merging import agglomerate
from pytsclust.core._memory import require_memory, use_clara
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import require_suitable, whole_series
from pytsclust.engine._tables import compute_tables
from pytsclust.measures.spectral._coh import Coherence
from pytsclust.measures.spectral._frequency_band import FrequencyBand, sampled_at

_VALUES_A_BATCH = 2**20


def hcc(
    series: SeriesSet,
    *,
    band: FrequencyBand | None = None,
    frequency: float | None = None,
    neighbours: int | None = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Tree:
    r"""Cluster series by their coherence (R: ``HCC`` of the package HMClust).

    Series belong together if they move together in a band of frequencies, as connected channels of
    an EEG do, whether or not their spectra are alike. Each step joins the two clusters with the
    highest *cluster coherence*,

    .. math:: C = \frac1n \sum_{j=1}^n |\lambda_j - \mu_j|.

    Here :math:`\lambda` are the sorted eigenvalues of the matrix of mean squared coherences among
    the :math:`n` series of both clusters, and :math:`\mu` those that it would have if there were
    no coherence between the clusters. For two single series, :math:`C` is their coherence.

    Parameters
    ----------
    series : array, DataFrame, list or dict
        Series of at least 16 values, recorded at the same times, none constant.
    band : (float, float), optional
        The lowest and the highest frequency over which coherences are averaged; by default all.
    frequency : float, optional
        The sampling frequency, which sets the unit of `band`. By default that of `ts` series, or
        else 1.
    neighbours : int, optional
        How far the periodograms are smoothed, as in `diss_COH`.
    na, n_jobs, progress
        As for `hsm`.

    Returns
    -------
    Tree
        Its heights are :math:`1 - C`. They need not rise from step to step, so cut it by ``k``.

    See Also
    --------
    diss_COH, hsm

    Notes
    -----
    The coherence of a single series with a cluster of :math:`n - 1` is at most :math:`2 / n`, so
    the method prefers to join clusters of like size, and can leave single series for last.
    ``hclust(diss(series, "COH"), "average")`` has no such preference, and is much faster for more
    than a few hundred series.

    References
    ----------
    Euán, Sun and Ombao (2019). Coherence-based time series clustering for statistical inference and
    visualization of brain connectivity. *Annals of Applied Statistics* 13(2), 990-1015.
    doi:10.1214/18-AOAS1225

    Examples
    --------
    >>> import numpy as np
    >>> from pytsclust import cutree
    >>> random = np.random.default_rng(1)
    >>> sources = random.normal(size=(2, 1000))
    >>> channels = sources[[0, 0, 0, 1, 1, 1]] + random.normal(size=(6, 1000))
    >>> cutree(hcc(channels), 2)
    array([1, 1, 1, 2, 2, 2])
    """
    measure = Coherence(band=band, neighbours=neighbours)
    panel = as_panel(series, na, whole_series("hcc", measure))
    require_suitable(measure, panel)
    panel = sampled_at(panel, frequency)
    require_memory(
        32 * len(panel) ** 2,
        f"Clustering {len(panel):,} series by coherence",
        f"{use_clara('COH')} needs no distance matrix.",
    )
    distances = compute_tables(measure, panel, n_jobs=n_jobs, progress=progress).dissimilarities
    pairs, height = merge_coherent(1 - scipy.spatial.distance.squareform(np.asarray(distances)))
    merge, order = merge_and_order(pairs)
    return Tree(merge, height, order, panel.names, "hcc")


def merge_coherent(coherences: FloatArray, power: float = 1) -> tuple[IntArray, FloatArray]:
    """Return the pair and the height of each step. Eigenvalues are compared in the norm `power`."""
    size = len(coherences)
    members = [np.array([position]) for position in range(size)]
    eigenvalues = [np.ones(1)] * size

    def join(first: int, second: int, alive: IntArray) -> FloatArray:
        union = members[first] = np.append(members[first], members[second])
        eigenvalues[first] = eigenvalues_among(coherences, union)
        sizes = np.array([len(members[other]) * (other != first) for other in alive])
        distances = np.zeros(len(alive))
        # Clusters of one size give matrices of one size, which LAPACK takes in a single call.
        for count in np.unique(sizes[sizes > 0]):
            alike = np.flatnonzero(sizes == count)
            step = max(1, _VALUES_A_BATCH // (len(union) + count) ** 2)
            for batch in np.split(alike, range(step, len(alike), step)):
                both = np.array([np.append(union, members[other]) for other in alive[batch]])
                apart = [
                    np.append(eigenvalues[first], eigenvalues[other]) for other in alive[batch]
                ]
                together = eigenvalues_among(coherences, both)
                distances[batch] = 1 - _apart(together, np.sort(apart), power)
        return distances

    return agglomerate(1 - coherences[np.triu_indices(size, 1)], size, join)


def eigenvalues_among(coherences: FloatArray, members: IntArray) -> FloatArray:
    """Return the rising eigenvalues of the block of `members`, or of each row of them."""
    blocks = coherences[members[..., :, None], members[..., None, :]]
    return np.asarray(np.linalg.eigvalsh(blocks), np.float64)


def _apart(first: FloatArray, second: FloatArray, power: float) -> FloatArray:
    x, y = (rows / np.linalg.norm(rows, power, 1, keepdims=True) for rows in (first, second))
    return np.linalg.norm(x - y, power, 1)


@dataclass(frozen=True)
class CoherenceMerger(TreeAlgorithm):
    """Hierarchical clustering by the coherence between whole clusters, by `hcc`."""

    name = "hcc"
    sentence = "hierarchical cluster coherence"
    starts_from = "series"
    method = "COH"
    takes_method = False

    def tree(self, task: Task) -> Tree:
        panel, measure = task.series
        own = measure if isinstance(measure, Coherence) else Coherence()
        return hcc(panel, band=own.band, neighbours=own.neighbours, **task.running)

    def code(self, run: AsAsked, fit: Fit) -> str:
        return f"cutree({run.on_series('hcc', **run.method_options)}, {fit.k})"
