"""The kernels on rows of raw data, against plain definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist, pdist

from pytsclust.clustering._row_distances import between_rows
from pytsclust.clustering.centroid._from_centres import hartigan_wong, lloyd, macqueen

seeds = st.integers(0, 10**6)


@given(seeds)
def test_distances_are_scipys(seed):
    rows = np.random.default_rng(seed).normal(size=(6, 5))
    for ours, theirs in (
        ("euclidean",) * 2,
        ("maximum", "chebyshev"),
        ("manhattan", "cityblock"),
        ("canberra",) * 2,
    ):
        assert_allclose(between_rows(rows, ours), pdist(rows, theirs))
    assert_allclose(between_rows(rows, "minkowski", 3.0), pdist(rows, "minkowski", p=3))
    assert_allclose(between_rows(rows.clip(0), "binary"), pdist(rows > 0, "jaccard"))


def squares(points, labels):
    return sum(points[labels == c].var(axis=0).sum() * (labels == c).sum() for c in set(labels))


@given(seeds, st.integers(2, 5))
def test_after_hartigan_wong_no_single_move_helps(seed, k):
    points = np.random.default_rng(seed).normal(size=(15, 2))
    fit = hartigan_wong(points, points[:k], 50)
    assert fit.withinss.sum() == pytest.approx(squares(points, fit.labels))
    for row, cluster in np.ndindex(15, k):
        moved = np.where(np.arange(15) == row, cluster, fit.labels)
        assert squares(points, moved) >= fit.withinss.sum() - 1e-9


@pytest.mark.parametrize("descend", [lloyd, macqueen])
@given(seeds)
def test_each_row_ends_at_its_nearest_mean(descend, seed):
    points = np.random.default_rng(seed).normal(size=(30, 2))
    fit = descend(points, points[:3], 100)
    assert fit.outcome == "converged"
    assert_array_equal(np.nanargmin(cdist(points, fit.centres), axis=1), fit.labels)
