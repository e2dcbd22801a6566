"""What the measures that let one series run ahead of the other share."""

from dataclasses import dataclass

from pytsclust.core._panel import Panel
from pytsclust.core._typing import IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers
from pytsclust.measures.elastic._lanes import LANES

CELL_NANOSECONDS_IN_LANES = 0.1


@dataclass(frozen=True)
class ElasticMeasure(Measure[Panel]):
    unequal_lengths = True
    constant_series = True
    least_length = 1
    least_block_side = LANES // 2

    def prepare(self, panel: Panel, workers: Workers) -> Panel:
        return panel

    def pair_cost(self, panel: Panel) -> float:
        return CELL_NANOSECONDS_IN_LANES * panel.mean_length**2


def longest(panel: Panel, first: IntArray, second: IntArray) -> int:
    if panel.equal_lengths:
        return panel.shortest
    return int(max(panel.lengths[first].max(), panel.lengths[second].max()))
