"""Any set of series, validated once into a `Panel`."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core import _layouts, _names
from pytsclust.core._matrix import Matrix
from pytsclust.core._missing import check_policy, mend
from pytsclust.core._ts import frequency_of, has_marked_columns
from pytsclust.core._typing import FloatArray, IntArray, SeriesSet
from pytsclust.core._values import as_values
from pytsclust.core._warnings import warn
from pytsclust.core._xarray import from_xarray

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
    variables
        The names of the variables, if multivariate series came as frames.
    """

    values: FloatArray
    offsets: IntArray
    frequencies: FloatArray
    names: list[Hashable] | None
    describe: Callable[[int], str]
    variables: tuple[Hashable, ...] | None = None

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
        lengths = self.lengths[chosen]
        offsets = np.concatenate([[0], np.cumsum(lengths)])
        if self.equal_lengths:
            values = self.values.reshape(len(self), -1)[chosen].reshape(-1, self.n_variables)
        else:
            shifts = np.repeat(self.offsets[:-1][chosen] - offsets[:-1], lengths)
            values = self.values[shifts + np.arange(offsets[-1])]
        names = None if self.names is None else [self.names[i] for i in chosen.tolist()]
        describe = partial(_describe_chosen, self.describe, chosen)
        return Panel(values, offsets, self.frequencies[chosen], names, describe, self.variables)

    def in_order_of(self, variables: tuple[Hashable, ...] | None) -> "Panel":
        """Put the variables of these new series in the order of a known set's, by name."""
        if variables is None or self.variables is None or len(variables) != self.n_variables:
            return self
        describe = ("the known set", self.describe(0)).__getitem__
        values = _in_order(self.values, self.variables, variables, describe, 0, 1)
        return replace(self, values=np.ascontiguousarray(values), variables=variables)

    def followed_by(self, other: "Panel") -> "Panel":
        """Join two sets so that they are prepared alike. The names stay with the parts."""
        describe = partial(_describe_joined, self.describe, len(self), other.describe)
        _require_same_variables(describe, 0, self.n_variables, len(self), other.n_variables)
        values = _in_order(other.values, other.variables, self.variables, describe, 0, len(self))
        return Panel(
            np.ascontiguousarray(np.concatenate([self.values, values])),
            np.concatenate([self.offsets, other.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.frequencies, other.frequencies]),
            None,
            describe,
            self.variables,
        )


def as_panel(series: "SeriesSet | Panel", na: str = "error", *, least: int = 2) -> Panel:
    """Validate a set of at least `least` series, treating missing values as `na` says."""
    na = check_policy("na", na)
    series = from_xarray(series)
    doubt = _misreading(series)
    try:
        panel = series if isinstance(series, Panel) else _without_missing(_read(series), na)
        if len(panel) < least:
            raise ValueError(
                f"At least {least} series are needed, not {len(panel)}. Pass {_FORMS}."
            )
    except (TypeError, ValueError) as error:
        if doubt is None:
            raise
        raise type(error)(f"{doubt} As it stands: {error}") from None
    if doubt is not None:
        warn(
            f"{doubt} Each column was taken for a series; if that is meant, pass "
            'to_series(frame, layout="columns").'
        )
    return panel


def stack_panel(stack: FloatArray) -> Panel:
    """Copy an array of series by time by variables into a panel, with no checks or doubts."""
    count, length, n_variables = stack.shape
    values = np.array(stack, np.float64, order="C").reshape(-1, n_variables)
    offsets = np.arange(count + 1) * length
    return Panel(values, offsets, np.ones(count), None, partial(_names.describe, None))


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


def _misreading(series: Any) -> str | None:
    table = _layouts.as_frame(series)
    if isinstance(table, pd.Series) and table.index.nlevels > 1 and table.dtype != object:
        table = table.to_frame()
    return _layouts.misreading(table) if isinstance(table, pd.DataFrame) else None


def _read(series: Any) -> Panel:
    items, names = _split(series)
    if len(items) == 0:
        raise ValueError(f"There are no series. Pass {_FORMS}.")
    describe = partial(_names.describe, names)
    if isinstance(items, np.ndarray):
        return _from_rows(items, names, describe)
    return _from_items(items, names, describe)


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
    if hasattr(type(series), "ngroups"):
        raise TypeError(
            "A groupby is not a set of series. Pass its table to "
            'to_series(frame, layout="long", id=..., time=...).'
        )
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
    if rows.shape[1] == 0:
        raise ValueError(f"{describe(0)} is empty: the table has no observations.")
    return replace(stack_panel(rows[:, :, None]), names=names, describe=describe)


def _from_items(
    items: Sequence[Any], names: list[Hashable] | None, describe: Callable[[int], str]
) -> Panel:
    arrays = [as_values(item, describe(index)) for index, item in enumerate(items)]
    variables = _variables(items[0], arrays[0])
    if variables is not None:
        _doubt_variables(items, describe)
    elif _layouts.has_time_last([*map(np.shape, arrays)]) or _layouts.runs_along_rows(arrays):
        arrays = _from_time_last(arrays, describe)
    if isinstance(items[0], pd.Series | pd.DataFrame) and _layouts.index_keys(items[0].index):
        warn(
            f"{describe(0)} seems to be indexed by case and time, but was taken for one series. "
            'to_series(data, layout="long") separates the cases.'
        )
    series: list[FloatArray] = []
    named = 0  # the first series whose variables have names
    for index, (item, values) in enumerate(zip(items, arrays, strict=True)):
        if values.ndim not in (1, 2):
            raise ValueError(
                f"{describe(index)} has {values.ndim} dimensions. A series has one, "
                "or two if it is time by variables."
            )
        if values.size == 0:
            raise ValueError(f"{describe(index)} is empty. Leave it out.")
        series.append(values.reshape(len(values), -1))
        _require_same_variables(describe, 0, series[0].shape[1], index, series[-1].shape[1])
        own = _variables(item, values)
        if variables is None:
            variables, named = own, index
        series[-1] = _in_order(series[-1], own, variables, describe, named, index)
    frequencies = [frequency_of(item) for item in items]
    return replace(_assemble(series, np.array(frequencies), names, describe), variables=variables)


def _from_time_last(arrays: list[FloatArray], describe: Callable[[int], str]) -> list[FloatArray]:
    """Deal with arrays that seem to be channels by time. Only a single channel leaves no doubt."""
    height, width = arrays[0].shape
    if height == 1:
        if any(values.shape[1] != width for values in arrays) or width > _layouts.FEW_VARIABLES:
            return [values[0] for values in arrays]
        if describe is _describe_pair:  # two points of a few variables
            return arrays
    doubt = (
        f"{describe(0)} has {height} time points and {width} variables, since a series is read as "
        "time by variables. If the order is (cases, channels, time), as in aeon and sktime, pass "
        'to_series(data, layout="channels-first")'
    )
    if any(values.shape[1] != width for values in arrays):
        raise ValueError(f"The series differ in their number of variables. {doubt}.")
    warn(f'{doubt}; if not, to_series(data, layout="channels-last").')
    return arrays


def _doubt_variables(items: Sequence[Any], describe: Callable[[int], str]) -> None:
    """Warn if the columns of a list of frames do not all seem to be variables."""
    if isinstance(items[0], pd.DataFrame) and _layouts.has_times_as_columns(items[0]):
        warn(
            f"The columns of {describe(0)} are labelled by times, but were taken for variables. "
            'If each row is a variable, pass to_series(data, layout="channels-first").'
        )
    elif keys := _layouts.keys_among_variables(items):
        warn(
            f"The columns {keys} of {describe(0)} seem to be its id or its times, but were "
            "compared as variables. Leave them out, or convert the whole table with "
            'to_series(frame, layout="long"). If they are meant, pass arrays.'
        )


def _variables(item: Any, values: FloatArray) -> tuple[Hashable, ...] | None:
    return _layouts.column_names(item) if values.ndim == 2 and values.shape[1] > 1 else None


def _in_order(
    values: FloatArray,
    own: tuple[Hashable, ...] | None,
    wanted: tuple[Hashable, ...] | None,
    describe: Callable[[int], str],
    first: int,
    other: int,
) -> FloatArray:
    """Put the variables of series `other` in the order of those of series `first`, by name."""
    if own is None or wanted is None or own == wanted or set(own).isdisjoint(wanted):
        return values
    if set(own) == set(wanted) and len(set(own)) == len(own):
        return values[:, [own.index(name) for name in wanted]]
    warn(
        f"{describe(first)} has the variables {list(wanted)} but {describe(other)} has "
        f"{list(own)}, so they were matched by position. Name them alike to match them by name."
    )
    return values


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
    mended = _assemble(list(kept.values()), frequencies, names, describe)
    return replace(mended, variables=panel.variables)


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
