import pandas as pd
import pytest

from pytsclust import (
    adjusted_rand_index,
    choose_k,
    cluster_evaluation,
    compare_measures,
    diss,
    example_series,
    pam,
    silhouette,
)

SERIES = example_series()
TRUTH = pd.Series(list("aaaabbcccb"), SERIES.columns)


def test_every_figure_is_that_of_the_separate_calls():
    measures = ["COR", ("ACF", {"p": 0.05})]
    result = compare_measures(SERIES, measures, truth=TRUTH[::-1], algorithm="pam")
    d = diss(SERIES, "ACF", p=0.05)
    labels = pam(d, 3).clustering
    assert result.clusterings["ACF(p=0.05)"].to_dict() == labels.to_dict()
    assert result.scores.loc["ACF(p=0.05)"].to_dict() == pytest.approx(
        {
            "k": 3,
            "silhouette": silhouette(labels, d).avg_width,
            "similarity": cluster_evaluation(TRUTH, labels),
            "adjusted_rand": adjusted_rand_index(TRUTH, labels),
        }
    )
    agreement = adjusted_rand_index(result.clusterings["COR"], labels)
    assert result.agreement.to_numpy().tolist() == [[1, agreement], [agreement, 1]]


def test_each_measure_chooses_its_own_k():
    result = compare_measures(SERIES, {"shape": "DTWARP", "own": lambda x, y: abs(x - y).max()})
    assert list(result.scores.index) == ["shape", "own"]
    assert result.scores.loc["shape", "k"] == choose_k(diss(SERIES, "DTWARP")).k


def test_only_the_usual_measures_may_be_left_out():
    ragged = {name: SERIES[name][at:] for at, name in enumerate(SERIES)}
    with pytest.warns(UserWarning, match="is left out"):
        assert list(compare_measures(ragged, k=2).scores.index) == ["DTWARP", "ACF", "AR.PIC"]
    with pytest.raises(ValueError, match="one length"):
        compare_measures(ragged, ["EUCL", "DTWARP"], 2)


def test_the_truth_may_cover_series_that_are_not_there():
    result = compare_measures(SERIES.drop(columns="GDP"), "COR", truth=TRUTH)
    assert result.scores.loc["COR", "similarity"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"measures": []}, "empty"), ({"k": 11}, "more than"), ({"truth": [1, 2]}, "2 labels")],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        compare_measures(SERIES, **arguments)
