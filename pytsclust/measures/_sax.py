"""The symbolic aggregate approximation (SAX), and the distance between two of its words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy

from pytsclust._checks import Flag, Integer
from pytsclust._jit import jit_sums
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import REQUIRED, Measure, option
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._acf import centred

ALPHABET_SIZE = Integer(1, 1_000_000)
_ROUNDING = 1e-10


class Words(NamedTuple):
    """For each series and frame: the standardised mean, and the edges of its symbol's cell."""

    means: FloatArray
    lower: FloatArray
    upper: FloatArray
    lengths: IntArray


@dataclass(frozen=True)
class SymbolicDistance(Measure[Words]):
    """Least distance between the series that two SAX words could stand for."""

    name = "MINDIST.SAX"
    unequal_lengths = True
    symmetric = False  # for unequal lengths: the scale is that of x

    w: int = option(REQUIRED, "The number of frames that a series is cut into.", Integer(1))
    alpha: int = option(4, "The number of symbols.", ALPHABET_SIZE)
    plot: bool = option(False, "Draw the series' symbols.", Flag())

    @property
    def least_length(self) -> int:
        return max(2, self.w)

    def prepare(self, panel: Panel, workers: Workers) -> Words:
        means = each_chunk(panel, lambda rows: standardised_means(rows, self.w), self.w, workers)
        return Words(means, *cells(symbols(means, self.alpha), self.alpha), panel.lengths)

    def compare(self, features: Words, first: IntArray, second: IntArray) -> FloatArray:
        squares = squared_gaps(features.lower, features.upper, first, second)
        return np.sqrt(squares * features.lengths[first] / self.w)

    def pair_cost(self, panel: Panel) -> float:
        return 10 + self.w / 4

    def result(self, tables: Sequence[Any], features: Words, panel: Panel) -> Any:
        if self.plot:
            self.draw(features, panel)
        return tables[0]

    def draw(self, features: Words, panel: Panel) -> None:
        from pytsclust.plots._sax import draw_words

        draw_words(panel, features.means, self.alpha)


def frame_means(rows: FloatArray, n_frames: int) -> FloatArray:
    """Average each row over equal frames, sharing a point that straddles two in proportion."""
    length = rows.shape[1]
    if length % n_frames == 0:
        return rows.reshape(len(rows), n_frames, -1).mean(axis=2)
    starts, remainders = np.divmod(np.arange(n_frames) * length, n_frames)
    sums = np.add.reduceat(rows, starts, axis=1)
    owed_back = rows[:, starts] * (remainders / n_frames)
    sums -= owed_back
    sums[:, :-1] += owed_back[:, 1:]
    return sums * (n_frames / length)


def standardised(rows: FloatArray) -> FloatArray:
    """Give each row mean 0 and standard deviation 1."""
    # A power of two changes no digit, and keeps the squares of extreme values in range.
    about_mean = centred(np.ldexp(rows, -np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1]))
    squares = np.einsum("ij,ij->i", about_mean, about_mean)
    return about_mean / np.sqrt(squares / (rows.shape[1] - 1))[:, None]


def standardised_means(rows: FloatArray, n_frames: int) -> FloatArray:
    """Return the frame means of the standardised rows.

    In counts, a frame's mean often equals the series', and so lies on the middle breakpoint. The
    symbol then hangs on rounding, so such frames are averaged again with the roundings of R.
    """
    means = frame_means(standardised(rows), n_frames)
    if n_frames == 1:
        return np.zeros_like(means)
    on_breakpoint = np.abs(means) < _ROUNDING
    for row in np.flatnonzero(on_breakpoint.any(axis=1)):
        series = _standardised_as_in_r(rows[row])
        for frame in np.flatnonzero(on_breakpoint[row]):
            means[row, frame] = _frame_mean_as_in_r(series, int(frame), n_frames)
    return means


def _frame_mean_as_in_r(series: FloatArray, frame: int, n_frames: int) -> float:
    """Average with an exact sum, between edges that count time from 1."""
    width = len(series) / n_frames
    left = 1 + frame * width
    right = len(series) + 1 if frame == n_frames - 1 else 1 + (frame + 1) * width
    times = np.arange(math.floor(left), math.ceil(right))
    shares = np.minimum(times + 1, right) - np.maximum(times, left)
    return math.fsum(shares * series[times - 1]) / width


def _standardised_as_in_r(series: FloatArray) -> FloatArray:
    """Standardise with a correctly rounded mean and variance, as R's long doubles give them."""
    scaled = np.ldexp(series, -math.frexp(np.abs(series).max())[1])
    levels, counts = np.unique(scaled, return_counts=True)
    tally = list(zip(map(Fraction, levels.tolist()), counts.tolist(), strict=True))
    mean = float(sum(level * count for level, count in tally) / len(series))
    squares = sum((level - Fraction(mean)) ** 2 * count for level, count in tally)
    return (scaled - mean) / math.sqrt(squares / (len(series) - 1))


@lru_cache(maxsize=8)
def cell_edges(alphabet_size: int) -> FloatArray:
    """Return the edges of equally likely cells of the standard normal, from -inf to inf."""
    return scipy.special.ndtri(np.arange(alphabet_size + 1) / alphabet_size)


def symbols(values: FloatArray, alphabet_size: int) -> IntArray:
    """Return each value's cell, counted from 1. A value on an edge goes below."""
    return np.searchsorted(cell_edges(alphabet_size)[:-1], values).astype(np.int64)


def cells(words: IntArray, alphabet_size: int) -> tuple[FloatArray, FloatArray]:
    edges = cell_edges(alphabet_size)
    return edges[words - 1], edges[words]


def squared_gaps(
    lower: FloatArray, upper: FloatArray, first: IntArray, second: IntArray
) -> FloatArray:
    """Add up, for each pair of words, the squared gaps between their cells."""
    squares = np.empty(len(first))
    _squared_gaps(lower, upper, first, second, squares)
    return squares


@jit_sums
def _squared_gaps(
    lower: FloatArray, upper: FloatArray, first: IntArray, second: IntArray, out: FloatArray
) -> None:
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        for frame in range(lower.shape[1]):
            gap = max(lower[x, frame] - upper[y, frame], lower[y, frame] - upper[x, frame], 0.0)
            total += gap * gap
        out[pair] = total
