"""The steps of the spectral merger: pool two clusters' spectra, and update their row alone."""

from typing import Protocol

import numpy as np

from pytsclust.clustering._distances import row_starts
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._workers import each_chunk, serially
from pytsclust.measures._vectors import unit_rows
from pytsclust.measures.spectral._lag_window import band_shares
from pytsclust.measures.spectral._tv import total_variation
from pytsclust.rstats._acf import autocorrelations, centred


class Pooling(Protocol):
    """Keeps what is needed to estimate each cluster's spectrum. A cluster is its first member."""

    def join(self, first: int, second: int) -> FloatArray:
        """Take cluster `second` into `first`, and return the shares of the union."""
        ...


class Averaging:
    """A cluster's spectrum is the mean of its members' spectra."""

    def __init__(self, shares: FloatArray) -> None:
        self._sums = shares.copy()
        self._counts = np.ones(len(shares))

    def join(self, first: int, second: int) -> FloatArray:
        self._sums[first] += self._sums[second]
        self._counts[first] += self._counts[second]
        return self._sums[first] / self._counts[first]


class Concatenating:
    """A cluster's spectrum is that of its standardised members, laid end to end.

    The long series is never built: its lagged products are those of its two parts plus those that
    straddle the joint, which involve only the last and first few values.
    """

    def __init__(self, panel: Panel, lags: int) -> None:
        def summary(rows: FloatArray) -> FloatArray:
            length = rows.shape[1]
            exponents = np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1]  # against overflow
            standard = unit_rows(centred(np.ldexp(rows, -exponents))) * np.sqrt(length)
            products = autocorrelations(rows, lags - 1) * length
            return np.hstack([products, standard[:, :lags], standard[:, -lags:]])

        summaries = each_chunk(panel, summary, 3 * lags, serially)
        self._products, self._heads, self._tails = np.hsplit(summaries, 3)

    def join(self, first: int, second: int) -> FloatArray:
        products = self._products[first]
        straddling = np.convolve(self._tails[first, ::-1], self._heads[second])
        products += self._products[second]
        products[1:] += straddling[: len(products) - 1]
        self._tails[first] = self._tails[second]
        return band_shares(products / products[0])


def merge_all(
    shares: FloatArray, distances: FloatArray, pooling: Pooling
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Merge until one cluster is left, overwriting the condensed `distances`.

    Return the pair and the distance of each step, and the shares of the series and then the steps.
    """
    size = len(shares)
    starts = row_starts(size)
    pairs, heights = np.empty((size - 1, 2), np.int64), np.empty(size - 1)
    nodes = np.concatenate([shares, np.empty_like(shares[1:])])
    node_of, alive = np.arange(size), np.arange(size)
    # At most the least distance in each row. A row is searched only when it might hold the winner.
    bounds = np.zeros(size - 1)

    for step in range(size - 1):
        while True:
            first = int(bounds.argmin())
            row = distances[starts[first] + first + 1 : starts[first] + size]
            place = int(row.argmin())
            if row[place] == bounds[first]:
                break
            bounds[first] = row[place]
        second = first + 1 + place
        pairs[step], heights[step] = (first, second), row[place]

        alive = alive[alive != second]
        distances[starts[alive[alive < second]] + second] = np.inf
        bounds[second : second + 1] = np.inf
        node_of[first] = size + step
        nodes[size + step] = pooling.join(first, second)

        fresh = total_variation(nodes, np.full(len(alive), size + step), node_of[alive])
        at = int(alive.searchsorted(first))
        earlier, later = alive[:at], alive[at + 1 :]
        distances[starts[earlier] + first] = fresh[:at]
        distances[starts[first] + later] = fresh[at + 1 :]
        bounds[earlier] = np.minimum(bounds[earlier], fresh[:at])
        bounds[first] = 0
    return pairs, heights, nodes
