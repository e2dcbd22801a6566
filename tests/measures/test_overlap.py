"""``na="overlap"``, and SPEARMAN."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import (
    choose_k,
    clara,
    compare_measures,
    diss,
    diss_COR,
    diss_MINKOWSKI,
    diss_SPEARMAN,
    features,
    kcentroids,
    nearest_neighbors,
)
from pytsclust.sklearn import DistanceTransformer

NAN = np.nan


def with_gaps(seed=0, length=60, count=6, digits=1):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(length, count)).round(digits)
    values[rng.random(values.shape) < 0.15] = NAN
    values[: length // 4, 0] = values[-length // 4 :, 1] = NAN
    return pd.DataFrame(values).add_prefix("s")


def scaled(q):
    return lambda x, y: diss_MINKOWSKI(x, y, q) * (60 / len(x)) ** (1 / q)


NAIVE = [
    ("EUCL", {}, scaled(2)),
    *(("MINKOWSKI", {"q": q}, scaled(q)) for q in (1, 2, 3.5, np.inf)),
    ("COR", {}, diss_COR),
    ("COR", {"beta": 3}, lambda x, y: diss_COR(x, y, 3)),
    ("SPEARMAN", {}, lambda x, y: diss_COR(x.rank(), y.rank())),
    ("SPEARMAN", {"beta": 3}, lambda x, y: diss_SPEARMAN(x, y, 3)),
    (lambda x, y: np.abs(x - y).mean(), {}, lambda x, y: (x - y).abs().mean()),
]


@pytest.mark.parametrize(("method", "options", "naive"), NAIVE)
@settings(max_examples=5)
@given(seed=st.integers(0, 2**31))
def test_a_pair_is_compared_over_the_times_that_both_have(method, options, naive, seed):
    frame = with_gaps(seed)
    found = diss(frame, method, na="overlap", **options)
    for x, y in itertools.combinations(frame, 2):
        both = frame[[x, y]].dropna()
        assert found[x, y] == pytest.approx(naive(both[x], both[y]), rel=1e-11)


def test_the_numbers_are_those_of_r():
    """From R 4.2.2: dist(m), dist(m, "manhattan") and cor(t(m), use = "pairwise.complete.obs")."""
    m = [[1, 2, NAN, 4, 7, 3, NAN], [2, NAN, 5, 1, 1, 8, NAN], [NAN, 3, 3, 9, 4, 0, NAN]]
    assert_allclose(diss(m, "EUCL", na="overlap"), [11.14674840480, 8.77496438739, 15.70827807241])
    assert_allclose(diss(m, "MINKOWSKI", 1, na="overlap"), [26.25, 21.00, 36.75])
    assert_allclose(
        1 - np.asarray(diss(m, "COR", na="overlap")) ** 2 / 2,
        [-0.316847213753, 0.247435829653, -0.837621716802],
    )
    assert_allclose(
        1 - np.asarray(diss(m, "SPEARMAN", na="overlap")) ** 2 / 2,
        [-0.737864787373, 0.600000000000, -0.948683298051],
    )


@pytest.mark.parametrize("method", ["EUCL", "COR", "SPEARMAN"])
def test_copies_levels_and_whole_series(method):
    frame = with_gaps(digits=8)
    found = diss(frame.assign(copy=frame["s2"].mask(frame.index < 9)), method, na="overlap")
    assert found["s2", "copy"] == 0
    far = frame + 1e7
    assert_allclose(diss(far, method, na="overlap"), diss(far - 1e7, method, na="overlap"), 1e-12)
    assert_array_equal(diss(frame.fillna(0), method, na="overlap"), diss(frame.fillna(0), method))


def test_correlations_do_not_depend_on_the_unit():
    frame = with_gaps()
    for unit in (1e-200, 1e200):
        assert_allclose(diss(frame * unit, "COR", na="overlap"), diss(frame, "COR", na="overlap"))


@pytest.mark.parametrize("method", ["EUCL", "MINKOWSKI", "COR", "SPEARMAN", lambda x, y: 1.0])
@pytest.mark.parametrize("shared", [0, 2])
def test_too_little_overlap_names_the_pair(method, shared):
    frame = with_gaps().fillna(1.5)
    frame.iloc[30 + shared :, 2] = frame.iloc[:30, 4] = NAN
    with pytest.raises(
        ValueError, match=f"'s2' and series 's4'. They overlap at {shared} of the 60"
    ):
        diss(frame, method, na="overlap")


def test_a_series_that_is_constant_in_the_overlap():
    frame = pd.DataFrame({"a": [0.1] * 6 + [1, 2], "b": [1, 3, 2, 5, 4, 6, NAN, NAN]})
    with pytest.raises(ValueError, match="6 times that both have, series 'a' is constant"):
        diss(frame, "COR", na="overlap")


@pytest.mark.parametrize(
    "call",
    [
        lambda frame: diss(frame, "DTWARP", na="overlap"),
        lambda frame: features(frame, "COR", na="overlap"),
        lambda frame: kcentroids(frame, 2, na="overlap"),
        lambda frame: compare_measures(frame, ["COR", "ACF"], 2, na="overlap"),
    ],
)
def test_what_cannot_do_it_says_what_can(call):
    with pytest.raises(ValueError, match=r"cannot compare.*COR, EUCL, MINKOWSKI, SPEARMAN"):
        call(with_gaps())


@pytest.mark.parametrize("method", ["EUCL", "COR"])
def test_it_works_wherever_only_distances_count(method, tmp_path):
    frame = with_gaps(count=12).set_axis(pd.date_range("2024", periods=60))
    whole = diss(frame, method, na="overlap")
    square = whole.as_matrix()
    first = {name: frame[name].dropna() for name in frame.columns[:3]}
    against = diss(first, method, against=frame.iloc[:, 3:], na="overlap")
    pd.testing.assert_frame_equal(against, square.iloc[:3, 3:])
    assert_array_equal(diss(frame, method, na="overlap", out=tmp_path / "d.npy"), whole)
    nearest = nearest_neighbors(frame, method, na="overlap", n_neighbors=1)
    assert_allclose(nearest.distance[:, 0], square.mask(np.eye(12, dtype=bool)).min())
    found = clara(frame, 3, method, na="overlap", seed=1)
    assert found.predict(first, na="overlap").equals(found.clustering[:3])
    assert choose_k(frame, METHOD=method, na="overlap", seed=1).k == choose_k(whole, seed=1).k
    model = DistanceTransformer(method, na="overlap").fit(frame.to_numpy().T)
    assert_allclose(model.transform(frame.to_numpy().T[:2]), square[:2], atol=1e-7)


def test_spearman_is_the_correlation_of_mid_ranks():
    frame = with_gaps().fillna(0)
    assert_allclose(1 - diss(frame, "SPEARMAN").as_matrix() ** 2 / 2, frame.corr("spearman"))


def test_an_overlap_far_from_the_rest_of_a_series_keeps_its_digits():
    frame = with_gaps(digits=8, count=2).fillna(0.0)
    frame.iloc[:20] = [1e9, NAN]
    expected = diss_COR(frame["s0"][20:], frame["s1"][20:])
    assert diss(frame, "COR", na="overlap")[0] == pytest.approx(expected, rel=1e-13)


def test_a_value_equal_to_the_mean_is_not_taken_for_a_gap():
    frame = pd.DataFrame({"a": [1, 3, NAN, 4, 2, 5], "b": [2, 1, 3, 5, 4, 3]})
    assert diss(frame, "COR", na="overlap")[0] == pytest.approx(diss(frame.dropna(), "COR")[0])
