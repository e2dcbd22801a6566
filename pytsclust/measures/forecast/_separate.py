"""PRED for the estimators, in which a series' density does not depend on the other series."""

from dataclasses import dataclass
from typing import Any

from pytsclust.core._panel import Panel
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers
from pytsclust.measures.forecast._densities import Densities, stacked
from pytsclust.measures.forecast._pred import Forecast


@dataclass(frozen=True)
class _SeparateForecast(Forecast):
    """Starts the random stream anew for each series, where TSclust's series take turns at it."""

    def prepare(self, panel: Panel, workers: Workers) -> Densities:
        each = (self._by_kernel_regression(panel.take([at]), workers) for at in range(len(panel)))
        return stacked([density for [density] in each])


def for_any_batch(measure: Measure[Any]) -> Measure[Any]:
    """Return a measure that gives a new series the same distances in whatever batch it comes."""
    if type(measure) is not Forecast:
        return measure
    options = {option.name: getattr(measure, option.name) for option in measure.options()}
    options["seed"] = 1 if measure.seed is None else measure.seed
    return _SeparateForecast(**options)
