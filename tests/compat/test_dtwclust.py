"""What the recorded answers of R cannot show: corrections, warnings, errors and Python's habits."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import (
    TSclustFlawWarning,
    cutree,
    diana,
    diss,
    diss_ACF,
    internal_indices,
    runif,
    set_seed,
    silhouette,
)
from pytsclust.compat import dtwclust as R

X = np.random.default_rng(0).normal(size=(9, 12)).cumsum(axis=1)
TRUTH = np.arange(9) % 3


def test_own_seed_leaves_the_stream_alone():
    set_seed(1)
    first = R.tsclust(X, k=3, seed=5)
    assert runif(1) == runif(1, seed=1)
    assert_array_equal(R.tsclust(X, k=3, seed=5).cluster, first.cluster)


def test_a_frame_is_read_by_rows_and_results_pickle():
    frame = pd.DataFrame(X, index=list("abcdefghi"))
    found = pickle.loads(
        pickle.dumps(R.tsclust(frame, k=3, distance="sbd", centroid="shape", seed=1))
    )
    assert list(found.cluster.index) == list(found.datalist) == list(frame.index)
    assert R.predict(found, frame).equals(found.cluster)
    assert R.predict(found, X[0]) == found.cluster["a"]


def test_functions_and_methods_stand_in_for_registered_distances():
    control = R.hierarchical_control(diana)
    by_name = R.tsclust(X, "h", 3, distance="ACF", lag_max=4, control=control)
    by_function = R.tsclust(
        X, "h", 3, distance=lambda x, y: diss_ACF(x, y, lag_max=4), control=control
    )
    assert_array_equal(by_name.cluster, cutree(diana(diss(X, "ACF", lag_max=4)), 3))
    assert_allclose(by_function.height, by_name.height)
    assert_array_equal(cutree(by_name, 3), by_name.cluster)


def test_a_given_table_is_used():
    control = R.partitional_control(distmat=diss(X, "EUCL"))
    expected = R.tsclust(X, k=3, distance="L2", seed=2).cldist
    assert_allclose(R.tsclust(X, k=3, control=control, seed=2).cldist, expected)


def test_flawed_distances_warn_and_can_be_corrected():
    with pytest.warns(TSclustFlawWarning, match="squares"):
        R.dtw_basic(*X[:2], sqrt_dist=False)
    assert R.dtw_basic(*X[:2], sqrt_dist=False, corrected=True) == R.dtw_basic(*X[:2])
    series = list(X.reshape(9, 6, 2))
    with pytest.warns(TSclustFlawWarning, match="Manhattan"):
        R.tsclust(series, distance="dtw2")
    found = R.tsclust(series, distance="dtw2", corrected=True)
    assert_allclose(np.asarray(found.distmat)[0], R.dtw2(*series[:2]).distance)
    options = {"distance": "lbk", "centroid": "mean", "window_size": 2, "force_symmetry": True}
    with pytest.warns(TSclustFlawWarning, match="force_symmetry"):
        R.tsclust(X, **options, seed=1)
    found = R.tsclust(X, **options, seed=1, corrected=True)
    own = found.centroids[found.cluster[0] - 1]
    assert_allclose(found.cldist[0], R.lb_keogh(X[0], own, 2, force_symmetry=True).d)


def test_corrected_tadpole_reports_the_distance_that_clustered():
    control = R.tadpole_control(6, 2)
    with pytest.warns(TSclustFlawWarning, match="lower bounds"):
        R.tsclust(X, "t", control=control)
    found = R.tsclust(X, "t", control=control, corrected=True)
    own = X[found.series_id[found.cluster - 1]]
    exact = [R.dtw_basic(x, y, 2, "L2", R.symmetric1) for x, y in zip(X, own, strict=True)]
    assert_allclose(found.cldist, exact)


def test_flawed_indices_warn_and_can_be_corrected():
    found = R.tsclust(X, k=3, seed=1)
    with pytest.warns(TSclustFlawWarning, match="COP"):
        R.cvi(found, type="COP")
    expected = internal_indices(found, found.distmat)["cop"]
    assert_allclose(R.cvi(found, type="COP", corrected=True), expected)
    with pytest.warns(TSclustFlawWarning, match="log_base"):
        in_tens = R.cvi(found, TRUTH, "VI", log_base=2)
    assert_allclose(R.cvi(found, TRUTH, "VI", log_base=2, corrected=True), in_tens * np.log2(10))


def test_what_is_broken_in_r_has_its_right_value():
    flat = R.SBD([0, 0, 0], [1, 2, 3])
    assert (flat.dist, flat.yshift.tolist()) == (1, [1, 2, 3])
    assert_allclose(R.shape_extraction([[-1, 0, 1], [-2, 0, 2]]), [-1, 0, 1], atol=1e-12)
    assert R.shape_extraction(np.zeros((2, 3)), [1, 2, 4]).tolist() == [1, 2, 4]
    soft = R.tsclust(X, k=3, distance="sdtw", seed=1)
    assert_allclose(R.cvi(soft, type="Sil"), silhouette(soft.cluster, soft.distmat).avg_width)
    with pytest.raises(ValueError, match="too few of the 6 series differ"):
        R.tsclust(X[[0, 0, 0, 1, 1, 1]], k=3, seed=1)


def test_what_r_ignores_is_reported():
    with pytest.warns(UserWarning, match="ignores windw_size="):
        R.tsclust(X, windw_size=3)
    with pytest.warns(UserWarning, match="ignores 'shape'"):
        R.tsclust(X, "h", centroid="shape")
    with pytest.warns(UserWarning, match="did not converge"):
        R.tsclust(X, control=R.partitional_control(iter_max=1))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"distance": "dtw_basik"}, "one of: dtw_basic"),
        ({"k": range(2, 10**6)}, "from 2 to 8, not 9"),
        ({"distance": "lbk"}, "needs a window_size"),
        ({"type": "tadpole"}, "needs control=tadpole_control"),
        ({"type": "fuzzy", "control": R.partitional_control()}, "fuzzy_control"),
        ({"type": "fuzzy", "centroid": "pam"}, "fcmdd"),
        ({"control": R.partitional_control(distmat=np.ones((2, 2)))}, "each pair of the 9"),
    ],
)
def test_bad_options_are_explained(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        R.tsclust(X, **options)


def test_every_kind_of_plot():
    found = R.tsclust(X, "h", 3)
    assert len(found.plot().get_yticklabels()) == 9
    assert "medoid" in " ".join(text.get_text() for text in found.plot("sc").texts)
    drawn = [
        sum(len(each.get_segments()) for each in found.plot(kind).collections)
        for kind in ("series", "centroids")
    ]
    assert drawn == [9, 3]
    plt.close("all")
