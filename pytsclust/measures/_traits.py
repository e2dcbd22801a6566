"""Traits of the process behind a series: numbers that do not depend on when things happen.

They cover linear dependence (autocorrelations, partial autocorrelations and the cepstrum), the
distribution (L-moments), nonlinear dependence (correlations between Legendre polynomials of the
ranks, as in Mukhopadhyay and Parzen, 2018), changing volatility, and the links between variables.
All but the first kind rest on ranks or order statistics, so heavy tails do not upset them.
"""

from dataclasses import dataclass
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
import scipy
from numpy.polynomial.legendre import legvander

from pytsclust.core._jit import jit_sums
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import restandardised, standard_scores
from pytsclust.core._stacks import stacks
from pytsclust.core._typing import FloatArray
from pytsclust.engine._workers import Workers, serially

_MOST_LAGS = 60
_DEGREE = 4
_MEMORIES = (0.5, 0.8, 0.93)  # how slowly past volatility is forgotten
_SPECTRUM_GRID = 1024
_MOST_LINKED = 8
_SMOOTH = 0.9  # a lag-1 autocorrelation of the differences
_TINY = 1e-12


class Trait(NamedTuple):
    """What a column of traits stands for. Evidence at a long `lag` is trusted less."""

    kind: str
    lag: int = 1
    detail: object = None
    variable: int = 0


@dataclass(frozen=True)
class Traits:
    """The traits up to `lags`, with residuals from an autoregression of order `order`.

    Estimates are biased by the length of a series, above all near a unit root. So that length
    cannot pass for a trait, longer series are described by their mean over stretches of `window`.
    """

    lags: int
    order: int
    differenced: bool
    window: int

    @classmethod
    def suiting(cls, panel: Panel) -> "Traits":
        """Choose the lags by the shortest series, and difference series with two unit roots.

        Those keep their slope from start to end, which would pass for a trait of their process.
        """
        scores = (standard_scores(each, axis=1, ddof=0) for _, each in stacks(panel))
        steps = (restandardised(np.diff(each, axis=1)) for each in scores)
        smoothness = np.concatenate([(each[:, 1:] * each[:, :-1]).mean(axis=1) for each in steps])
        order = int(np.clip(panel.shortest // 40, 1, 4))
        smooth = bool(np.median(smoothness) > _SMOOTH)
        return cls(_MOST_LAGS, order, smooth, panel.shortest).within(panel.shortest)

    def within(self, length: int) -> "Traits":
        """Describe stretches of some length, up to the lags that they can show."""
        lags = int(np.clip(length // 3, 1, self.lags))
        return Traits(lags, min(lags, self.order), self.differenced, length)

    def __call__(
        self, panel: Panel, workers: Workers = serially, parts: int = 1
    ) -> tuple[list[Trait], FloatArray]:
        """Return the traits' names, and their values as parts by series by traits.

        Each series is first cut into `parts` consecutive pieces of one length.
        """
        chunks = list(stacks(panel))

        def describe(chunk: int) -> tuple[list[Trait], FloatArray]:
            size, length, variables = (stack := chunks[chunk][1]).shape
            part = length // parts
            window = min(self.window, part)
            starts = np.linspace(0, part - window, -(-part // window)).astype(np.int64)
            times = part * np.arange(parts)[:, None, None] + starts[:, None] + np.arange(window)
            pieces = standard_scores(stack[:, times].reshape(-1, window, variables), axis=1, ddof=0)
            found = self._of_stack(
                restandardised(np.diff(pieces, axis=1)) if self.differenced else pieces
            )
            values = np.array(list(found.values())).T.reshape(size, parts, len(starts), -1)
            return list(found), values.mean(axis=2)

        described = workers(describe, len(chunks))
        values = np.empty((parts, len(panel), len(names := described[0][0])))
        for (chosen, _), (_, block) in zip(chunks, described, strict=True):
            values[:, chosen] = block.swapaxes(0, 1)
        return names, values

    def _of_stack(self, stack: FloatArray) -> dict[Trait, FloatArray]:
        found: dict[Trait, FloatArray] = {}
        shocks = []
        for variable in range(stack.shape[2]):
            own, ranked = self._of_rows(np.ascontiguousarray(stack[:, :, variable]))
            found |= {Trait(*name[:3], variable): values for name, values in own.items()}
            shocks.append(ranked)
        for first, second in permutations(range(min(len(shocks), _MOST_LINKED)), 2):
            x, y = shocks[first], shocks[second]
            if first < second:
                found[Trait("link", 1, second, first)] = (x * y).mean(axis=1)
            found[Trait("lead", 1, second, first)] = (x[:, :-1] * y[:, 1:]).mean(axis=1)
        return found

    def _of_rows(self, x: FloatArray) -> tuple[dict[Trait, FloatArray], FloatArray]:
        """Return the traits of standardised rows, and the standardised ranks of their residuals."""
        size, length = x.shape
        order = max(0, min(self.order, length // 3))
        partial, ar = np.zeros((2, size, self.lags))
        residuals = x.copy()
        _burg(x, min(self.lags, length // 3), order, partial, ar, residuals, np.empty((3, length)))
        gain = np.abs(scipy.fft.rfft(np.column_stack([np.ones(size), -ar]), _SPECTRUM_GRID))
        linear = {
            "autocorrelation": autocorrelations_of(x, self.lags),
            "partial": np.arctanh(0.9999 * partial),  # tells a unit root from a root near 1
            "cepstrum": scipy.fft.irfft(-2 * np.log(gain + _TINY))[:, 1 : self.lags + 1],
        }
        found = {
            Trait(kind, lag + 1): values[:, lag]
            for kind, values in linear.items()
            for lag in range(self.lags)
        }

        rows = {"residuals": restandardised(residuals[:, order:]), "values": x[:, order:]}
        positions = {name: _positions(values) for name, values in rows.items()}
        scores = {}
        for name, values in rows.items():
            polynomials = np.asarray(legvander(positions[name], _DEGREE), float)[:, :, 1:]
            moments = (restandardised(values)[:, None] @ polynomials)[:, 0] / values.shape[1]
            found[Trait("spread", 2, name)] = moments[:, 0]
            found[Trait("skewness", 3, name)] = moments[:, 1] / (moments[:, 0] + _TINY)
            found[Trait("kurtosis", 4, name)] = moments[:, 2] / (moments[:, 0] + _TINY)
            scores[name] = restandardised(polynomials)

        pairs = [("residuals", "residuals"), ("residuals", "values"), ("values", "values")]
        for lag in range(1, min(3, self.lags) + 1):
            for now, before in pairs if lag < 3 else pairs[:1]:
                sums = scores[now][:, lag:].swapaxes(1, 2) @ scores[before][:, :-lag]
                comoments = sums / max(1, length - order - lag)
                for i, j in product(range(_DEGREE), repeat=2):
                    if 0 < i + j <= (4 if lag == 1 else 2):
                        found[Trait("nonlinear", lag, (now, before, i, j))] = comoments[:, i, j]

        sizes = restandardised(scipy.special.ndtri((positions["residuals"] + 1) / 2) ** 2)
        echoes = autocorrelations_of(sizes, self.lags)
        for memory in _MEMORIES:
            found[Trait("volatility", 1, memory)] = echoes @ memory ** np.arange(self.lags)
        return found, scores["residuals"][:, :, 0]


def log_spectra(cepstra: FloatArray, count: int) -> FloatArray:
    """Return the log spectra, with mean 0, at `count` frequencies from 0 to 1/2."""
    lags = np.arange(1, cepstra.shape[-1] + 1)
    return 2 * cepstra @ np.cos(np.outer(lags, np.linspace(0, np.pi, count)))


def _positions(rows: FloatArray) -> FloatArray:
    """Return mid-ranks on a scale from -1 to 1. Values that differ by rounding alone are tied."""
    from scipy.stats import rankdata

    return (2 * rankdata(rows.round(9), axis=1) - 1) / rows.shape[1] - 1


def autocorrelations_of(rows: FloatArray, lags: int) -> FloatArray:
    """Return those from lag 1, of standardised rows."""
    grid = scipy.fft.next_fast_len(rows.shape[1] + lags, real=True)
    sums = scipy.fft.irfft(np.abs(scipy.fft.rfft(rows, grid)) ** 2, grid)
    return sums[:, 1 : lags + 1] / rows.shape[1]


@jit_sums
def _burg(
    rows: FloatArray,
    lags: int,
    order: int,
    partial: FloatArray,
    ar: FloatArray,
    residuals: FloatArray,
    scratch: FloatArray,
) -> None:
    """Fit by Burg's method, which unlike Yule-Walker's stays accurate near a unit root."""
    length = rows.shape[1]
    ahead, behind, earlier = scratch[0], scratch[1], scratch[2]
    for row in range(len(rows)):
        for time in range(length):
            ahead[time] = behind[time] = rows[row, time]
        for lag in range(1, lags + 1):
            later = ahead[lag:]
            cross, power = 0.0, _TINY
            for time in range(length - lag):
                cross += later[time] * behind[time]
                power += later[time] ** 2 + behind[time] ** 2
            reflection = 2 * cross / power
            for time in range(length - lag):
                error = later[time]
                later[time] -= reflection * behind[time]
                behind[time] -= reflection * error
            for term in range(lag - 1):
                earlier[term] = ar[row, term]
            for term in range(lag - 1):
                ar[row, term] -= reflection * earlier[lag - 2 - term]
            partial[row, lag - 1] = ar[row, lag - 1] = reflection
            if lag == order:
                for time in range(length):
                    residuals[row, time] = ahead[time]
