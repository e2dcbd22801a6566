"""Calls of R's TSdist package."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import RandomState

from pytsclust.core._typing import FloatArray
from r_reference.neighbours._inputs import rows, smooth, tied
from r_reference.neighbours._language import Case, Package

PACKAGES = ["dtw", "TSdist"]
R, BASE, DTW = Package("tsdist"), Package(), Package("dtw")

_BAND = {"window_type": "sakoechiba", "window_size": 9}
# Each distance by name, with its function and some options.
_ONE_LENGTH: list[tuple[str, str, dict[str, Any]]] = [
    ("euclidean", "Euclidean", {}),
    ("manh", "Manhattan", {}),
    ("infnorm", "InfNorm", {}),
    ("minkowski", "Minkowski", {"p": 3}),
    ("fourier", "Fourier", {}),
    ("fourier", "Fourier", {"n": 30}),
    ("sts", "STS", {}),
    ("dissim", "Dissim", {}),
    ("lb.keogh", "LBKeogh", {"window_size": 5}),
    ("cor", "Cor", {"beta": 2}),
    ("cort", "Cort", {"deltamethod": "DTW"}),
    ("cid", "CID", {}),
    ("acf", "ACF", {"p": 0.1}),
    ("per", "Per", {"logarithm": True, "normalize": True}),
    ("int.per", "IntPer", {"normalize": False}),
    ("mindist.sax", "MindistSax", {"w": 8, "alpha": 5}),
    ("pdc", "PDC", {}),
    ("pdc", "PDC", {"m": 4}),
    ("spec.llr", "SpecLLR", {"alpha": 0.3}),
    ("spec.llr", "SpecLLR", {"method": "LK", "n": 20}),
    ("spec.isd", "SpecISD", {"n": 30}),
    ("spec.glk", "SpecGLK", {}),
    ("pred", "Pred", {"h": 2, "B": 60}),
]
_ANY_LENGTHS: list[tuple[str, str, dict[str, Any]]] = [
    ("ccor", "CCor", {}),
    ("ccor", "CCor", {"lag_max": 3}),
    ("dtw", "DTW", {}),
    ("dtw", "DTW", {"step": DTW.asymmetric, "open_begin": True, **_BAND}),
    ("tam", "TAM", {}),
    ("erp", "ERP", {"g": 0.5}),
    ("erp", "ERP", {"g": 0, "sigma": 8}),
    ("edr", "EDR", {"epsilon": 0.4, "sigma": 8}),
    ("lcss", "LCSS", {"epsilon": 0.4}),
    ("tquest", "Tquest", {"tau": 0.3}),
    ("frechet", "Frechet", {"timeScale": 0.5, "FrechetSumOrMax": "sum"}),
    ("pacf", "PACF", {"lag_max": 6}),
    ("cdm", "CDM", {}),
    ("ncd", "NCD", {"type": "gzip"}),
    ("ar.pic", "ARPic", {}),
    ("ar.lpc.ceps", "ARLPCCeps", {"k": 20}),
    ("ar.mah.statistic", "", {}),
    ("ar.mah.pvalue", "", {}),
]
# R finds these by an optimiser or by quadrature, which is no more exact.
_TOLERANCES = {"spec.llr": 2e-3, "spec.isd": 2e-3, "spec.glk": 2e-3, "pred": 2e-2, "dissim": 1e-7}


def _times(random: RandomState, count: int, end: float | None = None) -> FloatArray:
    times = random.choice([0.5, 1, 1, 1.25], count).cumsum()
    return times if end is None else (1 + (end - 1) * (times - times[0]) / np.ptp(times)).round(6)


def _by_name(random: RandomState) -> Iterator[Case]:
    for entry in _ONE_LENGTH + _ANY_LENGTHS:
        name, function, options = entry
        how: dict[str, Any] = {"seed": 3, "tolerance": _TOLERANCES.get(name, 1e-9)}
        X: Any = rows(random, 3, 40)
        Y: Any = rows(random, 3, 40)
        if entry in _ANY_LENGTHS:
            X, Y = ([row[: random.randint(33, 41)] for row in each] for each in (X, Y))
        if function:
            yield Case(getattr(R, f"{function}Distance")(X[0], X[1], **options), **how)
        yield Case(R.TSDistances(X[0], X[1], distance=name, **options), **how)
        yield Case(R.TSDatabaseDistances(X, name, **options), **how)
        yield Case(R.TSDatabaseDistances(X[:2], Y, distance=name, **options), **how)


def _sets(random: RandomState) -> Iterator[Case]:
    X, Y, both = rows(random, 3, 40), rows(random, 3, 40), ("statistic", "pvalue")
    for options in ({}, {"dependence": True}):
        yield Case(R.TSDistances(X[0], X[1], "ar.mah", **options), ("statistic", "p_value"))
        yield Case(R.TSDatabaseDistances(X, distance="ar.mah", **options), both)
        yield Case(R.TSDatabaseDistances(X, Y, "ar.mah", **options), both)
        yield Case(R.TSDatabaseDistances(X, "ar.mah.statistic", **options))
    uneven = [X[0], X[1, :30], X[2, :35]]
    yield Case(R.TSDatabaseDistances(uneven, "ar.mah"), both)
    yield Case(R.TSDatabaseDistances(uneven, list(Y), "ar.mah"), both)
    orders = np.array([[1, 0, 0], [2, 0, 0], [1, 1, 0]])
    for name in ("ar.pic", "ar.lpc.ceps"):
        fitted = {"tolerance": 2e-3}
        yield Case(R.TSDatabaseDistances(X, distance=name, order_x=orders), **fitted)
        yield Case(
            R.TSDatabaseDistances(X, Y, name, order_x=orders, order_y=orders[::-1]), **fitted
        )
        yield Case(R.TSDatabaseDistances(X, Y, name, order_y=orders), **fitted)
        yield Case(R.TSDatabaseDistances(X, Y, name, order_x=orders), **fitted)
    seasons = [{"order": (1, 0, 0), "period": period} for period in (2, 3, 4)]
    call = R.TSDatabaseDistances(X, "ar.lpc.ceps", order_x=orders[[0, 1, 0]], seasonal_x=seasons)
    yield Case(call, **fitted)
    each = {"logarithms_x": (True, False, False), "differences_x": (1, 1, 1)}
    call = R.TSDatabaseDistances(X + 20, distance="pred", h=1, B=60, **each)
    yield Case(call, seed=5, tolerance=_TOLERANCES["pred"])
    yield Case(R.TSDatabaseDistances(X, "spec.isd"), tolerance=_TOLERANCES["spec.isd"])
    yield Case(R.TSDatabaseDistances(pd.DataFrame(X), "euclidean"))
    quarterly = [BASE.ts(row, start=2000, frequency=4) for row in X]
    for name in ("sts", "dissim", "frechet", "per"):
        yield Case(R.TSDistances(*quarterly[:2], distance=name), tolerance=1e-7)
        yield Case(R.TSDatabaseDistances(quarterly, name), tolerance=1e-7)
        yield Case(R.TSDatabaseDistances(BASE.ts(X.T, frequency=4), name), tolerance=1e-7)


def _pairs(random: RandomState) -> Iterator[Case]:
    for _ in range(6):
        n = random.randint(4, 14)
        m = n + random.randint(-2, 3)
        x, y, tx, ty = tied(random, n), tied(random, m), _times(random, n), _times(random, m)
        sigma = random.randint(1, 4)
        yield Case(R.ERPDistance(x, y, random.randint(3), sigma))
        yield Case(R.ERPDistance(100 + x / 8, 100 + y / 8, 0, sigma))
        yield Case(R.EDRDistance(x, y, random.randint(4), sigma))
        yield Case(R.LCSSDistance(x, y, random.randint(2), sigma))
        yield Case(R.TAMDistance(x, y))
        yield Case(R.TquestDistance(x, y, tau=random.randint(3)))
        yield Case(R.TquestDistance(x, y, tx, ty, random.randint(3)))
        yield Case(R.TquestDistance(x, y, np.arange(1, n + 1), np.arange(1, m + 1), 1))
        yield Case(R.TquestDistance(x, y, tx=tx, tau=1))
        yield Case(R.FrechetDistance(x, y, tx, ty, timeScale=0.7))
        x, y = smooth(random, n), smooth(random, m)
        yield Case(R.DissimDistance(x, y), tolerance=1e-7)
        yield Case(R.DissimDistance(x, y, ty=ty), tolerance=1e-7)
        yield Case(
            R.DissimDistance(x, y, _times(random, n, 9), _times(random, m, 9)), tolerance=1e-7
        )
        yield Case(R.STSDistance(x, smooth(random, n), tx, tx + 2))
    x, y = rows(random, 2, 12)
    times = _times(random, 12)
    for name in ("sts", "dissim", "frechet"):
        yield Case(R.TSDistances(x, y, times, times, name), tolerance=1e-7)
    yield Case(R.TSDistances(x, y, times, times, "tquest", tau=0))
    yield Case(R.STSDistance(x, y, ty=times))
    yield Case(R.FrechetDistance(x, y, tx=times))
    yield Case(R.LPDistance(x, y, "mink", p=4))
    yield Case(R.CCorDistance(x, x + y / 100))
    yield Case(R.LBKeoghDistance(x, y, 4))
    yield Case(R.LBKeoghDistance(x, y, 13))
    yield Case(R.CCorDistance(x, y, 12))
    yield Case(R.FourierDistance(x, y, 13))
    yield Case(R.MinkowskiDistance(x, y, 1.5))
    yield Case(R.EuclideanDistance(x, y[1:]))
    yield Case(R.STSDistance(x, y, times, 2 * times))
    yield Case(R.DissimDistance(x, y, times, 2 * times))


def _learning(random: RandomState) -> Iterator[Case]:
    truth, classes = random.permutation(9) % 3 + 1, random.permutation(9) + 1
    for name, options in [("manhattan", {}), ("tam", {}), ("lcss", {"epsilon": 1})]:
        train, test = tied(random, 9, 6), tied(random, 7, 6)
        X = rows(random, 9, 20)
        yield Case(R.KMedoids(X, 3, name, **options))
        yield Case(R.KMedoids(X, 2, truth, name, **options), ("clustering", "F"))
        yield Case(R.OneNN(train, classes, test, name, **options), seed=7)
        call = R.OneNN(train, truth, test, truth[:7], name, **options)
        yield Case(call, ("classes", "error"), seed=8)
    X = rows(random, 9, 50)
    yield Case(R.KMedoids(X, 4, ground_truth=truth, distance="erp", g=0), ("clustering", "F"))
    yield Case(R.OneNN(X, classes, X[:4], "lcss", epsilon=1.5), seed=9)
    yield Case(R.OneNN(X, classes, rows(random, 4, 50), "ccor"), seed=9)


def cases(random: RandomState) -> Iterator[Case]:
    """Try every distance as a function and by name, with times, ties and invalid input."""
    for group in (_by_name, _sets, _pairs, _learning):
        yield from group(random)
