import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.spatial.distance import pdist, squareform

from pytsclust import Dist, pam, runif, set_seed
from pytsclust.clustering import _distances

SMOOTH = pdist(np.random.default_rng(0).normal(size=(60, 3)))
NAMED = Dist(pdist([[0], [1], [2], [10], [11], [12]]), labels="abcdef")


def cost(square, medoids):
    return square[list(medoids)].min(axis=0).sum()


def swaps(size, medoids):
    others = sorted(set(range(size)) - medoids)
    return [medoids - {old} | {new} for new in others for old in sorted(medoids)]


def naive_pam(square, k):
    medoids = set()
    for _ in range(k):
        additions = [medoids | {new} for new in range(len(square))[::-1] if new not in medoids]
        medoids = min(additions, key=lambda trial: cost(square, trial))
    while True:
        best = min([medoids, *swaps(len(square), medoids)], key=lambda trial: cost(square, trial))
        if best == medoids:
            return medoids
        medoids = best


@given(seed=st.integers(0, 9999), size=st.integers(5, 16), k=st.integers(2, 5))
def test_against_the_naive_search_with_ties(seed, size, k):
    d = np.random.default_rng(seed).integers(0, 11, size * (size - 1) // 2).astype(float)
    d[0] = 10  # then the search starts from a whole number, and all its sums are exact
    assert set(pam(d, k).id_med) == naive_pam(squareform(d), k)


@pytest.mark.parametrize("variant", ["original", "faster"])
@given(seed=st.integers(0, 9999), k=st.integers(1, 6), scale=st.sampled_from([1e-9, 1, 1e9]))
def test_no_swap_improves_the_result(variant, seed, k, scale):
    square = squareform(scale * pdist(np.random.default_rng(seed).normal(size=(20, 2))))
    result = pam(square, k, variant=variant, seed=seed)
    found = cost(square, result.id_med)
    assert found <= min(cost(square, m) for m in swaps(20, set(result.id_med))) * (1 + 1e-12)
    assert result.objective["swap"] == pytest.approx(found / 20)
    assert_array_equal(result.clustering - 1, square[result.id_med].argmin(axis=0))


@pytest.mark.parametrize("variant", ["original", "faster"])
def test_short_kernel_calls_change_nothing(variant, monkeypatch):
    expected = pam(SMOOTH, 5, variant=variant, seed=1)
    info = expected.clusinfo
    monkeypatch.setattr(_distances, "_PAIRS_A_CALL", 150)
    result = pam(SMOOTH, 5, variant=variant, seed=1)
    assert_array_equal(result.id_med, expected.id_med)
    assert_array_equal(result.clusinfo, info)


@pytest.mark.parametrize("variant", ["original", "faster"])
@pytest.mark.parametrize("k", [1, 3, 5])
def test_equal_series_still_give_k_clusters(variant, k):
    assert len(set(pam(np.zeros(10), k, variant=variant, seed=1).clustering)) == k


@pytest.mark.parametrize("variant", ["original", "faster"])
@pytest.mark.parametrize("seed", range(5))
def test_equally_good_medoids_of_far_clusters_do_not_take_turns(variant, seed):
    groups = np.repeat(np.arange(6), 4)
    points = 1e7 * groups + np.random.default_rng(seed).normal(size=24)
    result = pam(pdist(points[:, None]), 6, variant=variant, seed=seed)
    assert_array_equal(result.clustering, groups + 1)


def test_names_and_fields():
    result = pam(NAMED, 2)
    assert result.medoids == ["b", "e"]
    assert result.id_med.tolist() == [1, 4]
    assert result.clustering.to_dict() == dict(zip("abcdef", [1, 1, 1, 2, 2, 2], strict=True))
    assert result.isolation.tolist() == ["L*", "L*"]
    assert pam(NAMED, 2, cluster_only=True).equals(result.clustering)
    assert pam(NAMED, 2, medoids=["f", 0], do_swap=False).medoids == ["a", "f"]


def test_a_seed_is_set_seed_without_touching_the_stream():
    set_seed(3)
    expected, following = pam(SMOOTH, 9, nstart=2, do_swap=False).id_med, runif(1)
    set_seed(3)
    pam(SMOOTH, 9, nstart=2, do_swap=False)
    assert_array_equal(pam(SMOOTH, 9, nstart=2, do_swap=False, seed=3).id_med, expected)
    assert runif(1) == following


def test_a_large_result_prints_short():
    assert len(repr(pam(SMOOTH, 50)).splitlines()) < 16


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 0}, "at least 1"),
        ({"diss": False}, "EUCL"),
        ({"variant": "fastest"}, "one of: faster"),
        ({"medoids": ["a", "a"]}, "2 different series"),
        ({"medoids": ["a", "z"]}, "no series 'z'"),
        ({"medoids": [1, 6]}, "positions from 0"),
        ({"medoids": [0, 1], "nstart": 2}, "random starts"),
    ],
)
def test_errors(options, message):
    with pytest.raises(ValueError, match=message):
        pam(NAMED, **{"k": 2, **options})
