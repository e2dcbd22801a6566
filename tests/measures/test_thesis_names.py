from functools import partial

import numpy as np
import pandas as pd
import pytest

import pytsclust
from pytsclust import diss, distance_EUCL, stat_ts_dist
from pytsclust.engine._method import resolve_method

ROWS = np.random.default_rng(0).normal(size=(3, 80)).cumsum(axis=1)
# The thesis's name and options, and the METHOD and options that they stand for.
NAMES = [
    ("EUCL", {}, "EUCL", {}),
    ("ACFU", {}, "ACF", {}),
    ("ACFG", {}, "ACF", {"p": 0.05}),
    ("ACFG", {"p": 0.5}, "ACF", {"p": 0.5}),
    ("PACFU", {}, "PACF", {}),
    ("PACFG", {}, "PACF", {"p": 0.05}),
    ("CEPST", {"k": 25}, "AR.LPC.CEPS", {"k": 25}),
    ("CHOUAK_DTW", {}, "CORT", {"k": 1, "deltamethod": "DTW"}),
    ("CHOUAK_FRECH", {"k": 3}, "CORT", {"k": 3, "deltamethod": "Frechet"}),
    ("P", {}, "PER", {}),
    ("NP", {}, "PER", {"normalize": True}),
    ("LNP", {}, "PER", {"normalize": True, "logarithm": True}),
    ("INTEGP", {}, "INT.PER", {}),
    ("W_LK", {}, "SPEC.LLR", {"method": "LK"}),
    ("W_LS", {}, "SPEC.LLR", {"method": "LS"}),
    ("GLK", {}, "SPEC.GLK", {}),
    ("ISD", {"corrected": True}, "SPEC.ISD", {"corrected": True}),
]


@pytest.mark.parametrize(("name", "options", "method", "method_options"), NAMES)
def test_each_name_is_its_measure_and_takes_the_fast_path(name, options, method, method_options):
    function = getattr(pytsclust, f"distance_{name}")
    function = partial(function, **options) if options else function
    expected = diss(ROWS, method, **method_options)
    assert function(ROWS[0], ROWS[2]) == pytest.approx(expected[0, 2], rel=1e-12)
    assert resolve_method(function).name == method
    assert np.array_equal(stat_ts_dist(ROWS, function), expected)


def test_a_measure_that_depends_on_the_set_is_called_pair_by_pair():
    pairs = [pytsclust.diss_PDC(ROWS[i], ROWS[j]) for i, j in [(0, 1), (0, 2), (1, 2)]]
    assert resolve_method(pytsclust.diss_PDC).name != "PDC"
    assert np.asarray(stat_ts_dist(ROWS, pytsclust.diss_PDC)).tolist() == pairs


def test_any_function_gets_the_earlier_series_first():
    d = stat_ts_dist([[1, 0], [2, 0], [3, 0]], lambda x, y: 10 * x[0] + y[0])
    assert np.asarray(d).tolist() == [12, 13, 23]


def test_a_frame_holds_a_series_a_row():
    d = stat_ts_dist(pd.DataFrame(ROWS, index=["x", "y", "z"]), distance_EUCL)
    assert d["x", "z"] == pytest.approx(np.linalg.norm(ROWS[0] - ROWS[2]))
    dated = pd.DataFrame(ROWS.T, index=pd.date_range("2020", periods=80))
    with pytest.raises(ValueError, match=r"rows of this DataFrame are times\. Pass frame\.T"):
        stat_ts_dist(dated, distance_EUCL)


def test_a_name_is_no_function():
    with pytest.raises(TypeError, match="dist_fun must be a function"):
        stat_ts_dist(ROWS, "EUCL")
