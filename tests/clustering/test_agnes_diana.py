import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist, squareform

from pytsclust import Dist, agnes, cophenetic, diana, hclust
from pytsclust.clustering import _distances

SMOOTH = pdist(np.random.default_rng(0).normal(size=(30, 3)))


@pytest.mark.parametrize(
    ("method", "par_method", "same"),
    [
        ("ward", None, "ward.D2"),
        ("weighted", None, "mcquitty"),
        ("flexible", 0.5, "mcquitty"),
        ("flexible", [0.5, 0.5, 0, -0.5], "single"),
        ("flexible", [0.5, 0.5, -0.25], "median"),
        ("gaverage", 0, "average"),
    ],
)
def test_agnes_has_the_trees_of_hclust(method, par_method, same):
    tree = agnes(SMOOTH, method=method, par_method=par_method)
    assert_allclose(cophenetic(tree), cophenetic(hclust(SMOOTH, same)))


@pytest.mark.parametrize(("build", "field"), [(agnes, "ac"), (diana, "dc")])
def test_heights_lie_between_neighbours_and_give_the_coefficient(build, field):
    tree = build(SMOOTH)
    meeting = squareform(cophenetic(tree))
    assert_array_equal(tree.height, meeting[tree.order[:-1] - 1, tree.order[1:] - 1])
    first = np.sort(meeting)[:, 1]
    assert getattr(tree, field) == pytest.approx(np.mean(1 - first / meeting.max()))
    assert getattr(build(np.zeros(6)), field) == 0
    assert build(Dist([4, 1, 3], labels="abc")).order_lab == ["a", "c", "b"]


def naive_diana(square, members, meeting):
    if len(members) == 1:
        return
    meeting[np.ix_(members, members)] = square[np.ix_(members, members)].max()
    rest, splinter = list(members), []
    while len(rest) > 1:
        urge = square[np.ix_(rest, rest)].sum(axis=1) / (len(rest) - 1)
        if splinter:
            urge -= square[np.ix_(rest, splinter)].mean(axis=1)
            if urge.max() <= 0:
                break
        splinter.append(rest.pop(urge.argmax()))
    naive_diana(square, rest, meeting)
    naive_diana(square, sorted(splinter), meeting)


@given(seed=st.integers(0, 9999), size=st.integers(2, 16))
def test_diana_against_its_definition_with_ties(seed, size):
    square = squareform(np.random.default_rng(seed).integers(0, 9, size * (size - 1) // 2))
    meeting = np.zeros((size, size))
    naive_diana(square, list(range(size)), meeting)
    assert_array_equal(cophenetic(diana(square)), squareform(meeting, checks=False))


def test_short_kernel_calls_change_nothing(monkeypatch):
    expected = diana(SMOOTH).linkage
    monkeypatch.setattr(_distances, "_PAIRS_A_CALL", 1)
    assert_array_equal(diana(SMOOTH).linkage, expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "flexible"}, "needs par_method"),
        ({"method": "flexible", "par_method": [1, 2]}, "1, 3 or 4"),
        ({"par_method": 0.5}, 'not for "average"'),
        ({"method": "ward"}, "negative"),
    ],
)
def test_agnes_errors(options, message):
    with pytest.raises(ValueError, match=message):
        agnes(Dist([1, -1, 2], method="SPEC.GLK"), **options)
