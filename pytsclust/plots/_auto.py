"""The picture of the result of `auto_cluster`."""

import textwrap
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.auto._result import AutoClustering
from pytsclust.core._pictures import picture
from pytsclust.core._scaling import standard_scores
from pytsclust.core._typing import FloatArray
from pytsclust.plots import _style
from pytsclust.plots._clusters import time_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CLUSTERS = 20
_MOST_LINES = 100
_MOST_VARIABLES = 3
_STACKED = 3
_LONGEST_DRAWN = 2000


@picture
def plot_auto_clustering(groups: AutoClustering) -> "Axes":
    """Draw a row for each cluster, or for the 20 largest, and return the first panel."""
    import matplotlib.pyplot as plt

    portrait, k = groups._portrait, groups.k
    labels = sorted(groups.clusters["size"].nlargest(_MOST_CLUSTERS).index)
    variables = min(portrait.panel.n_variables, _MOST_VARIABLES)
    across = 1 if portrait.spectra is None else 2
    height = 1.0 + len(labels) * float(np.clip(5.5 / len(labels), 1.25, 2.4))
    figure, grid = plt.subplots(
        len(labels),
        variables * across,
        figsize=(5.2 + 2.6 * variables, height),
        sharex="col",
        squeeze=False,
        width_ratios=[2, 1][:across] * variables,
        layout="constrained",
    )
    shown = f" The {len(labels)} largest are shown." * (len(labels) < k)
    figure.suptitle(textwrap.fill(groups.verdict + shown, 85), x=0.01, ha="left", fontsize=11)

    for row, label in zip(grid, labels, strict=True):
        members = k + np.flatnonzero(portrait.labels[k:] == label)
        members = _style.thinned(members, _MOST_LINES) if len(members) else members
        for variable in range(variables):
            ax = row[variable * across]
            _draw_series(ax, groups, label, members.tolist(), variable)
            ax.set_xlabel("Time" if label == labels[-1] else "")
            if portrait.spectra is not None:
                spectra = portrait.spectra[members - k, variable]
                _draw_spectra(row[variable * across + 1], spectra, label)
                grid[-1, variable * across + 1].set_xlabel("Cycles per step")
        size, typical = groups.clusters.loc[label, ["size", "typical"]]
        title = f"Cluster {label}: {size:,} series" if k > 1 else f"All {size:,} series"
        row[0].set_title(f"{title}; in black, {_name(groups, typical)}", loc="left", fontsize=9)
    if portrait.spectra is not None:
        for column in grid.T[1::2]:
            limits = np.array([ax.get_ylim() for ax in column if ax.get_visible()])
            for ax in column:
                ax.set_ylim(limits.min(), limits.max())
    for ax in grid.flat:
        _style.axes(ax).tick_params(labelsize=8)
    return grid[0, 0]


def _name(groups: AutoClustering, name: Any) -> str:
    named = isinstance(groups.clustering, pd.Series)
    return _style.plain(name) if named else f"series {name}"


def _draw_series(
    ax: "Axes", groups: AutoClustering, label: int, members: list[int], variable: int
) -> None:
    panel, times = groups._portrait.panel, groups._portrait.times
    time = time_axis(ax, replace(panel, times=times), int(panel.lengths.max()))

    def curve(position: int) -> FloatArray:
        values = panel[position].reshape(1, -1, panel.n_variables)[:, :, variable]
        values = values[0] if groups.by == "level" else standard_scores(values[0], ddof=0)
        if groups.by == "dynamics" or panel.equal_lengths:
            return np.column_stack([time[: len(values)], values])
        return np.column_stack([np.linspace(0, np.median(panel.lengths) - 1, len(values)), values])

    typical, colour = curve(label - 1), _style.colour(label - 1)
    which = f"Variable {variable}" if panel.n_variables > 1 else ""
    if groups.by == "dynamics":
        # Overlaid, series with no common timing are a blur; a few apart show their character.
        others = [each for each in map(curve, members) if not np.array_equal(each, typical)]
        for place, line in enumerate([typical, *others[: _STACKED - 1]]):
            x, y = line[:_LONGEST_DRAWN].T
            ax.plot(x, y - 5 * place, color=colour if place else _style.INK, linewidth=0.7)
        ax.set(yticks=[])
        ax.set_ylabel(which or "Examples", fontsize=9)
        return
    _crowd(ax, [curve(position) for position in members], colour)
    ax.plot(*typical.T, color=_style.INK, linewidth=1.2)
    ax.margins(x=0)
    ax.set_ylabel(which or ("Value" if groups.by == "level" else "Standardised"), fontsize=9)


def _draw_spectra(ax: "Axes", spectra: FloatArray, label: int) -> None:
    if len(spectra) == 0:
        ax.set_visible(False)
        return
    frequencies, decibels = np.linspace(0, 0.5, spectra.shape[1]), spectra * 10 / np.log(10)
    colour = _style.colour(label - 1)
    _crowd(ax, [np.column_stack([frequencies, row]) for row in decibels], colour, 0.5)
    ax.plot(frequencies, decibels.mean(axis=0), color=_style.INK, linewidth=1.2)
    ax.set_xlim(0, 0.5)
    ax.set_title("Spectra and their mean (dB)", loc="left", fontsize=9)


def _crowd(ax: "Axes", lines: list[FloatArray], colour: str, strength: float = 1) -> None:
    from matplotlib.collections import LineCollection

    alpha = strength * float(np.clip(2 / np.sqrt(len(lines) + 1), 0.15, 0.8))
    ax.add_collection(LineCollection(lines, colors=colour, linewidths=0.7, alpha=alpha))
