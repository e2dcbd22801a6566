import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib import dates
from matplotlib.colors import to_hex
from matplotlib.text import Text
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist, squareform

from pytsclust import (
    Dist,
    choose_k,
    cutree,
    diana,
    hclust,
    pam,
    plot_choose_k,
    plot_clusters,
    plot_dendrogram,
    plot_heatmap,
    plot_mds,
    plot_silhouette,
)
from pytsclust.plots._style import colour

NAMES = ["a", r"$\broken{$", "c", "d", "e", "f"]
FRAME = pd.DataFrame(np.arange(5.0)[:, None] + [0, 20, 1, 22, 3, 23], columns=NAMES)
D = Dist(pdist(FRAME.T), NAMES)
LABELS = cutree(hclust(D), 2)

PLOTS = {
    "dendrogram": lambda series, d, labels, **kw: plot_dendrogram(hclust(d), max(labels), **kw),
    "clusters": lambda series, d, labels, **kw: plot_clusters(series, labels, d, **kw),
    "heatmap": lambda series, d, labels, **kw: plot_heatmap(d, labels, **kw),
    "silhouette": lambda series, d, labels, **kw: plot_silhouette(labels, d, **kw),
    "mds": lambda series, d, labels, **kw: plot_mds(d, labels, **kw),
}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def texts(ax):
    ax.figure.draw_without_rendering()
    return [text.get_text() for text in ax.findobj(Text) if text.get_text()]


def row_names(ax):
    return [label.get_text().replace(r"\$", "$") for label in ax.get_yticklabels()]


@pytest.mark.parametrize("plot", PLOTS)
def test_a_plot_uses_the_given_axes_and_keeps_names_as_text(plot):
    figure, (ax, other) = plt.subplots(2, figsize=(6, 8))
    assert PLOTS[plot](FRAME, D, LABELS, ax=ax) is ax
    assert texts(ax)  # drawing fails if a name is read as mathematics
    assert not other.has_data()
    assert plt.get_fignums() == [figure.number]


@pytest.mark.parametrize("plot", PLOTS)
def test_500_series_fit_a_page_without_a_crowd_of_names(plot):
    series = np.random.default_rng(0).normal(size=(500, 10))
    d = pdist(series)
    ax = PLOTS[plot](series, d, cutree(hclust(d), 5))
    assert len(texts(ax)) < 60
    assert max(ax.figure.get_size_inches()) < 8


@pytest.mark.parametrize("plot", PLOTS)
def test_two_equal_series_can_be_drawn(plot):
    assert texts(PLOTS[plot](np.ones((2, 1)), [0.0], [1, 2]))


def test_a_cluster_has_one_colour_everywhere():
    expected = {name: colour(label - 1).lower() for name, label in LABELS.items()}
    ax = plot_dendrogram(hclust(D), 2)
    names, branches = row_names(ax), ax.collections[0]
    leaves = zip(branches.get_segments(), branches.get_colors(), strict=True)
    assert {names[int(s[0, 1])]: to_hex(c) for s, c in leaves if s[0, 0] == 0} == expected
    ax = plot_silhouette(LABELS, D)
    bars = [to_hex(bar.get_facecolor()) for bar in ax.patches]
    assert dict(zip(row_names(ax), bars, strict=True)) == expected
    for ax in (plot_mds(D, LABELS), plot_clusters(FRAME, LABELS)):
        shown = [to_hex([*c.get_facecolor(), *c.get_edgecolor()][0]) for c in ax.collections]
        assert shown == [expected["a"], expected["f"]]


def test_the_dendrogram_follows_the_order_and_marks_the_cut():
    tree = diana(D)
    ax = plot_dendrogram(tree, h=10)
    assert row_names(ax) == tree.order_lab
    assert ax.lines[0].get_xdata()[0] == 10
    assert row_names(tree.plot(labels=False)) == []


def test_a_deep_tree_needs_no_recursion():
    tree = hclust(pdist(np.arange(1500.0)[:, None] ** 2), "single")
    assert len(plot_dendrogram(tree, 2).collections[0].get_segments()) == 2 * 1499


def test_the_heat_map_keeps_clusters_together():
    ax = plot_heatmap(D, [1, 2, 3, 1, 2, 3])
    order = [NAMES.index(name) for name in row_names(ax)]
    assert_array_equal(ax.images[0].get_array(), squareform(D)[np.ix_(order, order)])
    assert np.count_nonzero(np.diff(np.array(order) % 3)) == 2


def test_the_map_keeps_distances_and_names_everyone_on_request():
    ax = plot_mds(D, labels=True)
    assert_allclose(pdist(ax.collections[0].get_offsets()), D, atol=1e-6)
    assert sum(bool(text.get_text()) for text in ax.texts) == 6


@pytest.mark.parametrize("arguments", [(LABELS, D), (pam(D, 2),)])
def test_medoids_are_found_by_name(arguments):
    titles = [text.get_text() for text in plot_clusters(FRAME[NAMES[::-1]], *arguments).texts]
    assert titles == ["Cluster 1: 3 series, medoid c", "Cluster 2: 3 series, medoid d"]


def test_the_ticks_of_a_band_give_the_series_values():
    ax = plot_clusters(FRAME[["f"]], [1])
    values = [float(label.get_text()) for label in ax.get_yticklabels()]
    drawn = ax.collections[0].get_segments()[0][:, 1]
    assert_allclose(np.polyval(np.polyfit(ax.get_yticks(), values, 1), drawn), FRAME["f"])


def test_dates_and_unequal_lengths():
    dated = FRAME.set_axis(pd.period_range("2020-01", periods=5, freq="M"))
    assert dates.num2date(plot_clusters(dated, LABELS).get_xlim()[1]).month == 5
    lines = plot_clusters([[1, 2], [1, 2, 3]], [1, 1]).collections[0].get_segments()
    assert list(map(len, lines)) == [2, 3]


def test_the_choice_of_k_shows_the_index_even_if_infinite():
    choice = choose_k(pdist([[0], [0], [5], [5], [9], [9]]))
    assert_array_equal(choice.plot().lines[0].get_ydata(), choice.table["silhouette"])
    assert "k = 3" in texts(plot_choose_k(choice, "dunn"))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: plot_dendrogram(D), TypeError, "hclust"),
        (lambda: plot_dendrogram(hclust(D), [2, 3]), TypeError, "one cut"),
        (lambda: plot_dendrogram(hclust(D), ax=[]), TypeError, "one matplotlib Axes"),
        (lambda: plot_heatmap(D, tree=hclust(Dist(D, "uvwxyz"))), ValueError, "other series"),
        (lambda: plot_clusters(np.ones((2, 5, 3)), [1, 2]), ValueError, "3 variables"),
        (lambda: plot_clusters(FRAME, LABELS, [1.0]), ValueError, "of 2 series"),
        (lambda: plot_choose_k(D), TypeError, "choose_k"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
