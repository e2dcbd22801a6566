import numpy as np
import pandas as pd
import pytest

from pytsclust import choose_lags, diss, loo1nn_cv, simulate

SERIES = np.vstack(
    [simulate.arima(400, ar=[0, 0, ar], count=5, seed=seed) for seed, ar in enumerate([0.7, -0.7])]
)
GROUPS = list("aaaaabbbbb")


def test_it_finds_the_lag_at_which_the_groups_differ():
    choice = choose_lags(SERIES, GROUPS, lag_max=5)
    assert choice.K == 3
    assert list(choice.accuracy.index) == [1, 2, 3, 4, 5]
    assert choice.accuracy[3] == 1


@pytest.mark.parametrize("normalize", [True, False])
def test_the_accuracies_are_those_of_loo1nn_cv(normalize):
    series = [x[: 101 + 23 * index] for index, x in enumerate(SERIES)]
    accuracy = choose_lags(series, GROUPS, lag_max=4, normalize=normalize).accuracy
    for K, score in accuracy.items():
        assert score == loo1nn_cv(diss(series, "KS2D", K, normalize=normalize), GROUPS)


def test_groups_are_matched_by_name():
    frame = pd.DataFrame(SERIES.T, columns=list("qrstuvwxyz"))
    shuffled = pd.Series(GROUPS, frame.columns).sample(frac=1, random_state=1)
    assert choose_lags(frame, shuffled, lag_max=3).accuracy[3] == 1


def test_tied_votes_are_shared_and_short_series_cut_the_search():
    choice = choose_lags([[1, 3, 2]] * 3, ["a", "a", "b"])
    assert choice.accuracy.to_dict() == {1: 1 / 3, 2: 1 / 3}
    assert choice.K == 1


@pytest.mark.parametrize("groups", [[1] * 10, range(10)])
def test_groups_that_cannot_tell_lags_apart_are_refused(groups):
    with pytest.raises(ValueError, match="at least two groups"):
        choose_lags(SERIES, groups)
