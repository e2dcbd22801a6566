"""Python's values as R's, and back. Nothing is ever written into R source."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from pytsclust.core._dist import Dist
from pytsclust.core._ts import TimeSeries
from pytsclust.parity._call import Call

_FIELD_NAMES = {"bx.x": "bw_x"}  # misspelt in TSclust


class Converter:
    """Works with rpy2's lowest layer, so that converters which a user activated do not matter."""

    def __init__(self, rinterface: Any, bridge: Mapping[str, Any]) -> None:
        self._rinterface = rinterface
        self._bridge = bridge

    def arguments(self, call: Call) -> Any:
        """Return the call's arguments as a list with R's names."""
        return self._named_list(
            {
                name.replace("_", "."): self._argument(name, value, call)
                for name, value in call.arguments.items()
            }
        )

    def _argument(self, name: str, value: Any, call: Call) -> Any:
        if name == "step_pattern":
            return self._bridge["step_pattern"](self._value(value))
        if name == "series":  # diss.DWT takes a matrix only
            return self._value(np.array(call.series))
        if name in ("pvalues", "d") and np.ndim(value) == 1:
            return self._value(Dist(value))
        if name in ("models", "seasonal") and value is not None:
            return self._list(self._value(item) for item in value)
        return self._value(value)

    def _value(self, value: Any) -> Any:
        r = self._rinterface
        if value is None:
            return r.NULL
        if isinstance(value, Dist):
            return self._bridge["dist"](self._value(np.asarray(value)), value.size)
        if isinstance(value, Mapping):
            return self._named_list({str(key): self._value(item) for key, item in value.items()})
        if isinstance(value, list) and all(isinstance(item, np.ndarray) for item in value):
            return self._list(map(self._value, value))
        array = np.asarray(value)
        flat = array.ravel(order="F").tolist()
        if array.dtype.kind == "b":
            vector = r.BoolSexpVector(flat)
        elif array.dtype.kind in "fiu":
            vector = r.FloatSexpVector(flat)
        elif all(isinstance(item, str) for item in flat):
            vector = r.StrSexpVector(flat)
        else:
            raise TypeError(f"R has no counterpart of {value!r}. Pass numbers or text.")
        if array.ndim == 2:
            return self._bridge["matrix"](vector, len(array))
        if isinstance(value, TimeSeries):
            return self._bridge["ts"](vector, value.frequency)
        return vector

    def _list(self, items: Iterable[Any]) -> Any:
        return self._rinterface.ListSexpVector(list(items))

    def _named_list(self, items: Mapping[str, Any]) -> Any:
        names = self._rinterface.StrSexpVector(list(items))
        return self._bridge["named"](self._list(items.values()), names)

    def result(self, value: Any, call: Call) -> Any:
        """Return a float, an array, a `Dist`, or a dict or list of those."""
        if isinstance(value, self._rinterface.ListSexpVector):
            items = [self.result(item, call) for item in value]
            names = self._attribute(value, "names")
            if names is None or len(names) == 0 or np.ndim(items[0]) == 2:
                return items
            fields = (_FIELD_NAMES.get(name, name.replace(".", "_")) for name in names)
            return dict(zip(fields, items, strict=True))
        if len(value) == 0:
            return np.empty(0)
        numbers = np.array(self._bridge["numbers"](value).memoryview())
        shape = self._attribute(value, "dim")
        if call.takes_a_set and self._attribute(value, "Size") is not None:
            return Dist(numbers, self._attribute(value, "Labels"))
        if numbers.size == 1:
            return float(numbers[0])
        return numbers if shape is None else numbers.reshape(shape, order="F")

    def _attribute(self, value: Any, name: str) -> list[Any] | None:
        found = self._bridge["attribute"](value, name)
        return None if found is self._rinterface.NULL else list(found)
