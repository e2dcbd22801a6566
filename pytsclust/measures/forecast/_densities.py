"""Forecast densities, and the L1 distance between two of them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.rstats._bandwidth import bw_sj, or_rule_of_thumb
from pytsclust.rstats._density import density


class Density(NamedTuple):
    """512 rows of abscissa and density, and the bandwidth that gave them."""

    table: FloatArray
    bandwidth: float


def density_of(forecasts: FloatArray, old_coords: bool = True) -> Density:
    largest = np.abs(forecasts).max()
    if not math.isfinite(largest):
        raise ValueError("Its forecasts overflow. Rescale it, or use a nearer horizon.")
    unit = math.ldexp(0.5, math.frexp(largest)[1])
    scaled = forecasts / unit  # exact, and keeps the squares in range
    bandwidth = or_rule_of_thumb(bw_sj(scaled), scaled)
    if not bandwidth > 1e-14:
        raise ValueError(
            "Its forecasts are all the same, so they have no density. PRED needs noisy series."
        )
    return Density(density(scaled, bandwidth, old_coords) * [unit, 1 / unit], bandwidth * unit)


class Densities(NamedTuple):
    """The tables and bandwidths of all series."""

    tables: FloatArray
    bandwidths: FloatArray


def stacked(densities: list[Density]) -> Densities:
    return Densities(*(np.array(part) for part in zip(*densities, strict=True)))


@dataclass(frozen=True)
class DensityMeasure(Measure[Densities]):
    """The area between two piecewise linear densities, which are 0 outside their grids."""

    @property
    def unequal_lengths(self) -> bool:
        return True

    def compare(self, features: Densities, first: IntArray, second: IntArray) -> FloatArray:
        areas = np.empty(len(first))
        _areas_between(features.tables, first, second, areas)
        return areas

    def pair_cost(self, panel: Panel) -> float:
        return 5000


@jit
def _areas_between(tables: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    size = tables.shape[1]
    for pair in range(len(out)):
        f, g = tables[first[pair]], tables[second[pair]]
        i = j = 0  # the next knot of each
        left, area = min(f[0, 0], g[0, 0]), 0.0
        f_scale = (size - 1) / (f[size - 1, 0] - f[0, 0])  # the knots are evenly spaced
        g_scale = (size - 1) / (g[size - 1, 0] - g[0, 0])
        while i < size or j < size:
            knot_f = f[i, 0] if i < size else np.inf
            knot_g = g[j, 0] if j < size else np.inf
            right = min(knot_f, knot_g)
            near = far = 0.0
            if 0 < i < size:
                rise = f[i, 1] - f[i - 1, 1]
                near = f[i, 1] - rise * ((knot_f - left) * f_scale)
                far = f[i, 1] - rise * ((knot_f - right) * f_scale)
            if 0 < j < size:
                rise = g[j, 1] - g[j - 1, 1]
                near -= g[j, 1] - rise * ((knot_g - left) * g_scale)
                far -= g[j, 1] - rise * ((knot_g - right) * g_scale)
            mean = (abs(near) + abs(far)) / 2
            if min(near, far) < 0 < max(near, far):  # two triangles
                mean -= abs(near) * (abs(far) / (2 * mean))
            area += mean * (right - left)
            left = right
            i += knot_f == right
            j += knot_g == right
        out[pair] = area
