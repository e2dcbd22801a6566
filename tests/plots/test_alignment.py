"""The pictures of a warping path."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal

from pytsclust import warping_path
from pytsclust.compat.dtw import dtw, dtwPlotTwoWay

X, Y = np.array([0, 5, 1, 0, 0.0]), np.array([0, 0, 0, 4, 1, 0.0])


def test_matched_points_are_joined_and_y_clears_x():
    path = warping_path(X, Y)
    ax = path.plot(ax=Figure().subplots())
    x, y = (line.get_ydata() for line in ax.lines)
    assert y.max() < x.min()
    expected = [[(i, x[i]), (j, y[j])] for i, j in zip(path.index1, path.index2, strict=True)]
    assert_array_equal(ax.collections[0].get_segments(), expected)


@pytest.mark.parametrize("kind", ["alignment", "threeway", "density"])
def test_the_path_is_drawn(kind):
    path = dtw(X, Y, keep_internals=True)
    ax = path.plot(kind, ax=Figure().subplots())
    assert_array_equal(ax.lines[-1].get_data(), [path.index1, path.index2])


def test_a_picture_that_lacks_its_data_says_so():
    with pytest.raises(ValueError, match="keep_internals"):
        warping_path(X, Y).plot("density")
    with pytest.raises(ValueError, match="has no series"):
        dtw(np.ones((2, 2))).plot()


def test_the_twin_takes_rs_labels_and_names_what_it_leaves_out():
    with pytest.warns(UserWarning, match="leaves out pch"):
        ax = dtwPlotTwoWay(
            dtw(X, Y), off=1, main="Peaks", xlab="Day", pch=2, ax=Figure().subplots()
        )
    assert (ax.get_title(), ax.get_xlabel()) == ("Peaks", "Day")
    assert_array_equal(ax.lines[1].get_ydata(), Y - 1)
