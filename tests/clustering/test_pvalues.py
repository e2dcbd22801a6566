import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.spatial.distance import squareform

from pytsclust import Dist, TSclustFlawWarning, compat, diss, maharaj_clust, pvalues_clust, simulate
from pytsclust.clustering import _pvalues

pytestmark = pytest.mark.filterwarnings("ignore::pytsclust.TSclustFlawWarning")


def p_values(seed, size):
    return (np.random.default_rng(seed).uniform(size=size * (size - 1) // 2) ** 2).round(1)


@given(seed=st.integers(0, 9999), size=st.integers(2, 20), level=st.sampled_from([0.05, 0.1, 0.5]))
def test_no_cluster_holds_a_pair_that_the_test_separates(seed, size, level):
    square = squareform(p_values(seed, size)) + np.eye(size)
    clusters = maharaj_clust(square, level)
    assert sorted(np.concatenate(clusters)) == list(range(size))
    assert all(square[np.ix_(members, members)].min() >= level for members in clusters)


@pytest.mark.parametrize("seed", range(5))
def test_skipping_pairs_in_bulk_changes_nothing(seed, monkeypatch):
    expected = pvalues_clust(p_values(seed, 25), 0.1)
    monkeypatch.setattr(_pvalues, "_PAIRS_AT_ONCE", 3)
    assert_array_equal(pvalues_clust(p_values(seed, 25), 0.1), expected)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0.5], [1, 1]),
        ([0.05], [1, 1]),
        ([0.01], [1, 2]),
        ([0.01, 0.02, 0.9], [2, 1, 1]),
        ([0.01, 0.02, 0.03], [1, 2, 3]),
        ([0.9, 0.05, 0.3, 0.3, 0.3, 0.8], [1, 1, 2, 2]),
        ([0.9, 0.06, 0.3, 0.3, 0.3, 0.8], [1, 1, 1, 1]),
    ],
)
def test_small_cases(values, expected):
    assert pvalues_clust(values, 0.05).tolist() == expected


def test_names_and_errors():
    assert pvalues_clust(Dist([0.5], labels="ab"), 0.05).to_dict() == {"a": 1, "b": 1}
    with pytest.raises(ValueError, match="between 0 and 1"):
        pvalues_clust([0.5, 3.0, 0.1], 0.05)
    with pytest.raises(ValueError, match="significance"):
        pvalues_clust([0.5], -0.05)


@given(seed=st.integers(0, 9999), count=st.integers(1, 60), power=st.sampled_from([1, 4, 40]))
def test_the_corrected_level_rejects_what_holm_rejects(seed, count, power):
    values = np.random.default_rng(seed).uniform(size=count) ** power
    ordered = np.sort(values)
    adjusted = np.maximum.accumulate(ordered * np.arange(count, 0, -1))
    assert_array_equal(ordered < _pvalues._holm_level(values, 0.05), adjusted < 0.05)


@pytest.mark.parametrize("cluster", [pvalues_clust, maharaj_clust, compat.pvalues_clust])
def test_several_tests_warn_unless_corrected(cluster):
    with pytest.warns(TSclustFlawWarning, match="each of 3 tests") as caught:
        cluster([0.8, 0.03, 0.2], 0.05)
        cluster([0.8, 0.03, 0.2], 0.05, corrected=True)
        cluster([0.03], 0.05)
    assert len(caught) == 1


def test_the_correction_keeps_one_process_together_and_two_apart():
    def count(series, corrected):
        p_values = diss(series, "AR.MAH", corrected=True).p_value
        return len(maharaj_clust(p_values, 0.05, corrected=corrected))

    sets = simulate.arima(100, ar=0.6, count=100 * 25, seed=1).reshape(100, 25, -1)
    assert np.mean([count(series, True) == 1 for series in sets]) >= 0.9
    assert np.mean([count(series, False) == 1 for series in sets]) < 0.1
    assert count([*sets[0], *simulate.arima(100, ar=-0.5, count=10, seed=2)], True) == 2
