"""A measure with the features of a panel, ready to compare any of its pairs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._values import TINY_VALUES, is_tiny
from pytsclust.core._warnings import warn
from pytsclust.engine._blocks import Block, Grid, block_side
from pytsclust.engine._measure import Measure
from pytsclust.engine._requirements import require_suitable
from pytsclust.engine._workers import Workers, serially


@dataclass(frozen=True)
class Prepared:
    measure: Measure[Any]
    panel: Panel
    features: Any

    def compare(self, first: IntArray, second: IntArray) -> FloatArray:
        """Return a row of finite values for each of the measure's outputs."""
        return self.require_finite(
            raw_values(self.measure, self.features, first, second), first, second
        )

    def require_finite(self, values: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        finite = np.isfinite(values)
        if finite.all():
            if not values[0].all():
                self._warn_of_underflow(first[values[0] == 0], second[values[0] == 0])
            return values
        pair = finite.all(axis=0).argmin()
        x, y = int(first[pair]), int(second[pair])
        raise ValueError(
            f"{self.measure.name} has no finite value for {self.panel.describe(x)} and "
            f"{self.panel.describe(y)}. {self.measure.explain_failure(self.panel, x, y)}"
        )

    def _warn_of_underflow(self, first: IntArray, second: IntArray) -> None:
        x, y = int(first[-1]), int(second[-1])
        if is_tiny(self.panel[x]) and not np.array_equal(self.panel[x], self.panel[y]):
            warn(
                f"{self.measure.name} is 0 for {self.panel.describe(x)} and "
                f"{self.panel.describe(y)}, which differ. {TINY_VALUES}"
            )

    def compare_block(self, block: Block) -> FloatArray:
        return self.compare(*block.pairs())

    def grid(self, n_against: int | None = None) -> Grid:
        side = block_side(self.measure.pair_cost(self.panel), self.measure.least_block_side)
        return Grid(len(self.panel) - (n_against or 0), n_against, side)


def raw_values(
    measure: Measure[Any], features: Any, first: IntArray, second: IntArray
) -> FloatArray:
    """Compare pairs, leaving whatever is not finite for `Prepared` to explain."""
    shape = len(measure.outputs), len(first)
    if len(first) == 0:
        return np.empty(shape)
    with np.errstate(all="ignore"):
        return measure.compare(features, first, second).reshape(shape)


def prepare(measure: Measure[Any], panel: Panel, workers: Workers = serially) -> Prepared:
    """Check that the series suit the measure, and compute their features."""
    require_suitable(measure, panel)
    settled = measure.settle(panel)
    if (for_gaps := settled.over_overlap()) is not None and panel.has_gaps:
        settled = for_gaps
    with np.errstate(all="ignore"):
        return Prepared(settled, panel, settled.prepare(panel, workers))
