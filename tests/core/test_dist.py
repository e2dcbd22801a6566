import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from pytsclust import Dist, as_dist, diss, hclust
from pytsclust.core._dist import condensed_index, pair_at

D = Dist([1.0, 4.0, 2.5], labels="abc")


@given(st.integers(2, 3_000_000), st.data())
def test_positions_and_pairs_are_inverse(size, data):
    first = data.draw(st.integers(0, size - 2))
    second = data.draw(st.integers(first + 1, size - 1))
    index = condensed_index(size, np.int64(first), np.int64(second))
    assert pair_at(size, int(index)) == (first, second)


def test_scipy_takes_it():
    assert_array_equal(squareform(D), D.as_matrix())
    assert_array_equal(linkage(D), linkage([1.0, 4.0, 2.5]))


def test_lookup():
    assert (D["a", "c"], D["c", "a"], D[0, 2], D[-1, 0], D["b", "b"], D[2]) == (4, 4, 4, 4, 0, 2.5)
    with pytest.raises(KeyError, match=r"no series 'cc'. The nearest names: c"):
        D["a", "cc"]
    with pytest.raises(KeyError, match="no series 0"):
        Dist([1.0], labels=[1990, 1991])[0, 1]


def test_arithmetic_keeps_the_names_and_the_original():
    scaled = D
    scaled /= np.max(D)
    assert scaled.labels == (1 - D**2).labels == ["a", "b", "c"]
    assert_array_equal(scaled, [0.25, 1, 0.625])
    assert_array_equal(D, [1, 4, 2.5])
    assert_array_equal(D > 2, [False, True, True])
    with pytest.raises(ValueError, match="different series"):
        D + Dist([1, 2, 3], labels="cba")


def test_a_large_one_prints_briefly():
    assert len(repr(diss(np.eye(300), "EUCL")).splitlines()) == 10


def test_round_trips():
    for copy in (pickle.loads(pickle.dumps(D)), as_dist(D.as_matrix())):
        assert_array_equal(copy, D)
        assert copy.labels == D.labels


def test_a_square_matrix_is_read_as_distances():
    assert_array_equal(hclust(D.as_matrix()).height, hclust(D).height)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.ones((3, 5)), r"square.*diss\("),
        (pd.DataFrame([[0, 1], [2, 0]], columns=["a", "b"]), "not symmetric.*'a' and series 'b'"),
        (np.ones((2, 2)), "diagonal"),
        ([1.0, 2.0], r"n\(n-1\)/2"),
        (Dist([1, np.nan, 2], labels="abc"), "'a' and series 'c' is nan"),
    ],
)
def test_what_is_not_a_table_of_distances(source, message):
    with pytest.raises(ValueError, match=message):
        hclust(source)


def test_p_values_are_not_taken_for_distances_silently():
    p = Dist([0.1, 0.9, 0.5], p_values=True)
    with pytest.warns(UserWarning, match="p-values"):
        hclust(p)
    assert hclust(1 - p).height[0] == pytest.approx(0.1)
