"""Hypothesis strategies for calls of TSclust: a strategy for each measure and other function."""

import numpy as np
from hypothesis import strategies as st
from scipy.signal import lfilter

from pytsclust import Dist, ts
from pytsclust.parity._call import Call

SEEDS = st.integers(1, 2**31 - 1)


def _arma(rng, length):
    first, second = rng.uniform(-0.9, 0.9, 2)  # partial autocorrelations, and so stationary
    ar = [1, -first * (1 - second), -second]
    return lfilter([1, rng.uniform(-0.5, 0.5)], ar, rng.standard_normal(length + 50))[50:]


def _wave(rng, length):
    return 3 * np.sin(np.arange(length) * rng.uniform(0.1, 3)) + rng.standard_normal(length)


_KINDS = {
    "arma": _arma,
    "wave": _wave,
    "walk": lambda rng, length: np.cumsum(rng.normal(0.1, 1, length)),
    "prices": lambda rng, length: (100 * np.exp(np.cumsum(rng.normal(0, 0.02, length)))).round(2),
    "ties": lambda rng, length: np.round(1.5 * _arma(rng, length)),
    "counts": lambda rng, length: rng.poisson(0.7, length).astype(float),
    "outliers": lambda rng, length: rng.standard_t(2, length),
}


@st.composite
def panels(draw, count, shortest, longest, unequal=False):
    """Series that are not constant, in a common unit; at times two are twins, or nearly."""
    rng = np.random.default_rng(draw(SEEDS))
    # Hypothesis favours the ends of a range, so most lengths are drawn here.
    lengths = rng.integers(shortest, longest, count, endpoint=True)
    if draw(st.integers(0, 4)) == 4:
        lengths[0] = draw(st.integers(shortest, shortest + 10))
    if not (unequal and draw(st.booleans())):
        lengths[:] = lengths[0]
    scale = draw(st.sampled_from([1, 1, 1, 1e-3, 1e4]))
    level = draw(st.sampled_from([0, 0, 0, 1000]))
    series = [_KINDS[draw(st.sampled_from(list(_KINDS)))](rng, length) for length in lengths]
    if draw(st.integers(0, 14)) == 14:
        series[1] = series[0] + draw(st.sampled_from([0, 1e-3])) * _arma(rng, len(series[0]))
    for values in series:
        values[-1] += np.ptp(values) == 0
    return [scale * (values + level) for values in series]


def options(**optional):
    return st.fixed_dictionaries({}, optional=optional)


def fractions(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda number: number / 100)


@st.composite
def measure_calls(
    draw, method, settings=None, shortest=3, longest=150, unequal=False, frequencies=False
):
    """A call of the pair function, or of diss on a few series."""
    by_pair = method != "DWT" and draw(st.booleans())
    series = draw(panels(2 if by_pair else draw(st.integers(2, 4)), shortest, longest, unequal))
    if frequencies:
        frequency = draw(st.sampled_from([1, 1, 4, 12]))
        series = [ts(values, frequency=frequency) for values in series]
    if callable(settings):
        settings = settings(series, by_pair)
    given = {} if settings is None else draw(settings)
    if by_pair:
        return Call.of(f"diss.{method}", series, given, draw(SEEDS))
    return Call.of("diss", (series, method), given, draw(SEEDS))


def _for_each(name, values, by_pair, through_diss=None):
    if by_pair:
        return {f"{name}_{side}": value for side, value in zip("xy", values, strict=True)}
    return {through_diss or name: values}


@st.composite
def _warping(draw, series, by_pair):
    patterns = "symmetric1 symmetric2 symmetricP05 symmetricP2 asymmetric asymmetricP1 typeIb "
    patterns += "typeIcs typeIId typeIIIc typeIVc mori2006"
    given = draw(options(step_pattern=st.sampled_from(patterns.split())))
    window = draw(st.sampled_from(["none", "sakoechiba", "slantedband", "itakura"]))
    if window in ("sakoechiba", "slantedband"):
        given["window_size"] = draw(st.integers(0, 40))
    if given.get("step_pattern", "").startswith("asymmetric"):
        given |= draw(options(open_begin=st.booleans(), open_end=st.booleans()))
    return {"window_type": window, **given}


@st.composite
def _lags(draw, series, by_pair):
    lengths = [len(values) for values in series]
    lags = draw(st.integers(1, 60 if len(set(lengths)) == 1 else min(lengths) - 1))
    if draw(st.integers(0, 3)) < 3:
        return {"lag_max": lags, **draw(options(p=fractions(0.01, 0.99)))}
    root = np.random.default_rng(draw(SEEDS)).standard_normal([min(lags, min(lengths) - 1)] * 2)
    return {"lag_max": lags, "omega": root @ root.T}


@st.composite
def _orders(draw, series, by_pair):
    order = st.tuples(st.integers(1, 3), st.integers(0, 1), st.integers(0, 1))
    return _for_each("order", [draw(order) for _ in series], by_pair)


@st.composite
def _seasonal_orders(draw, series, by_pair):
    order = st.tuples(st.integers(0, 1), st.sampled_from([0, 0, 1]), st.integers(0, 1))
    seasons = [{"order": draw(order), "period": draw(st.sampled_from([2, 4]))} for _ in series]
    seasonal = _for_each("seasonal", seasons, by_pair) if draw(st.booleans()) else {}
    return draw(_orders(series, by_pair)) | seasonal | draw(options(k=st.integers(5, 120)))


@st.composite
def _maharaj(draw, series, by_pair):
    paired = len(set(map(len, series))) == 1 and draw(st.booleans())
    return {"dependence": paired, "permissive": draw(st.integers(0, 5)) < 5}


@st.composite
def _words(draw, series, by_pair):
    frames = draw(st.integers(1, min(map(len, series))))
    return {"w": frames, **draw(options(alpha=st.integers(2, 12)))}


@st.composite
def _forecasts(draw, series, by_pair):
    logarithms = [bool(values.min() > 0) and draw(st.booleans()) for values in series]
    differences = [draw(st.integers(0, 2)) for _ in series]
    return (
        {"h": draw(st.integers(1, 5)), "B": draw(st.integers(50, 150))}
        | _for_each("logarithm", logarithms, by_pair, "logarithms")
        | _for_each("differences", differences, by_pair)
    )


@st.composite
def _model_forecasts(draw):
    models = [draw(st.sampled_from(["arima", "arima", "ets"])) for _ in "xy"]
    settings = {"h": draw(st.integers(1, 4)), "B": 100, "models": models}
    return Call.of("diss.PRED", draw(panels(2, 40, 80)), settings, draw(SEEDS))


@st.composite
def _with_odd_series(draw, calls, odd):
    """A call whose last series is replaced by ``odd(first, last)``."""
    call = draw(calls)
    first, *others, last = call.series
    series = iter([first, *others, odd(first, last)])
    return call.with_series(lambda _: next(series))


@st.composite
def _words_of_counts(draw):
    """Short series of counts, in which a frame's mean often equals the series'."""
    rng, length = np.random.default_rng(draw(SEEDS)), draw(st.integers(6, 12))
    series = [rng.permutation([0.0, 1, *rng.poisson(1, length - 2)]) for _ in "xy"]
    return Call.of("diss.MINDIST.SAX", (*series, draw(st.sampled_from([3, 5])), 10), {})


@st.composite
def _frames(draw):
    [x, _] = draw(panels(2, 2, 100))
    return Call.of("PAA", (x, draw(st.integers(1, len(x)))), {})


@st.composite
def _symbols(draw):
    values = draw(st.lists(fractions(-3, 3), min_size=1, max_size=20))
    return Call.of("convert.to.SAX.symbol", (values, draw(st.integers(2, 20))), {})


@st.composite
def _word_distances(draw):
    alphabet, size = draw(st.integers(2, 12)), draw(st.integers(1, 12))
    word = st.lists(st.integers(1, alphabet), min_size=size, max_size=size)
    return Call.of("MINDIST.SAX", (draw(word), draw(word), alphabet, draw(st.integers(12, 99))), {})


def _dists(size, values):
    pairs = size * (size - 1) // 2
    return st.lists(values, min_size=pairs, max_size=pairs).map(Dist)


def _labels(size):
    return st.lists(st.integers(1, 4), min_size=size, max_size=size)


@st.composite
def _p_value_clusters(draw):
    levels = st.sampled_from([0.01, 0.05, 0.2, 0.5])
    p_values = draw(_dists(draw(st.integers(2, 9)), fractions(0, 1) | levels))
    return Call.of("pvalues.clust", (p_values, draw(levels)), {})


def _as_square(call):
    p_values = call.arguments["pvalues"]
    return call.with_arguments(pvalues=p_values.as_matrix().to_numpy() + np.eye(p_values.size))


@st.composite
def _evaluations(draw):
    labels = _labels(draw(st.integers(2, 20)))
    return Call.of("cluster.evaluation", (draw(labels), draw(labels)), {})


@st.composite
def _neighbors(draw):
    size = draw(st.integers(3, 9))
    distances = draw(_dists(size, st.integers(1, draw(st.sampled_from([3, 10, 1000])))))
    return Call.of("loo1nn.cv", (distances, draw(_labels(size))), {}, draw(SEEDS))


_FLAG = st.booleans()
_GRID = st.integers(5, 80)
_ALPHA = fractions(0.05, 0.95)
_PATTERNS = options(m=st.integers(2, 7), t=st.integers(1, 3))
_COMPRESSOR = options(type=st.sampled_from(["min", "gzip", "bzip2", "xz"]))
_CORT = options(k=fractions(0, 5), deltamethod=st.sampled_from(["Euclid", "DTW", "Frechet"]))
_FRECHET = options(timeScale=fractions(0, 2), FrechetSumOrMax=st.sampled_from(["max", "sum"]))
_LIKELIHOOD = st.fixed_dictionaries(
    {"method": st.just("LK")}, optional={"alpha": _ALPHA, "n": _GRID}
)
_ADAPTIVE = st.fixed_dictionaries({"n": st.just(0)}, optional={"alpha": _ALPHA})

#: The lengths keep R's time for a call to a fraction of a second.
CALLS = {
    "ACF": measure_calls("ACF", _lags, unequal=True),
    "AR.LPC.CEPS": measure_calls("AR.LPC.CEPS", options(k=st.integers(1, 60)), 8, unequal=True),
    "AR.LPC.CEPS with orders": measure_calls("AR.LPC.CEPS", _seasonal_orders, 50, unequal=True),
    "AR.MAH": measure_calls("AR.MAH", _maharaj, 12, 100, unequal=True),
    "AR.MAH with twins": _with_odd_series(
        measure_calls("AR.MAH", st.just({"dependence": True}), 30, 60), lambda first, _: 2 * first
    ),
    "AR.PIC": measure_calls("AR.PIC", options(permissive=_FLAG), unequal=True),
    "AR.PIC with orders": measure_calls("AR.PIC", _orders, 40, unequal=True),
    "CDM": measure_calls("CDM", _COMPRESSOR, unequal=True),
    "CID": measure_calls("CID"),
    "COR": measure_calls("COR", options(beta=fractions(0, 5))),
    "CORT": measure_calls("CORT", _CORT, longest=30),
    "DTWARP": measure_calls("DTWARP", _warping, 2, 60, unequal=True),
    "DWT": measure_calls("DWT"),
    "EUCL": measure_calls("EUCL", shortest=2),
    "FRECHET": measure_calls("FRECHET", _FRECHET, 2, 30, unequal=True),
    "INT.PER": measure_calls("INT.PER", options(normalize=_FLAG), 4, frequencies=True),
    "MINDIST.SAX": measure_calls("MINDIST.SAX", _words, unequal=True),
    "MINDIST.SAX of counts": _words_of_counts(),
    "NCD": measure_calls("NCD", _COMPRESSOR, unequal=True),
    "PACF": measure_calls("PACF", _lags, unequal=True),
    "PDC": measure_calls("PDC", _PATTERNS, 25),
    "PDC of any lengths": measure_calls("PDC", _PATTERNS, 25, unequal=True),
    "PDC with a rising series": _with_odd_series(
        measure_calls("PDC", None, 25), lambda _, last: np.sort(last)
    ),
    "PER": measure_calls("PER", options(logarithm=_FLAG, normalize=_FLAG), 4, frequencies=True),
    "PRED": measure_calls("PRED", _forecasts, 20, 60),
    "PRED of any lengths": measure_calls("PRED", _forecasts, 20, 60, unequal=True),
    "PRED with models": _model_forecasts(),
    "SPEC.GLK": measure_calls("SPEC.GLK", None, 10, 100, frequencies=True),
    "SPEC.ISD": measure_calls("SPEC.ISD", options(n=_GRID), 10, 70, frequencies=True),
    "SPEC.LLR": measure_calls("SPEC.LLR", options(alpha=_ALPHA, n=_GRID), 10, frequencies=True),
    "SPEC.LLR with LK": measure_calls("SPEC.LLR", _LIKELIHOOD, 10, 70, frequencies=True),
    "SPEC.LLR with n=0": measure_calls("SPEC.LLR", _ADAPTIVE, 16, 80),
    "PAA": _frames(),
    "convert.to.SAX.symbol": _symbols(),
    "MINDIST.SAX of words": _word_distances(),
    "pvalues.clust": _p_value_clusters(),
    "pvalues.clust of a matrix": _p_value_clusters().map(_as_square),
    "cluster.evaluation": _evaluations(),
    "loo1nn.cv": _neighbors(),
}
