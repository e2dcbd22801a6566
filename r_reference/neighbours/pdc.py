"""Calls of R's pdc package."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from numpy.random import RandomState

from r_reference.neighbours._inputs import rows, smooth, tied
from r_reference.neighbours._language import Case, Package

PACKAGES = ["pdc"]
R = Package("pdc")

_TREE = ("merge", "height", "order", "m", "t", "D", "N")
_DIVERGENCES = (R.symmetricAlphaDivergence, R.hellingerDistance, R.squaredHellingerDistance)


def cases(random: RandomState) -> Iterator[Case]:
    """Try every option, on series with and without ties, and on several channels."""
    for m, fast in [*product((2, 3, 4), (True, False)), (5, False)]:
        t = random.randint(1, 4)
        yield Case(R.codebook(smooth(random, 300), m, t, fast))
        yield Case(R.codebook(tied(random, 200), m=m, t=t, use_fast=fast, normalized=False))
    for divergence in _DIVERGENCES:
        yield Case(divergence(R.codebook(smooth(random, 40)), R.codebook(tied(random, 40))))
        yield Case(divergence(tied(random, 6), tied(random, 6)))

    channels = np.stack([rows(random, 4, 70).T, tied(random, 70, 4)], axis=2)
    for X in (rows(random, 5, 90).T, pd.DataFrame(tied(random, 120, 4)), channels):
        yield Case(R.entropyHeuristic(X), ("m", "t", "entropy_values"))
        yield Case(R.entropyHeuristic(X, 2, 4, 2, 3), ("m", "t", "entropy_values", "t_range"))
        for options in ({}, {"t": 3}, {"m": 4}, {"m": 5, "t": 2}):
            divergence = _DIVERGENCES[random.randint(3)]
            linkage = ("complete", "average", "single")[random.randint(3)]
            yield Case(R.pdcDist(X, divergence=divergence, **options))
            yield Case(R.pdclust(X, divergence=divergence, clustering=linkage, **options), _TREE)
    yield Case(R.entropyHeuristic(smooth(random, 80), t_max=2), ("m", "t", "entropy_values"))
    yield Case(R.pdclust(rows(random, 3, 40).T, clustering_method="ward.D"), _TREE)
