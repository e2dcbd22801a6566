"""A function that takes a Dist takes its rescaled copy, even if a measure left negative values."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest

import pytsclust as tsc
from pytsclust import Dist

LABELS = [1, 1, 1, 2, 2, 2]
VALUES = [-0.1, 0.2, 5, 6, 7, 0.3, 6, 5, 8, 7, 6, 5, 0.4, 0.1, 0.2]
D = Dist(VALUES, list("abcdef"), method="SPEC.GLK")


@pytest.mark.parametrize(
    "use",
    [
        lambda d: tsc.cutree(tsc.hclust(d), 2),
        lambda d: tsc.cutree(tsc.agnes(d), 2),
        lambda d: tsc.cutree(tsc.diana(d), 2),
        lambda d: tsc.pam(d, 2).clustering,
        lambda d: tsc.fanny(d, 2).clustering,
        lambda d: tsc.silhouette(LABELS, d).neighbor,
        lambda d: tsc.choose_k(d).clustering,
        lambda d: tsc.cmdscale(d, 1)[0] > 0,
        lambda d: [tsc.loo1nn_cv(d, LABELS)],
        lambda d: [len(tsc.plot_mds(d, labels=False).collections)],
        lambda d: [len(tsc.plot_heatmap(d).images)],
    ],
)
def test_arithmetic_keeps_a_dist_usable(use):
    expected = list(use(D))
    for derived in (D / 2, np.multiply(D + D, 2), round(D, 3), pickle.loads(pickle.dumps(D / 2))):
        assert list(use(derived)) == expected
    plt.close("all")


def test_arithmetic_that_makes_values_negative_is_still_refused():
    for derived in (-abs(D), Dist([1, 2, 3], method="EUCL") - 2, Dist(VALUES) / 2):
        with pytest.raises(ValueError, match="is negative"):
            tsc.hclust(derived)


def test_numpy_and_the_methods_agree():
    expected = [np.min(VALUES), np.max(VALUES), np.mean(VALUES)]
    assert [D.min(), D.max(), D.mean()] == [np.min(D), np.max(D), np.mean(D)] == expected
    assert np.round(D).tolist() == list(D.round())
    assert D.round().labels == D.labels
    assert D.summary()["Median"] == np.median(VALUES)


def test_new_labels_are_checked_and_used():
    d = Dist([1, 2, 3], list("abc"))
    assert d["a", "b"] == 1
    d.labels = ["c", "b", "a"]
    assert d["a", "b"] == 3
    with pytest.raises(ValueError, match="2 labels for 3 series"):
        d.labels = ["a", "b"]


@pytest.mark.parametrize(
    ("cuts", "message"),
    [({"k": range(1, 10**10)}, "more than the 6 series"), ({"h": range(10**13)}, "memory")],
)
def test_endless_cuts_are_refused(cuts, message):
    with pytest.raises((ValueError, MemoryError), match=message):
        tsc.cutree(tsc.hclust(D), **cuts)
