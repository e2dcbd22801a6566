"""The graph of neighbours, its spectrum and its partitions."""

from contextlib import suppress
from functools import cached_property

import numpy as np
import scipy

from pytsclust.clustering._points import Points
from pytsclust.core._typing import FloatArray, IntArray

MOST_BY_DEFAULT = 20
_REACH = 0.7  # times the root of the number of series
_SPARE_VECTORS = 12
_FADING = 1.5
_ROUNDING = 1e-12


def ranks(distances: FloatArray) -> FloatArray:
    """Count, for each entry, the smaller ones in its row. Ties thus share a rank."""
    order = distances.argsort(axis=1)
    rising = np.take_along_axis(distances, order, axis=1)
    places = np.zeros(distances.shape)
    places[:, 1:] = np.where(rising[:, 1:] > rising[:, :-1], np.arange(1, rising.shape[1]), 0)
    np.put_along_axis(rising, order, np.maximum.accumulate(places, axis=1), axis=1)
    return rising


def neighbour_ranks(square: FloatArray) -> FloatArray:
    """Rank the others from each series: 0 for its nearest. The series itself comes last."""
    return ranks(np.where(np.eye(len(square), dtype=bool), np.inf, square))


def _largest(matrix: FloatArray, count: int) -> tuple[FloatArray, FloatArray]:
    """Return the largest eigenvalues, rising, and their vectors."""
    # LAPACK's faster search for some of them can fail, or find too few, if many are equal.
    with suppress(np.linalg.LinAlgError):
        values, vectors = scipy.linalg.eigh(
            matrix, subset_by_index=[len(matrix) - count, len(matrix) - 1]
        )
        if len(values) == count:
            return values, vectors
    values, vectors = scipy.linalg.eigh(matrix, driver="evd")
    return values[-count:], vectors[:, -count:]


class Graph:
    """Links each series to the others, with a weight that falls with their rank as neighbours.

    Ranks make the graph the same for any increasing function of the distances, and let dense and
    loose clusters stand side by side. `most` is the largest number of clusters to be asked for.
    """

    def __init__(
        self, square: FloatArray, most: int = MOST_BY_DEFAULT, reach: float | None = None
    ) -> None:
        size = len(square)
        links = np.exp(-neighbour_ranks(square) / (reach or _REACH * np.sqrt(size)))
        np.fill_diagonal(links, 0)
        self.links = (links + links.T) / 2
        self._most = most

    @cached_property
    def _spectrum(self) -> tuple[FloatArray, FloatArray]:
        size, scale = len(self.links), self.links.sum(axis=1) ** -0.5
        count = min(size, self._most + _SPARE_VECTORS)
        values, vectors = _largest(self.links * scale * scale[:, None], count)
        return np.maximum(1 - values[::-1], 0), vectors[:, ::-1]

    @property
    def eigenvalues(self) -> FloatArray:
        """The least of the normalised Laplacian, from 0. Each separate group gives one near 0."""
        return self._spectrum[0]

    @property
    def counts(self) -> range:
        """The numbers of clusters worth trying: from 2, with two series to a cluster."""
        return range(2, max(2, min(self._most, len(self.links) // 2)) + 1)

    @property
    def gaps(self) -> FloatArray:
        """The eigengap after each of `counts`. It needs three series."""
        return np.diff(self.eigenvalues)[1 : self.counts.stop - 1]

    def embedding(self, k: int) -> FloatArray:
        """Place the series on a sphere, on which `k` clusters are compact.

        Eigenvectors fade out rather than stop at the k-th, since which of two near eigenvalues
        comes first is an accident of the sample.
        """
        values, vectors = (part[..., : k + _SPARE_VECTORS] for part in self._spectrum)
        scale = max(values[min(k, len(values) - 1)], _ROUNDING)
        rows = vectors * np.exp(-_FADING * values / scale)
        return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), _ROUNDING)

    def partition(self, k: int) -> IntArray:
        """Return codes from 0, in order of first appearance."""
        return Points(self.embedding(k)).partition(k)

    def modularity(self, codes: IntArray) -> float:
        """Return the share of the links that stay within clusters, less that of random links."""
        members = np.arange(codes.max() + 1)[:, None] == codes
        flows = members @ self.links @ members.T / self.links.sum()
        return float(np.trace(flows) - (flows.sum(axis=0) ** 2).sum())
