"""One series of any type, as float64."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._typing import FloatArray

_COLUMN_HINT = "If it holds dates or labels, make it the index (frame.set_index) or leave it out."
TINY_VALUES = "The values are so small that their squares vanish in floating point. Rescale them."


def is_tiny(values: FloatArray) -> bool:
    return bool(0 < np.abs(values).max() < 1e-150)


def as_values(data: Any, label: str) -> FloatArray:
    """Return `data` as float64, with NaN where it is missing. The result may share its memory.

    `label` names the series in errors. Text and dates are refused even where NumPy would convert.
    """
    if type(data) is np.ndarray and data.dtype == np.float64:
        return data
    if isinstance(data, pd.DataFrame):
        columns = [as_values(column, f"{label}, column {name!r},") for name, column in data.items()]
        return np.column_stack(columns) if columns else np.empty((0, 0))
    if isinstance(getattr(data, "dtype", None), pd.CategoricalDtype):
        raise TypeError(f"{label} holds categories, not numbers. {_COLUMN_HINT}")
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{label} has rows of different lengths.") from None

    if array.dtype.kind in "fiub":
        values = array.astype(np.float64)
    elif array.dtype.kind == "O":
        numbers = [_as_number(item, at, label) for at, item in enumerate(array.flat)]
        values = np.array(numbers, np.float64).reshape(array.shape)
    elif array.dtype.kind == "c":
        raise TypeError(f"{label} holds complex numbers. Pass their modulus or real part.")
    else:
        what = "dates or times" if array.dtype.kind in "Mm" else "text"
        raise TypeError(f"{label} holds {what}, not numbers. {_COLUMN_HINT}")
    if isinstance(data, np.ma.MaskedArray):
        values[np.ma.getmaskarray(data)] = np.nan
    return values


def _as_number(item: Any, position: int, label: str) -> float:
    if item is None or item is pd.NA:
        return np.nan
    if isinstance(item, Real | Decimal | np.bool_):
        try:
            return float(item)
        except OverflowError:
            raise ValueError(
                f"{label} has a number too large for floating point at position {position}."
            ) from None
    if isinstance(item, pd.Series | np.ndarray | list):
        raise TypeError(
            f"{label} holds a whole series at position {position}. "
            "to_series(frame) unpacks a DataFrame whose cells are series."
        )
    what = "text" if isinstance(item, str) else "something that is not a number"
    raise TypeError(f"{label} holds {what} at position {position} ({item!r}). {_COLUMN_HINT}")


def as_series(data: Any, label: str) -> FloatArray:
    """Return one complete univariate series as a contiguous float64 copy."""
    values = as_values(data, label)
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"{label} must be one series of numbers, but has shape {values.shape}.")
    finite = np.isfinite(values)
    if not finite.all():
        position = int(np.argmin(finite))
        what = "a missing" if np.isnan(values[position]) else "an infinite"
        raise ValueError(f"{label} has {what} value at position {position}. Fill or remove it.")
    return values.copy()
