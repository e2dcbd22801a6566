import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pytsclust import preprocess, ts

NAN = np.nan


@given(
    st.lists(st.integers(5, 12), min_size=1, max_size=4),
    st.booleans(),
    st.integers(0, 3),
    st.booleans(),
    st.integers(0, 100),
)
def test_equals_the_steps_taken_one_series_at_a_time(lengths, logarithm, times, standardize, seed):
    rng = np.random.default_rng(seed)
    series = [rng.uniform(1, 9, length) for length in lengths]
    result = preprocess(series, logarithm=logarithm, differences=times, standardize=standardize)
    for original, found in zip(series, result, strict=True):
        expected = np.diff(np.log(original) if logarithm else original, times)
        if standardize:
            expected = (expected - expected.mean()) / expected.std(ddof=1)
        np.testing.assert_allclose(found, expected, atol=1e-10)


def test_a_frame_keeps_its_names_and_times_and_is_not_changed():
    frame = pd.DataFrame({"a": [1, NAN, 5], "b": [2, 3, 7]}, pd.date_range("2024", periods=3))
    before = frame.copy()
    result = preprocess(frame, na="interpolate", differences=1)
    expected = pd.DataFrame({"a": [2.0, 2.0], "b": [1.0, 4.0]}, frame.index[1:])
    pd.testing.assert_frame_equal(result, expected)
    pd.testing.assert_frame_equal(frame, before)


def test_trimmed_series_keep_their_own_times():
    frame = pd.DataFrame({"a": [NAN, 1, 2, 4], "b": [1, 3, 6, NAN]}, list("wxyz"))
    result = preprocess(frame, na="trim", differences=1)
    assert {name: each.to_dict() for name, each in result.items()} == {
        "a": {"y": 1, "z": 2},
        "b": {"x": 2, "y": 3},
    }
    assert list(preprocess(frame[["a"]], na="trim").index) == ["x", "y", "z"]


def test_dropping_names_what_is_left_out():
    with pytest.warns(UserWarning, match="'a'"):
        result = preprocess(pd.DataFrame({"a": [1, NAN], "b": [1, 2]}), na="drop")
    assert list(result.columns) == ["b"]


def test_each_form_comes_back_as_it_came():
    rows = np.array([[1, 2, 4], [5, 3, 2]])
    assert preprocess(rows, differences=1).tolist() == [[1, 2], [-2, -1]]
    assert preprocess(rows[0], differences=1).tolist() == [1, 2]
    assert preprocess([1, None, 3], na="interpolate").tolist() == [1, 2, 3]
    assert preprocess(pd.Series([1, 2, 4], name="a"), differences=1).to_dict() == {1: 1, 2: 2}
    assert preprocess({"a": ts(rows[0], frequency=4)}, logarithm=True)["a"].frequency == 4
    assert preprocess(np.arange(12).reshape(2, 3, 2), differences=1).shape == (2, 2, 2)


@pytest.mark.parametrize(
    "values", [1e9 + 1e-3 * np.arange(3), [0, 1e300, 2e300], [0, 1e-300, 2e-300]]
)
def test_standardizing_extreme_values(values):
    np.testing.assert_allclose(preprocess(values, standardize=True), [-1, 0, 1], atol=1e-3)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([1, 0, 2], {"logarithm": True}, "'b' has the value 0"),
        ([1, 2], {"differences": 2}, "nothing of series 'b'"),
        ([0.1, 0.1, 0.1], {"standardize": True}, "'b' is constant"),
        ([0.1, 0.2, 0.3, 0.4], {"standardize": True, "differences": 1}, "'b' is constant once"),
        ([1, NAN, 2], {}, "'b' has a missing value"),
        ([1e308, -1e308, 1e308], {"differences": 1}, "'b' .*too large"),
        ([1, 2, 3], {"differences": -1}, "differences must be"),
    ],
)
def test_refusals_name_the_series(values, options, message):
    with pytest.raises(ValueError, match=message):
        preprocess({"a": [1, 2, 4, 9], "b": values}, **options)
