"""Measures on the coefficients of fitted autoregressions."""

from dataclasses import dataclass

import numpy as np

from pytsclust._checks import Flag
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray
from pytsclust.measures._base import option
from pytsclust.measures._vectors import EuclideanMeasure
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._ar import ar, default_order_max


@dataclass(frozen=True)
class Piccolo(EuclideanMeasure):
    """Euclidean distance between the coefficients of fitted autoregressions."""

    name = "AR.PIC"
    unequal_lengths = True

    permissive: bool = option(True, "Fit order 1 where AIC chooses 0.", Flag())

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        width = default_order_max(int(panel.lengths.max()))

        def fitted(rows: FloatArray) -> FloatArray:
            found = ar(rows, least_order=1).coefficients
            return np.pad(found, ((0, 0), (0, width - found.shape[1])))

        return each_chunk(panel, fitted, width, workers)
