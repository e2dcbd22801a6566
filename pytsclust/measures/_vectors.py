"""Measures that compare one vector of features a series."""

from dataclasses import dataclass

import numpy as np

from pytsclust.core._jit import jit_sums
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.measures._euclidean import euclidean

__all__ = ["EuclideanMeasure", "dot_products", "euclidean", "manhattan", "unit_rows"]


@dataclass(frozen=True)
class EuclideanMeasure(Measure[FloatArray]):
    """The Euclidean distance between the rows that `prepare` returns, C-contiguous."""

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features, first, second)

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features

    def euclidean_rows(self, features: FloatArray) -> FloatArray:
        return features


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
