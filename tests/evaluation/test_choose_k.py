import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import pdist

from pytsclust import Dist, agnes, choose_k, cutree, hclust, silhouette

GROUPS = np.repeat([1, 2, 3, 4], 8)
POINTS = 12 * np.eye(4)[GROUPS - 1] + np.random.default_rng(0).normal(size=(32, 4))
D = pdist(POINTS)


@pytest.mark.parametrize("method", ["complete", "ward", "pam", "diana", agnes(D)])
def test_every_index_finds_clear_clusters(method):
    choice = choose_k(D, method=method)
    assert set(choice.best.values()) == {choice.k} == {4}
    assert choice.table.index.tolist() == list(range(2, 11))
    assert_array_equal(choice.clustering, GROUPS)


@pytest.mark.parametrize("k", [2, 5, 31])
def test_indices_against_their_definitions(k):
    metrics = pytest.importorskip("sklearn.metrics")
    labels = cutree(hclust(D), k)
    apart = pdist(labels[:, None]) > 0
    inner, ranked = D[~apart], np.sort(D)
    least, most = ranked[: len(inner)].sum(), ranked[-len(inner) :].sum()
    assert choose_k(D, [k]).table.loc[k].to_dict() == pytest.approx(
        {
            "silhouette": silhouette(labels, D).avg_width,
            "calinski_harabasz": metrics.calinski_harabasz_score(POINTS, labels),
            "dunn": D[apart].min() / inner.max(),
            "c_index": (inner.sum() - least) / (most - least),
            "hubert_gamma": np.corrcoef(D, apart)[0, 1],
        }
    )


def test_the_named_index_decides():
    d = Dist(pdist(np.random.default_rng(1).normal(size=(30, 9))), labels=range(100, 130))
    choice = choose_k(d, index="c_index")
    assert choice.k == choice.table["c_index"].idxmin() != choice.best["calinski_harabasz"]
    assert choice.clustering.equals(cutree(choice.tree, choice.k))


def test_the_summary_says_when_to_doubt_it():
    noise = pdist(np.random.default_rng(1).normal(size=(30, 40)))
    assert "no real clusters" in repr(choose_k(noise))
    assert "wider range" in repr(choose_k(D, [2, 3]))
    assert len(repr(choose_k(D)).splitlines()) == 11


def test_copies_of_series_give_no_nan():
    choice = choose_k(pdist(GROUPS[:, None]))
    assert choice.k == choice.best["dunn"] == choice.best["calinski_harabasz"] == 4
    assert not choice.table.isna().any(axis=None)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": range(5)}, ValueError, "from 1 to 31"),
        ({"k": [32]}, ValueError, "from 1 to 31"),
        ({"k": 5}, TypeError, r"range\(2, 9\)"),
        ({"k": []}, ValueError, "empty"),
        ({"method": "pan"}, ValueError, "one of: pam"),
        ({"method": hclust([1, 2, 3])}, ValueError, "3 series, but d has 32"),
        ({"index": "silouette"}, ValueError, "one of: silhouette"),
        ({"d": [1.0]}, ValueError, "at least 3 series"),
        ({"d": np.ones(10)}, ValueError, "All the dissimilarities are 1"),
    ],
)
def test_errors(options, error, message):
    with pytest.raises(error, match=message):
        choose_k(**{"d": D, **options})
