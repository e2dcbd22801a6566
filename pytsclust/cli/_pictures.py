"""Draw to files and bytes, with no window."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Any

import click

from pytsclust.cli._algorithms import AUTO, Outcome
from pytsclust.clustering.centroid._result import CentroidPartition
from pytsclust.core._warnings import warn

_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps")
_DOTS_PER_INCH = 150


def require_picture_format(path: str) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise click.UsageError(f"--plot must end in one of {', '.join(_FORMATS)}, unlike {path!r}.")


def main_picture(series: Any, outcome: Outcome) -> Callable[[], Any]:
    """Return what ``--plot`` draws: the dendrogram if there is one, or else the clusters."""
    from pytsclust.plots._dendrogram import plot_dendrogram

    if outcome.tree is None:
        return clusters_picture(series, outcome)
    return partial(plot_dendrogram, outcome.tree, outcome.k)


def clusters_picture(series: Any, outcome: Outcome) -> Callable[[], Any]:
    from pytsclust.plots._clusters import plot_clusters

    if outcome.how == AUTO:
        return outcome.result.plot
    if isinstance(outcome.result, CentroidPartition):
        return partial(outcome.result.plot, variable=0)
    return partial(plot_clusters, series, outcome.clustering, outcome.dist, variable=0)


def save_picture(draw: Callable[[], Any], target: Path | IO[bytes]) -> None:
    """Save the figure of the axes that `draw` returns; to a stream, as PNG."""
    import matplotlib

    matplotlib.use("agg")
    import matplotlib.pyplot as plt

    with warnings.catch_warnings(record=True) as caught:
        figure = draw().figure
        try:
            figure.savefig(
                target, dpi=_DOTS_PER_INCH, format=None if isinstance(target, Path) else "png"
            )
        finally:
            plt.close(figure)
    for warning in caught:
        if str(warning.message).startswith("Glyph "):  # one for each character
            warn(
                "The font of the pictures lacks some characters of the names. "
                "Set font.family in a matplotlibrc file to one that has them."
            )
        else:
            warn(str(warning.message), warning.category)
