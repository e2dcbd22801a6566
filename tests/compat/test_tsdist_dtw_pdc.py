"""What R's recorded answers cannot show: warnings, corrections, and calls on which R fails."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pytsclust
from pytsclust import TSclustFlawWarning, cutree, diss
from pytsclust.compat import dtw, pdc, tsdist

X, Y = np.random.default_rng(0).normal(size=(2, 3, 60))
x, y = X[:2]
TIMES = np.arange(1, 61) ** 1.5
BAND = {"step_pattern": "asymmetric", "open_begin": True, "window_type": "sakoechiba"}
LONGEST = [np.zeros(40), np.r_[np.zeros(35), np.ones(5)]]

FLAWS = {
    "erp": (
        lambda **more: tsdist.ERPDistance([100] * 4, [101] * 6, 0, 2, **more),
        lambda: 4 * 1 + 2 * 101,
    ),
    "edr": (
        lambda **more: tsdist.EDRDistance([1] * 4, [1] * 6, 0, 2, **more),
        lambda: 2,
    ),
    "tquest": (
        lambda **more: tsdist.TquestDistance(x, y, tau=0, **more),
        lambda: pytsclust.diss_TQUEST(x, y, 0),
    ),
    "tquest's times": (
        lambda **more: tsdist.TSDistances(x, y, TIMES, TIMES, "tquest", tau=0, **more),
        lambda: pytsclust.diss_TQUEST(x, y, 0, TIMES, TIMES),
    ),
    "tquest for a set": (
        lambda **more: tsdist.TSDatabaseDistances(X, "tquest", tau=0, **more),
        lambda: 59 * diss(X, "TQUEST", 0),
    ),
    "frechet's options": (
        lambda **more: tsdist.TSDistances(x, y, "frechet", timeScale=2, **more),
        lambda: pytsclust.diss_FRECHET(x, y, 2),
    ),
    "pdc's options": (
        lambda **more: tsdist.TSDatabaseDistances(X, "pdc", m=3, t=2, **more),
        lambda: diss(X, "PDC", 3, 2),
    ),
    "ar.mah's options": (
        lambda **more: tsdist.TSDatabaseDistances(X, "ar.mah", dependence=True, **more).pvalue,
        lambda: diss(X, "AR.MAH", True, corrected=True).p_value,
    ),
    "ar.lpc.ceps for two sets": (
        lambda **more: tsdist.TSDatabaseDistances(X, Y, "ar.lpc.ceps", **more),
        lambda: diss(X, "AR.LPC.CEPS", against=Y),
    ),
    "long subsequences": (
        lambda **more: tsdist.OneNN(LONGEST, [1, 2], LONGEST * 9, "lcss", epsilon=0, **more),
        lambda: [1, 2] * 9,
    ),
    "displaced window": (
        lambda **more: dtw.dtw(x, y, window_size=1, **BAND, **more).distance,
        lambda: pytsclust.diss_DTWARP(x, y, window_size=1, corrected=True, **BAND),
    ),
}


@pytest.mark.parametrize(("call", "right"), FLAWS.values(), ids=FLAWS)
def test_a_flaw_warns_and_can_be_corrected(call, right):
    pytsclust.set_seed(1)
    with pytest.warns(TSclustFlawWarning, match="corrected=True"):
        flawed = np.asarray(call())
    assert_allclose(np.asarray(call(corrected=True)), right())
    assert not np.allclose(flawed, right())


def test_a_band_that_does_not_leak_gives_no_warning():
    assert tsdist.ERPDistance(x, x + 0.1, 0, 3) == pytest.approx(6)


def test_calls_on_which_r_fails_get_the_right_value():
    assert tsdist.DissimDistance(x, x + 1) == pytest.approx(1)
    assert tsdist.TSDistances(x, y[:20], "dissim") == pytest.approx(
        59 * pytsclust.diss_DISSIM(x, y[:20])
    )
    assert tsdist.TSDistances(x, y, "pdc", m=4, t=2) == pytsclust.diss_PDC(x, y, 4, 2)
    assert_allclose(tsdist.TSDatabaseDistances(list(X), "pdc"), diss(X, "PDC"))
    assert_allclose(
        np.asarray(tsdist.TSDatabaseDistances(X, Y[:2], "ar.lpc.ceps")),
        diss(X, "AR.LPC.CEPS", against=Y[:2]),
    )
    assert_array_equal(tsdist.KMedoids([x, x + 0.1, y], 2, "erp", g=0), [1, 1, 2])
    assert tsdist.OneNN(X, list("abc"), X[::-1], distance="dtw").tolist() == list("cba")
    assert tsdist.OneNN(X, list("abc"), X, list("abb"), "dtw").error == pytest.approx(1 / 3)
    assert_array_equal(pdc.codebook(np.array([1, 2, 3, 0]), 2, normalized=False), [1, 2])
    anywhere = {"open_begin": True, "open_end": True}
    assert_array_equal(dtw.dtw([1, 2], [1, 2, 9], step=dtw.rigid, **anywhere).index2, [0, 1])


def test_a_frame_is_read_by_rows_and_keeps_its_names():
    frame = pd.DataFrame(X, index=list("abc"))
    distances = tsdist.TSDatabaseDistances(frame, "ccor")
    assert distances["a", "c"] == pytest.approx(tsdist.CCorDistance(X[2], X[0]))
    assert tsdist.TSDatabaseDistances(frame, frame, "euclidean")["b", "b"] == 0
    assert dtw.dtwDist(frame)["a", "b"] == tsdist.DTWDistance(x, y)
    assert list(cutree(pdc.pdclust(frame.T), 2).index) == list("abc")


def test_a_divergence_of_ones_own_gets_the_codebooks():
    def own(p, q):
        return pdc.hellingerDistance(p, q)

    assert_allclose(pdc.pdcDist(X.T, 5, 2, own), pdc.pdcDist(X.T, 5, 2, pdc.hellingerDistance))
    with pytest.warns(UserWarning, match="order of R's use.fast=FALSE"):
        assert_array_equal(pdc.codebook(x, 5), pdc.codebook(x, 5, use_fast=False))


def test_results_and_functions_can_be_pickled():
    path, tree, function = pickle.loads(
        pickle.dumps((dtw.dtw(x, y), pdc.pdclust(X.T, 3), tsdist.ACFDistance))
    )
    assert (path["jmin"], tree.m, function) == (59, 3, tsdist.ACFDistance)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tsdist.TSDistances(x, y), "Name a distance"),
        (lambda: tsdist.TSDistances(x, y, "e"), "ambiguous"),
        (lambda: tsdist.TSDatabaseDistances(X, "erp"), "needs the option g"),
        (lambda: tsdist.TSDatabaseDistances(X, "minkowski"), "whole number p"),
        (lambda: tsdist.TSDatabaseDistances(X, "ar.pic", order_x=[(1, 0, 0)]), "each of the 3"),
        (lambda: tsdist.ERPDistance(x, y[:50], 0, 3), "difference of their lengths, 10"),
        (lambda: tsdist.LCSSDistance(x, y[:50], 0, 3), "difference of their lengths, 10"),
        (lambda: tsdist.STSDistance(x, y, range(60)), "positive times"),
        (lambda: tsdist.CCorDistance([1, 2, 4], [5, 5, 5, 6]), "y is constant over the 3 points"),
        (lambda: tsdist.TquestDistance(x, y), "needs tau"),
        (lambda: tsdist.KMedoids(X, 2, "ar.mah"), "ar.mah.statistic"),
        (lambda: tsdist.OneNN(X, [1, 2], Y, "dtw"), "trainc needs a class for each of the 3"),
        (lambda: dtw.dtw(x), "matrix of local costs"),
        (lambda: dtw.dtw([[0, np.nan]]), r"\[0, 1\] is nan"),
        (lambda: dtw.dtw([[0, np.inf]]), "finite cost"),
        (lambda: dtw.dtw(x, y[:9], step=dtw.symmetricP1), "joins lengths 60 and 9"),
        (lambda: pdc.codebook([1, 2]), "at least 3 values"),
        (lambda: pdc.entropyHeuristic(x[:5]), "at least 7 values"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
