"""Small calls that together reach every kernel.

    python tests/package/kernel_tour.py RESULTS.pickle [PART]

It stores each call's numbers, the warnings, and the kernels that no call reached.
"""

import importlib
import io
import pickle
import sys
import warnings
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

import pytsclust as tc

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(6, 32)).cumsum(axis=1)
WIDE = RANDOM.normal(size=(40, 1400))
SEVERAL = list(RANDOM.normal(size=(4, 64, 2)))
REQUIRED = {"w": 8, "h": 1, "g": 0.0, "epsilon": 0.5, "sigma": 2.0, "tau": 0.0, "window_size": 3}


def table(series, method, **options):
    result = tc.diss(series, method, **options)
    return getattr(result, "dist", getattr(result, "statistic", result))


def vector_calls():
    """The calls whose kernels have lanes."""
    for method in ("DTWARP", "FRECHET", "MSM", "GAK", "SOFT.DTW"):
        yield method + " in lanes", partial(table, X, method)
    yield "diagonals", partial(tc.diss_DTWARP, X[0], X[1, :20])
    yield "variables", partial(table, SEVERAL, "DTWARP", window_type="sakoechiba", window_size=4)
    yield "dba", partial(tc.dba, X)
    yield "long rows", partial(table, WIDE[:3], "EUCL")


def other_calls():
    from pytsclust import compat
    from pytsclust.clustering._registry import all_algorithms
    from pytsclust.compat import tsdist
    from pytsclust.engine._options import REQUIRED as NO_DEFAULT
    from pytsclust.engine._registry import all_measures
    from pytsclust.rstats._discard import discard_draws
    from pytsclust.rstats._ecuyer import Ecuyer
    from pytsclust.rstats._random import Stream

    for name, measure in all_measures().items():
        options = {o.name: REQUIRED[o.name] for o in measure.options() if o.default is NO_DEFAULT}
        options |= {"B": 20, "seed": 1} if name == "PRED" else {}
        yield name, partial(table, X[:3], name, **options)
    gaps = np.where(np.eye(6, 32), np.nan, X)
    for name, options in {"EUCL": {}, "MINKOWSKI": {"q": 3}, "COR": {}, "SPEARMAN": {}}.items():
        yield name + " over the overlap", partial(table, gaps, name, na="overlap", **options)
    for name, algorithm in all_algorithms().items():
        if algorithm.takes_k:
            measure = algorithm.method or "EUCL"
            yield (
                name,
                lambda a=name, m=measure: tc.choose_k(X, [2], a, measure=m, seed=1).clustering,
            )
    yield "path", lambda: tc.warping_path(X[0], X[1]).distance
    yield "barycentre", lambda: tc.soft_dtw_barycenter(X[:2, :8])
    yield "row distances", lambda: compat.dist(X, "manhattan")
    yield "ARMA", lambda: tc.arma_mixture(X, 1, order=(1, 1), restarts=1, seed=1).loglik
    yield "Student", lambda: tc.arma_mixture(X, 1, noise="t", restarts=1, seed=1).loglik
    for algorithm in ("Hartigan-Wong", "MacQueen"):
        yield algorithm, lambda a=algorithm: compat.kmeans(X, X[:3], algorithm=a).cluster
    yield "faster", lambda: tc.pam(table(X, "EUCL"), 2, variant="faster", seed=1).id_med
    yield "bootstrap", lambda: tc.hsm_test(X, 2, n_boot=5, seed=1).bootstrap
    yield "banded EDR", lambda: tsdist.EDRDistance(X[0], X[1], 0.5, sigma=3)
    yield "neighbours", lambda: tc.nearest_neighbors(X, "EUCL", n_neighbors=2).distance
    yield "large text", read_by_kernels
    yield "tiles", partial(table, WIDE, "EUCL")
    yield "traits", lambda: tc.auto_cluster(X, 2, by="dynamics").clustering
    yield "refitted", lambda: tc.distance_PRED(X[0], X[1], 1, B=5, seed=1)
    yield "cubes", partial(table, X, "MINKOWSKI", q=3)
    yield "recycled", partial(table, X, "AR.LPC.CEPS", k=1)
    yield "dependent", partial(table, X, "AR.MAH", dependence=True)
    yield "corrected", partial(table, X, "AR.MAH", corrected=True)
    yield "both", partial(table, X, "AR.MAH", dependence=True, corrected=True)
    yield "long spectra", lambda: tc.diss_SPEC_LLR(WIDE[0], WIDE[1])
    yield "exact spectra", lambda: tc.diss_SPEC_LLR(X[0], X[1], n=0)
    yield "KL in time", partial(table, X, "KL", domain="time")
    yield "discarded", lambda: discard_draws(Stream(1), 2**17, 10) or 0
    yield "L'Ecuyer", lambda: Ecuyer.seeded(1).uniform(3)
    yield "sample", lambda: tc.sample(9, 5, seed=1)
    yield "weighted", lambda: tc.sample(9, 5, prob=np.arange(1, 10), seed=1)
    yield "aliases", lambda: tc.sample(300, 5, True, prob=np.arange(300, 600), seed=1)
    for model in (tc.simulate.tar, tc.simulate.expar, tc.simulate.bilinear):
        yield model.__name__, partial(model, 9, seed=1)


def read_by_kernels():
    with patch("pytsclust.io.format._delimited._WORTH_COMPILING", 0):
        text = "date,a,b\n2024-01-01,1.5,2\n2024-01-02,0.1234567890123456,7\n2024-01-03,3,1e-5\n"
        return tc.read_series(io.StringIO(text), quiet=True)


def kernels():
    root = Path(tc.__file__).parent
    for path in root.rglob("*.py"):
        if "core._jit import" in path.read_text("utf-8") and path.stem != "_scalar":
            name = ".".join(path.relative_to(root.parent).with_suffix("").parts)
            for value in vars(importlib.import_module(name)).values():
                if hasattr(value, "py_func") and value.py_func.__module__ == name:
                    yield value


def unreached():
    """List the kernels that were not compiled, on their own or inside another."""
    reached, waiting = set(), [kernel for kernel in kernels() if kernel.signatures]
    while waiting:
        reached.add(kernel := waiting.pop())
        function = kernel.py_func
        used = [function.__globals__.get(name) for name in function.__code__.co_names]
        used += [cell.cell_contents for cell in function.__closure__ or ()]
        waiting += [each for each in used if hasattr(each, "py_func") and each not in reached]
    return sorted(f"{each.__module__}.{each.__name__}" for each in set(kernels()) - reached)


def main(path, part="all"):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        calls = [*vector_calls(), *(other_calls() if part == "all" else ())]
        numbers = {name: np.asarray(call(), float) for name, call in calls}
    messages = [str(warning.message) for warning in caught]
    Path(path).write_bytes(pickle.dumps((numbers, messages, unreached() if part == "all" else [])))


if __name__ == "__main__":
    main(*sys.argv[1:])
