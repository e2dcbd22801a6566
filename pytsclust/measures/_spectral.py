"""Measures that compare smoothed spectra."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pytsclust._checks import Choice, Flag, Integer, Number
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust._warnings import warn_of_flaw
from pytsclust.measures._base import Measure, option
from pytsclust.measures._chernoff import floored_divergences, summed_divergences, with_reciprocals
from pytsclust.measures._spectrum import SMOOTHERS, n_ordinates, smoothed_spectra
from pytsclust.measures._vectors import euclidean
from pytsclust.measures._workers import Workers
from pytsclust.rstats._periodogram import fourier_frequencies

_DLS_FLOOR = 1e-4
_LK_POINTS = 50
_FINE_POINTS = 4097
_FINE_POINTS_AN_ORDINATE = 8

_PLOT_HELP = "Draw the smoothed spectra."
_POINTS_HELP = "The frequencies to integrate over: the series' length by default, 0 for all."
_CORRECTED_HELP = "Integrate over the whole range of frequencies also where n is below 50."


def _check_points(name: str, value: Any) -> int:
    count = Integer(0)(name, value)
    if count == 1:
        raise ValueError(f"{name} must be at least 2, or 0 to integrate over all frequencies.")
    return count


class _SmootherChoice(Choice):
    def __call__(self, name: str, value: Any) -> str:
        # TSclust has no LS, so there "L" is short for LK.
        is_short = isinstance(value, str) and value.upper() == "L"
        return super().__call__(name, "LK" if is_short else value)


class _Curves(NamedTuple):
    """The spectra at `points`, the weight of a step between two, and what `compare` reads."""

    points: FloatArray
    spectra: FloatArray
    step: float
    rows: FloatArray


@dataclass(frozen=True)
class SpectralMeasure(Measure[_Curves]):
    """What the measures on smoothed spectra share. Each declares the option `plot`."""

    least_length = 4

    @property
    def smoother(self) -> str:
        return "LK"

    @property
    @abstractmethod
    def draws(self) -> bool:
        """Whether a picture was asked for."""

    def pair_cost(self, panel: Panel) -> float:
        return 30 + panel.mean_length / 2

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        return "Their spectra are too far apart for floating point; rescale the series."

    def result(self, tables: Sequence[Any], features: _Curves, panel: Panel) -> Any:
        if self.draws:
            self.draw(features, panel)
        return tables[0]

    def draw(self, features: _Curves, panel: Panel) -> None:
        from pytsclust.plots._smoothed_spectra import draw_spectra

        cycles = fourier_frequencies(panel.shortest)[0] * (1 + features.points)
        frequencies = np.outer(panel.frequencies, cycles)
        draw_spectra(panel, frequencies, features.spectra, SMOOTHERS[self.smoother])

    def _sampled(
        self, panel: Panel, n: int | None, corrected: bool, workers: Workers
    ) -> tuple[FloatArray, FloatArray, float]:
        """Return the points of a trapezoid rule, the fits at them, and the rule's step."""
        _require_one_frequency(panel, self.name)
        last = n_ordinates(panel) - 1
        width = last * fourier_frequencies(panel.shortest)[0] * panel.frequencies[0]
        count = panel.shortest if n is None else n
        if n == 0:
            count = _fine_count(panel)
        if n == 0 or self.smoother != "LK":
            points = np.linspace(0, last, count)
            fits = smoothed_spectra(panel, self.smoother, points, workers).fits
            return points, fits, width / (count - 1)

        # Only the fits on either side of the 50 points are ever read.
        places = np.linspace(0, count - 1, _LK_POINTS)
        below = np.minimum(np.floor(places), count - 2)
        needed, where = np.unique([below, below + 1], return_inverse=True)
        fits = smoothed_spectra(panel, "LK", needed * last / (count - 1), workers).fits
        left, right = (fits[:, side] for side in where.reshape(2, -1))
        points, fits = np.linspace(0, last, _LK_POINTS), left + (places - below) * (right - left)
        if corrected or count >= _LK_POINTS:
            return points, fits, width / (_LK_POINTS - 1)
        warn_of_flaw(
            f"With n={count}, {self.name} compares only the lowest {count} of {_LK_POINTS} "
            "frequencies, and stretches them over the whole range."
        )
        return points[:count], fits[:, :count], width / (count - 1)


@dataclass(frozen=True)
class LocalLinearDivergence(SpectralMeasure):
    """Symmetrised Chernoff divergence between smoothed spectra."""

    name = "SPEC.LLR"

    method: str = option("DLS", "The smoother: DLS, LK or LS.", _SmootherChoice(*SMOOTHERS))
    alpha: float = option(0.5, "The weight in the divergence.", Number(0, 1, exclusive=True))
    plot: bool = option(False, _PLOT_HELP, Flag())
    n: int | None = option(None, _POINTS_HELP, _check_points)
    corrected: bool = option(False, _CORRECTED_HELP, Flag(), keyword_only=True)

    @property
    def smoother(self) -> str:
        return self.method

    @property
    def draws(self) -> bool:
        return self.plot

    def prepare(self, panel: Panel, workers: Workers) -> _Curves:
        points, fits, step = self._sampled(panel, self.n, self.corrected, workers)
        spectra = np.maximum(fits, _DLS_FLOOR) if self.method == "DLS" else np.exp(fits)
        return _Curves(points, spectra, step, fits if self._refines else with_reciprocals(spectra))

    def compare(self, features: _Curves, first: IntArray, second: IntArray) -> FloatArray:
        rows = features.rows
        if self._refines:
            return features.step * floored_divergences(rows, first, second, self.alpha, _DLS_FLOOR)
        return features.step * summed_divergences(rows, first, second, self.alpha, end_weight=0.5)

    def pair_cost(self, panel: Panel) -> float:
        return 10 * _fine_count(panel) if self._refines else super().pair_cost(panel)

    @property
    def _refines(self) -> bool:
        """Whether no fixed grid is fine enough: a DLS fit's logarithm plunges to its floor."""
        return self.n == 0 and self.method == "DLS"


@dataclass(frozen=True)
class IntegratedSquaredDifference(SpectralMeasure):
    """Integrated squared difference between smoothed log spectra."""

    name = "SPEC.ISD"

    plot: bool = option(False, _PLOT_HELP, Flag())
    n: int | None = option(None, _POINTS_HELP, _check_points)
    corrected: bool = option(False, _CORRECTED_HELP, Flag(), keyword_only=True)

    @property
    def draws(self) -> bool:
        return self.plot

    def prepare(self, panel: Panel, workers: Workers) -> _Curves:
        points, fits, step = self._sampled(panel, self.n, self.corrected, workers)
        rows = np.array(fits, order="C")
        rows[:, [0, -1]] *= math.sqrt(0.5)
        return _Curves(points, np.exp(fits), step, rows)

    def compare(self, features: _Curves, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features.rows, first, second) ** 2 * features.step

    def feature_rows(self, features: _Curves) -> FloatArray:
        return features.rows * math.sqrt(features.step)


@dataclass(frozen=True)
class LikelihoodRatio(SpectralMeasure):
    """Generalised likelihood ratio statistic for the equality of two log spectra."""

    name = "SPEC.GLK"

    plot: bool = option(False, _PLOT_HELP, Flag())

    @property
    def draws(self) -> bool:
        return self.plot

    def prepare(self, panel: Panel, workers: Workers) -> _Curves:
        points = np.arange(n_ordinates(panel), dtype=np.float64)
        periodograms, fits = smoothed_spectra(panel, "LK", points, workers)
        spectra = np.exp(fits)
        both = np.concatenate([periodograms, periodograms / spectra])
        return _Curves(points, spectra, 1.0, with_reciprocals(both))

    def compare(self, features: _Curves, first: IntArray, second: IntArray) -> FloatArray:
        # But for a constant, g(log r) is minus the divergence of r with alpha = 1/2.
        shift = len(features.spectra)
        raw = summed_divergences(features.rows, first, second, 0.5)
        return raw - summed_divergences(features.rows, first + shift, second + shift, 0.5)


def _fine_count(panel: Panel) -> int:
    return max(_FINE_POINTS, _FINE_POINTS_AN_ORDINATE * n_ordinates(panel))


def _require_one_frequency(panel: Panel, who: str) -> None:
    odd = int(np.argmax(panel.frequencies != panel.frequencies[0]))
    if odd:
        raise ValueError(
            f"{who} needs series of one ts frequency, but {panel.describe(0)} has "
            f"{panel.frequencies[0]:g} and {panel.describe(odd)} has {panel.frequencies[odd]:g}. "
            "Give them all the same one, or none."
        )
