import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pytsclust import (
    cut_segments,
    cutree,
    diss,
    features,
    hclust,
    hsm,
    hsm_test,
    set_seed,
    simulate,
    ts,
)
from pytsclust.clustering.merger._bootstrap import _link

MERGERS = ["single", "average"]


def rhythms(peaks=(0.1, 0.2, 0.35), count=3, length=600, seed=1):
    random = np.random.default_rng(seed)
    return np.vstack(
        [simulate.ar2(length, peak=peak, modulus=1.2, count=count, seed=random) for peak in peaks]
    )


def naive_merger(series, merger, lags):
    """Estimate every spectrum afresh at every step; yield the clusters, spectra and least TV."""
    standard = [(x - x.mean()) / x.std() for x in series]

    def spectrum(members):
        parts = [standard[i] for i in members]
        parts = [np.concatenate(parts)] if merger == "single" else parts
        return np.asarray(features(parts * 2, "TV", lags=lags)).mean(axis=0)

    clusters = [[i] for i in range(len(series))]
    while len(clusters) > 1:
        spectra = [spectrum(members) for members in clusters]
        least, i, j = min(
            (1 - np.minimum(spectra[i], spectra[j]).sum(), i, j)
            for i, j in combinations(range(len(clusters)), 2)
        )
        yield [sorted(members) for members in clusters], np.array(spectra), least
        clusters[i] += clusters.pop(j)


@pytest.mark.parametrize("merger", MERGERS)
@given(seed=st.integers(0, 10**6), size=st.integers(2, 9), lags=st.integers(2, 20))
def test_every_step_matches_the_naive_merger(merger, seed, size, lags):
    random = np.random.default_rng(seed)
    series = [random.normal(3, i + 1, random.integers(20, 50)) for i in range(size)]
    tree = hsm(series, merger, lags=lags)
    for clusters, spectra, least in naive_merger(series, merger, lags):
        k = len(clusters)
        labels = cutree(tree, k)
        assert [np.flatnonzero(labels == label + 1).tolist() for label in range(k)] == clusters
        assert tree.trajectory[k] == pytest.approx(least, abs=1e-12)
        np.testing.assert_allclose(tree.spectra(k).T, spectra * 1024, rtol=1e-9)


@pytest.mark.parametrize("merger", MERGERS)
def test_levels_and_units_do_not_enter(merger):
    series = rhythms()
    changed = series * np.logspace(-200, 200, 9)[:, None]
    changed[4] += 1e6
    tree, other = hsm(series, merger), hsm(changed, merger)
    np.testing.assert_array_equal(cutree(tree, 3), np.repeat([1, 2, 3], 3))
    np.testing.assert_array_equal(tree.merge, other.merge)
    np.testing.assert_allclose(tree.height, other.height, rtol=1e-8)


def test_copies_merge_at_zero_in_order():
    tree = hsm([rhythms()[0]] * 4, "average")
    assert tree.merge.tolist() == [[-1, -2], [-3, 1], [-4, 2]]
    np.testing.assert_allclose(tree.height, 0, atol=1e-15)


def test_the_sampling_frequency_sets_the_axis_alone():
    series = {f"c{i}": ts(x, frequency=200) for i, x in enumerate(rhythms())}
    tree = pickle.loads(pickle.dumps(hsm(series)))
    spectra = tree.spectra(3)
    np.testing.assert_allclose(spectra.idxmax(), [20, 40, 70], atol=4)
    np.testing.assert_allclose(spectra.sum() * 100 / len(spectra), 1)
    assert list(tree.spectra()) == list(cutree(tree, 3).index) == list(series)
    np.testing.assert_array_equal(tree.height, hsm(rhythms(), frequency=5).height)
    assert tree.spectra(1).shape == (512, 1)


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        (rhythms()[:1], {}, "At least 2 series"),
        ({"a": [1, 2, 4, 3], "b": [1, 1, 1, 1]}, {}, "series 'b' is constant"),
        ([[1, 2, 4], [1, 3, 2]], {}, "at least 4 values"),
        (rhythms(), {"merger": "complete"}, "merger='complete' is unknown"),
        (rhythms(), {"lags": 1}, "lags must be"),
        (rhythms(), {"frequency": 0}, "frequency must be"),
    ],
)
def test_bad_input_is_explained(series, options, message):
    with pytest.raises(ValueError, match=message):
        hsm(series, **options)


@pytest.mark.parametrize(
    "options", [{}, {"merger": "average"}, {"linkage": "complete"}, {"linkage": "average"}]
)
def test_the_test_compares_the_clusters_that_join_next(options):
    series = rhythms(peaks=(0.1, 0.35, 0.3))
    tree = (
        hclust(diss(series, "TV"), options["linkage"])
        if "linkage" in options
        else hsm(series, **options)
    )
    test = hsm_test(series, 3, n_boot=99, seed=1, **options)
    assert (test.joined, test.p_value, len(test.bootstrap)) == ((2, 3), 0.01, 99)
    assert test.statistic == pytest.approx(tree.height[-2])
    np.testing.assert_array_equal(test.clustering, cutree(tree, 3))


def test_the_bootstrap_mimics_the_distance_between_series_of_one_process():
    series = simulate.ar2(800, peak=0.2, modulus=1.2, count=400, seed=1)
    real = np.diag(diss(series[:200], "TV", against=series[200:]))
    simulated = hsm_test(series[:2], 2, n_boot=400, seed=1).bootstrap
    assert simulated.mean() == pytest.approx(real.mean(), rel=0.08)
    assert simulated.std() == pytest.approx(real.std(), rel=0.25)


def test_the_link_kernel_matches_numpy():
    spectra = np.random.default_rng(1).dirichlet(np.ones(16), (4, 5))
    between = 1 - np.minimum(spectra[:, :2, None], spectra[:, None, 2:]).sum(axis=-1)
    for complete, expected in [(True, between.max((1, 2))), (False, between.mean((1, 2)))]:
        found = np.empty(4)
        _link(spectra, 2, complete, found)
        np.testing.assert_allclose(found, expected)


def test_a_seed_gives_one_result_on_any_threads_from_series_or_tree():
    series = rhythms()
    first = hsm_test(series, 4, n_boot=500, seed=7, n_jobs=1).bootstrap
    second = hsm_test(hsm(series), 4, n_boot=500, seed=7, n_jobs=3).bootstrap
    np.testing.assert_array_equal(first, second)
    assert len(set(first)) == 500
    set_seed(1)
    first = hsm_test(series, 4, n_boot=5).bootstrap
    set_seed(1)
    np.testing.assert_array_equal(first, hsm_test(series, 4, n_boot=5).bootstrap)


def test_misuse_of_the_test_is_explained():
    tree = hsm(rhythms())
    for k, options, message in [
        (1, {}, "k must be"),
        (10, {}, "more than the 9 series"),
        (2, {"merger": "average"}, "made with merger='single'"),
        (2, {"lags": 50}, "lags=100"),
        (2, {"merger": "single", "linkage": "average"}, "either merger or linkage"),
    ]:
        with pytest.raises(ValueError, match=message):
            hsm_test(tree, k, **options)
    with pytest.raises(TypeError, match="no spectra"):
        hsm_test(hclust([1.0, 2.0, 3.0]), 2)


def test_segments_of_a_long_series_cluster_by_regime():
    values = np.append(rhythms(peaks=(0.1, 0.3, 0.1), count=1, length=1000), np.zeros(499))
    times = pd.date_range("2020-01-01", periods=len(values), freq="s")
    labels = cutree(hsm(cut_segments(pd.Series(values, times), 500)), 2)
    assert labels.to_dict() == dict(zip(times[::500], [1, 1, 2, 2, 1, 1], strict=False))


def test_segments_may_overlap_and_keep_their_gaps():
    values = np.array([0, 1, np.nan, 3, 4, 5])
    segments = cut_segments(values, 3, step=2)
    np.testing.assert_array_equal(segments.T, [values[:3], values[2:5]])
    assert list(segments) == [0, 2]
    assert not np.shares_memory(segments.to_numpy(), values)
    with pytest.raises(ValueError, match="length=7 is more than the 6 values"):
        cut_segments(values, 7)
    with pytest.raises(ValueError, match="one series"):
        cut_segments(np.ones((4, 4)), 2)
