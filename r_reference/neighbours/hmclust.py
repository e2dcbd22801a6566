"""Calls of R's HMClust package."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.random import RandomState

from r_reference.neighbours._inputs import rows, smooth
from r_reference.neighbours._language import Case, Package

PACKAGES = ["HMClust"]
R = Package("hmclust")
spec_parzen, Sim_Ar, check_clust, boot_clus = (
    getattr(R, name) for name in ("spec.parzen", "Sim.Ar", "check.clust", "boot.clus")
)

_TREE = ("Diss_Matrix", "min_value", "Groups")


def cases(random: RandomState) -> Iterator[Case]:
    """Try every option, on series that differ in level and spread."""
    yield from _spectra(random)
    yield from _mergers(random)
    yield from _tests(random)
    yield from _coherence(random)


def _items(count: int) -> list[str]:
    return [str(item) for item in range(count)]


def _uneven(random: RandomState, count: int, length: int) -> np.ndarray:
    scaled = rows(random, count, length).T * random.randint(1, 4, count)
    return (scaled + random.randint(3, size=count)).round(4)


def _spectra(random: RandomState) -> Iterator[Case]:
    yield Case(spec_parzen(smooth(random, 150), nn=40))
    yield Case(spec_parzen(smooth(random, 61), 59, 0.01, nn=25))
    yield Case(spec_parzen(smooth(random, 80), a=12, dt=0.1, w0=1, wn=3, nn=9))
    yield Case(spec_parzen(smooth(random, 30), 2, nn=3))
    yield Case(spec_parzen(smooth(random, 60), 59))
    w = np.sort(random.uniform(size=20)).round(6)
    yield Case(R.TVD(w, *random.uniform(size=(2, 20)).round(4)))
    yield Case(Sim_Ar(30, 2, 1.01, 10), seed=random.randint(1000))
    yield Case(Sim_Ar(10, 0.3, 1.5, 1, 5), seed=random.randint(1000))
    yield Case(Sim_Ar(10, 0.6, 1.5))
    S = random.uniform(size=(20, 6)).round(4)
    yield Case(R.HSM(S=S, w=w), _TREE)
    for normalize, tvd in product((True, False), repeat=2):
        yield Case(R.HMAlgo(w, S, normalize=normalize, TVD=tvd), _TREE)


def _mergers(random: RandomState) -> Iterator[Case]:
    settings = [
        {},
        {"par_spectrum": 20},
        {"freq": 100, "par_spectrum": (30, 20)},
        {"freq": 1.28, "par_spectrum": (15, 0.5, 64)},
    ]
    for merger, options in product((1, 2), settings):
        X = _uneven(random, 7, 121)
        tree = R.HSM(X, Merger=merger, **options)
        yield Case(tree, _TREE)
        yield Case(R.cutk(tree, random.randint(1, 7)))
        # R fails unless a series is misplaced, and is broken if one round does not mend that.
        waves = np.sin(np.outer(np.arange(121), [0.2, 0.2, 0.2, 0.6, 0.6, 1.1, 1.1]))
        X, groups = (X / 10 + waves).round(4), [(2, 1), (5, 3, 4), (7, 6)]
        yield Case(check_clust(X, groups, Merger=merger, **options), _items(8))
        for tolerance in (0, 1):
            check = check_clust(X, groups, Merger=merger, iter=True, dif_tol=tolerance, **options)
            yield Case(check, _items(9))
    tree = R.HSM(_uneven(random, 8, 90), par_spectrum=20)
    yield Case(R.cutk(tree, alpha=0.25))
    yield Case(R.HSM(_uneven(random, 2, 110)), _TREE)
    yield Case(R.HSM(_uneven(random, 3, 100)), _TREE)


def _tests(random: RandomState) -> Iterator[Case]:
    for merger, (freq, highest), groups in product(
        (1, 2), [(1, 0.5), (10, 3), (1.28, 0.64)], (1, 3)
    ):
        X = (random.standard_normal((100, 6)) * random.randint(1, 4, 6)).round(4)
        tree = R.HSM(X, freq=freq, Merger=merger, par_spectrum=(20, highest, 512))
        options = {"freq": freq, "par_spectrum": (20, highest)}
        test = boot_clus(X, tree, groups, (0.1, 0.5, 0.8), 200, **options)
        yield Case(test, seed=random.randint(1000))


def _coherence(random: RandomState) -> Iterator[Case]:
    for length, freq in [(100, 1), (91, 250)]:
        X = (rows(random, 6, length).T @ random.randint(3, size=(6, 6))).round(4)
        for band, dist in [(0.2, 1), (0.01, 2), (0, 1), ((0.1, 0.3), 1), ((0.05, 0.4), 3)]:
            tree = R.HCC(X, np.ravel(band) * freq, freq, dist)
            yield Case(tree, (*_TREE, "Lambda_Groups"))
        yield Case(R.HCC(X[:, :2], freq=freq), ("w",))
    yield Case(R.HCC(_uneven(random, 3, 30), 0.1), _TREE)
