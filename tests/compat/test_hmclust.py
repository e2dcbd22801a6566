"""What R's recorded answers do not cover: the corrections, and the way to the native functions."""

import numpy as np
import pytest

from pytsclust import TSclustFlawWarning, diss, hsm, simulate
from pytsclust.compat.hmclust import HCC, HSM, boot_clus, check_clust, cutk

X = np.column_stack(
    [
        simulate.ar2(400, peak=peak, modulus=1.2, seed=seed)
        for seed, peak in enumerate([0.1, 0.1, 0.1, 0.3, 0.3, 0.3])
    ]
)


def test_a_bandwidth_of_100_is_99_lags():
    theirs = HSM(X, Merger=2).min_value
    assert np.abs(theirs - hsm(X.T, "average", lags=99).height).max() < 1e-4
    assert np.abs(theirs - hsm(X.T, "average", lags=100).height).max() > 5e-4


def test_joining_unlike_series_warns_and_can_be_corrected():
    shifted = X + 30 * np.arange(6)
    with pytest.warns(TSclustFlawWarning, match="differ in level or spread"):
        assert sorted(map(sorted, cutk(HSM(shifted), 2))) != [[1, 2, 3], [4, 5, 6]]
    assert sorted(map(sorted, cutk(HSM(shifted, corrected=True), 2))) == [[1, 2, 3], [4, 5, 6]]


def test_a_band_of_coherence_warns_and_can_be_corrected():
    with pytest.warns(TSclustFlawWarning, match="lowest 2 of"):
        HCC(X, (0.1, 0.3))
    whole = HCC(X, (0.1, 0.3), corrected=True).Diss_Matrix
    native = diss(X.T, "COH", band=(39 / 400, 119 / 400))  # HMClust's labels are stretched
    np.testing.assert_allclose(whole, native.as_matrix(), atol=1e-12)


def test_where_r_fails_there_is_an_answer():
    tree = HSM(X)
    assert [group.tolist() for group in cutk(tree, 6)] == [[1], [2], [3], [4], [5], [6]]
    assert len(cutk(tree, alpha=1)) == 1
    assert len(check_clust(X, cutk(tree, 2))["Wrong Cluster"]) == 0
    twins = X[:399, [0, 0]]
    assert boot_clus(twins, HSM(twins), 1, nboot=9)["P value", 0] == 1


def test_the_bootstrap_warns_of_its_level():
    with pytest.warns(TSclustFlawWarning, match="hsm_test"):
        boot_clus(X, HSM(X), 1, nboot=5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: HSM(X[:, 0]), "a series in each column"),
        (lambda: HSM(X * [1, 0, 1, 1, 1, 1]), "is constant"),
        (lambda: HSM(X, Merger=3), "Merger must be"),
        (lambda: HSM(S=X), "with their frequencies"),
        (lambda: cutk(HSM(X)), "Give kg"),
        (lambda: cutk(hsm(X.T), 2), "must come from HSM"),
        (lambda: check_clust(X, [[0, 1, 2], [3, 4, 5]]), "series 1 to 6 once"),
        (lambda: HCC(X, 10), "Clustfreq must be"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
