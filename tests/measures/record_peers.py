"""Record what aeon and tslearn give for a few series, so that the tests need neither.

Run it with the extra ``bench`` installed: ``python tests/measures/record_peers.py``.
"""

import json
from functools import partial
from importlib.metadata import version
from itertools import combinations
from pathlib import Path

import numpy as np


def inputs():
    rng = np.random.default_rng(7)
    # aeon prices leading gaps differently in ERP and EDR. No best path skips this common start.
    start = 100.0 * np.arange(1, 21)
    return {
        "equal": [rng.normal(size=24) for _ in range(3)],
        "unequal": [rng.normal(size=length).cumsum() for length in (9, 17, 30)],
        "multivariate": [rng.normal(size=(length, 3)) for length in (8, 11, 14)],
        "common start": [np.append(start, rng.normal(size=length)) for length in (9, 12, 15)],
    }


def calls():
    """Yield the peer, our METHOD and options, the inputs that suit, and the peer's function."""
    from aeon import distances
    from tslearn import metrics

    def aeon(name, **options):  # it takes variables by time
        return lambda x, y: getattr(distances, f"{name}_distance")(x.T, y.T, **options)

    def divergence(total):
        return lambda x, y: total(x, y) - (total(x, x) + total(y, y)) / 2

    every = ["equal", "unequal", "multivariate"]
    squared = {"dist_method": "sqEuclidean", "step_pattern": "symmetric1"}
    yield "aeon", "DTWARP", squared, every, aeon("dtw")
    yield "tslearn", "DTWARP", squared, every, lambda x, y: metrics.dtw(x, y) ** 2
    yield "aeon", "MSM", {}, every, aeon("msm")
    yield "aeon", "MSM", {"c": 0.1}, every, aeon("msm", c=0.1)
    yield "aeon", "MSM", {"c": 0.1, "window_size": 3}, ["equal"], aeon("msm", c=0.1, window=1 / 8)
    yield "aeon", "TWE", {}, every, aeon("twe")
    yield "aeon", "TWE", {"nu": 0.1, "lmbda": 0.2}, every, aeon("twe", nu=0.1, lmbda=0.2)
    yield "aeon", "ERP", {"g": 0.3}, ["common start"], aeon("erp", g=0.3)
    yield "aeon", "EDR", {"epsilon": 0.5}, ["common start"], aeon("edr", epsilon=0.5)
    yield "aeon", "LCSS", {"epsilon": 0.9}, every, aeon("lcss", epsilon=0.9)
    yield "tslearn", "LCSS", {"epsilon": 0.9}, every, lambda x, y: 1 - metrics.lcss(x, y, 0.9)
    # aeon drops the sign, and takes plain DTW for equal series, so it yields no divergence.
    yield "aeon", "size of soft-DTW", {"gamma": 1.0}, every, aeon("soft_dtw")
    sharp = partial(metrics.soft_dtw, gamma=0.1)
    yield "tslearn", "SOFT.DTW", {"gamma": 0.1}, every, divergence(sharp)
    yield "tslearn", "GAK", {"sigma": 6}, every, lambda x, y: 1 - metrics.gak(x, y, 6.0)


if __name__ == "__main__":
    sets = {name: [each.round(3) for each in series] for name, series in inputs().items()}
    lines = [{name: [each.tolist() for each in series] for name, series in sets.items()}]
    lines += [
        {
            "peer": f"{peer} {version(peer)}",
            "METHOD": method,
            "options": options,
            "input": name,
            "values": [float(function(x, y)) for x, y in combinations(sets[name], 2)],
        }
        for peer, method, options, names, function in calls()
        for name in names
    ]
    Path(__file__).with_name("peers.jsonl").write_text("".join(f"{json.dumps(x)}\n" for x in lines))
