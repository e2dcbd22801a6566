"""Measures that compare one vector of features a series.

Differences are taken term by term, not through a Gram matrix, which would lose the digits of
near-equal series. Blocks fit in cache, so this is fast all the same.
"""

import math
from dataclasses import dataclass

import numpy as np

from pytsclust.core._jit import jit_sums
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure


@dataclass(frozen=True)
class EuclideanMeasure(Measure[FloatArray]):
    """The Euclidean distance between the rows that `prepare` returns, C-contiguous."""

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features, first, second)

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features

    def euclidean_rows(self, features: FloatArray) -> FloatArray:
        return features


def euclidean(rows: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    distances = np.empty(len(first))
    _euclidean(rows, first, second, distances)
    return distances


def manhattan(rows: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    distances = np.empty(len(first))
    _manhattan(rows, first, second, distances)
    return distances


def dot_products(rows: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    products = np.empty(len(first))
    _dot_products(rows, first, second, products)
    return products


def unit_rows(rows: FloatArray) -> FloatArray:
    """Scale each row to length 1, without squaring anything that could overflow or vanish."""
    scaled = rows / np.abs(rows).max(axis=1, keepdims=True)
    return scaled / np.sqrt(np.einsum("ij,ij->i", scaled, scaled))[:, None]


@jit_sums
def _euclidean(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        for term in range(rows.shape[1]):
            gap = rows[x, term] - rows[y, term]
            total += gap * gap
        out[pair] = math.sqrt(total)


@jit_sums
def _manhattan(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        for term in range(rows.shape[1]):
            total += abs(rows[x, term] - rows[y, term])
        out[pair] = total


@jit_sums
def _dot_products(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        for term in range(rows.shape[1]):
            total += rows[x, term] * rows[y, term]
        out[pair] = total
