"""The dendrogram."""

from typing import TYPE_CHECKING

import numpy as np

from pytsclust.clustering._tree import Tree, TreeLike, as_tree, children, cutree
from pytsclust.core._pictures import picture
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.plots import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@picture
def plot_dendrogram(
    tree: TreeLike,
    k: int | None = None,
    *,
    h: float | None = None,
    labels: bool | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw a tree with its clusters coloured (R: ``plot`` and ``rect.hclust``).

    The series run from top to bottom in ``tree.order``. Clusters are numbered as by `cutree`.

    Parameters
    ----------
    tree : Tree
        From `hclust`, `agnes`, `diana` or `hsm`.
    k : int, optional
        Colour this many clusters.
    h : float, optional
        Or colour the clusters that a cut at this height leaves.
    labels : bool, optional
        Whether to name the series. By default they are named if that is legible. True also makes a
        new figure as tall as the names need.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Kaufman and Rousseeuw (1990). *Finding Groups in Data*, chapter 5. Wiley.

    Examples
    --------
    >>> from pytsclust import hclust
    >>> ax = plot_dendrogram(hclust([1.0, 4.0, 2.5]), k=2)
    >>> ax.figure.savefig("tree.png")
    """
    from matplotlib.collections import LineCollection

    tree = as_tree(tree)
    codes = None if k is None and h is None else np.asarray(cutree(tree, k, h)) - 1
    if codes is not None and codes.ndim != 1:
        raise TypeError("A dendrogram shows one cut. Give a single k or h.")
    named = _style.wants_names(labels, tree.size)
    ax = _style.axes(ax, (6.4, _style.height_for(tree.size, named)))

    floor, top = min(0.0, tree.height.min()), tree.height.max()
    span = top - floor or 1.0
    width = float(np.clip(36 * _style.inches(ax)[1] / tree.size, 0.5, 1.3))
    branches = list(_branches(tree, floor))
    ax.add_collection(LineCollection(branches, colors=_colours(tree, codes), linewidths=width))
    ax.set(xlim=(floor - 0.01 * span, floor + 1.03 * span), ylim=(tree.size - 0.5, -0.5))
    ax.set_xlabel(f"Height ({_style.plain(tree.method)})")
    ax.spines["left"].set_visible(False)
    _style.name_rows(ax, tree.labels, tree.order - 1, labels)
    if codes is not None:
        count = int(codes.max()) + 1
        _style.mark_clusters(ax, codes[tree.order - 1], range(1, count + 1))
        if h is None and 1 < count < tree.size:
            kept, undone = tree.height[: 1 - count].max(), tree.height[1 - count :].min()
            h = (kept + undone) / 2 if kept < undone else None
        if h is not None:
            ax.axvline(h, color=_style.GREY, linestyle=_style.DASHES, linewidth=0.8)
    return ax


def _branches(tree: Tree, floor: float) -> FloatArray:
    """Return an elbow from each child up to its parent, as (height, row) points, step by step."""
    pairs = children(tree.merge)
    places = np.argsort(tree.order).tolist()
    for left, right in pairs.tolist():
        places.append((places[left] + places[right]) / 2)
    rows, heights = np.array(places), np.concatenate([np.full(tree.size, floor), tree.height])
    child, parent = pairs.ravel(), np.repeat(np.arange(tree.size, len(rows)), 2)
    corners = [(child, child), (parent, child), (parent, parent)]
    return np.stack([np.column_stack([heights[x], rows[y]]) for x, y in corners], axis=1)


def _colours(tree: Tree, codes: IntArray | None) -> list[str]:
    """Colour the branch above each node that lies in one cluster."""
    if codes is None:
        return [_style.INK]
    pairs, clusters = children(tree.merge), codes.tolist()
    for left, right in pairs.tolist():
        clusters.append(clusters[left] if clusters[left] == clusters[right] else -1)
    return [_style.GREY if clusters[n] < 0 else _style.colour(clusters[n]) for n in pairs.ravel()]
