import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

from pytsclust import fanny

POINTS = np.random.default_rng(1).normal(size=(18, 2)) + np.repeat([[0, 0], [6, 0], [0, 6]], 6, 0)
D = pdist(POINTS)


def objective(shares, exponent):
    return sum(w @ squareform(D) @ w / (2 * w.sum()) for w in shares.T**exponent)


@pytest.mark.parametrize("exponent", [1.3, 2])
def test_no_nearby_memberships_have_a_lower_objective(exponent):
    fit = fanny(D, 3, memb_exp=exponent)
    shares, rng = fit.membership.to_numpy(), np.random.default_rng(2)
    assert_allclose(shares.sum(axis=1), 1)
    assert fit.objective == pytest.approx(objective(shares, exponent))
    assert fit.clustering.tolist() == (shares.argmax(axis=1) + 1).tolist() == sorted([1, 2, 3] * 6)
    for _ in range(50):
        near = shares * rng.uniform(0.99, 1.01, shares.shape)
        assert objective(near / near.sum(axis=1, keepdims=True), exponent) > fit.objective


@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_the_unit_does_not_matter_even_for_an_exponent_near_1(unit):
    expected = fanny(D, 3, memb_exp=1.01).membership
    assert_allclose(fanny(D * unit, 3, memb_exp=1.01).membership, expected, atol=1e-9)


def test_copies_and_dissimilarities_that_are_no_metric_give_memberships():
    for d in (pdist([[0], [0], [0], [5], [5], [5]]), D**4):
        shares = fanny(d, 2, memb_exp=1.7).membership.to_numpy()
        assert shares.min() >= 0
        assert_allclose(shares.sum(axis=1), 1)


def test_results_that_mean_nothing_are_pointed_out():
    with pytest.warns(UserWarning, match="close to 1/2"):
        fanny(np.ones(45), 2)
    with pytest.warns(UserWarning, match="not converged"):
        assert not fanny(D, 3, maxit=1).converged


def test_a_start_is_used_and_checked():
    best = fanny(D, 3)
    assert fanny(D, 3, iniMem_p=best.membership, tol=1e-10).iterations == 1
    with pytest.raises(ValueError, match="add up to 1"):
        fanny(D, 3, iniMem_p=np.ones((18, 3)))
    with pytest.raises(ValueError, match="above 1"):
        fanny(D, 3, memb_exp=1)
