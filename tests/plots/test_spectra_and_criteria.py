import matplotlib.pyplot as plt
import numpy as np
import pytest

from pytsclust import (
    arma_mixture,
    hclust,
    hsm,
    plot_bic,
    plot_dendrogram,
    plot_elbow,
    plot_spectra,
    simulate,
)

SERIES = np.vstack(
    [simulate.arima(300, ar=ar, count=8, seed=i) for i, ar in enumerate((0.7, -0.5))]
)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def labelled(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def test_the_elbow_is_the_trajectory():
    tree = hsm(SERIES)
    k, distance = plot_elbow(tree, 6).lines[0].get_data()
    assert dict(zip(k, distance, strict=True)) == tree.trajectory.loc[:6].to_dict()
    assert plot_elbow(hclust([1.0, 4.0, 2.5])).lines[0].get_ydata().tolist() == [4, 1]


def test_a_spectral_tree_has_a_dendrogram_and_spectra():
    tree, (_, (left, right)) = hsm(SERIES, frequency=50), plt.subplots(1, 2)
    assert plot_dendrogram(tree, 2, ax=left) is left
    assert plot_spectra(tree, 2, ax=right) is right
    assert (len(right.lines), right.get_xlim()) == (18, (0, 25))
    np.testing.assert_array_equal(labelled(right)["2 (8)"].get_ydata(), tree.spectra(2)[2])


def test_a_mixture_has_spectra_and_a_curve_for_each_order():
    fit = arma_mixture(SERIES, range(1, 3), [(1, 0), (0, 1)], seed=1)
    np.testing.assert_array_equal(labelled(fit.plot())["1 (8)"].get_ydata(), fit.spectra()[1])
    lines = labelled(plot_bic(fit))
    np.testing.assert_array_equal(lines["ARMA(0, 1)"].get_ydata(), fit.fits["bic"][2:])
    assert lines["Chosen: 2 of ARMA(1, 0)"].get_xydata().tolist() == [[2, fit.bic]]


def test_each_variable_has_its_own_spectrum():
    fit = arma_mixture(np.stack([SERIES, SERIES[::-1]], axis=-1), 2, seed=1)
    assert list(labelled(plot_spectra(fit)))[1:3] == ["1 (8), variable 1", "2 (8), variable 0"]


def test_misuse_is_explained_before_a_figure_is_made():
    with pytest.raises(ValueError, match="Give k"):
        plot_spectra(hsm(SERIES))
    with pytest.raises(ValueError, match="has 2 components, not 3"):
        plot_spectra(arma_mixture(SERIES, 2, seed=1), 3)
    for plot in (plot_spectra, plot_bic, plot_elbow):
        with pytest.raises(TypeError, match="not ndarray"):
            plot(SERIES)
    assert not plt.get_fignums()
