"""Whether series differ in their traits by more than the parts of one series differ.

If all series come from one process, two pieces of one series are no more alike than two pieces of
different series. An analysis of variance tests that for each trait, and says which traits matter.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, fdtrc, logsumexp

from pytsclust.clustering._points import centres
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._workers import Workers
from pytsclust.measures._traits import Trait, Traits

LEAST_LENGTH = 8

_LARGEST_RATIO = 1e4
_PRIOR_LOG_ODDS = 4  # against a trait at lag 1 mattering
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Replicated:
    """The traits of whole series, and of their halves or quarters.

    Attributes
    ----------
    values
        Series by traits.
    pieces
        The columns of `values` that a split repeats, and their values as parts by series by traits.
    """

    names: list[Trait]
    values: FloatArray
    pieces: list[tuple[IntArray, FloatArray]]

    def take(self, positions: IntArray) -> "Replicated":
        pieces = [(columns, parts[:, positions]) for columns, parts in self.pieces]
        return Replicated(self.names, self.values[positions], pieces)

    def surprise(self, codes: IntArray | None = None) -> float:
        """Return -log p for the claim that the series within each cluster share one process.

        This is a weighted Bonferroni test over the traits. Its p is nominal, as traits are not
        exactly normal.
        """
        surprises, prior = self._analysis(codes)[1], 1 / self._lags
        return float(logsumexp(surprises, b=prior / prior.sum()))

    def weights(self) -> FloatArray:
        """Return factors that put the traits in units of their noise, and mute those of no use."""
        ratios, surprises = self._analysis(None)
        matters = expit(surprises - _PRIOR_LOG_ODDS - np.log(self._lags))
        signal = np.maximum(ratios - 1, 1e-3)
        deviations = self.values.std(axis=0)
        units = np.where(deviations > _ROUNDING, deviations, np.inf)
        return matters * signal / np.sqrt(signal + 1) / units

    def rows(self) -> FloatArray:
        """Return the weighted traits, whose Euclidean distances compare the series."""
        return self.values * self.weights()

    @property
    def _lags(self) -> FloatArray:
        return np.array([name.lag for name in self.names], float)

    def _analysis(self, codes: IntArray | None) -> tuple[FloatArray, FloatArray]:
        """Return each trait's ratio of the variances between and within series, and its -log p."""
        size = len(self.values)
        codes = np.zeros(size, np.int64) if codes is None else codes
        freedom = max(1, size - int(codes.max()) - 1)
        ratios, surprises = np.zeros((2, len(self.names)))
        for columns, parts in self.pieces:
            count = len(parts)
            rest = np.array([part - centres(part, codes)[codes] for part in parts])
            own = rest.mean(axis=0)
            between = count * (own**2).sum(axis=0)
            within = ((rest - own) ** 2).sum(axis=(0, 1)) / (count - 1)
            ratios[columns] = np.minimum(between / (within + _ROUNDING), _LARGEST_RATIO)
            tail = fdtrc(freedom, freedom * (count - 1), ratios[columns])
            surprises[columns] = -np.log(tail + 1e-300)
        return ratios, surprises


def replicated(panel: Panel, workers: Workers) -> tuple[Traits, Replicated]:
    """Describe series of at least `LEAST_LENGTH` values, whole and in parts.

    Quarters measure the noise better, but only halves are long enough for the longer lags.
    """
    traits = Traits.suiting(panel)
    names, values = traits(panel, workers)
    waiting = {name: column for column, name in enumerate(names)}
    pieces = []
    for count in (4, 2) if panel.shortest >= 4 * LEAST_LENGTH else (2,):
        own, parts = traits.within(panel.shortest // count)(panel, workers, count)
        new = [at for at, name in enumerate(own) if name in waiting]
        pieces.append((np.array([waiting.pop(own[at]) for at in new], np.int64), parts[:, :, new]))
    return traits, Replicated(names, values[0], pieces)
