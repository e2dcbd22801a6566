"""What becomes of missing and infinite values: the ``na=`` option."""

from collections.abc import Callable, Sequence
from typing import get_args

import numpy as np

from pytsclust.core._checks import Choice
from pytsclust.core._typing import FloatArray, MissingPolicy
from pytsclust.core._warnings import warn

check_policy = Choice(*get_args(MissingPolicy))


def mend(
    series: Sequence[FloatArray], describe: Callable[[int], str], na: str | None
) -> dict[int, FloatArray]:
    """Apply the policy `na` to series of shape (time, variables); return those kept, by position.

    ``na=None`` is "error" for a caller that has no ``na=`` of its own to suggest.
    """
    kept, dropped, extended = {}, [], []
    for index, values in enumerate(series):
        if np.isfinite(values).all():
            kept[index] = values
            continue
        label = describe(index)
        infinite, missing = np.isinf(values).sum(axis=1) > 0, np.isnan(values).sum(axis=1) > 0
        if infinite.any():
            raise ValueError(
                f"{label} has an infinite value at position {np.argmax(infinite)}. Replace it, "
                "or set it to NaN and let na= deal with it."
            )
        if na == "drop":
            dropped.append(label)
            continue
        present = np.flatnonzero(~missing)
        if present.size == 0:
            raise ValueError(f'{label} has only missing values. na="drop" leaves it out.')
        span = slice(present[0], present[-1] + 1)
        has_gaps = missing[span].any()
        if na in (None, "error") or (na == "trim" and has_gaps):
            raise ValueError(_explain(label, missing, span, na))
        if na != "interpolate":
            values = values[span]
        elif missing[0] or missing[-1]:
            extended.append(label)
        kept[index] = _interpolated(values)

    if dropped:
        warn(f"Left out for missing values: {_some_of(dropped)}.")
    if extended:
        warn(
            f"Missing values at the start or end were set to the nearest value in "
            f'{_some_of(extended)}. na="trim+interpolate" cuts them off instead.'
        )
    return kept


def _explain(label: str, missing: np.ndarray, span: slice, na: str | None) -> str:
    gaps = np.flatnonzero(missing[span]) + span.start
    if gaps.size == 0:
        problem = f"is padded with missing values, from position {np.argmax(missing)}"
        remedy = 'na="trim" cuts the padding off, giving series of unequal length'
    else:
        problem = f"has a missing value at position {gaps[0]}"
        if missing[0] or missing[-1] or na == "trim":
            remedy = 'na="trim+interpolate" cuts off padding and fills gaps'
        else:
            remedy = 'na="interpolate" fills gaps'
    if na is None:
        return f"{label} {problem}. In preprocess() or diss(), {remedy}."
    return f'{label} {problem}. {remedy}; na="drop" leaves the series out.'


def _interpolated(values: FloatArray) -> FloatArray:
    filled = values.copy()
    for column in filled.T:
        gaps = np.isnan(column)
        column[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), column[~gaps])
    return filled


def _some_of(labels: list[str], shown: int = 5) -> str:
    rest = f" and {len(labels) - shown} more" if len(labels) > shown else ""
    return ", ".join(labels[:shown]) + rest
