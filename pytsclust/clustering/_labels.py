"""Cluster labels of any type, read into codes and matched to the series by name."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._panel import Panel
from pytsclust.core._typing import IntArray
from pytsclust.core.times._grid import subset


class _HasClustering(Protocol):
    @property
    def clustering(self) -> Any: ...


LabelsLike: TypeAlias = Iterable[Hashable] | _HasClustering
"""A label for each series (a list, array, Series or dict), or a result with ``.clustering``."""


@dataclass(frozen=True, eq=False)
class Labels:
    """Series ``i``, called ``names[i]`` if it has a name, has the label ``levels[codes[i]]``.

    The levels are sorted where they can be, as those of a factor in R.
    """

    codes: IntArray
    levels: pd.Index
    names: list[Hashable] | None

    @property
    def k(self) -> int:
        return len(self.levels)

    @property
    def sizes(self) -> IntArray:
        return np.bincount(self.codes)

    def members(self) -> list[IntArray]:
        """List the positions in each cluster."""
        return np.split(np.argsort(self.codes, kind="stable"), np.cumsum(self.sizes)[:-1])


def read_labels(
    labels: LabelsLike,
    argument: str,
    size: int | None = None,
    names: Sequence[Hashable] | None = None,
) -> Labels:
    """Validate a label for each of `size` series, in the order of `names` if both have names."""
    labels = bare_labels(labels)
    column = _as_column(labels, argument)
    numbered = column.index.equals(pd.RangeIndex(len(column)))
    own_names = None if numbered else _names.distinct(column.index)
    if size is not None and len(column) != size:
        raise ValueError(f"{argument} has {len(column)} labels, but there are {size} series.")
    if own_names is not None and names is not None:
        column = column.iloc[_positions(names, own_names, argument)]
    elif isinstance(labels, pd.Series) and set(names or ()) == set(range(len(column))):
        column = column.loc[names]  # 0, 1, ... are the series' names, perhaps in another order
    names = own_names if names is None else names
    try:
        codes, levels = pd.factorize(column)
    except TypeError:
        raise TypeError(f"{argument} must hold one label a series, not lists.") from None
    if codes.min() < 0:
        raise ValueError(
            f"{argument} has no label for {_names.describe(names, int(codes.argmin()))}. "
            "Give it one, or leave the series out."
        )
    with suppress(TypeError):  # labels of mixed types stay in order of first appearance
        order = levels.argsort()
        codes, levels = np.argsort(order)[codes], levels[order]
    return Labels(codes.astype(np.int64), levels, None if names is None else list(names))


def with_labels(panel: Panel, labels: LabelsLike) -> Panel:
    """Leave out the series that a clustering has left out, if its labels have names."""
    column = _as_column(bare_labels(labels), "clustering")
    known = pd.Index(panel.names or range(len(panel)), tupleize_cols=False).isin(column.index)
    is_subset = isinstance(bare_labels(labels), pd.Series | Mapping) and known.sum() == len(column)
    return subset(panel, np.flatnonzero(known)) if is_subset else panel


def labels_for(panel: Panel, labels: LabelsLike, argument: str) -> Labels:
    """Read labels that may also name series which were left out."""
    labels = bare_labels(labels)
    if isinstance(labels, Mapping | pd.Series) and panel.names is not None:
        known = dict(labels.items())
        if len(known) > len(panel) and all(name in known for name in panel.names):
            labels = {name: known[name] for name in panel.names}
    return read_labels(labels, argument, len(panel), panel.names)


def bare_labels(labels: LabelsLike) -> Any:
    """Return the labels of a result, and anything else as it is."""
    is_table = isinstance(labels, pd.Series | pd.DataFrame)  # whose labels may be any attribute
    return labels if is_table else getattr(labels, "clustering", labels)


def _as_column(labels: Any, argument: str) -> pd.Series:
    if isinstance(labels, str | bytes | Set) or not np.iterable(labels):
        hint = " Cut the tree first: cutree(tree, k)." if hasattr(labels, "merge") else ""
        raise TypeError(
            f"{argument} must hold a label for each series, not be a {type(labels).__name__}.{hint}"
        )
    if isinstance(labels, pd.DataFrame) and labels.shape[1] == 1:
        labels = labels.iloc[:, 0]
    if len(shape := getattr(labels, "shape", ())) > 1:
        raise ValueError(f"{argument} must hold one label a series, but has shape {shape}.")
    if isinstance(labels, Mapping):
        labels = dict(labels)
    elif not isinstance(labels, pd.Series | pd.Categorical | np.ndarray):
        labels = list(labels)
    if len(labels) == 0:
        raise ValueError(f"{argument} is empty. Give a label for each series.")
    return pd.Series(labels)


def _positions(names: Sequence[Hashable], own_names: list[Hashable], argument: str) -> list[int]:
    position = {name: index for index, name in enumerate(own_names)}
    for name in names:
        if name not in position:
            raise ValueError(
                f"{argument} has no label for series {name!r}: its names start with "
                f"{own_names[0]!r}. To match by position instead, pass {argument}.to_numpy()."
            )
    return [position[name] for name in names]
