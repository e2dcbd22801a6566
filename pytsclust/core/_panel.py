"""`Panel`: a set of series as everything behind the door sees it."""

import datetime
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core import _names
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._warnings import warn
from pytsclust.core.times._axis import Axis, shared_axis, taken


@dataclass(frozen=True, eq=False)
class Panel:
    """Float64 series, laid end to end in memory of their own so that kernels can read them.

    Behind the door all values are finite, unless the series are compared over their overlap.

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
    times
        The labels of the steps of all series, if they came with any.
    steps
        For each row of `values`, its position in `times`. None if every series counts from 0.
    zones
        Each series' time zone, if they differ. `times` is then in UTC.
    """

    values: FloatArray
    offsets: IntArray
    frequencies: FloatArray
    names: list[Hashable] | None
    describe: Callable[[int], str]
    variables: tuple[Hashable, ...] | None = None
    times: pd.Index | None = None
    steps: IntArray | None = None
    zones: tuple[datetime.tzinfo, ...] | None = None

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

    @cached_property
    def has_gaps(self) -> bool:
        return bool(np.isnan(self.values.min()))

    @property
    def is_timed(self) -> bool:
        """Whether the steps have labels that say more than their positions."""
        times = self.times
        return times is not None and not (isinstance(times, pd.RangeIndex) and times.name is None)

    @property
    def has_own_times(self) -> bool:
        """Whether the series came with times, and not all with the same."""
        return self.times is not None and self.steps is not None

    @property
    def owners(self) -> IntArray:
        """The series of each row of `values`."""
        return np.repeat(np.arange(len(self)), self.lengths)

    @property
    def all_steps(self) -> IntArray:
        """The step of each row of `values`."""
        if self.steps is not None:
            return self.steps
        return np.arange(len(self.values)) - np.repeat(self.offsets[:-1], self.lengths)

    def owner_of(self, row: int) -> int:
        return int(np.searchsorted(self.offsets, row, side="right")) - 1

    def overlap_of(self, first: int, second: int) -> NDArray[np.bool_]:
        """Mark the steps at which two series of one length both have all their values."""
        lacking = np.isnan(self[first]) | np.isnan(self[second])
        return np.asarray(~lacking.reshape(len(lacking), -1).any(axis=1))

    def steps_of(self, index: int) -> IntArray:
        start, stop = self.offsets[index : index + 2]
        return np.arange(stop - start) if self.steps is None else self.steps[start:stop]

    def times_of(self, index: int) -> pd.Index | None:
        """Return the labels of one series, in its own time zone."""
        if self.times is None:
            return None
        times = self.times if self.steps is None else taken(self.times, self.steps_of(index))
        return times if self.zones is None else times.tz_convert(self.zones[index])

    def on_axis(self, axis: Axis) -> "Panel":
        """Give the series these times. If all turn out to have the same, they share them."""
        times, steps, zones = axis
        if times is not None and steps is not None and self.equal_lengths:
            rows = steps.reshape(len(self), -1)
            if (rows == rows[0]).all():
                times, steps = taken(times, rows[0]), None
        return replace(self, times=times, steps=steps, zones=zones)

    def take(self, indices: Sequence[int] | IntArray) -> "Panel":
        """Return the chosen series, which keep their descriptions."""
        chosen = np.asarray(indices, np.int64)
        lengths = self.lengths[chosen]
        offsets = np.concatenate([[0], np.cumsum(lengths)])
        if self.equal_lengths and self.steps is None:
            values = self.values.reshape(len(self), -1)[chosen].reshape(-1, self.n_variables)
            steps = None
        else:
            shifts = np.repeat(self.offsets[:-1][chosen] - offsets[:-1], lengths)
            rows = shifts + np.arange(offsets[-1])
            values, steps = self.values[rows], None if self.steps is None else self.steps[rows]
        names = None if self.names is None else [self.names[i] for i in chosen.tolist()]
        describe = partial(_describe_chosen, self.describe, chosen)
        zones = self.zones and tuple(self.zones[i] for i in chosen.tolist())
        part = Panel(values, offsets, self.frequencies[chosen], names, describe, self.variables)
        return part.on_axis(Axis(self.times, steps, zones))

    def in_order_of(self, variables: tuple[Hashable, ...] | None) -> "Panel":
        """Put the variables of these new series in the order of a known set's, by name."""
        if variables is None or self.variables is None or len(variables) != self.n_variables:
            return self
        describe = ("the known set", self.describe(0)).__getitem__
        values = variables_in_order(self.values, self.variables, variables, describe, 0, 1)
        return replace(self, values=np.ascontiguousarray(values), variables=variables)

    def followed_by(self, other: "Panel", in_time: bool = False) -> "Panel":
        """Join two sets so that they are prepared alike. The names stay with the parts.

        Times that cannot be put on one axis are dropped, or with `in_time` are an error.
        """
        describe = partial(_describe_joined, self.describe, len(self), other.describe)
        require_same_variables(describe, 0, self.n_variables, len(self), other.n_variables)
        values = variables_in_order(
            other.values, other.variables, self.variables, describe, 0, len(self)
        )
        joined = Panel(
            np.ascontiguousarray(np.concatenate([self.values, values])),
            np.concatenate([self.offsets, other.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.frequencies, other.frequencies]),
            None,
            describe,
            self.variables,
        )
        if self.times is None or other.times is None:
            # Bare values can follow times that all share, but not each series' own.
            if not (in_time and (self.has_own_times or other.has_own_times)):
                return joined
        elif (
            all(part.steps is None and part.zones is None for part in (self, other))
            and self.times.dtype == other.times.dtype
            and self.times.equals(other.times)
        ):
            return replace(joined, times=self.times)
        return joined.timed(
            [part.times_of(i) for part in (self, other) for i in range(len(part))], in_time
        )

    def timed(self, indexes: Sequence[pd.Index | None], in_time: bool) -> "Panel":
        """Give each series its labels, if they fit on one axis; with `in_time` they must."""
        try:
            return self.on_axis(shared_axis(indexes, self.describe))
        except ValueError:
            if in_time:
                raise
            return self


def stack_panel(stack: FloatArray) -> Panel:
    """Copy an array of series by time by variables into a panel, with no checks or doubts."""
    count, length, n_variables = stack.shape
    values = np.array(stack, np.float64, order="C").reshape(-1, n_variables)
    offsets = np.arange(count + 1) * length
    return Panel(values, offsets, np.ones(count), None, partial(_names.describe, None))


def joined_panel(
    series: Sequence[FloatArray],
    frequencies: FloatArray,
    names: list[Hashable] | None,
    describe: Callable[[int], str],
    variables: tuple[Hashable, ...] | None = None,
) -> Panel:
    """Copy series, each time by variables, into a panel, with no checks or doubts."""
    offsets = np.array([0, *accumulate(map(len, series))], np.int64)
    values = np.ascontiguousarray(np.concatenate(series))
    return Panel(values, offsets, frequencies, names, describe, variables)


def variables_in_order(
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


def require_same_variables(
    describe: Callable[[int], str], first: int, expected: int, other: int, found: int
) -> None:
    if found != expected:
        raise ValueError(
            f"{describe(first)} has {expected} variables but {describe(other)} has {found}. "
            "A multivariate series is time by variables, and all need the same variables."
        )


def _describe_chosen(describe: Callable[[int], str], chosen: IntArray, index: int) -> str:
    return describe(int(chosen[index]))


def _describe_joined(
    first: Callable[[int], str], count: int, second: Callable[[int], str], index: int
) -> str:
    return first(index) if index < count else f"{second(index - count)} of the second set"
