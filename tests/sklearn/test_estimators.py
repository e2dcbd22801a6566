import numpy as np
import pytest

from pytsclust import cutree, diss, example_series, hclust, pam, simulate

pytest.importorskip("sklearn")

from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

from pytsclust.sklearn import DistanceTransformer, TimeSeriesClusterer

X = example_series().T.to_numpy()


@pytest.mark.parametrize(
    "estimator",
    [
        TimeSeriesClusterer(),
        TimeSeriesClusterer(metric="EUCL", algorithm="average"),
        DistanceTransformer(),
    ],
    ids=repr,
)
def test_scikit_learns_own_checks(estimator):
    results = check_estimator(estimator, on_skip=None)
    assert sum(result["status"] == "passed" for result in results) > 30


@pytest.mark.parametrize("algorithm", ["pam", "complete", "single"])
def test_labels_are_the_packages_from_0_and_predict_repeats_them(algorithm):
    d = diss(X, "ACF", p=0.05)
    expected = pam(d, 3).clustering if algorithm == "pam" else cutree(hclust(d, algorithm), 3)
    model = TimeSeriesClusterer(3, metric="ACF", metric_params={"p": 0.05}, algorithm=algorithm)
    assert model.fit_predict(X).tolist() == (expected - 1).tolist()
    assert model.predict(X + 1e-9).tolist() == model.labels_.tolist()
    assert model.labels_[model.medoid_indices_].tolist() == [0, 1, 2]


def test_chooses_the_number_of_clusters():
    assert TimeSeriesClusterer(None, algorithm="complete").fit(X).n_clusters_ == 3


@pytest.mark.parametrize("metric", ["DTWARP", "PDC", "DWT", "NCD", "TV"])
def test_a_new_series_is_treated_as_the_training_ones_were(metric):
    transformer = DistanceTransformer(metric)
    square = transformer.fit_transform(X[:5])
    np.testing.assert_allclose(square[np.triu_indices(5, 1)], diss(X[:5], metric))
    among_others = transformer.transform([X[2], *simulate.arima(199, count=9, sd=99, seed=1)])
    np.testing.assert_allclose(among_others[0], square[2], atol=1e-12)


def test_unequal_lengths_as_a_list_or_padded():
    ragged = [row[: 50 + 10 * at] for at, row in enumerate(X[:4])]
    padded = [np.pad(row, (0, 80 - len(row)), constant_values=np.nan) for row in ragged]
    expected = diss(ragged, "DTWARP").as_matrix().to_numpy()
    np.testing.assert_allclose(DistanceTransformer().fit_transform(ragged), expected)
    trimming = DistanceTransformer(na="trim").fit(padded)
    np.testing.assert_allclose(trimming.transform(ragged[:1]), expected[:1])


def test_a_grid_search_over_measures():
    series = np.concatenate(
        [simulate.arima(120, ar=ar, count=6, seed=at) for at, ar in enumerate([0.8, -0.5])]
    )
    model = make_pipeline(DistanceTransformer(), KNeighborsClassifier(1, metric="precomputed"))
    search = GridSearchCV(model, {"distancetransformer__metric": ["COR", "AR.PIC"]}, cv=2)
    search.fit(series, np.repeat([0, 1], 6))
    assert search.best_params_ == {"distancetransformer__metric": "AR.PIC"}


def test_options_for_each_series_are_refused():
    with pytest.raises(ValueError, match="each series"):
        DistanceTransformer("AR.PIC", metric_params={"order": [(1, 0, 0)] * 10}).fit(X)


@pytest.mark.parametrize("algorithm", ["pam", "complete"])
@pytest.mark.parametrize(
    ("metric", "options"),
    [("MINDIST.SAX", {"w": 4}), ("PRED", {"h": 1, "B": 20, "corrected": True})],
)
def test_a_training_series_keeps_its_cluster_despite_ties_and_draws(metric, options, algorithm):
    series = np.random.default_rng(0).normal(size=(24, 30)).cumsum(axis=1)
    settings = {"metric": metric, "metric_params": options, "algorithm": algorithm}
    model = TimeSeriesClusterer(5, random_state=1, **settings).fit(series)
    assert model.predict(series).tolist() == model.labels_.tolist()
    mixed = np.vstack([series[:0:-1], series[0] + 1])
    assert model.predict(mixed)[:-1].tolist() == model.labels_[:0:-1].tolist()
    again = TimeSeriesClusterer(5, random_state=1, **settings).fit(series)
    assert again.predict(series + 1).tolist() == model.predict(series + 1).tolist()


@pytest.mark.filterwarnings("ignore:Left out")
def test_an_empty_row_is_never_dropped():
    with pytest.raises(ValueError, match="only missing values"):
        DistanceTransformer(na="trim").fit([X[0], X[1] * np.nan, X[2]])


@pytest.mark.parametrize("seed", [None, 3])
def test_forecast_distances_do_not_depend_on_the_batch(seed):
    series = np.random.default_rng(0).normal(size=(6, 30)).cumsum(axis=1)
    options = {"h": 1, "B": 20, "corrected": True, "seed": seed}
    model = DistanceTransformer("PRED", metric_params=options).fit(series[:3])
    alone = np.vstack([model.transform([each]) for each in series[3:]])
    assert model.transform(series[:2:-1])[::-1].tolist() == alone.tolist()
    assert len(np.unique(alone)) > 3
