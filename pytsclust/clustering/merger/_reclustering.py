"""The null distribution of a tree's height, from simulated sets of series clustered anew."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from pytsclust.clustering.hierarchical._hclust import hclust
from pytsclust.clustering.merger._merging import (
    Averaging,
    Concatenating,
    all_distances,
    correlations_in,
    merge_all,
    summarise,
)
from pytsclust.core._dist import Dist
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.spectral._lag_window import Estimator
from pytsclust.rstats._acf import durbin_levinson
from pytsclust.rstats._arma import ar_from_partials

_BIAS_ROUNDS, _BIAS_VALUES = 3, 40_000
_LONGEST_BIASED = 2000  # the bias falls as one over the length
_LARGEST_PARTIAL = 0.9995


@dataclass(frozen=True)
class Population:
    """Gaussian series of one length and one spectrum, which stand in for the series `members`."""

    members: IntArray
    length: int
    amplitudes: FloatArray

    @classmethod
    def of(cls, members: IntArray, length: int, ar: FloatArray) -> Self:
        # Series are cut from a circle twice as long, so that their two ends are not neighbours.
        circle = 2 * scipy.fft.next_fast_len(length, real=True)
        return cls(members, length, 1 / np.abs(np.fft.rfft(np.append(1, -ar), circle)))

    def draw(self, random: "np.random.Generator") -> FloatArray:
        shape = len(self.members), 2 * len(self.amplitudes)
        waves = random.standard_normal(shape).view(np.complex128) * self.amplitudes
        waves[:, [0, -1]] *= np.sqrt(2)  # these two lose their imaginary half
        return np.fft.irfft(waves)[:, : self.length]


def populations(correlations: FloatArray, lengths: IntArray, labels: IntArray) -> list[Population]:
    """Fit one autoregression to each cluster.

    The cluster's own spectrum would not do: the window has widened its peaks, and estimates of a
    wide peak vary otherwise than those of a narrow one.
    """
    found = []
    for label in np.unique(labels):
        inside = labels == label
        pooled = np.average(correlations[inside], axis=0, weights=lengths[inside])
        ar = _unbiased(_partials_by_aic(pooled, int(lengths[inside].sum())), lengths[inside])
        for length in np.unique(lengths[inside]).tolist():
            found.append(Population.of(np.flatnonzero(inside & (lengths == length)), length, ar))
    return found


def _partials(correlations: FloatArray) -> FloatArray:
    coefficients, partials = np.empty((2, len(correlations) - 1))
    durbin_levinson(correlations, len(partials), coefficients, partials)
    return partials


def _partials_by_aic(correlations: FloatArray, observations: int) -> FloatArray:
    """Return the partial autocorrelations up to the order with the least AIC."""
    partials = _partials(correlations)
    # Rounding can carry a nearly deterministic series past the bounds of a correlation.
    usable = partials[np.logical_and.accumulate(np.abs(partials) < 1)]
    return usable[: np.append(0, np.cumsum(observations * np.log1p(-(usable**2)) + 2)).argmin()]


def _unbiased(observed: FloatArray, lengths: IntArray) -> FloatArray:
    """Return the autoregression whose samples have the `observed` partial autocorrelations.

    Short series look less persistent than their process is. Taken as they are, the estimates
    would give simulated series that differ less from each other than the real ones do.
    """
    length, partials = round(float(lengths.mean())), observed
    if len(observed) and length <= _LONGEST_BIASED:
        members = np.arange(max(_BIAS_VALUES // length, 1))
        for _ in range(_BIAS_ROUNDS):
            # The same draws each time: this is a property of the model, and no part of the test.
            rows = Population.of(members, length, ar_from_partials(partials)).draw(
                np.random.default_rng(0)
            )
            simulated = _partials(correlations_in(summarise(rows, len(observed) + 1)).mean(axis=0))
            partials = np.clip(partials + observed - simulated, -_LARGEST_PARTIAL, _LARGEST_PARTIAL)
    return ar_from_partials(partials)


@dataclass(frozen=True)
class Reclustering:
    """Simulates all the series, clusters them as the data were, and reads the height of a step."""

    populations: list[Population]
    lags: int
    estimator: Estimator
    merger: str
    linkage: str | None
    step: int

    @property
    def values_a_draw(self) -> int:
        return sum(len(each.members) * (each.length + 512) for each in self.populations)

    def draw(self, count: int, random: "np.random.Generator") -> FloatArray:
        return np.array([self._heights(random)[self.step] for _ in range(count)])

    def _heights(self, random: "np.random.Generator") -> FloatArray:
        summaries = np.empty((sum(len(each.members) for each in self.populations), 3 * self.lags))
        for population in self.populations:
            summaries[population.members] = summarise(population.draw(random), self.lags)
        shares = self.estimator(correlations_in(summaries))
        distances = all_distances(shares)
        if self.linkage is not None:
            return hclust(Dist(distances), self.linkage).height
        single = self.merger == "single"
        pooling = Concatenating(summaries, self.estimator) if single else Averaging(shares)
        return merge_all(shares, distances, pooling)[1]
