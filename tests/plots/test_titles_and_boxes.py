import matplotlib.pyplot as plt
import numpy as np
import pytest

from pytsclust import cutree, diss, hclust, pam, plot_heatmap, plot_mds

D = diss({name: [at**2, 0] for at, name in enumerate("abcdef")}, "EUCL")
TREE = hclust(D)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def test_titles_are_plain_text():
    title = r"In $ and \frac$"
    for ax in (
        TREE.plot(title=title),
        pam(D, 2).plot(title=title),
        plot_mds(D, title=title),
        plot_heatmap(D, title=title),
    ):
        ax.figure.draw_without_rendering()
        assert ax.get_title() == title


@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("k", [1, 3, 6])
def test_a_box_spans_each_cluster(k, upright):
    boxes = TREE.plot(k, boxes=True, upright=upright).patches
    spans = [box.get_width() if upright else box.get_height() for box in boxes]
    assert sorted(np.ceil(spans)) == sorted(cutree(TREE, k).value_counts())


def test_boxes_need_a_cut():
    with pytest.raises(TypeError, match="Give k or h"):
        TREE.plot(boxes=True)


@pytest.mark.parametrize("upright", [False, True])
def test_hanging_names_lie_inside_the_axes(upright):
    ax = TREE.plot(hang=0.1, upright=upright)
    ax.figure.draw_without_rendering()
    assert [text.get_text() for text in ax.texts] == [TREE.labels[i - 1] for i in TREE.order]
    assert all(ax.bbox.count_contains(t.get_window_extent().corners()) == 4 for t in ax.texts)
