import tracemalloc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

from pytsclust import Dist, adjusted_rand_index, agnes, cophenetic, cutree, diana, hclust
from pytsclust.clustering import _distances
from pytsclust.clustering._tree import merge_and_order
from pytsclust.clustering.hierarchical._hclust import LINKAGES, _agglomerate
from pytsclust.clustering.hierarchical._spanning_tree import untied_single_linkage
from pytsclust.core import _memory

SMOOTH = pdist(np.random.default_rng(0).normal(size=(40, 3)))
NAMED = Dist([1.0, 4.0, 2.5], labels=["a", "b", "c"])


def tied(seed, size):
    return np.random.default_rng(seed).integers(0, 4, size * (size - 1) // 2).astype(float)


@pytest.mark.parametrize(
    ("method", "scipy_method", "power"),
    [
        ("single", "single", 1),
        ("complete", "complete", 1),
        ("average", "average", 1),
        ("mcquitty", "weighted", 1),
        ("ward.D2", "ward", 1),
        ("ward.D", "ward", 2),
        ("median", "median", 2),
        ("centroid", "centroid", 2),
    ],
)
def test_without_ties_the_tree_is_scipys(method, scipy_method, power):
    expected = hierarchy.linkage(SMOOTH, scipy_method)
    expected[:, 2] **= power
    tree = hclust(SMOOTH**power, method)
    assert_allclose(tree.linkage, expected, 1e-12)
    assert_array_equal(tree.order - 1, hierarchy.leaves_list(expected))
    assert_allclose(cophenetic(tree), hierarchy.cophenet(tree.linkage))


@pytest.mark.parametrize("build", [hclust, agnes])
@pytest.mark.parametrize(
    ("method", "summary"), [("single", np.min), ("complete", np.max), ("average", np.mean)]
)
@given(seed=st.integers(0, 999), size=st.integers(2, 9))
def test_with_ties_each_step_joins_two_nearest_clusters(build, method, summary, seed, size):
    square = squareform(tied(seed, size))
    clusters = {i: [i] for i in range(size)}
    for node, (left, right, height, _) in enumerate(build(square, method=method).linkage, size):
        gaps = [summary(square[np.ix_(a, b)]) for a, b in combinations(clusters.values(), 2)]
        first, second = clusters.pop(left), clusters.pop(right)
        assert height == pytest.approx(min(gaps))
        assert height == pytest.approx(summary(square[np.ix_(first, second)]))
        clusters[node] = first + second


@given(seed=st.integers(0, 999), size=st.integers(2, 30), levels=st.sampled_from([50, 500, 10**9]))
def test_the_spanning_tree_is_the_general_method_unless_steps_tie(seed, size, levels):
    d = Dist(np.random.default_rng(seed).integers(0, levels, size * (size - 1) // 2))
    pairs, height = _agglomerate(d, "single", np.ones(size))
    quick = untied_single_linkage(d)
    assert (quick is None) == (len(set(height)) < size - 1)
    if quick is not None:
        for found, expected in zip(merge_and_order(quick[0]), merge_and_order(pairs), strict=True):
            assert_array_equal(found, expected)
        assert_array_equal(quick[1], height)


@pytest.mark.parametrize("method", LINKAGES)
@pytest.mark.parametrize("d", [tied(1, 30), SMOOTH], ids=["tied", "smooth"])
def test_short_kernel_calls_change_nothing(d, method, monkeypatch):
    expected = hclust(d, method).linkage
    monkeypatch.setattr(_distances, "_PAIRS_A_CALL", 1)
    assert_array_equal(hclust(d, method).linkage, expected)


@given(st.permutations(range(40)))
def test_the_order_of_the_series_does_not_matter(order):
    shuffled = cutree(hclust(squareform(SMOOTH)[np.ix_(order, order)]), 4)
    assert adjusted_rand_index(shuffled, cutree(hclust(SMOOTH), 4)[order]) == 1


def test_members_restart_a_tree_from_its_clusters():
    square, full = squareform(SMOOTH), hclust(SMOOTH, "average")
    groups = [cutree(full, 6) == label for label in range(1, 7)]
    means = [square[np.ix_(a, b)].mean() for a, b in combinations(groups, 2)]
    assert_allclose(hclust(means, "average", np.sum(groups, axis=1)).height, full.height[-5:])


@pytest.mark.parametrize(
    ("given_name", "name"), [("ward", "ward.D"), ("ave", "average"), ("WARD.d2", "ward.D2")]
)
def test_method_names(given_name, name):
    assert hclust(NAMED, given_name).method == name


def test_one_working_copy_is_made_and_the_input_is_kept():
    d = pdist(np.random.default_rng(0).normal(size=(1500, 2)))
    before = d.copy()
    hclust(NAMED)
    tracemalloc.start()
    hclust(d, "ward.D2")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.2 * d.nbytes
    assert_array_equal(d, before)


@pytest.mark.parametrize("build", [hclust, agnes])
def test_a_copy_that_cannot_fit_is_refused(build, monkeypatch):
    monkeypatch.setattr(_memory, "_NEVER_A_PROBLEM", 0)
    monkeypatch.setattr(_memory, "available_memory", lambda: 100)
    with pytest.raises(ValueError, match=r"40 series.*clara"):
        build(SMOOTH)


def test_cutree_keeps_names_and_takes_several_cuts():
    tree = hclust(NAMED)
    assert cutree(tree, 2).to_dict() == {"a": 1, "b": 1, "c": 2}
    assert cutree(tree, h=1).tolist() == [1, 1, 2]
    assert cutree(tree, h=0.99).tolist() == [1, 2, 3]
    expected = pd.DataFrame({3: [1, 2, 3], 1: [1, 1, 1]}, ["a", "b", "c"])
    pd.testing.assert_frame_equal(cutree(tree, np.array([3, 1])), expected)


def test_a_deep_tree_is_cut():
    tree = hclust(pdist(np.arange(1500.0)[:, None] ** 2), "single")
    assert np.bincount(cutree(tree, 3)).tolist() == [0, 1498, 1, 1]


@pytest.mark.parametrize("build", [hclust, agnes, diana])
def test_negative_values_pass_only_from_rounding_or_from_a_measure(build):
    with pytest.raises(ValueError, match="series 'a' and series 'c' is negative"):
        build(Dist([1, -1, 2], labels="abc"))
    assert cutree(build([1, -1e-16, 2]), 2).tolist() == [1, 2, 1]
    assert cutree(build(Dist([1, -1, 2], method="SPEC.GLK")), 2).tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: hclust(NAMED, "complet linkage"), ValueError, "one of: complete"),
        (lambda: hclust(NAMED, "c"), ValueError, "ambiguous"),
        (lambda: hclust(NAMED, members=[1, 2]), ValueError, "3 positive numbers"),
        (lambda: hclust(NAMED, members=[1, 0, 2]), ValueError, "3 positive numbers"),
        (lambda: hclust([1e200, 2e200, 3e200], "ward.D2"), ValueError, "overflow"),
        (lambda: hclust(np.ones((3, 5))), ValueError, r"diss\(series"),
        (lambda: cutree(NAMED, 2), TypeError, r"hclust\(d\)"),
        (lambda: cutree(hclust(NAMED)), ValueError, "either k"),
        (lambda: cutree(hclust(NAMED), 2, 1), ValueError, "either k"),
        (lambda: cutree(hclust(NAMED), 4), ValueError, "more than the 3 series"),
        (lambda: cutree(hclust(NAMED), 1.5), ValueError, "whole number"),
        (lambda: cutree(hclust(NAMED), []), ValueError, "empty"),
        (lambda: cutree(hclust([1, 1, 1], "centroid"), h=1), ValueError, "Cut it by k"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
