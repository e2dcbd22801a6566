"""What every algorithm in the registry must do. A new one is tested here without a change."""

import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import squareform

import pytsclust
from pytsclust import adjusted_rand_index, choose_k, compare_measures, diss, hclust, hsm, pam
from pytsclust.cli._algorithms import run
from pytsclust.cli._command import ChosenMeasure
from pytsclust.clustering._algorithm import Task
from pytsclust.clustering._registry import all_algorithms, find_algorithm
from pytsclust.clustering._spread import medoid_positions
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._method import resolve_method
from pytsclust.evaluation._fitting import fit_clusters
from pytsclust.sklearn import TimeSeriesClusterer

TRUTH = np.repeat([1, 2], 5)
every_algorithm = pytest.mark.parametrize("name", all_algorithms())


def two_groups(seed, each=5):
    """Slow and fast waves in noise, which differ in values, shape, spectrum and model alike."""
    waves = np.sin(np.outer(np.repeat([0.25, 2.2], each), np.arange(60)))
    return waves + 0.2 * np.random.default_rng(seed).normal(size=waves.shape)


FRAME = pd.DataFrame(two_groups(1).T, columns=list("abcdefghij"))


def setting(name):
    algorithm = find_algorithm(name)
    method = algorithm.method or "EUCL"
    # TSclust's own version of Maharaj's test has too little power for these series.
    options = {"corrected": True} if method == "AR.MAH" else {}
    return algorithm, (method, options), 2 if algorithm.takes_k else None


def measure_of(method):
    return resolve_method(method[0], (), method[1])


@cache
def outcome(name):
    algorithm, method, k = setting(name)
    chosen = ChosenMeasure(*method, measure_of(method))
    return run(algorithm, Task(as_panel(FRAME), chosen.measure, 1), chosen, k, "error")


@every_algorithm
def test_it_finds_two_clear_groups_and_names_their_members(name):
    clustering = outcome(name).clustering
    assert list(clustering.index) == list(FRAME.columns)
    assert sorted(set(clustering)) == [1, 2]
    assert adjusted_rand_index(TRUTH, clustering.to_numpy()) == 1


@every_algorithm
def test_its_flags_tell_what_it_gives(name):
    algorithm, method, k = setting(name)
    task = Task(as_panel(FRAME), measure_of(method), 1)
    fit = algorithm.fit(task, k)
    assert (fit.tree is not None) == algorithm.builds_tree
    assert hasattr(fit.result, "predict") == algorithm.predicts
    assert algorithm.predicts or fit.predict is None
    assert algorithm.all_pairs or "tables" not in vars(task)
    assert fit.clustering.equals(outcome(name).clustering)
    if fit.medoids is not None:
        assert fit.clustering.iloc[fit.medoids].tolist() == [1, 2]


@every_algorithm
def test_its_python_lines_give_the_same_clusters(name):
    scope = {each: getattr(pytsclust, each) for each in pytsclust.__all__} | {"series": FRAME}
    exec("\n".join(outcome(name).code), scope)
    assert scope["clusters"].equals(outcome(name).clustering)


@every_algorithm
def test_it_chooses_k_and_says_how(name):
    algorithm, method, _ = setting(name)
    fit = fit_clusters(algorithm, Task(as_panel(FRAME), measure_of(method), 1), None)
    assert fit.k == 2
    assert fit.k_reason


@every_algorithm
@pytest.mark.filterwarnings("ignore:The series fill only 2 of the 3 components")
def test_choose_k_takes_it(name):
    algorithm, method, _ = setting(name)
    if not algorithm.takes_k:
        with pytest.raises(ValueError, match="sets the clusters"):
            choose_k(FRAME, algorithm=name, METHOD=method)
        return
    choice = choose_k(FRAME, [2, 3], algorithm=name, METHOD=method, seed=1)
    assert (choice.k, choice.algorithm, choice.method) == (2, name, name)
    assert choice.clustering.equals(outcome(name).clustering)


@every_algorithm
def test_compare_measures_takes_it(name):
    algorithm, method, _ = setting(name)
    measures = [method] if algorithm.takes_method else None
    scores = compare_measures(FRAME, measures, truth=TRUTH, algorithm=name, seed=1).scores
    assert scores["adjusted_rand"].tolist() == [1]


@every_algorithm
def test_the_estimator_takes_it_and_places_new_series_after_pickling(name):
    _, method, k = setting(name)
    model = TimeSeriesClusterer(
        k, metric=method[0], metric_params=method[1], algorithm=name, random_state=1
    ).fit(FRAME.T.values)
    assert (model.labels_ + 1).tolist() == outcome(name).clustering.tolist()
    placed = pickle.loads(pickle.dumps(model)).predict(two_groups(2))
    assert placed.tolist() == model.labels_.tolist()


def test_options_travel_with_the_name():
    choice = choose_k(FRAME, method=("hsm", {"merger": "average"}), measure=("TV", {"lags": 9}))
    np.testing.assert_array_equal(choice.tree.height, hsm(FRAME, "average", lags=9).height)
    with pytest.raises(TypeError, match="hsm has no option 'mergers'"):
        find_algorithm(("hsm", {"mergers": "average"}))


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("a", "average"),
        ("s", "single"),
        ("p", "pam"),
        ("d", "diana"),
        ("ward", "ward.D"),
        ("cl", "clara"),
        ("h", "hsm"),
        ("hclust", "complete"),
        ("ARMA_mixture", "arma-mixture"),
        ("arma_m", "arma-mixture"),
        ("pvalues", "p-values"),
    ],
)
def test_short_names_keep_their_meaning(spelling, name):
    assert find_algorithm(spelling).called == name


def test_algorithms_with_their_own_measure_stand_beside_measures():
    result = compare_measures(FRAME, ["ACF", "hsm", "arma_mixture"], 2, seed=1)
    assert list(result.scores.index) == ["ACF", "hsm", "arma-mixture"]
    assert (result.agreement.to_numpy() == 1).all()
    with pytest.warns(UserWarning, match="only score"):
        compare_measures(FRAME, ["ACF"], 2, algorithm="hsm")
    with pytest.raises(ValueError, match="own measure"):
        TimeSeriesClusterer(metric="ACF", algorithm="hsm").fit(two_groups(1))


def test_a_distance_matrix_is_never_read_as_series():
    d = diss(FRAME, "EUCL")
    for matrix in (d, squareform(d)):
        with pytest.raises(TypeError, match="Pass the series"):
            choose_k(matrix, method="hsm")
    assert choose_k(d, method="clara").clustering.equals(pam(d, 2).clustering)
    assert choose_k(d, method=hclust(d, "single")).method == "single"
    assert medoid_positions(d, TRUTH).tolist() == pam(d, 2).id_med.tolist()


def test_k_is_chosen_on_a_sample_where_there_is_no_distance_matrix():
    task = Task(as_panel(two_groups(3, each=300)), resolve_method("EUCL"), 1)
    fit = fit_clusters(find_algorithm("clara"), task, None)
    assert fit.clustering.tolist() == [1] * 300 + [2] * 300
    assert "sample of 500" in fit.k_reason
    assert "tables" not in vars(task)
