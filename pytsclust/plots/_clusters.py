"""The series themselves, cluster by cluster."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from pytsclust.centroids._shape import Shape, best_delays
from pytsclust.clustering._distances import read_dissimilarities
from pytsclust.clustering._labels import Labels, LabelsLike, read_labels, with_labels
from pytsclust.clustering._spread import medoid_positions
from pytsclust.clustering.centroid._result import CentroidPartition
from pytsclust.clustering.medoids._clara import SampledPartition
from pytsclust.clustering.medoids._pam import Partition
from pytsclust.core._checks import Choice, Flag, Integer
from pytsclust.core._dist import Dist, DistLike
from pytsclust.core._panel import Panel
from pytsclust.core._pictures import picture
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel, read_panel
from pytsclust.core.times._axis import as_times
from pytsclust.core.times._grid import completed, in_time_order, n_steps
from pytsclust.core.times._missing import refuse_infinite
from pytsclust.core.times._policies import BY_DATE
from pytsclust.engine._space import Centre
from pytsclust.plots import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CLUSTERS = 100
_MOST_LINES = 500
_MOST_VECTOR_POINTS = 200_000  # beyond this a PDF or SVG gets the thin lines as an image
_TITLE_INCHES = 0.26


class Band(NamedTuple):
    """What is drawn of one cluster."""

    label: Hashable
    members: IntArray
    #: The series drawn in black, and what the title says of it.
    centroid: FloatArray | None = None
    remark: str = ""
    #: The size of the cluster, if `members` are only a sample of it.
    size: int | None = None
    #: The position of the centroid among the series, whose times it then has.
    medoid: int | None = None


def plot_clusters(
    series: SeriesSet,
    clustering: LabelsLike,
    d: "DistLike | None" = None,
    *,
    sharey: bool = False,
    na: MissingPolicy = "error",
    variable: Hashable = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the series in a band for each cluster, with its medoid in black.

    Of a cluster of more than 500 series, that many are drawn, evenly spaced in their order.

    Parameters
    ----------
    series : 2-D array, DataFrame, list or dict
        As for `diss`. Their dates or numbers give the time axis.
    clustering : labels or Clustering
        Each series' cluster, of at most 100. A result of `pam` brings its own medoids.
    d : Dist, condensed vector or square matrix, optional
        The dissimilarities, to find each cluster's medoid: the member nearest in sum to the rest.
    sharey : bool, default False
        Whether all bands have the same scale.
    na : str, default "error"
        What to do with missing values, as in `diss`. ``"auto"`` and ``"overlap"`` draw the gaps as
        they are, and skip the series that the clustering has left out.
    variable : int or str, optional
        Which variable of multivariate series to draw: its name, or its position from 0.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure. The bands all lie in this one Axes.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Kaufman and Rousseeuw (1990). *Finding Groups in Data*, chapter 2. Wiley.
    doi:10.1002/9780470316801

    Examples
    --------
    >>> from pytsclust import diss, pam
    >>> series = {"a": [1, 2, 3], "b": [1, 2, 4], "c": [1, 2, 5], "d": [9, 5, 1]}
    >>> ax = plot_clusters(series, pam(diss(series, "EUCL"), 2))
    >>> [text.get_text() for text in ax.texts]
    ['Cluster 1: 3 series, medoid b', 'Cluster 2: d']
    """
    if na in BY_DATE and not isinstance(series, Panel):
        panel = with_labels(completed(in_time_order(read_panel(series, True))), clustering)
        refuse_infinite(panel)
    else:
        panel = as_panel(series, na, least=1)
    column = _chosen_variable(panel, variable)
    clusters = read_labels(clustering, "clustering", len(panel), panel.names)
    medoids = _medoids(clustering, clusters, d)
    names = _style.series_names(clusters.names, len(panel))
    bands = [Band(*each) for each in zip(clusters.levels, clusters.members(), strict=True)]
    if medoids is not None:
        bands = [
            band._replace(
                centroid=_one_variable(panel.take([medoid]), column)[0],
                medoid=int(medoid),
                remark=f", medoid {names[medoid]}",
            )
            for band, medoid in zip(bands, medoids, strict=True)
        ]
    return _draw_bands(
        _one_variable(replace(panel, names=clusters.names), column), bands, sharey, ax
    )


@picture
def plot_centroids(
    result: CentroidPartition,
    *,
    variable: Hashable = None,
    align: bool = True,
    sharey: bool = False,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw each centroid in black over the members of its cluster (R: ``plot`` of a ``tsclust``).

    The series appear as they were clustered, so those of `kshape` are standardised. Of a cluster
    of more than 500 series, that many are drawn, evenly spaced in their order.

    Parameters
    ----------
    result : CentroidPartition or FuzzyPartition
        As from `kcentroids`, `kshape`, `kdba`, `tadpole` or `fuzzy_cmeans`.
    variable : int or str, optional
        Which variable of multivariate series to draw: its name, or its position from 0.
    align : bool, default True
        If the centroids are extracted shapes, shift each member to where it fits its centroid.
    sharey : bool, default False
        Whether all bands have the same scale.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure. The bands all lie in this one Axes.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Sardá-Espinosa (2019). Time-series clustering in R using the dtwclust package.
    *The R Journal* 11(1). doi:10.32614/RJ-2019-023

    Examples
    --------
    >>> from pytsclust import kcentroids
    >>> series = {"a": [1, 2, 3], "b": [1, 2, 4], "c": [1, 2, 5], "d": [9, 5, 1]}
    >>> ax = plot_centroids(kcentroids(series, 2, seed=1))
    >>> [text.get_text() for text in ax.texts]
    ['Cluster 1: 3 series', 'Cluster 2: d']
    """
    if not isinstance(result, CentroidPartition):
        raise TypeError(
            f"result must have centroids, as that of kcentroids has, but is a "
            f"{type(result).__name__}. For other clusterings use plot_clusters."
        )
    panel = result._space.panel
    return draw_centroids(
        panel if result._times is None else replace(panel, times=result._times),
        np.asarray(result.clustering) - 1,
        result._centres,
        Flag()("align", align) and isinstance(result._geometry.rule, Shape),
        variable=variable,
        sharey=sharey,
        ax=ax,
    )


@picture
def plot_sampled_partition(result: SampledPartition, **options: Any) -> "Axes":
    """Draw the sample in which `clara` found its medoids, and give the sizes of whole clusters."""
    sample = result._sample_panel
    places = np.searchsorted(result.sample, result.id_med).tolist()
    centres = [
        centre._replace(position=place)
        for centre, place in zip(result._medoid_series(), places, strict=True)
    ]
    if sample.names is None:
        sample = replace(sample, names=result.sample.tolist())
    codes = np.asarray(result.clustering)[result.sample] - 1
    return draw_centroids(sample, codes, centres, sizes=result.sizes, **options)


def draw_centroids(
    panel: Panel,
    codes: IntArray,
    centres: Sequence[Centre],
    shifted: bool = False,
    sizes: IntArray | None = None,
    *,
    variable: Hashable = None,
    sharey: bool = False,
    ax: "Axes | None" = None,
) -> "Axes":
    column = _chosen_variable(panel, variable)
    names = _style.series_names(panel.names, len(panel))
    bands, delays = [], np.zeros(len(panel), np.int64)
    for code, (values, position) in enumerate(centres):
        members = np.flatnonzero(codes == code)
        remark = "" if position is None else f", medoid {names[position]}"
        if shifted and len(members):
            drawn = _style.thinned(members, _MOST_LINES)
            delays[drawn] = best_delays(panel.take(drawn), values)
            remark = ", shifted to fit the centroid"
        size = None if sizes is None else int(sizes[code])
        bands.append(Band(code + 1, members, values[:, column], remark, size, position))
    if panel.has_own_times and any(centre.position is None for centre in centres):
        panel = replace(panel, times=None, steps=None)  # an average of other dates has none
    return _draw_bands(_one_variable(panel, column), bands, sharey, ax, delays)


def _chosen_variable(panel: Panel, variable: Hashable) -> int:
    if variable is None and panel.n_variables > 1:
        raise ValueError(
            f"The series have {panel.n_variables} variables. Choose one, as in variable=0."
        )
    if isinstance(variable, str) and panel.variables is not None:
        return panel.variables.index(Choice(*map(str, panel.variables))("variable", variable))
    return Integer(0, panel.n_variables - 1)("variable", variable or 0)


def _one_variable(panel: Panel, column: int) -> Panel:
    return panel if panel.n_variables == 1 else replace(panel, values=panel.values[:, [column]])


def _draw_bands(
    panel: Panel,
    bands: Sequence[Band],
    sharey: bool,
    ax: "Axes | None",
    delays: IntArray | None = None,
) -> "Axes":
    """Draw univariate series in a band for each cluster, each `delays` steps late."""
    from matplotlib.collections import LineCollection

    sharey, k = Flag()("sharey", sharey), len(bands)
    if k > _MOST_CLUSTERS:
        raise ValueError(f"{k} clusters are too many for a page. Plot some at a time.")
    ax = _style.axes(ax, (6.4, 0.6 + k * float(np.clip(6 / k, 0.95, 1.5))))
    centroids = [band.centroid for band in bands if band.centroid is not None]
    time = time_axis(ax, panel, max([n_steps(panel), *map(len, centroids)]))
    names = _style.series_names(panel.names, len(panel))

    def line(values: FloatArray, position: int | None, delay: int = 0) -> FloatArray:
        steps = (np.arange(len(values)) if position is None else panel.steps_of(position)) + delay
        inside = (steps >= 0) & (steps < len(time))
        return np.column_stack([time[steps[inside]], floor + (values[inside] - low) * scale])

    # Band c fills -c - 1 to -c of the y axis: first its title, then its series.
    band_inches = _style.inches(ax)[1] / k
    filled = max(1 - _TITLE_INCHES / band_inches, 0.5)
    ticks: dict[float, str] = {}
    for code, (label, members, centroid, remark, whole, medoid) in enumerate(bands):
        if sharey or len(members) == 0:
            low, high = _limits(panel.values, *centroids)
        else:
            low, high = _limits(panel.take(members).values, *[centroid] * (centroid is not None))
        floor, scale = -code - 1, filled / (high - low)
        drawn = _style.thinned(members, _MOST_LINES).tolist()
        crowding = np.sqrt(max(len(drawn), 1))
        crowd = LineCollection(
            [line(panel[i], i, 0 if delays is None else delays[i]) for i in drawn],
            colors=_style.colour(code),
            linewidths=float(np.clip(3 / crowding, 0.5, 1.2)),
            alpha=float(np.clip(2.5 / crowding, 0.08, 1)),
            rasterized=panel.values.size > _MOST_VECTOR_POINTS,
        )
        ax.add_collection(crowd)
        size = whole or len(members)
        alone = size == 1
        title = f"Cluster {_style.plain(label)}: "
        title += names[members[0]] if alone else f"{size:,} series"
        title += f" ({len(drawn)} drawn)" if len(drawn) < size else ""
        if centroid is not None and not (
            alone and np.array_equal(centroid, panel[members[0]], True)
        ):
            ax.plot(*line(centroid, medoid).T, color=_style.INK, linewidth=1.1)
            title += remark
        edge = ax.get_yaxis_transform()
        ax.text(0.01, floor + filled, title, transform=edge, va="bottom", fontsize=9)
        ax.plot([0, 0], [floor, floor + filled], "k", linewidth=0.8, transform=edge, clip_on=False)
        for value, text in _ticks(low, high, filled * band_inches):
            ticks[floor + (value - low) * scale] = text
    ax.set_yticks(list(ticks), list(ticks.values()), fontsize=8)
    ax.set_ylim(-k, 0)
    if len(time) > 1:
        ax.set_xlim(time.min(), time.max())
    ax.spines["left"].set_visible(False)
    return ax


def _medoids(clustering: LabelsLike, clusters: Labels, d: "DistLike | None") -> IntArray | None:
    """Return each cluster's medoid, as a position among the series that are drawn."""
    if d is None and isinstance(clustering, Partition):
        dist, positions = clustering.diss, clustering.id_med
        return _places(dist, clusters.names)[positions]
    if d is None:
        return None
    dist = read_dissimilarities(d)
    if dist.size != len(clusters.codes):
        raise ValueError(f"d is of {dist.size} series, but there are {len(clusters.codes)}.")
    places = _places(dist, clusters.names)
    return places[medoid_positions(dist, clusters.codes[places])]


def _places(dist: Dist, names: list[Hashable] | None) -> IntArray:
    """Return where each series of `dist` stands among `names`."""
    if dist.labels is None or names is None:
        return np.arange(dist.size)
    place = {name: position for position, name in enumerate(names)}
    if missing := [name for name in dist.labels if name not in place]:
        raise ValueError(f"d has a series {missing[0]!r}, which is not among the series to draw.")
    return np.array([place[name] for name in dist.labels])


def time_axis(ax: "Axes", panel: Panel, length: int) -> FloatArray:
    """Set up the x axis, and return the time of each observation."""
    import matplotlib.dates

    dates: Any = matplotlib.dates  # it has no annotations
    ax.set_xlabel("Time")
    index = as_times(panel.times)
    if index is None or len(index) != length:
        return np.arange(length, dtype=float)
    if index.dtype.kind == "m":
        unit = "hours" if index.max() <= pd.Timedelta(days=2) else "days"
        ax.set_xlabel(f"{str(index.name or 'time').capitalize()} ({unit})")
        return np.asarray(index / pd.Timedelta(1, unit))
    if isinstance(index, pd.DatetimeIndex):
        locator = dates.AutoDateLocator()
        ax.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))
        return dates.date2num(index.tz_localize(None))
    if index.name is not None:
        ax.set_xlabel(_style.plain(str(index.name).capitalize()))
    return index.to_numpy(float)


def _limits(*drawn: Any) -> tuple[float, float]:
    low, high = min(map(np.nanmin, drawn)), max(map(np.nanmax, drawn))
    margin = 0.04 * (high - low) or 0.05 * abs(high) or 1.0
    return low - margin, high + margin


def _ticks(low: float, high: float, inches: float) -> list[tuple[float, str]]:
    """Return round values in the range, with their text, as many as fit in `inches`."""
    from matplotlib.ticker import MaxNLocator

    count = int(np.clip(inches / 0.2, 1, 4))
    locator = MaxNLocator(count, steps=[1, 2, 3, 4, 5, 10], min_n_ticks=min(count, 2))
    values = np.asarray(locator.tick_values(low, high))
    return [
        (value, f"{value + 0.0:,.12g}".replace("-", "\N{MINUS SIGN}"))
        for value in values[(low <= values) & (values <= high)]
    ]
