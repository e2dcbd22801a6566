"""What `compare` promises, beside the numbers."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import wraps

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pytsclust
from pytsclust import Dist, diss_ACF, runif, set_seed
from pytsclust.parity import compare

X = np.random.default_rng(0).standard_normal((4, 40))


@pytest.fixture
def robjects():
    from rpy2 import robjects

    return robjects


def test_report_has_both_values_errors_times_and_versions():
    report = compare(diss_ACF, X[0], X[1], 0.05)
    assert (report.function, report.method, report.verdict) == ("diss.ACF", "ACF", "agrees")
    assert report.python_value == diss_ACF(X[0], X[1], p=0.05)
    assert report.absolute_error == abs(report.python_value - report.r_value)
    assert report.relative_error == report.absolute_error / report.r_value <= report.tolerance
    assert report.python_seconds > 0 and report.r_seconds > 0
    assert f"TSclust {report.tsclust_version}, R {report.r_version}" in repr(report)


def test_compound_results_come_back_with_our_names_and_warnings_are_kept():
    report = compare("diss", X, "AR.MAH")
    assert isinstance(report.r_value["p_value"], Dist)
    assert any("corrected=True" in message for message in report.warnings)
    fields = compare("diss_PRED", X[0], X[1], 1, B=50).r_value
    assert list(fields) == ["L1dist", "dens_x", "dens_y", "bw_x", "bw_y"]


def test_names_reach_r_as_text():
    names = ['"); stop("x', "a `b` \\", "Zürich €", "NA"]
    report = compare("diss", pd.DataFrame(X.T, columns=names), "EUCL")
    assert report.verdict == "agrees"
    assert report.r_value.labels == names


def test_gaps_are_mended_for_both_sides():
    gappy = X.copy()
    gappy[0, 5] = np.nan
    assert compare("diss", gappy, "COR", na="interpolate", n_jobs=1).verdict == "agrees"


def test_random_streams_are_left_as_they_were(robjects):
    set_seed(5)
    robjects.r('suppressWarnings(set.seed(5, "Knuth-TAOCP"))')
    before = list(robjects.globalenv[".Random.seed"])
    report = compare("diss.PRED", X[0], X[1], 1, B=50, seed=9)
    assert list(robjects.globalenv[".Random.seed"]) == before
    assert runif(1) == runif(1, seed=5)
    assert report.verdict != "disagrees"

    robjects.r('RNGkind("default"); rm(.Random.seed)')
    other = compare("diss.PRED", X[0], X[1], 1, B=50, seed=10)
    assert ".Random.seed" not in robjects.globalenv
    assert other.r_value["L1dist"] != report.r_value["L1dist"]
    set_seed(None)


def test_settings_of_the_r_session_neither_matter_nor_change(robjects):
    robjects.r("options(scipen = 100)")
    try:
        report = compare("diss.CDM", X[0] * 1e-9, X[1] * 1e-9, "bzip2")
        assert report.verdict == "agrees"
        assert robjects.r('getOption("scipen")')[0] == 100
        assert list(robjects.r("c(sink.number(), dev.cur())")) == [0, 1]
    finally:
        robjects.r("options(scipen = 0)")


def test_nothing_is_printed_or_drawn(tmp_path):
    script = """
from pytsclust import rnorm
from pytsclust.parity import compare
x, y = rnorm(60, seed=1).reshape(2, 30)
compare("diss.FRECHET", x, y), compare("diss.SPEC.LLR", x, y, plot=True)
compare("diss.DWT", [x, y]), compare("diss.PER", x, y[:9]), compare("diss.PRED", x, y, 1, B=50)
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, b"", b"")
    assert list(tmp_path.iterdir()) == []
    compare("diss.MINDIST.SAX", X[0], X[1], 4, plot=True)
    assert plt.get_fignums() == []


def test_threads_take_turns():
    with ThreadPoolExecutor(3) as pool:
        reports = list(pool.map(lambda y: compare("diss.COR", X[0], y), X[1:]))
    assert [report.verdict for report in reports] == ["agrees"] * 3


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("EUCL", "COR", "CID", "CORT", "DTWARP", "FRECHET", "ACF")),
        *((name, {}) for name in ("PACF", "PER", "INT_PER", "AR_PIC", "AR_LPC_CEPS", "SPEC_LLR")),
        *((name, {}) for name in ("PDC", "CDM", "NCD")),
        ("MINDIST_SAX", {"w": 20, "alpha": 8}),
        ("ACF", {"lag_max": 1, "p": 0.1}),  # a known difference must not hide it
    ],
)
def test_a_function_put_off_by_a_millionth_is_caught(monkeypatch, name, options):
    function = getattr(pytsclust, f"diss_{name}")
    assert compare(function, X[0], X[1], **options).verdict != "disagrees"

    @wraps(function)
    def faulty(*arguments, **keywords):
        return function(*arguments, **keywords) * (1 + 1e-6)

    monkeypatch.setattr(pytsclust, f"diss_{name}", faulty)
    assert compare(faulty, X[0], X[1], **options).verdict == "disagrees"


def test_the_logarithm_of_a_zero_ordinate_is_a_known_difference():
    report = compare("diss.PER", [0.001, 0, 0, 0, 0, 0.001], X[0, :6], logarithm=True)
    assert (report.verdict, report.difference) == ("known difference", "zero-ordinate")


def test_a_fit_that_drifts_with_the_level_in_r_is_a_known_difference():
    orders = {"order_x": (1, 1, 0), "order_y": (1, 0, 0)}
    assert compare("diss.AR.PIC", X[0], X[1], **orders).verdict == "agrees"
    report = compare("diss.AR.PIC", X[0] + 1e5, X[1], **orders)
    assert (report.verdict, report.difference) == ("known difference", "level")
