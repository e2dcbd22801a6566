"""The distances between autoregressions, worked out from the models that R itself fits."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.parity._call import Call
from pytsclust.parity._case import Ask
from pytsclust.parity._outcome import Outcome


def from_r_fits(ask_r: Ask, call: Call) -> Outcome:
    """AR.PIC or AR.LPC.CEPS with given orders, TSclust's flaws included."""
    terms = call.arguments.get("k", 50) if call.method == "AR.LPC.CEPS" else None
    models = []
    for x, order, season in zip(
        call.series, call.per_series("order"), call.per_series("seasonal"), strict=True
    ):
        model = _automatic(ask_r, x, terms) if order is None else _given(ask_r, x, order, season)
        if model is None:
            return Outcome.of_error("R cannot fit the model.")
        models.append(model)
    return Outcome.of([_model_distance(x, y, terms) for x, y in combinations(models, 2)])


@dataclass(frozen=True)
class _Model:
    """The AR part, the whole model as an AR, and TSclust's reading of it, where it has one.

    TSclust's cepstrum has at least twice `reach` terms.
    """

    ar: FloatArray
    whole: FloatArray
    as_read: FloatArray | None
    reach: int


def _automatic(ask_r: Ask, x: FloatArray, terms: int | None) -> _Model | None:
    most = None if terms is None else min(len(x) - 1, terms)
    answer = ask_r(Call("stats.ar", {"x": x, "order_max": most}))
    if not answer.finite:
        return None
    ar = answer.parts["value"]
    return _Model(ar, ar, ar, len(ar))


def _given(ask_r: Ask, x: FloatArray, order: Any, season: Any) -> _Model | None:
    seasonal_order, period = (season["order"], season.get("period")) if season else ((0, 0, 0), 0)
    period = int(period if period and period > 0 else max(1, getattr(x, "frequency", 1)))
    differenced = order[1] + seasonal_order[1] > 0
    model = {"order": order, "seasonal_order": seasonal_order, "period": period}
    fit = ask_r(Call("stats.arima", {"x": x - x[0] if differenced else x, **model}))
    if not fit.finite:
        return None

    def times(seasonal: FloatArray) -> FloatArray:
        spread = np.zeros(len(seasonal) * period + 1)
        spread[::period] = np.append(1, -seasonal)
        return -np.convolve(np.append(1, -fit.parts["plain"]), spread)[1:]

    as_read: FloatArray | None = fit.parts["plain"]
    if seasonal_order[0] > 0:
        as_read = None if differenced else times(fit.parts["misread"])
    return _Model(fit.parts["ar"], times(fit.parts["seasonal"]), as_read, 50 * period)


def _model_distance(x: _Model, y: _Model, terms: int | None) -> float:
    if terms is None:
        first, second = (np.pad(one.ar, (0, len(other.ar))) for one, other in ((x, y), (y, x)))
    elif x.as_read is None or y.as_read is None:
        first, second = _cepstrum(x.whole, terms), _cepstrum(y.whole, terms)
    else:
        lengths = max(terms, 2 * x.reach), max(terms, 2 * y.reach)
        first = np.resize(_cepstrum(x.as_read, lengths[0]), max(lengths))
        second = np.resize(_cepstrum(y.as_read, lengths[1]), max(lengths))
    return float(np.linalg.norm(first - second))


def _cepstrum(ar: FloatArray, terms: int) -> FloatArray:
    ar, cepstrum = np.pad(ar, (0, terms)), np.zeros(terms)
    for n in range(1, terms + 1):
        m = np.arange(1, n)
        cepstrum[n - 1] = ar[n - 1] + ((1 - m / n) * ar[m - 1]) @ cepstrum[n - m - 1]
    return cepstrum
