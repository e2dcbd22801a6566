"""TRAITS: the distance between standardised features that have names."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust.core._checks import Integer
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import named
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._values import as_series
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._euclidean import euclidean
from pytsclust.measures.traits._table import CIRCLES, likeliest_period, trait_table

_ROUNDING = 1e-9


class _Described(NamedTuple):
    table: pd.DataFrame
    rows: FloatArray
    #: The same, with levels counted from a value of the set, which keeps their last digits.
    shifted: FloatArray


def _check_weights(name: str, value: Any) -> tuple[float, ...]:
    weights = as_series(value, named(name))
    if weights.min() < 0:
        raise ValueError(f"{named(name)} must be numbers of at least 0.")
    return tuple(weights.tolist())


@dataclass(frozen=True)
class NamedTraits(Measure[_Described]):
    """Distance between standardised traits: level, spread, trend, season, peak, zeros, spikes."""

    name = "TRAITS"
    in_tsclust = False
    unequal_lengths = True
    multivariate = True
    constant_series = True
    least_length = 3

    period: int | None = option(
        None, "The steps in a season's cycle, or 1 for none; by default found.", Integer(1)
    )
    weights: tuple[float, ...] | None = option(
        None,
        "A factor for each trait; by default 1 over its standard deviation in the set.",
        _check_weights,
    )

    @property
    def depends_on_set(self) -> bool:
        return self.period is None or self.weights is None

    def settle(self, panel: Panel) -> Self:
        period = self.period or likeliest_period(panel)
        if self.weights is None and (self.period or 0) > (longest := panel.lengths.max()):
            raise ValueError(
                f"{named('period')} is longer than any series; the longest has {longest:,} values."
            )
        return replace(self, period=period, weights=self.weights or _usual_weights(panel, period))

    def prepare(self, panel: Panel, workers: Workers) -> _Described:
        assert self.period is not None
        assert self.weights is not None
        table = trait_table(panel, self.period)
        if len(self.weights) != table.shape[1]:
            raise ValueError(
                f"{named('weights')} needs a number for each of the traits {list(table.columns)}."
            )
        rows, shifted = (
            np.hstack([*map(np.multiply, self.weights, _coordinates(each, self.period))])
            for each in (table, _shifted(table, panel))
        )
        return _Described(table, rows, shifted)

    def compare(self, features: _Described, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features.shifted, first, second)

    def feature_rows(self, features: _Described) -> FloatArray:
        return features.rows

    def euclidean_rows(self, features: _Described) -> FloatArray:
        return features.shifted

    def feature_table(self, features: _Described) -> pd.DataFrame:
        return features.table

    def pair_cost(self, panel: Panel) -> float:
        return 5 * panel.n_variables


def _shifted(table: pd.DataFrame, panel: Panel) -> pd.DataFrame:
    table, sums = table.copy(), np.add.reduceat(panel.values - panel.values[0], panel.offsets[:-1])
    table.loc[:, table.columns.get_level_values(-1) == "level"] = sums / panel.lengths[:, None]
    return table


def _coordinates(table: pd.DataFrame, period: int) -> list[FloatArray]:
    """Return a column for each trait, but two for a time in a cycle, which lies on a circle."""
    values, parts = table.to_numpy(), []
    for at, name in enumerate(table.columns.get_level_values(-1)):
        if name in CIRCLES:  # its radius is the seasonal strength, which comes just before
            angles = 2 * np.pi * values[:, at] / (CIRCLES[name] or period)
            parts.append(values[:, [at - 1]] * np.column_stack([np.cos(angles), np.sin(angles)]))
        else:
            parts.append(values[:, [at]])
    return parts


def _usual_weights(panel: Panel, period: int) -> tuple[float, ...]:
    """Standardise each trait, and ignore one that varies by rounding alone."""
    table, weights = _shifted(trait_table(panel, period), panel), []
    names, parts = table.columns.get_level_values(-1), _coordinates(table, period)
    for at, (name, part) in enumerate(zip(names, parts, strict=True)):
        if name == "level":
            size = max(np.abs(part).max(), parts[at + 1].max())  # the spread comes next
        unit = (size or 1.0) if name in ("level", "spread") else 1.0
        deviation = np.sqrt((part / unit).var(axis=0, ddof=int(len(part) > 1)).sum())
        weights.append(float(1 / deviation / unit) if deviation > _ROUNDING else 0.0)
    return tuple(weights)


@pair_function
def diss_TRAITS(
    x: ArrayLike, y: ArrayLike, period: int | None = None, weights: ArrayLike | None = None
) -> float:
    r"""Compute the distance between the named traits of two series (not in TSclust).

    .. math:: d = \sqrt{\sum_j w_j^2 \, (f_j(x) - f_j(y))^2}

    By default :math:`w_j` is 1 over the standard deviation of trait :math:`f_j` among the series
    of the call. That says little for two, so use ``diss(series, "TRAITS")`` on the whole set.
    ``features(series, "TRAITS")`` returns the traits:

    ``level``, ``spread``
        The mean and the standard deviation.
    ``trend``
        The correlation with time, from -1 to 1.
    ``peak_time``
        Where the smoothed series is highest, from 0 at its start to 1 at its end.
    ``autocorrelation``, ``skewness``, ``zero_share``
        At lag 1; of the values; and the share of them that are 0.
    ``spikiness``
        How far a few steps outweigh the rest in the deviations from a moving average of 5: one
        minus their mean size over that of normal ones with the same variance. From about 0 to 1.
    ``seasonal_strength``
        If there is a period: the share of the detrended variance that repeats, adjusted as
        :math:`R^2` is. It is 0 for a series of less than two cycles.
    ``peak_hour``, ``peak_weekday``, ``peak_month`` or ``peak_step``
        When the cycle is highest: by the dates if there are any, with Monday as 0 and January as
        1. It is compared on a circle whose radius is the seasonal strength.

    Parameters
    ----------
    x, y : array_like
        Two series of any lengths from 3: vectors, or matrices of time by variables.
    period : int, optional
        The steps in a cycle; 1 for none. By default the `ts` frequency, or the day, week or year
        of the dates, or the lag at which the series clearly repeat.
    weights : array_like, optional
        The :math:`w_j`, in the order of the columns of `features`.

    Returns
    -------
    float

    References
    ----------
    Wang, Smith and Hyndman (2006). Characteristic-based clustering for time series data.
    *Data Mining and Knowledge Discovery* 13(3). doi:10.1007/s10618-005-0039-x

    Examples
    --------
    >>> diss_TRAITS([1, 2, 3], [11, 12, 13], period=1, weights=[1] * 8)
    10.0
    """
    checked = None if weights is None else _check_weights("weights", weights)
    return pair_value(NamedTraits(period, checked), x, y)
