"""Digests that tell whether a stored run belongs to the data and options of this one.

They are part of the stored format: changing how one is computed needs a new format version.
"""

import dataclasses
import hashlib
import pickle
from collections.abc import Mapping
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.engine._function import FunctionMeasure
from pytsclust.engine._measure import Measure
from pytsclust.engine._prepared import Prepared


def fingerprint(prepared: Prepared, shape: tuple[int, ...]) -> dict[str, str]:
    """Return a digest for each thing that a table depends on, under the words used in errors."""
    measure = prepared.measure
    return {
        "data": digest([prepared.panel, shape]),
        "options": digest([measure.name, _chosen_options(measure)]),
        "random draws": digest(prepared.features) if measure.random else "",
    }


def digest(value: Any) -> str:
    state = hashlib.sha256()
    _feed(state, value, ())
    return state.hexdigest()


def _chosen_options(measure: Measure[Any]) -> Any:
    if isinstance(measure, FunctionMeasure):
        return [measure.function, measure.arguments, measure.keywords]
    # Defaults are left out, so that a release that adds an option can resume an older run.
    values = {option.name: getattr(measure, option.name) for option in measure.options()}
    return {
        option.name: values[option.name]
        for option in measure.options()
        if digest(values[option.name]) != digest(option.default)
    }


def _feed(state: Any, value: Any, parents: tuple[int, ...]) -> None:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if value is None or isinstance(value, int | float | str | bytes):
        state.update(f"{value!r};".encode())
    elif isinstance(value, np.ndarray) and value.dtype != object:
        state.update(f"{value.dtype.str}{value.shape}".encode())
        state.update(np.ascontiguousarray(value).data)
    elif id(value) in parents:
        state.update(b"itself")
    else:
        state.update(b"[")
        for part in _parts(value):
            _feed(state, part, (*parents, id(value)))
        state.update(b"]")


def _parts(value: Any) -> list[Any]:
    if isinstance(value, list | tuple | np.ndarray):
        return list(value)
    if isinstance(value, Mapping):
        return sorted(value.items(), key=lambda item: str(item[0]))
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, Panel):
        return [value.values, value.offsets, value.frequencies]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, FunctionType):
        # The name and code, and the plain values that the code reads from around it.
        around = [cell.cell_contents for cell in value.__closure__ or ()]
        around += [value.__globals__.get(name) for name in value.__code__.co_names]
        plain = [
            item for item in around if isinstance(item, int | float | str | tuple | np.ndarray)
        ]
        return [value.__qualname__, value.__code__, value.__defaults__, value.__kwdefaults__, plain]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    try:
        return [pickle.dumps(value, protocol=5)]
    except (pickle.PicklingError, TypeError, AttributeError):
        return [repr(value)]
