"""What holds for every measure, driven by its flags: a new measure is tested here unasked."""

import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pytsclust
from pytsclust import diss, simulate
from pytsclust.core._panel import as_panel
from pytsclust.engine import _prepared, _sweep
from pytsclust.engine._measure import REQUIRED
from pytsclust.engine._registry import all_measures, find_measure
from pytsclust.engine._sweep import Engine

pytestmark = pytest.mark.filterwarnings("ignore::pytsclust.TSclustFlawWarning")

NEEDED = {"MINDIST.SAX": {"w": 2}, "PRED": {"h": 2, "B": 60, "seed": 1}}
VARIANTS = [
    ("AR.MAH", {"dependence": True, "corrected": True}),
    ("COR", {"beta": 2}),
    ("CORT", {"deltamethod": "DTW"}),
    ("DTWARP", {"step_pattern": "asymmetric"}),
    ("KL", {"symmetric": True}),
    ("PER", {"logarithm": True}),
    ("SPEC.LLR", {"method": "LK"}),
]
seeds = st.integers(0, 2**31 - 1)
few = settings(max_examples=3)


class Case:
    def __init__(self, name, options):
        self.name, self.options = name, options
        self.measure = find_measure(name)(**options)

    def __call__(self, series, **extra):
        result = diss(series, self.name, **self.options, **extra)
        return getattr(result, "statistic", None) if self.name == "AR.MAH" else first_part(result)

    def __repr__(self):
        return "-".join([self.name, *map(str, self.options.values())])


def first_part(result):
    return getattr(result, "dist", result)


CASES = [Case(name, NEEDED.get(name, {})) for name in all_measures()]
CASES += [Case(*variant) for variant in VARIANTS]


def each(condition=lambda measure: True):
    return pytest.mark.parametrize("case", [c for c in CASES if condition(c.measure)], ids=repr)


def frame(seed=0, length=64, count=4):
    phis = np.linspace(-0.7, 0.7, count)
    columns = [simulate.arima(length, ar=[phi], seed=seed + i) for i, phi in enumerate(phis)]
    return pd.DataFrame(dict(zip("abcdefghijkl", columns, strict=False)))


def pair_function(name):
    return getattr(pytsclust, f"diss_{name.replace('.', '_')}")


@each(lambda measure: measure.symmetric and not measure.random)
@few
@given(seed=seeds, order=st.permutations("abcd"))
def test_the_order_of_the_series_does_not_matter(case, seed, order):
    series = frame(seed)
    shuffled = case(series[order]).as_matrix().loc[series.columns, series.columns]
    assert_allclose(shuffled, case(series).as_matrix(), rtol=1e-9, atol=1e-12)


@each(lambda measure: measure.zero_for_equal)
@few
@given(seed=seeds)
def test_equal_series_are_at_exactly_zero(case, seed):
    series = frame(seed)
    assert case(series.assign(copy=series["b"]))["b", "copy"] == 0


@each(lambda measure: not measure.depends_on_set)
@few
@given(seed=seeds)
def test_the_pair_function_gives_the_entry_of_the_table(case, seed):
    series = frame(seed)
    value = pair_function(case.name)(series["b"], series["d"], **case.options)
    value = getattr(value, "statistic", value)
    assert type(value) is float
    assert value == pytest.approx(case(series)["b", "d"], rel=1e-12)


@each()
def test_threads_and_blocks_do_not_matter(case, monkeypatch):
    series = frame(count=9)
    expected = case(series, n_jobs=1)
    monkeypatch.setattr(_prepared, "block_side", lambda *_: 2)
    monkeypatch.setattr(_sweep, "_NOT_WORTH_A_THREAD_NANOSECONDS", 0)
    assert_array_equal(case(series, n_jobs=3), expected)


@each()
def test_two_sets_give_a_corner_of_the_table(case):
    series = frame(count=5)
    table = case(series[["a", "b"]], against=series[["c", "d", "e"]])
    pd.testing.assert_frame_equal(table, case(series).as_matrix().iloc[:2, 2:])


@each()
def test_features_can_travel_to_a_cluster(case):
    prepared = Engine().prepare(case.measure, as_panel(frame()))
    pairs = np.array([0, 1]), np.array([2, 3])
    assert_array_equal(
        pickle.loads(pickle.dumps(prepared)).compare(*pairs), prepared.compare(*pairs)
    )


@each()
def test_any_dtype_gives_the_float64_result_and_the_input_is_untouched(case):
    rows = (frame().to_numpy().T * 5000).clip(-30000, 30000).astype(np.int16)
    exact = rows.astype(float)
    exact.flags.writeable = False
    assert_array_equal(case(rows), case(exact))
    assert_array_equal(exact, rows)


@each()
@pytest.mark.parametrize("bad", [np.nan, np.inf, "text"])
def test_a_bad_value_names_its_series(case, bad):
    series = frame().astype(object)
    series.loc[7, "b"] = bad
    with pytest.raises((TypeError, ValueError), match=r"series 'b'.*position 7"):
        case(series)


@each()
@pytest.mark.parametrize("level", [0, 0.1])
def test_a_constant_series_is_accepted_or_named_as_the_flag_says(case, level):
    series = frame().assign(b=level)
    if case.measure.constant_series:
        assert np.isfinite(case(series)).all()
    else:
        with pytest.raises(ValueError, match="'b' is constant"):
            case(series)


@each()
def test_unequal_lengths_are_accepted_or_named_as_the_flag_says(case):
    series = frame(length=140)
    series.loc[120:, "b"] = np.nan
    if case.measure.unequal_lengths:
        assert np.isfinite(case(series, na="trim")).all()
    else:
        with pytest.raises(ValueError, match=r"140 values and series 'b' has 120.*DTWARP"):
            case(series, na="trim")


@each(lambda measure: not measure.multivariate)
def test_multivariate_series_are_refused(case):
    with pytest.raises(ValueError, match=r"2 variables.*DTWARP"):
        case([frame().to_numpy()[:, :2]] * 2)


def assert_finite_or_explained(case, series):
    try:
        values = case(series)
    except ValueError as error:
        assert "series '" in str(error)
    else:
        assert np.isfinite(values).all()


@each()
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_short_series_give_a_value_or_an_error_that_names_one(case):
    for length in range(1, 13):
        assert_finite_or_explained(case, frame(length=length))


@each()
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_degenerate_series_give_a_value_or_an_error_that_names_one(case):
    series, time = frame(count=2), np.arange(64.0)
    for odd in (time, (-1) ** time, time == 20, 1e200 * series["a"], 1e-200 * series["a"]):
        assert_finite_or_explained(case, series.assign(b=odd * 1.0))


@each(lambda measure: not measure.random and measure.name not in ("CDM", "NCD"))
def test_small_differences_far_from_zero_keep_their_digits(case):
    far = 1e9 + 1e-3 * frame()
    near = far - 1e9  # exact
    if np.allclose(case(near + near.std().max()), case(near), rtol=1e-7, atol=0):  # blind to level
        assert_allclose(case(far), case(near), rtol=1e-6)
    else:
        assert np.isfinite(case(far)).all()


@pytest.mark.parametrize("name", all_measures())
def test_the_pair_function_has_the_options_defaults_and_dotted_name_of_its_measure(name):
    function, dotted = pair_function(name), diss
    for part in name.split("."):
        dotted = getattr(dotted, part)
    assert dotted is function
    parameters = inspect.signature(function).parameters
    for option in find_measure(name).options():
        if option.name in parameters and option.default is not REQUIRED:
            assert parameters[option.name].default == option.default, option.name
