"""The Euclidean kernels: right to the last digits, and alike in whatever company a pair comes."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from pytsclust import diss, diss_EUCL, nearest_neighbors
from pytsclust.measures import _euclidean


@pytest.fixture(autouse=True, params=[1, 256], ids=["in lanes", "one by one"])
def every_kernel_for_small_jobs(request, monkeypatch):
    monkeypatch.setattr(_euclidean, "_LEAST_WIDTH_FOR_LANES", request.param)
    monkeypatch.setattr(_euclidean, "_LEAST_TERMS_FOR_TILES", 1)


@pytest.mark.parametrize(("count", "length"), [(3, 1), (9, 7), (37, 16), (70, 19), (301, 33)])
def test_a_pair_has_the_same_bits_in_a_matrix_in_a_list_and_alone(count, length):
    rng = np.random.default_rng(count)
    rows = rng.normal(size=(count, length))
    d = np.asarray(diss(rows, "EUCL"))
    np.testing.assert_allclose(d, pdist(rows), rtol=1e-14)
    first, second = np.triu_indices(count, 1)
    some = rng.permutation(len(d))[:21]
    np.testing.assert_array_equal(_euclidean.euclidean(rows, second[some], first[some]), d[some])
    assert diss_EUCL(rows[-2], rows[-1]) == d[-1]


def test_a_rectangle_matches_scipy():
    x, y = np.split(np.random.default_rng(0).normal(size=(330, 21)), [41])
    np.testing.assert_allclose(diss(x, "EUCL", against=y), cdist(x, y), rtol=1e-14)


def test_whole_numbers_far_from_zero_give_exact_ties_and_zeros():
    small = np.random.default_rng(0).integers(3, size=(150, 20))[np.arange(300) % 150]
    exact = pdist(small)
    assert np.count_nonzero(exact == 0) == 150
    np.testing.assert_array_equal(diss(small + 1e12, "EUCL"), exact)


def test_neighbours_have_the_distances_of_the_matrix():
    rows = np.random.default_rng(0).normal(size=(90, 40))
    square = np.asarray(diss(rows, "EUCL", against=rows)) + np.diag(np.full(90, np.inf))
    found = nearest_neighbors(rows, "EUCL").distance
    np.testing.assert_array_equal(np.ravel(found), square.min(axis=1))
