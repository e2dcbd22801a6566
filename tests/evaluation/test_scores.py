import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

from pytsclust import (
    Dist,
    adjusted_rand_index,
    cluster_evaluation,
    hclust,
    impurity,
    inconsistency,
    loo1nn_cv,
    pam,
    rand_index,
    set_seed,
    silhouette,
)

SCORES = [cluster_evaluation, rand_index, adjusted_rand_index, impurity]
NAMED = Dist(pdist([[0], [1], [3], [10], [12]]), labels="abcde")
TRUTH = pd.Series(["low", "low", "low", "high", "high"], list("abcde"))
SMOOTH = pdist(np.random.default_rng(0).normal(size=(30, 3)))


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4)), min_size=1, max_size=30))
def test_agreement_against_the_definitions(pairs):
    metrics = pytest.importorskip("sklearn.metrics")
    G, S = np.transpose(pairs)
    table = pd.crosstab(G, S).to_numpy()
    dice = 2 * table / np.add.outer(table.sum(axis=1), table.sum(axis=0))
    assert cluster_evaluation(G, S) == pytest.approx(dice.max(axis=1).mean())
    assert impurity(G, S) == pytest.approx(1 - table.max(axis=0).sum() / len(G))
    assert rand_index(G, S) == pytest.approx(metrics.rand_score(G, S))
    assert adjusted_rand_index(G, S) == pytest.approx(metrics.adjusted_rand_score(G, S))


def test_many_series_overflow_nothing():
    labels = np.arange(200_000)
    assert adjusted_rand_index(labels % 2, labels // 2 % 2) == pytest.approx(0, abs=1e-4)
    assert cluster_evaluation(labels, labels[::-1]) == 1


@pytest.mark.parametrize("score", SCORES)
@pytest.mark.parametrize(
    "labels",
    [
        [True, True, True, False, False],
        [(1, 2), (1, 2), (1, 2), "x", "x"],
        [1, 1, 1, "1", "1"],
        pd.Categorical(list("uuuvv"), list("wvu")),
        TRUTH[::-1],
        TRUTH[::-1].to_dict(),
        TRUTH[::-1].to_frame(),
        TRUTH.reset_index(drop=True),
        pam(NAMED, 2),
    ],
)
def test_labels_of_any_type_matched_by_name(score, labels):
    assert score(TRUTH, labels) == score(labels, TRUTH) == (score is not impurity)


def test_series_called_by_numbers_are_matched_by_name_too():
    truth = pd.Series([1, 1, 2, 3])
    assert rand_index(truth, truth[::-1]) == rand_index(truth[::-1], truth) == 1


@pytest.mark.parametrize(
    ("labels", "error", "message"),
    [
        ([1, 2], ValueError, "2 labels, but there are 5"),
        ([], ValueError, "empty"),
        ([1, 1, None, 2, 2], ValueError, "no label for series 'c'"),
        (TRUTH.rename({"e": "z"}), ValueError, r"series 'e'.*to_numpy"),
        (np.ones((5, 2)), ValueError, "shape"),
        ([[1]] * 5, TypeError, "not lists"),
        ("aabbc", TypeError, "a label for each series"),
        (hclust(NAMED), TypeError, "cutree"),
    ],
)
def test_bad_labels(labels, error, message):
    with pytest.raises(error, match=message):
        cluster_evaluation(labels, TRUTH)


@given(st.lists(st.integers(0, 5), min_size=30, max_size=30).filter(lambda x: len(set(x)) > 1))
def test_silhouette_against_scikit_learn(labels):
    metrics = pytest.importorskip("sklearn.metrics")
    expected = metrics.silhouette_samples(squareform(SMOOTH), labels, metric="precomputed")
    assert_allclose(silhouette(labels, SMOOTH).sil_width, expected, atol=1e-14)


def test_silhouette_keeps_names_and_labels():
    result = silhouette(TRUTH[::-1], NAMED)
    assert result.sil_width["a"] == pytest.approx(1 - 2 / 11)
    assert result.neighbor["a"] == "high"
    assert result.widths.index.tolist() == ["e", "d", "b", "a", "c"]
    assert result.clus_avg_widths.index.tolist() == ["high", "low"]
    assert silhouette(pam(NAMED, 2)).avg_width == result.avg_width


def test_silhouette_at_the_edges():
    assert silhouette([1, 1, 2, 2], np.zeros(6)).sil_width.tolist() == [0, 0, 0, 0]
    with pytest.raises(ValueError, match="at least 2 clusters"):
        silhouette([1] * 5, NAMED)
    with pytest.raises(TypeError, match="dissimilarities too"):
        silhouette(TRUTH)
    with pytest.raises(TypeError, match="labels come first"):
        silhouette(NAMED, TRUTH)


def test_loo1nn_counts_nearest_neighbours_and_their_votes():
    assert loo1nn_cv(NAMED, TRUTH[::-1]) == 1
    assert loo1nn_cv(NAMED, list("xxyyy")) == 0.8
    assert loo1nn_cv(np.ones(10), list("xxxxy")) == 0.8


def test_loo1nn_draws_tied_votes():
    d, labels = np.ones(21), list("xxxxyyy")
    with pytest.warns(UserWarning, match="series 0 and of 3 more was tied"):
        shares = [loo1nn_cv(d, labels, seed=seed) for seed in range(8)]
        set_seed(5)
        assert loo1nn_cv(d, labels) == shares[5]
    assert len(set(shares)) > 1


@pytest.mark.parametrize("depth", [1, 2, 3, 50])
def test_inconsistency_against_scipy(depth):
    tree = hclust(SMOOTH)
    table = inconsistency(tree, depth)
    assert_allclose(table.iloc[:, 1:], hierarchy.inconsistent(tree.linkage, depth), atol=1e-7)
    assert table.loc[2, "height"] == SMOOTH.max()


def test_equal_heights_are_consistent():
    assert not inconsistency(hclust(np.full(45, 0.1), "average"), 4)["coefficient"].any()
