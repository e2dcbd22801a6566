import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist, squareform

from pytsclust import (
    adjusted_rand_index,
    dba,
    diss,
    fuzzy_cmeans,
    fuzzy_cmedoids,
    kcentroids,
    kdba,
    kshape,
    set_seed,
    tadpole,
)
from pytsclust.engine._prepared import Prepared
from pytsclust.engine._space import Space

SQUARED = {"dist_method": "sqEuclidean", "step_pattern": "symmetric1"}
every_function = pytest.mark.parametrize(
    "cluster", [kcentroids, kshape, kdba, fuzzy_cmeans, fuzzy_cmedoids, tadpole]
)


def groups(seed, each=6, length=24, lags=0):
    """A bump, a fast wave and a slow wave, each up to `lags` steps late."""
    random, time = np.random.default_rng(seed), np.arange(length)
    forms = [3 * np.exp(-((time - 8) ** 2) / 4), np.sin(2.2 * time), np.sin(time / 2)]
    rows = [np.roll(form, random.integers(lags + 1)) for form in forms for _ in range(each)]
    return np.array(rows) + random.normal(0, 0.1, (3 * each, length)), np.repeat([1, 2, 3], each)


@pytest.mark.parametrize("centroid", ["mean", "median", "medoid", "dba", "shape", "soft_dtw"])
@pytest.mark.parametrize("method", ["EUCL", "DTWARP", "SBD", "ACF"])
def test_any_measure_combines_with_any_centroid(method, centroid):
    rows, truth = groups(1)
    found = kcentroids(rows, 3, method, centroid=centroid, restarts=2, seed=1)
    assert_array_equal(found.clustering, truth)
    assert_array_equal(found.predict(groups(2)[0]), truth)
    assert_allclose(found.transform(rows).min(axis=1), found.distances, atol=1e-12)
    assert (found.id_med is None) == (centroid != "medoid")


@pytest.mark.parametrize(
    ("method", "options", "centroid"),
    [
        ("MINKOWSKI", {"q": 1}, "median"),
        ("SOFT.DTW", {"window_size": 3}, "soft_dtw"),
        ("COR", {}, "medoid"),
    ],
)
def test_each_measure_has_its_own_centroid(method, options, centroid):
    assert kcentroids(groups(1)[0], 3, method, restarts=1, seed=1, **options).centroid == centroid


@given(st.integers(0, 10**6), st.integers(1, 6))
def test_k_means_ends_at_a_fixed_point_with_no_empty_cluster(seed, k):
    rows = np.random.default_rng(seed).normal(size=(12, 4))
    found = kcentroids(rows, k, restarts=1, seed=seed)
    assert list(pd.unique(found.clustering)) == list(range(1, k + 1))
    assert_allclose(found.centroids, pd.DataFrame(rows).groupby(found.clustering).mean())
    table = cdist(rows, found.centroids)
    assert_array_equal(found.clustering, table.argmin(axis=1) + 1)
    assert_allclose(found.objective, np.mean(table.min(axis=1) ** 2))


def test_restarts_keep_the_best_run():
    rows = np.random.default_rng(0).normal(size=(60, 5))
    costs = [kcentroids(rows, 6, restarts=n, seed=1).objective for n in (1, 3, 12)]
    assert costs[0] >= costs[1] >= costs[2] < costs[0]


def test_kshape_ignores_level_scale_and_delay():
    rows, truth = groups(3, lags=6)
    factors = np.random.default_rng(0).uniform(0.01, 100, (18, 1))
    found = kshape(rows * factors + 50 * factors**2, 3, seed=1)
    assert_array_equal(found.clustering, truth)
    assert_array_equal(found.predict(groups(4, lags=6)[0] + 9), truth)


@pytest.mark.parametrize("cluster", [kshape, kdba, tadpole])
def test_unequal_lengths_and_several_variables(cluster):
    (first, truth), (second, _) = groups(1), groups(2)
    series = [
        np.column_stack(two)[: 24 - i % 3] for i, two in enumerate(zip(first, second, strict=True))
    ]
    set_seed(1)
    found = cluster(series, 3)
    assert_array_equal(found.clustering, truth)
    assert found.centroids[0].shape[1] == 2


@every_function
def test_names_travel_and_results_pickle(cluster):
    rows, truth = groups(1)
    frame = pd.DataFrame(rows.T).add_prefix("s")
    set_seed(1)
    found = pickle.loads(pickle.dumps(cluster(frame, 3)))
    assert found.clustering.to_dict() == dict(zip(frame, truth, strict=True))
    assert found.predict(frame.iloc[:, ::-1]).equals(found.clustering[::-1])
    assert found.clusinfo["size"].tolist() == [6, 6, 6]
    assert repr(found).startswith("3 clusters of 18 ")


@pytest.mark.parametrize("cluster", [kshape, kdba, fuzzy_cmeans])
def test_many_series_need_no_matrix_and_threads_change_nothing(cluster, monkeypatch):
    rows, truth = groups(1, each=1400, length=16)
    largest = []
    compare = Prepared.compare

    def recording(self, first, second):
        largest.append(len(first))
        return compare(self, first, second)

    monkeypatch.setattr(Prepared, "compare", recording)
    monkeypatch.setattr(Space, "tabulate", None)
    alone, shared = (cluster(rows, 3, restarts=1, seed=1, n_jobs=n) for n in (1, 2))
    assert adjusted_rand_index(truth, alone) == 1
    assert_array_equal(alone.centroids, shared.centroids)
    assert sum(largest) < len(rows) ** 2 / 10


def test_a_function_serves_as_distance_and_as_centroid():
    rows, truth = groups(1)
    found = kcentroids(
        rows, 3, lambda x, y: np.abs(x - y).max(), centroid=lambda xs: np.max(xs, axis=0), seed=1
    )
    assert_array_equal(found.clustering, truth)
    assert_array_equal(found.centroids[1], rows[6:12].max(axis=0))


def test_progress_is_shown(capsys):
    kshape(groups(1)[0], 3, progress=True, seed=1)
    assert "starts" in capsys.readouterr().err


@every_function
def test_too_few_distinct_series_are_refused(cluster):
    with pytest.raises(ValueError, match=r"k=3 is too many.*copies of only 2"):
        cluster(np.tile(groups(1)[0][[0, 7]], (4, 1)), 3)
    with pytest.raises(ValueError, match="more than the 18 series"):
        cluster(groups(1)[0], 19)


def test_unsuitable_series_and_options_are_named():
    rows = dict(zip("abc", groups(1, each=1)[0], strict=True))
    with pytest.raises(ValueError, match="series 'd' is constant"):
        kshape(rows | {"d": np.ones(24)}, 2)
    with pytest.raises(ValueError, match=r"pointwise mean.*series 'd' has 3"):
        kcentroids(rows | {"d": [1, 2, 3]}, 2, "DTWARP", centroid="mean")
    with pytest.raises(ValueError, match="must be standardised"):
        kcentroids(rows, 2, "SBD", standardize=False)
    with pytest.raises(ValueError, match="one length"):
        kcentroids(rows, 2).predict([[1, 2, 3]])
    with pytest.warns(UserWarning, match="max_iter=1"):
        assert not kdba(rows, 2, max_iter=1).converged


@pytest.mark.parametrize("fuzziness", [1.01, 1.5, 2])
def test_fuzzy_cmeans_meets_both_conditions_of_an_optimum(fuzziness):
    rows, _ = groups(1)
    found = fuzzy_cmeans(rows, 3, fuzziness=fuzziness, seed=1)
    table = cdist(rows, found.centroids)
    shares = (table.min(axis=1, keepdims=True) / table) ** (2 / (fuzziness - 1))
    assert_allclose(found.membership, shares / shares.sum(axis=1, keepdims=True))
    weights = found.membership.to_numpy() ** fuzziness
    assert_allclose(found.centroids, weights.T @ rows / weights.sum(axis=0)[:, None], atol=1e-3)
    assert_allclose(found.predict_membership(rows), found.membership)


@pytest.mark.parametrize("method", ["DTWARP", "SBD"])
def test_fuzzy_clusters_take_weighted_centroids_of_other_kinds(method):
    rows, truth = groups(1, lags=2)
    assert_array_equal(fuzzy_cmeans(rows, 3, method, restarts=2, seed=1).clustering, truth)


def test_merged_fuzzy_clusters_are_reported_and_medoids_stay_apart():
    noise = np.random.default_rng(0).normal(size=(30, 50))
    with pytest.warns(UserWarning, match="have merged"):
        fuzzy_cmeans(noise, 2, fuzziness=2, restarts=1, seed=1)
    assert len(set(fuzzy_cmedoids(noise, 4, seed=1).medoids)) == 4


@given(st.integers(0, 10**6), st.integers(1, 5), st.integers(0, 3))
def test_tadpole_is_density_peaks_on_the_full_matrix(seed, k, window):
    rows = np.random.default_rng(seed).normal(size=(25, 12)).cumsum(axis=1)
    full = diss(rows, "DTWARP", **SQUARED, window_type="sakoechiba", window_size=window)
    dc, square = np.quantile(np.sqrt(full), 0.2), squareform(np.sqrt(np.asarray(full)))
    density = (square <= dc).sum(axis=1) - 1
    order = np.argsort(-density, kind="stable")
    parent = {i: order[square[i, order[:place]].argmin()] for place, i in enumerate(order) if place}
    gap = np.array([square[i, parent[i]] if i in parent else 1e9 for i in range(25)])
    labels = {peak: peak for peak in np.lexsort((-gap, -density * gap))[:k]}
    for i in order:
        labels[i] = labels[i] if i in labels else labels[parent[i]]
    found = tadpole(rows, k, dc, window)
    assert found.id_med[found.clustering - 1].tolist() == [labels[i] for i in range(25)]


@pytest.mark.parametrize(("dc", "words"), [(1e-6, "No pair"), (1e6, "Every pair")])
def test_tadpole_refuses_a_radius_that_tells_nothing(dc, words):
    with pytest.raises(ValueError, match=words):
        tadpole(groups(1)[0], 3, dc)


@pytest.mark.parametrize(
    ("cluster", "scale"), [(kshape, 1e-200), (kshape, 1e200), (kdba, 1e-20), (fuzzy_cmeans, 1e-20)]
)
def test_units_do_not_matter(cluster, scale):
    rows, truth = groups(1)
    assert_array_equal(cluster(rows * scale, 3, restarts=2, seed=1).clustering, truth)


def test_options_for_each_series_suit_only_medoids():
    rows, orders = groups(1, each=2)[0], [[2, 0, 0]] * 6
    assert kcentroids(rows, 2, "AR.PIC", order=orders, seed=1).k == 2
    with pytest.raises(ValueError, match="none for a centroid"):
        kcentroids(rows, 2, "AR.PIC", order=orders, centroid="mean")


@every_function
def test_a_distance_matrix_is_never_read_as_series(cluster):
    d = diss(groups(1)[0], "EUCL")
    for matrix in (d, d.as_matrix()):
        with pytest.raises(TypeError, match="distance matrix"):
            cluster(matrix, 3)


@pytest.mark.parametrize("cluster", [kshape, kdba, tadpole])
def test_variables_are_matched_by_name(cluster):
    rows, truth = groups(1)
    frames = [pd.DataFrame({"a": a, "b": b}) for a, b in zip(rows, rows[::-1], strict=True)]
    set_seed(1)
    assert_array_equal(cluster(frames, 3).predict([each[["b", "a"]] for each in frames]), truth)
    assert_array_equal(dba(frames, frames[0][["b", "a"]]), dba(frames, frames[0]))
