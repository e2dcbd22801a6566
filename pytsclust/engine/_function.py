"""A user's own function of two series, as a measure."""

from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Self

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._spelling import named
from pytsclust.core._ts import ts
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.times._needs import least_overlap, too_little_overlap
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers


@dataclass(frozen=True)
class FunctionMeasure(Measure[Panel]):
    """Calls ``function(x, y, *arguments, **keywords)`` for each pair, on copies of the series."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    keywords: dict[str, Any] = field(default_factory=dict)

    name = "function"
    is_method = False
    unequal_lengths = True
    multivariate = True
    constant_series = True
    least_length = 1
    symmetric = False
    zero_for_equal = False

    def over_overlap(self) -> Self:
        return self

    def prepare(self, panel: Panel, workers: Workers) -> Panel:
        return panel

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        return np.array([self._call(features, i, j) for i, j in zip(first, second, strict=True)])

    def _call(self, panel: Panel, first: int, second: int) -> float:
        x, y = _own_copy(panel, first), _own_copy(panel, second)
        if panel.has_gaps:
            both = panel.overlap_of(first, second)
            if both.sum() < least_overlap(len(x)):
                return np.nan
            x, y = x[both], y[both]
        try:
            value = self.function(x, y, *self.arguments, **self.keywords)
            if not isinstance(value, Real | np.ndarray) or np.asarray(value).size != 1:
                raise TypeError(
                    f"{named('METHOD')} must return one number, not {type(value).__name__}."
                )
        except Exception as error:
            error.add_note(f"x is {panel.describe(first)} and y is {panel.describe(second)}.")
            raise
        return float(np.asarray(value).item())

    def pair_cost(self, panel: Panel) -> float:
        return 100_000

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        scarce = too_little_overlap(panel, first, second)
        return scarce or f"{named('METHOD')} must return a finite number."


def _own_copy(panel: Panel, index: int) -> FloatArray:
    frequency = panel.frequencies[index]
    return panel[index].copy() if frequency == 1 else ts(panel[index], frequency=frequency)
