import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from pytsclust import plot_lags, simulate

X = simulate.tar(30, count=3, seed=1)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def points(ax):
    return np.asarray(ax.collections[0].get_offsets())


@pytest.mark.parametrize("form", [np.array, list, pd.Series])
def test_one_series_in_given_axes(form):
    _, ax = plt.subplots()
    assert plot_lags(form(X[0]), 2, ax=ax) is ax
    np.testing.assert_array_equal(points(ax), np.c_[X[0, :-2], X[0, 2:]])
    assert ax.get_xlim() == ax.get_ylim()


def test_a_plot_for_each_series_and_lag():
    plots = plot_lags({"$a$": X[0], "b": X[1, :20]}, [1, 3])
    assert [len(points(ax)) for ax in plots] == [29, 27, 19, 17]
    assert [ax.get_title() for ax in plots] == [r"\$a\$"] * 2 + ["b"] * 2
    assert plots[1].get_xlabel() == "$x_{t-3}$"


def test_normalised_plots_share_their_limits():
    plots = plot_lags(X * [[1], [100], [1e-3]], normalize=True)
    assert len({ax.get_xlim() for ax in plots}) == 1
    standardised = (X[1] - X[1].mean()) / X[1].std(ddof=1)
    np.testing.assert_allclose(points(plots[1])[:, 1], standardised[1:])


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        (X, {"lags": 30}, "at least 31 values"),
        (X, {"lags": 0}, "lags must be"),
        (X, {"lags": []}, "empty"),
        (X, {"lags": range(1, 25)}, "fewer series or lags"),
        (X, {"ax": []}, "which is 3"),
        ([2, 2, 2], {"normalize": True}, "constant"),
        ([1, None, 2], {}, "missing"),
        ([X.T], {}, "3 variables"),
    ],
)
def test_bad_input_is_explained_before_a_figure_opens(series, options, message):
    with pytest.raises(ValueError, match=message):
        plot_lags(series, **options)
    assert not plt.get_fignums()
