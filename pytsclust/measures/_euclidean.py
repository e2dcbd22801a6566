"""Euclidean distances between rows, at about the speed of a matrix product.

A Gram matrix would lose the digits of near-equal rows, and would round a pair by its place in the
product, which splits ties. For long rows, each vector lane holds one pair and adds its squared gaps
from the first term to the last, so a pair gets the same bits in whatever company it is computed.
"""

import math
from typing import Any

import numpy as np

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.compiler._lanes import distance_loops as loops

# Shorter rows gain less from tiles, and keep the order of summing, and so the digits, of earlier
# releases. Only the width may decide, or a pair's value would depend on its company.
_LEAST_WIDTH_FOR_LANES = 256
_LEAST_TERMS_FOR_TILES = 2**20  # less work than this is not worth a second kernel
_LEAST_SIDE_FOR_TILES = 16  # fewer rows do not repay the transposing of the columns


def euclidean(rows: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    """Return the distance between ``rows[first[k]]`` and ``rows[second[k]]``, for each k."""
    rows, count = np.ascontiguousarray(rows, np.float64), len(first)
    width = rows.shape[1]
    if loops is None or width < _LEAST_WIDTH_FOR_LANES:
        distances = np.empty(count)
        _one_by_one(rows, first, second, distances)
        return distances
    distances = np.empty(count + loops.PAIRS)
    if count * width >= _LEAST_TERMS_FOR_TILES:
        top, left = first.min(), second.min()
        xs, ys = rows[top : first.max() + 1], rows[left : second.max() + 1]
        tiles = -(-len(xs) // loops.TILE_ROWS), -(-len(ys) // loops.PAIRS)
        # A block of a distance matrix fills its rectangle, or half of it on the diagonal.
        if len(xs) >= _LEAST_SIDE_FOR_TILES and len(xs) * tiles[1] * loops.PAIRS <= 3 * count:
            table = np.empty((tiles[0] * loops.TILE_ROWS, tiles[1] * loops.PAIRS))
            _by_tiles(xs, ys, first, second, top, left, np.zeros(tiles, bool), table, distances)
            return distances[:count]
    _by_pairs(rows, first, second, distances)
    return distances[:count]


@jit_sums
def _one_by_one(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(first)):
        x, y = first[pair], second[pair]
        total = 0.0
        for term in range(rows.shape[1]):
            gap = rows[x, term] - rows[y, term]
            total += gap * gap
        out[pair] = math.sqrt(total)


@jit
def _by_pairs(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for start in range(0, len(first), loops.PAIRS):
        loops.fill_lanes(rows, first, second, start, out)


@jit
def _by_tiles(
    xs: FloatArray,
    ys: FloatArray,
    first: IntArray,
    second: IntArray,
    top: int,
    left: int,
    wanted: Any,
    table: FloatArray,
    out: FloatArray,
) -> None:
    """Fill the tiles of `table` that hold a pair. `xs` and `ys` start at rows `top` and `left`."""
    for pair in range(len(first)):
        row, column = np.uint32(first[pair] - top), np.uint32(second[pair] - left)
        wanted[row // np.uint32(loops.TILE_ROWS), column // np.uint32(loops.PAIRS)] = True
    columns = np.empty((ys.shape[1], loops.PAIRS))  # numba's arrays are aligned for vector loads
    for across in range(wanted.shape[1]):
        for term in range(len(columns)):
            for lane in range(loops.PAIRS):
                columns[term, lane] = ys[
                    np.uint64(min(across * loops.PAIRS + lane, len(ys) - 1)), term
                ]
        for down in range(len(wanted)):
            if wanted[down, across]:
                loops.fill_tile(xs, columns, down * loops.TILE_ROWS, across * loops.PAIRS, table)
    for pair in range(len(first)):
        out[pair] = table[np.uint64(first[pair] - top), np.uint64(second[pair] - left)]
