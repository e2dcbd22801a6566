"""Series as a reader hands them over: side by side, in order of time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray
from pytsclust.core.times._labels import Times
from pytsclust.io._findings import Findings, listed
from pytsclust.io._options import Request
from pytsclust.io.source._content import require_room
from pytsclust.io.time._clock_change import order_of_times, second_readings

IN_COLUMNS = "a series a column"


@dataclass(frozen=True)
class Series:
    """What a file holds.

    Attributes
    ----------
    frame
        A series a column.
    layout
        Words for the way in which the file has them.
    labels
        The known class of each series, by name.
    headings
        The file's own columns, which ``exclude=`` may name too.
    """

    frame: pd.DataFrame
    layout: str
    labels: dict[str, str] | None = None
    headings: Sequence[str] = ()


def in_order(
    values: FloatArray, names: Sequence[str], times: Times | None, findings: Findings
) -> pd.DataFrame:
    """Return a frame of `values`, which are times by series, with the oldest first."""
    distinct = _names.distinct(names)
    if renamed := [new for new, old in zip(distinct, names, strict=True) if new != old]:
        findings.notes.append(f"repeated names became {listed(renamed)}")
    index = None if times is None else times.index
    frame = pd.DataFrame(values, index=index, columns=distinct, copy=False)
    if times is None or not times.ordered:
        return frame
    index = frame.index
    if index.is_monotonic_increasing and index.is_unique:
        return frame
    is_second = second_readings(index, np.zeros(len(index), np.int64))
    is_settled = index.duplicated().sum() == is_second.sum()
    if not index.is_unique:
        why = ", as the clocks go back" if is_settled else ""
        findings.notes.append(f"{index.duplicated().sum()} of the times repeat{why}")
    if index.is_monotonic_increasing:
        return frame
    if index.is_monotonic_decreasing:
        findings.notes.append("turned to put the oldest first")
        return frame.iloc[::-1]
    if not is_settled:  # the file knows best
        return frame
    order = order_of_times(index, is_second)
    if (np.diff(order) < 0).any():
        findings.notes.append("sorted by time")
    return frame.iloc[order]


def side_by_side(
    series: Sequence[FloatArray] | FloatArray,
    names: Sequence[str] | None,
    labels: Sequence[str] | None,
    request: Request,
    findings: Findings,
) -> Series:
    """Line up series that have no times by their first values."""
    if len(series) == 0 or (length := max(map(len, series))) == 0:
        raise ValueError("It holds no series.")
    require_room(length * len(series), 24)
    values = np.full((len(series), length), np.nan)
    for row, own in zip(values, series, strict=True):
        row[: len(own)] = own
    names = names or [str(number) for number in range(1, len(series) + 1)]
    frame = in_order(values.T, names, None, findings)
    if labels is None or request.label is False:
        return Series(frame, "a series a row")
    return Series(frame, "a series a row", dict(zip(frame.columns, labels, strict=True)))


def choose_variable(n_variables: int, request: Request, findings: Findings) -> int:
    """Return the position of the one variable to keep of multivariate series."""
    if request.value is not None:
        if request.value not in map(str, range(1, n_variables + 1)):
            raise ValueError(
                f"{setting('value')} must be the number of a variable, from 1 to {n_variables}."
            )
    elif n_variables > 1:
        findings.doubt_variables(
            range(1, n_variables + 1),
            f"Each series has {n_variables} variables. Choose one by its number, as in "
            f"{setting('value', 1)}.",
        )
    if n_variables > 1:
        findings.notes.append(f"variable {request.value} of {n_variables}, leaving out the others")
    return int(request.value or 1) - 1


def refuse_options(request: Request, what: str, *names: str) -> None:
    """Refuse options that have no meaning for a format, rather than ignore them."""
    for name in names:
        given = getattr(request, name)
        if given not in (None, (), False) and (name, given) != ("layout", "rows"):
            raise ValueError(f"{setting(name)} does not apply to {what}. Leave it out.")
