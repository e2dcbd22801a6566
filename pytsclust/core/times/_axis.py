"""The time axis of a panel: which labels are times, and one axis for series with their own."""

import datetime
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core._typing import IntArray
from pytsclust.core.input._headings import unit_rank
from pytsclust.core.times._labels import are_years, is_date, read_times

_PARTS = {0: "year", 2: "month", 4: "day", 5: "hour", 6: "minute"}  # by `unit_rank`


class Axis(NamedTuple):
    """The fields of a `Panel` that tell the time."""

    times: pd.Index | None = None
    steps: IntArray | None = None
    zones: tuple[datetime.tzinfo, ...] | None = None


def as_times(labels: pd.Index | None) -> pd.Index | None:
    """Return labels as dates, durations or numbers; None if they are none of these."""
    if labels is None or len(labels) == 0:
        return None
    if isinstance(labels, pd.MultiIndex):
        return _from_parts(labels)
    if isinstance(labels, pd.PeriodIndex):
        labels = labels.to_timestamp()
    elif labels.dtype.kind == "O":
        labels = _from_objects(labels)
    elif labels.dtype.kind in "Mm" and not isinstance(labels, pd.DatetimeIndex | pd.TimedeltaIndex):
        labels = pd.Index(labels.tolist(), name=labels.name)  # Arrow's
    return labels if labels.dtype.kind in "Mmiuf" and not labels.hasnans else None


def _from_objects(labels: pd.Index) -> pd.Index:
    match labels.inferred_type:
        case "date" | "datetime":
            has_zone = getattr(labels[0], "tzinfo", None) is not None
            return pd.to_datetime(labels, utc=has_zone, errors="coerce")
        case "time":
            return pd.to_timedelta(labels.astype(str), errors="coerce")
        case "string" if not labels.hasnans and is_date(labels[0]):
            read = read_times(labels.tolist(), labels.name, None)
            return labels if read.unsettled else read.index
    return labels


def _from_parts(labels: pd.MultiIndex) -> pd.Index | None:
    """Make dates of levels named year, month and so on."""
    units = [_PARTS.get(unit_rank(str(name))) for name in labels.names]  # type: ignore[arg-type]
    if set(units) != {*list(_PARTS.values())[: len(units)]}:
        return None
    parts = labels.to_frame(index=False).set_axis(units, axis=1)
    dates = pd.to_datetime(parts if "day" in units else parts.assign(day=1), errors="coerce")
    return None if dates.hasnans else pd.DatetimeIndex(dates)


def ticks_of(times: pd.Index) -> NDArray[Any]:
    """Return the result of `as_times` as numbers; for dates, the same in any time zone."""
    if times.dtype.kind in "Mm":
        return times.asi8
    return times.to_numpy(np.float64 if times.dtype.kind == "f" else np.int64)


def from_ticks(ticks: NDArray[Any], like: pd.Index) -> pd.Index:
    if like.dtype.kind not in "Mm":
        return pd.Index(ticks, name=like.name)
    times = pd.Index(ticks.astype(f"{like.dtype.kind}8[{like.unit}]"), name=like.name)
    zone = getattr(like, "tz", None)
    return times if zone is None else times.tz_localize("UTC").tz_convert(zone)


def may_number_rows(labels: pd.Index) -> bool:
    """Whether labels may only be the numbers that rows had in some larger table."""
    return labels.dtype.kind in "iu" and labels.name is None and not are_years(labels[[0, -1]])


def taken(labels: pd.Index, positions: IntArray) -> pd.Index:
    """Take by a slice where that will do, which keeps the frequency of dates."""
    if len(positions) and (np.diff(positions) == 1).all():
        return labels[positions[0] : positions[-1] + 1]
    return labels[positions]


def time_label(time: Any) -> str:
    """Write an entry of the index for a message."""
    if isinstance(time, tuple):
        return "/".join(map(time_label, time))
    return f"{time:.10g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")


def shared_axis(indexes: Sequence[pd.Index | None], describe: Callable[[int], str]) -> Axis:
    """Put the labels of several series on one axis. Times of different kinds are a ValueError."""
    first = indexes[0]
    if first is not None and all(map(_same_as(first), indexes[1:])):
        return Axis(first)
    each = [None if own is None or _counts_from_zero(own) else as_times(own) for own in indexes]
    known = [own for own in each if own is not None]
    if all(map(may_number_rows, known)):
        if not known or any(own is None for own in indexes):
            return Axis()
        each = known = list(indexes)
    kinds = [_kind(own) for own in each]
    if odd := [at for at, kind in enumerate(kinds) if kind != kinds[0]]:
        raise ValueError(
            f"{describe(0)} has {kinds[0]}, but {describe(odd[0])} has {kinds[odd[0]]}, so they "
            "cannot be lined up. Give all series times of one kind, or pass their bare values."
        )
    zones = tuple(getattr(own, "tz", None) for own in known)
    if in_zones := len(set(map(str, zones))) > 1:
        by_the_day = all(own.is_normalized for own in known)  # a day is then no instant
        known = [own.tz_localize(None) if by_the_day else own.tz_convert("UTC") for own in known]
        in_zones = not by_the_day
    elif isinstance(first, pd.PeriodIndex) and len({own.dtype for own in indexes}) == 1:  # type: ignore[union-attr]
        known = list(indexes)
    steps, times = known[0].append(known[1:]).factorize(sort=True)
    if may_number_rows(times) and len(times) == len(steps):  # as `groupby` leaves them
        return Axis()
    return Axis(times.rename(known[0].name), steps.astype(np.int64), zones if in_zones else None)  # type: ignore[arg-type]


def _same_as(first: pd.Index) -> Callable[[pd.Index | None], bool]:
    dates = first.asi8.tobytes() if isinstance(first, pd.DatetimeIndex) else None

    def is_same(other: pd.Index | None) -> bool:
        if other is None or first.is_(other):
            return other is not None
        if dates is not None:  # `equals` is slow, and blind to the time zone
            return bool(
                isinstance(other, pd.DatetimeIndex)
                and first.dtype == other.dtype
                and dates == other.asi8.tobytes()
            )
        return bool(first.equals(other))

    return is_same


def _counts_from_zero(labels: pd.Index) -> bool:
    return isinstance(labels, pd.RangeIndex) and labels.start == 0 and labels.name is None


def _kind(times: pd.Index | None) -> str:
    if times is None or times.dtype.kind == "O":
        return "no times"
    if times.dtype.kind == "M":
        return f"dates {'without' if times.tz is None else 'with'} a time zone"
    return "durations as times" if times.dtype.kind == "m" else "numbers as times"
