"""Any set of series, validated once into a `Panel`."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._matrix import Matrix
from pytsclust.core._missing import check_policy, mend
from pytsclust.core._ts import frequency_of, has_marked_columns
from pytsclust.core._typing import FloatArray, IntArray, SeriesSet
from pytsclust.core._values import as_values

_FORMS = "a 2-D array (a series a row), a DataFrame (a series a column), a list or a dict"


@dataclass(frozen=True, eq=False)
class Panel:
    """Finite float64 series, laid end to end in memory of their own so that kernels can read them.

    Attributes
    ----------
    values
        Shape (all time points, variables).
    offsets
        Series ``i`` is ``values[offsets[i]:offsets[i + 1]]``.
    frequencies
        Each series' ``ts`` frequency; 1 where it has none.
    names
        Distinct names, or None if the series have none.
    describe
        Names series ``i`` for a message, as in ``series 'Spain'``.
    """

    values: FloatArray
    offsets: IntArray
    frequencies: FloatArray
    names: list[Hashable] | None
    describe: Callable[[int], str]

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> FloatArray:
        """Return a view of one series: 1-D, or time by variables if there are several."""
        series = self.values[self.offsets[index] : self.offsets[index + 1]]
        return series[:, 0] if self.n_variables == 1 else series

    def __iter__(self) -> Iterator[FloatArray]:
        return (self[index] for index in range(len(self)))

    @property
    def n_variables(self) -> int:
        return int(self.values.shape[1])

    @cached_property
    def lengths(self) -> IntArray:
        return self.offsets[1:] - self.offsets[:-1]

    @cached_property
    def shortest(self) -> int:
        return int(self.lengths[self.lengths.argmin()])

    @property
    def equal_lengths(self) -> bool:
        return self.shortest * len(self) == len(self.values)

    @property
    def mean_length(self) -> float:
        return len(self.values) / len(self)

    @property
    def matrix(self) -> FloatArray:
        """A view with a series a row, for univariate series of one length."""
        return self.values.reshape(len(self), self.shortest)

    def take(self, indices: Sequence[int] | IntArray) -> "Panel":
        """Return the chosen series, which keep their descriptions."""
        chosen = np.asarray(indices, np.int64)
        return _assemble(
            [self.values[self.offsets[i] : self.offsets[i + 1]] for i in chosen],
            self.frequencies[chosen],
            None if self.names is None else [self.names[i] for i in chosen],
            partial(_describe_chosen, self.describe, chosen),
        )

    def followed_by(self, other: "Panel") -> "Panel":
        """Join two sets so that they are prepared alike. The names stay with the parts."""
        describe = partial(_describe_joined, self.describe, len(self), other.describe)
        _require_same_variables(describe, 0, self.n_variables, len(self), other.n_variables)
        return Panel(
            np.concatenate([self.values, other.values]),
            np.concatenate([self.offsets, other.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.frequencies, other.frequencies]),
            None,
            describe,
        )


def as_panel(series: "SeriesSet | Panel", na: str = "error", *, least: int = 2) -> Panel:
    """Validate a set of at least `least` series, treating missing values as `na` says."""
    na = check_policy("na", na)
    if isinstance(series, Panel):
        panel = series
    else:
        items, names = _split(series)
        if len(items) == 0:
            raise ValueError(f"There are no series. Pass {_FORMS}.")
        describe = partial(_names.describe, names)
        if isinstance(items, np.ndarray):
            panel = _from_rows(items, names, describe)
        else:
            panel = _from_items(items, names, describe)
        panel = _without_missing(panel, na)
    if len(panel) < least:
        raise ValueError(f"At least {least} series are needed, not {len(panel)}. Pass {_FORMS}.")
    return panel


def as_panels(
    series: SeriesSet, against: "SeriesSet | None", na: str
) -> tuple[Panel, Panel | None]:
    """Validate a set to be compared with itself, or two sets to be compared with each other."""
    if against is None:
        return as_panel(series, na), None
    panel = as_panel(series, na, least=1)
    try:
        return panel, as_panel(against, na, least=1)
    except (TypeError, ValueError) as error:
        raise type(error)(f"against: {error}") from None


def pair_panel(x: Any, y: Any) -> Panel:
    """Validate the two arguments of a pair function."""
    return _without_missing(_from_items((x, y), None, _describe_pair), None)


def _split(series: Any) -> tuple[Sequence[Any] | np.ndarray, list[Hashable] | None]:
    """Return the series one by one, or as the rows of a numeric array, and their names."""
    if isinstance(series, Matrix):
        rows, names = series.series_rows()
        return (rows.astype(float, copy=False) if rows.dtype.kind in "fiub" else list(rows)), names
    if isinstance(series, pd.DataFrame):
        names = _names.distinct(series.columns)
        plain = all(
            isinstance(kind, np.dtype) and kind.kind in "fiu" for kind in set(series.dtypes)
        )
        if plain and not has_marked_columns(series):
            return series.to_numpy(np.float64).T, names
        return [column for _, column in series.items()], names
    if hasattr(series, "get_columns"):  # polars
        return [column.to_numpy() for column in series.get_columns()], list(series.columns)
    if hasattr(series, "column_names"):  # pyarrow
        return list(series.columns), _names.distinct(series.column_names)
    if isinstance(series, Mapping):
        return list(series.values()), list(series)
    if isinstance(series, str | bytes | PathLike):
        raise TypeError(f"The series must be {_FORMS}. To load a file, use read_series().")
    if hasattr(series, "__array__") and np.ndim(series) > 1:
        array = np.asarray(series)
        if array.ndim == 2 and array.dtype.kind in "fiub":
            return as_values(series, "The array"), None
        return list(series if np.ma.isMaskedArray(series) else array), None
    if not isinstance(series, Iterable):
        raise TypeError(f"The series must be {_FORMS}, not {type(series).__name__}.")
    items = list(series)
    if items and all(np.isscalar(item) for item in items):
        raise ValueError(f"This is one series, not a set of them. Pass {_FORMS}.")
    if isinstance(series, pd.Series):
        return items, _names.distinct(series.index)
    own_names = [getattr(item, "name", None) for item in items]
    return items, None if None in own_names else _names.distinct(own_names)


def _from_rows(
    rows: FloatArray, names: list[Hashable] | None, describe: Callable[[int], str]
) -> Panel:
    count, length = rows.shape
    if length == 0:
        raise ValueError(f"{describe(0)} is empty: the table has no observations.")
    values = np.array(rows, order="C").reshape(-1, 1)
    return Panel(values, np.arange(count + 1) * length, np.ones(count), names, describe)


def _from_items(
    items: Sequence[Any], names: list[Hashable] | None, describe: Callable[[int], str]
) -> Panel:
    series: list[FloatArray] = []
    for index, item in enumerate(items):
        values = as_values(item, describe(index))
        if values.ndim not in (1, 2):
            raise ValueError(
                f"{describe(index)} has {values.ndim} dimensions. A series has one, "
                "or two if it is time by variables."
            )
        if values.size == 0:
            raise ValueError(f"{describe(index)} is empty. Leave it out.")
        series.append(values.reshape(len(values), -1))
        _require_same_variables(describe, 0, series[0].shape[1], index, series[-1].shape[1])
    frequencies = [frequency_of(item) for item in items]
    return _assemble(series, np.array(frequencies), names, describe)


def _assemble(
    series: Sequence[FloatArray],
    frequencies: FloatArray,
    names: list[Hashable] | None,
    describe: Callable[[int], str],
) -> Panel:
    offsets = np.array([0, *accumulate(map(len, series))], np.int64)
    values = np.ascontiguousarray(np.concatenate(series))
    return Panel(values, offsets, frequencies, names, describe)


def _without_missing(panel: Panel, na: str | None) -> Panel:
    if np.isfinite(panel.values).all():
        return panel
    kept = mend(np.split(panel.values, panel.offsets[1:-1]), panel.describe, na)
    if not kept:
        raise ValueError('Every series has missing values. Try na="interpolate" or na="trim".')
    names = panel.names
    if len(kept) < len(panel):
        # Unnamed series take their old positions as names, or the result could not be read.
        names = [index if names is None else names[index] for index in kept]
    frequencies = panel.frequencies[list(kept)]
    describe = panel.describe if names is None else partial(_names.describe, names)
    return _assemble(list(kept.values()), frequencies, names, describe)


def _require_same_variables(
    describe: Callable[[int], str], first: int, expected: int, other: int, found: int
) -> None:
    if found != expected:
        raise ValueError(
            f"{describe(first)} has {expected} variables but {describe(other)} has {found}. "
            "A multivariate series is time by variables, and all need the same variables."
        )


def _describe_pair(index: int) -> str:
    return ("series x", "series y")[index]


def _describe_chosen(describe: Callable[[int], str], chosen: IntArray, index: int) -> str:
    return describe(int(chosen[index]))


def _describe_joined(
    first: Callable[[int], str], count: int, second: Callable[[int], str], index: int
) -> str:
    return first(index) if index < count else f"{second(index - count)} of the second set"
