"""`auto_cluster` finds planted groups, finds none in one population, and takes awkward input."""

import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy.signal import lfilter

from pytsclust import adjusted_rand_index, auto_cluster
from pytsclust.auto import _auto_cluster

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def noise(count, length, seed=0):
    return np.random.default_rng(seed).standard_normal((count, length))


def autoregressions(coefficients, each=8, length=200, seed=0):
    shocks = noise(each * len(coefficients), length, seed)
    pairs = zip(np.repeat(coefficients, each), shocks, strict=True)
    return np.array([lfilter([1], [1, -phi], row) for phi, row in pairs])


def bumps(centres, each=10, length=60, seed=0, sd=0.5):
    time = np.linspace(0, 1, length)
    curves = 4 * np.exp(-(((time - np.repeat(centres, each)[:, None]) / 0.08) ** 2))
    return curves + sd * noise(*curves.shape, seed)


def arch(count, length, seed):
    x = noise(count, length, seed)
    for t in range(1, length):
        x[:, t] *= np.sqrt(0.3 + 0.7 * x[:, t - 1] ** 2)
    return x


def blocks(k, each):
    return np.repeat(np.arange(1, k + 1), each)


MAKERS = {
    "shape": lambda seed: bumps([0.2, 0.5, 0.8], 8, seed=seed),
    "dynamics": lambda seed: autoregressions([-0.6, 0.1, 0.8], seed=seed),
    "level": lambda seed: np.repeat([[1], [10], [1000]], 8, 0) * (1 + noise(24, 30, seed) / 20),
}
each_meaning = pytest.mark.parametrize("by", MAKERS)


def cluster(series, by, **options):
    return auto_cluster(series, by="level" if by == "level" else "auto", **options)


@cache
def fitted(by):
    return cluster(MAKERS[by](0), by)


@each_meaning
def test_it_finds_the_meaning_the_number_and_the_members(by):
    groups = fitted(by)
    assert (groups.by, groups.k, groups.strength) == (by, 3, "clear")
    assert_array_equal(groups.clustering, blocks(3, 8))
    assert (groups.clusters["stability"] > 0.9).all()
    assert groups.clustering[groups.clusters["typical"].tolist()].tolist() == [1, 2, 3]


@each_meaning
def test_new_series_are_placed_after_pickling_and_old_ones_keep_their_cluster(by):
    groups = pickle.loads(pickle.dumps(fitted(by)))
    assert_array_equal(groups.predict(MAKERS[by](1)), blocks(3, 8))
    assert_array_equal(groups.predict(MAKERS[by](0)), groups.clustering)
    assert groups.predict({"new": MAKERS[by](2)[-1]}).to_dict() == {"new": 3}


@pytest.mark.parametrize("by", MAKERS)
def test_order_and_threads_do_not_matter_even_to_an_arbitrary_split(by):
    series, order = noise(30, 40), np.random.default_rng(1).permutation(30)
    first = auto_cluster(series, 4, by=by, n_jobs=1)
    second = auto_cluster(series[order], 4, by=by, n_jobs=2)
    assert adjusted_rand_index(first.clustering[order], second.clustering) == 1
    assert sorted(first.clusters["stability"]) == sorted(second.clusters["stability"])
    assert "no better than chance" in first.verdict


@pytest.mark.parametrize("by", ["shape", "dynamics"])
def test_level_and_unit_do_not_matter(by):
    series = noise(20, 40)
    scales = 10.0 ** np.linspace(-150, 150, 20)[:, None]
    moved = auto_cluster((series + np.arange(20)[:, None]) * scales, 3, by=by)
    assert_array_equal(moved.clustering, auto_cluster(series, 3, by=by).clustering)


@pytest.mark.parametrize(
    "series",
    [
        noise(30, 100),
        noise(20, 150).cumsum(axis=1),
        noise(20, 150).cumsum(axis=1).cumsum(axis=1),
        [row[: 60 + 6 * at] for at, row in enumerate(noise(40, 300).cumsum(axis=1))],
        arch(30, 200, 0),
        bumps(0.5 + 0.05 * noise(1, 50)[0], 1),
        noise(30, 12),
    ],
    ids=["noise", "walks", "smooth walks", "ragged walks", "arch", "early or late", "short"],
)
def test_one_population_is_one_cluster(series):
    groups = auto_cluster(series)
    assert (groups.k, groups.strength) == (1, "none")
    assert repr(groups).startswith("No groups were found")
    assert groups.predict(series[:2]).tolist() == [1, 1]


def test_changing_volatility_is_told_from_white_noise_and_named():
    groups = auto_cluster(np.vstack([arch(10, 500, 1), noise(10, 500)]))
    assert_array_equal(groups.clustering, blocks(2, 10))
    assert ["volatile" in words for words in groups.clusters["description"]] == [True, False]


def test_many_clusters_are_all_found():
    assert auto_cluster(bumps(np.linspace(0.05, 0.95, 8), 8, 100, sd=0.3)).k == 8
    assert auto_cluster(autoregressions(np.linspace(-0.8, 0.8, 6), 6, 600)).k == 6


def test_random_walks_that_move_together_are_grouped():
    steps = np.repeat(noise(3, 200, 1), 8, axis=0) + 0.7 * noise(24, 200)
    assert_array_equal(auto_cluster(steps.cumsum(axis=1)).clustering, blocks(3, 8))


def test_descriptions_give_the_dates_and_the_dependence():
    days = pd.date_range("2020-01-01", periods=61)
    groups = auto_cluster(pd.DataFrame(bumps([0.25, 0.75], 5, 61, sd=0.01).T, days))
    assert "highest around 2020-01-16" in groups.clusters.loc[1, "description"]
    words = fitted("dynamics").clusters["description"].tolist()
    assert words[0].startswith("lag-1 autocorrelation -0.")
    assert words[1] == "no clear autocorrelation"


@pytest.mark.parametrize("by", ["shape", "dynamics"])
def test_unequal_lengths(by):
    if by == "shape":
        series = [bumps([c], 1, 50 + 3 * at, at)[0] for c in (0.2, 0.7) for at in range(8)]
    else:
        rows = autoregressions([-0.6, 0.7], length=300)
        series = [row[: 20 if at == 3 else 300 - 20 * (at % 8)] for at, row in enumerate(rows)]
    groups = auto_cluster(series)
    assert groups.by == by
    assert_array_equal(groups.clustering, blocks(2, 8))
    assert groups.doubtful == ([3] if by == "dynamics" else [])


def test_every_variable_counts_and_so_do_their_links():
    shared, differing = bumps([0.5, 0.5], seed=1), bumps([0.2, 0.8])
    groups = auto_cluster(np.stack([shared, differing, np.ones_like(shared)], axis=2))
    assert_array_equal(groups.clustering, blocks(2, 10))
    with pytest.raises(ValueError, match=r"1 variables.*have 3"):
        groups.predict(shared)
    x = noise(16, 200)
    y = np.repeat([[1], [-1]], 8, axis=0) * x + noise(16, 200, 1)
    groups = auto_cluster(np.stack([x, y], axis=2))
    assert_array_equal(groups.clustering, blocks(2, 8))
    assert "correlate at -0." in groups.clusters.loc[2, "description"]


def test_new_series_are_matched_by_the_names_of_their_variables():
    def frames(seed):
        pairs = zip(bumps([0.2, 0.8], 4, seed=seed), bumps([0.8, 0.2], 4, seed=seed), strict=True)
        return [pd.DataFrame({"x": x, "y": y}) for x, y in pairs]

    swapped = [frame[["y", "x"]] for frame in frames(1)]
    assert_array_equal(auto_cluster(frames(0), 2).predict(swapped), blocks(2, 4))


def test_twelve_points_and_five_series():
    assert_array_equal(auto_cluster(bumps([0.2, 0.8], 10, 12, sd=0.3)).clustering, blocks(2, 10))
    assert auto_cluster(bumps([0.2, 0.8], 3, sd=0.2)[1:]).clustering.tolist() == [1, 1, 2, 2, 2]
    assert "Fewer than 5" in repr(auto_cluster(noise(3, 50)))


@pytest.mark.parametrize("by", ["auto", *MAKERS])
@pytest.mark.parametrize(("count", "length"), [(2, 8), (3, 9), (5, 13), (6, 32)])
def test_any_k_gives_exactly_k_clusters(by, count, length):
    series = noise(count, length).round()
    for k in {1, 2, count - 1, count}:
        groups = auto_cluster(series, k, by=by)
        assert sorted(set(groups.clustering)) == list(range(1, k + 1))
        assert "nan" not in repr(groups).replace("Nan", "nan").split()


def test_copies_are_no_evidence_unless_there_is_nothing_else():
    doubled = auto_cluster(np.tile(noise(15, 80), (2, 1)))
    assert doubled.k == 1
    assert "Copies of other series (15)" in repr(doubled)
    assert_array_equal(auto_cluster(np.repeat(noise(3, 40), 4, axis=0)).clustering, blocks(3, 4))
    scaled = noise(1, 40) * np.arange(1, 7)[:, None]
    assert auto_cluster(scaled).k == 1
    with pytest.raises(ValueError, match=r'1 distinct series.*by="level"'):
        auto_cluster(scaled, 2)


def test_constant_series_stand_apart_unless_that_would_cost_a_real_group():
    series = np.vstack([MAKERS["dynamics"](0), np.full(200, 7.0)])
    groups = auto_cluster(series)
    assert groups.clustering.tolist() == [*blocks(3, 8), 4]
    assert groups.clusters.loc[4, "description"] == "constant"
    assert groups.predict([np.zeros(50)]).tolist() == [4]
    told = auto_cluster(series, 3)
    assert_array_equal(told.clustering[:-1], blocks(3, 8))
    assert told.outliers == [24]
    assert auto_cluster(np.ones((6, 20)) * np.arange(6)[:, None]).k == 1


def test_an_outlier_is_named_and_is_no_group():
    series = np.vstack([noise(30, 200), noise(1, 200, 1).cumsum()])
    groups = auto_cluster(series)
    assert (groups.k, groups.outliers) == (1, [30])
    forced = auto_cluster(series, 2)
    assert forced.clustering.tolist() == [1] * 30 + [2]
    assert "lopsided" in repr(forced)


def test_a_series_between_two_clusters_is_doubtful():
    levels = np.concatenate([np.linspace(0, 1, 12), [5], np.linspace(9, 10, 12)])
    assert auto_cluster(levels[:, None] + np.zeros(5), 2, by="level").doubtful == [12]


@pytest.mark.parametrize("by", ["shape", "dynamics"])
def test_beyond_the_sample_series_are_placed(by, monkeypatch):
    monkeypatch.setattr(_auto_cluster, "_SAMPLE", 30)
    series = bumps([0.2, 0.8], 40) if by == "shape" else autoregressions([-0.5, 0.6], 40)
    groups = auto_cluster(series)
    assert_array_equal(groups.clustering, blocks(2, 40))
    assert groups.dist is None
    assert "sample of 30" in repr(groups)


def test_missing_values_follow_na():
    frame = pd.DataFrame(MAKERS["shape"](0).T).add_prefix("s")
    frame.loc[5, "s0"] = np.nan
    with pytest.raises(ValueError, match=r"'s0'.*na="):
        auto_cluster(frame)
    with pytest.warns(UserWarning, match="s0"):
        groups = auto_cluster(frame, na="drop")
    assert list(groups.clustering.index) == list(frame.columns[1:])


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        (noise(6, 2), {}, r'at least 3 values.*by="level"'),
        (noise(6, 5), {"by": "dynamics"}, "at least 8 values"),
        (noise(6, 20), {"by": "shapes"}, "shape"),
        (noise(6, 20), {"k": 7}, "more than the 6 series"),
        (noise(1, 20), {}, "At least 2 series"),
    ],
)
def test_errors(series, options, message):
    with pytest.raises(ValueError, match=message):
        auto_cluster(series, **options)


@each_meaning
def test_the_plot_has_a_row_a_cluster_under_the_verdict(by):
    import matplotlib.pyplot as plt

    figure = fitted(by).plot().figure
    assert len(figure.axes) == (6 if by == "dynamics" else 3)
    assert figure.get_suptitle() == fitted(by).verdict
    figure.canvas.draw()
    plt.close(figure)


def test_the_estimator_passes_scikit_learns_checks():
    from sklearn.utils.estimator_checks import check_estimator

    from pytsclust.sklearn import AutoClusterer

    results = check_estimator(AutoClusterer(2, by="level"), on_skip=None)
    assert sum(result["status"] == "passed" for result in results) > 30


def test_the_estimator_gives_the_same():
    from sklearn.base import clone

    from pytsclust.sklearn import AutoClusterer

    model = clone(AutoClusterer()).fit(MAKERS["dynamics"](0))
    assert_array_equal(model.labels_ + 1, fitted("dynamics").clustering)
    assert_array_equal(model.predict(MAKERS["dynamics"](1)) + 1, blocks(3, 8))
    assert repr(model.result_) == repr(fitted("dynamics"))
