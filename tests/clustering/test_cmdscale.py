import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from pytsclust import Dist, cmdscale
from pytsclust.clustering import _cmdscale

POINTS = np.random.default_rng(0).normal(size=(40, 3)) * [3, 2, 1]


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_euclidean_distances_are_recovered(scale):
    assert_allclose(pdist(cmdscale(pdist(POINTS) * scale, 3) / scale), pdist(POINTS))


def test_iteration_gives_the_dense_result(monkeypatch):
    d = pdist(POINTS, "cityblock")
    expected = cmdscale(d)
    monkeypatch.setattr(_cmdscale, "_LARGEST_DENSE", 0)
    assert_allclose(np.abs(cmdscale(d)), np.abs(expected), 0, 1e-9)


def test_the_added_constant_makes_the_distances_euclidean():
    d = pdist(POINTS, "cityblock")
    assert cmdscale(d, eig=True).eig.min() < -1
    assert cmdscale(d, add=True).eig.min() > -1e-8


def test_names_and_limits():
    assert cmdscale(Dist([3, 4, 5], labels="abc")).index.tolist() == ["a", "b", "c"]
    with pytest.warns(UserWarning, match="Only 0 of the first 2"):
        assert cmdscale(np.zeros(3), eig=True).points.shape == (3, 0)
    with pytest.raises(ValueError, match="The most is 2"):
        cmdscale([3, 4, 5], 3)
