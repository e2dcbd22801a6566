import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pytsclust import kcentroids, kdba, kshape, plot_centroids

PULSE = np.pad([2.0, -3, 1], 8)
SERIES = [PULSE, 5 * np.roll(PULSE, 3), np.cos(np.arange(19)), np.cos(np.arange(19)) + 4]


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def centroid_lines(ax):
    return [line for line in ax.lines if len(line.get_xdata()) > 2]


def test_shifted_members_lie_on_their_shape():
    found = kshape(SERIES, 2, seed=1)
    ax = found.plot()
    drawn = centroid_lines(ax)[0].get_ydata()
    assert np.corrcoef(drawn, found.centroids[0])[0, 1] == pytest.approx(1)
    for member in ax.collections[0].get_segments():
        assert_allclose(member[:, 1], drawn[member[:, 0].astype(int)], atol=1e-9)
    first, second = found.plot(align=False).collections[0].get_segments()
    assert second[:, 1].argmin() - first[:, 1].argmin() == 3


def test_dates_and_medoids_are_shown():
    frame = pd.DataFrame(dict(zip("abcd", SERIES, strict=True)), pd.date_range("2020", periods=19))
    ax = kcentroids(frame, 2, "SBD", centroid="medoid", seed=1).plot()
    assert ax.texts[1].get_text().startswith("Cluster 2: 2 series, medoid ")
    assert ax.get_xlim()[0] > 18000


def test_one_variable_is_chosen():
    found = kdba([np.column_stack([x, -x])[: 19 - i] for i, x in enumerate(SERIES)], 2, seed=1)
    with pytest.raises(ValueError, match="variable=0"):
        found.plot()
    drawn = centroid_lines(found.plot(variable=1))[0].get_ydata()
    assert np.corrcoef(drawn, found.centroids[0][:, 1])[0, 1] == pytest.approx(1)
    with pytest.raises(TypeError, match="plot_clusters"):
        plot_centroids([1, 2])
